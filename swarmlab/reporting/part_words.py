"""Says in words and equations what each built-in part of an optimizer does.

A {name} stands for the part's setting of that name. A part that is missing here, such as a user's
own, is described by its code.
"""

from __future__ import annotations

from typing import NamedTuple


class Rule(NamedTuple):
    name: str
    equation: str
    explanation: str = ""


_PULLS = "c_1 r_1 (p - x) + c_2 r_2 (g - x)"
_USUAL = rf"v \leftarrow w v + {_PULLS}"

RULES = {
    "Inertia": Rule("the inertia weight rule (Shi and Eberhart 1998)", _USUAL),
    "Breeding": Rule(
        "the inertia weight rule (Shi and Eberhart 1998)",
        _USUAL,
        "Each iteration also evaluated up to {children} children of the members of the archive, "
        "which were made by crossover and mutation. So the method is not a pure PSO.",
    ),
    "Constriction": Rule(
        "the constriction rule (Clerc and Kennedy 2002)", rf"v \leftarrow \chi [v + {_PULLS}]"
    ),
    "Informants": Rule(
        "a rule with three pulls",
        r"v \leftarrow \alpha v + \beta r_1 (p - x) + \gamma r_2 (g - x) + \delta r_3 (s - x)",
        "The point $s$ is the best position of the whole swarm.",
    ),
    "FullyInformed": Rule(
        "the fully informed rule (Mendes et al. 2004)",
        r"v \leftarrow \chi [v + (\varphi / K) \sum_k r_k (p_k - x)]",
        "The sum is over the personal bests $p_k$ of the $K$ other neighbours.",
    ),
    "BareBones": Rule(
        "the bare bones rule (Kennedy 2003)",
        r"x \leftarrow N((p + g) / 2, \, |p - g|)",
        "Each coordinate is drawn from the normal distribution $N$ with that mean and standard "
        "deviation.",
    ),
    "Quantum": Rule(
        "the quantum-behaved rule (Sun et al. 2004)",
        r"x \leftarrow r p + (1 - r) g \pm \beta |m - x| \ln(1 / u)",
        "The point $m$ is the mean of all the personal bests, and $u$ and the sign are random too.",
    ),
    "ComprehensiveLearning": Rule(
        "comprehensive learning (Liang et al. 2006)",
        r"v \leftarrow w v + c r (e - x)",
        "Each coordinate of the exemplar $e$ comes from the personal best of a particle that is "
        "chosen for that coordinate.",
    ),
    "Standard2007": Rule(
        "the rule of Standard PSO 2007 (Clerc 2012)",
        r"v \leftarrow w v + c r_1 (p - x) + c r_2 (g - x)",
        "The last term is left out if the particle is its own best neighbour.",
    ),
    "Standard2011": Rule(
        "the rule of Standard PSO 2011 (Clerc 2012)",
        r"v \leftarrow w v + (G - x) + r |G - x| u, \quad G = x + c (p + g - 2 x) / 3",
        "The vector $u$ has the length 1 and a random direction. If the particle is its own best "
        "neighbour, $G = x + c (p - x) / 2$.",
    ),
    "GuaranteedConvergence": Rule(
        "the guaranteed convergence rule (van den Bergh and Engelbrecht 2002)",
        _USUAL,
        "The best particle instead searched at random around its personal best, within a distance "
        "that began at {rho} and adapted to its success.",
    ),
    "Competitive": Rule(
        "the competitive swarm rule (Cheng and Jin 2015)",
        r"v \leftarrow r_1 v + r_2 (y - x) + \varphi r_3 (m - x)",
        "The particles form random pairs, and only the worse of each pair moves. The point $y$ is "
        "the position of the better one, and $m$ is the mean of all the positions.",
    ),
    "Adaptive": Rule(
        "adaptive PSO (Zhan et al. 2009)",
        _USUAL,
        "The coefficients $w$, $c_1$ and $c_2$ were adapted in each iteration, according to how "
        "the swarm was spread out.",
    ),
    "LearnedAxes": Rule(
        "an inertia weight rule (Shi and Eberhart 1998) with learned axes",
        r"v \leftarrow w v + c_1 Q (r_1 Q^\top (p - x)) + c_2 Q (r_2 Q^\top (g - x))",
        "The columns of $Q$ are the principal axes of the better half of the personal bests.",
    ),
    "SpeedConstrained": Rule(
        "the rule of SMPSO (Nebro et al. 2009)",
        rf"v \leftarrow \chi [w v + {_PULLS}]",
        r"For each move, $c_1$ and $c_2$ are drawn between 1.5 and 2.5, and $\chi$ is calculated "
        "from them.",
    ),
}

FEASIBILITY_RULES = (
    "feasibility rules (Deb 2000): a feasible point beats an infeasible one, and of two infeasible "
    "points, the smaller violation wins."
)

SYMBOLS = {
    "w": "w",
    "c": "c",
    "c1": "c_1",
    "c2": "c_2",
    "chi": r"\chi",
    "phi": r"\varphi",
    "alpha": r"\alpha",
    "beta": r"\beta",
    "gamma": r"\gamma",
    "delta": r"\delta",
}

SCHEDULES = {
    "Linear": "changing linearly from {start} to {end}",
    "Exponential": "changing exponentially from {start} to {end}",
    "Uniform": "drawn at random between {low} and {high}",
    "ShrinkOnStagnation": (
        "starting at {start} and multiplied by {factor} after every {patience} iterations without "
        "an improvement"
    ),
}

LOCAL_SEARCHES = {
    "QuasiNewton": "a quasi-Newton search (BFGS with finite differences)",
    "CoordinateSweep": "a search along each coordinate",
    "QuadraticModel": "a quadratic model of the objective",
    "Reorder": "a search that reverses, moves and swaps the items of a permutation",
    "Annealing": "simulated annealing",
    "Census": "an enumeration of untried points",
}

SENTENCES = {
    # Topologies
    "Star": "All the particles were neighbours (the star, or gbest, topology).",
    "Ring": "The particles formed a ring, in which each had {k} on either side as its neighbours.",
    "VonNeumann": "The neighbours were those on a grid (the von Neumann topology).",
    "Wheel": "One particle was the only neighbour of all the others (the wheel topology).",
    "RandomInformants": "The neighbours of each particle were itself and {k} chosen at random.",
    "AdaptiveRandom": "Each particle informed itself and {k} chosen at random.",
    "Nearest": "The neighbours of each particle were itself and the {k} nearest to it.",
    "MultiSwarm": "Particles formed random groups of {size}, for {period} iterations at a time.",
    "Species": "The particles formed species, each around a good personal best.",
    # Modifiers
    "SpeedLimit": "Velocity clamping limited the size of each coordinate of $v$ to {vmax}.",
    "Craziness": "In each move, the velocity became random with the probability {probability}.",
    "StepSize": "The step was $v$ multiplied by {epsilon}.",
    "Bits": (
        "Instead of moving by $v$, each bit became 1 with the probability $1 / (1 + e^{-v})$ "
        "(Kennedy and Eberhart 1997)."
    ),
    # Walls
    "Clamp": (
        "A coordinate that left its bounds was put back on the bound, and its velocity was "
        "multiplied by {velocity_factor}."
    ),
    "Reflect": "A particle that left the bounds was reflected.",
    "Wrap": "A particle that left the bounds came back in at the opposite side.",
    "Redraw": "A coordinate that left its bounds was given a new random value.",
    "LetFly": "Particles could leave the bounds, but they were not evaluated there.",
    "Approach": (
        "A coordinate that left its bounds was put at a random point between its previous value "
        "and the bound."
    ),
    "Turbulence": "Particles bounced back from the bounds, and one in {every} was mutated.",
    # Starts
    "Start": "The particles started at random positions.",
    "AimedStart": "The particles started at random positions.",
    "RandomStart": "The particles started at random positions.",
    "BitStart": "The particles started with random bits.",
    "PointStart": "All the particles started at the same point.",
    "LatinHypercube": "The starting positions were a Latin hypercube sample.",
    # Updates
    "Synchronous": "In each iteration, all the particles moved before any was evaluated.",
    "Asynchronous": "Each particle was evaluated before the next one moved.",
}
