"""Questions in which particles are moved by hand. An `Optimizer` computes the answers.

Each function tries random numbers until it has a question that is worth asking.
"""

from itertools import combinations, product
from math import cos, radians
from pathlib import Path
from random import Random
from typing import Any

from swarmlab import (
    History,
    Inertia,
    Optimizer,
    Particle,
    Problem,
    SpeedLimit,
    Swarm,
    Vector,
    plot,
)

from .sheet import Block, GivenNumbers, Picture, Question, Table, factor, number, point

_EQUATIONS = r"$v \leftarrow w v + c_1 r_1 (p - x) + c_2 r_2 (g - x)$ and $x \leftarrow x + v$"
_FORCES = ("inertia", "cognitive", "social")


def _whole_point(rng: Random, low: int, high: int) -> Vector:
    return Vector([rng.randint(low, high), rng.randint(low, high)])


def _move(state: dict[str, Vector], rule: Inertia, bound: int, **parts: Any) -> Particle:
    """Make one move from `state`, which has x, v, p, g, r1 and r2. Return the moved particle."""

    class WithGivenGuide(Swarm):
        def guide(self, particle: Particle, neighbours: object) -> Vector:
            return state["g"]

    problem = Problem(lambda x: 0, [(-bound, bound)] * 2)
    optimizer = Optimizer(problem, particles=1, rule=rule, swarm_type=WithGivenGuide, **parts)
    optimizer.step()
    particle = optimizer.swarm[0]
    particle.position = state["x"]
    particle.velocity = state["v"]
    particle.best_position = state["p"]
    optimizer.swarm.rng = GivenNumbers(r for pair in zip(state["r1"], state["r2"]) for r in pair)
    optimizer.step()
    return particle


def one_move(rng: Random) -> Question:
    while True:
        bound = rng.choice([5, 6, 8])
        vmax = rng.choice([3, 4, 5])
        w = rng.choice([0.4, 0.5, 0.6, 0.8])
        c1 = rng.choice([1, 2])
        c2 = 2
        state = {name: _whole_point(rng, -bound, bound) for name in ("x", "p", "g")}
        state["v"] = _whole_point(rng, -vmax, vmax)
        for name in ("r1", "r2"):
            state[name] = Vector(rng.choice([0.1, 0.2, 0.5, 0.8]) for _ in range(2))
        particle = _move(state, Inertia(w, c1, c2), bound, modifiers=[SpeedLimit(vmax)])
        forces = particle.forces
        zero = Vector([0, 0])
        changes = [forces.get(SpeedLimit.name, zero), forces.get("wall", zero)]
        is_each_used_once = all(sum(abs(a) > 0.01 for a in change) == 1 for change in changes)
        if is_each_used_once and all(any(forces[name]) for name in _FORCES):
            break

    x, v, p, g, r1, r2 = (point(state[name]) for name in ("x", "v", "p", "g", "r1", "r2"))
    to_p = point(state["p"] - state["x"])
    to_g = point(state["g"] - state["x"])
    inertia, cognitive, social = (point(forces[name]) for name in _FORCES)
    unclamped = forces["inertia"] + forces["cognitive"] + forces["social"]
    velocity = point(particle.velocity)
    question: list[Block] = [
        f"A particle is at $x = {x}$, with the velocity $v = {v}$. Its personal best is $p = {p}$, "
        f"and the global best is $g = {g}$. It moves by {_EQUATIONS}.",
        f"Use $w = {w}$, $c_1 = {c1}$ and $c_2 = {c2}$. The random numbers are $r_1 = {r1}$ and "
        f"$r_2 = {r2}$, with one number for each coordinate.",
        f"Velocity clamping keeps each coordinate of the new velocity between ${-vmax}$ and "
        f"${vmax}$. The bounds of each coordinate are ${-bound}$ and ${bound}$. A coordinate that "
        "leaves them is put back on the bound, and its velocity is not changed.",
        "Find the new velocity and the new position.",
    ]
    answer: list[Block] = [
        "Vectors are multiplied coordinate by coordinate.",
        rf"The inertia is $w v = {w} \cdot {v} = {inertia}$.",
        rf"The cognitive term is $c_1 r_1 (p - x) = {c1} \cdot {r1} \cdot {to_p} = {cognitive}$.",
        rf"The social term is $c_2 r_2 (g - x) = {c2} \cdot {r2} \cdot {to_g} = {social}$.",
        f"Their sum is ${point(unclamped)}$. After velocity clamping, the new velocity is "
        f"$v = {velocity}$.",
        f"Then $x + v = {x} + {velocity} = {point(state['x'] + particle.velocity)}$. One "
        "coordinate is outside the bounds, so the new position is "
        f"$x = {point(particle.position)}$.",
    ]
    return Question("One move", question, answer)


def two_iterations(rng: Random) -> Question:
    w, c1, c2 = 0.5, 1, 2
    while True:
        centre = rng.choice([-3, -2, -1, 1, 2, 3])
        positions = rng.sample(range(-8, 9), 3)
        velocities = [rng.choice([-4, -2, 0, 2, 4]) for _ in positions]
        draws = rng.sample(list(product([0.5, 1], [0.25, 0.5, 0.75])), 2)
        history = _fly_three(centre, positions, velocities, draws, Inertia(w, c1, c2))
        if _is_a_good_flight(history):
            break

    function = f"(x {'-' if centre > 0 else '+'} {abs(centre)})^2"
    rows = [[str(i), f"${x}$", f"${v}$"] for i, (x, v) in enumerate(zip(positions, velocities), 1)]
    question: list[Block] = [
        f"Three particles minimize $f(x) = {function}$, which has one variable and no bounds. They "
        "start as in the table. Each personal best $p$ begins at the starting position.",
        Table(["Particle", "$x$", "$v$"], rows),
        f"They move by {_EQUATIONS}, with $w = {w}$, $c_1 = {c1}$ and $c_2 = {c2}$. Here $g$ is "
        "the global best. In each iteration, all the particles move before any best is updated.",
        f"All the particles use $r_1 = {draws[0][0]}$ and $r_2 = {draws[0][1]}$ in iteration 1, "
        f"and $r_1 = {draws[1][0]}$ and $r_2 = {draws[1][1]}$ in iteration 2.",
        "Make two iterations. After each, give every $v$, $x$ and $p$, and the global best.",
    ]
    answer: list[Block] = []
    for frame in history:
        answer += _worked_iteration(frame)
    return Question("Two iterations", question, answer)


def _fly_three(
    centre: int,
    positions: list[int],
    velocities: list[int],
    draws: list[tuple[float, float]],
    rule: Inertia,
) -> History:
    history = History()
    problem = Problem(lambda x: (x[0] - centre) ** 2, [(-1000, 1000)])
    x0 = [[x] for x in positions]
    optimizer = Optimizer(problem, particles=3, rule=rule, x0=x0, observers=[history], seed=0)
    for particle, v in zip(optimizer.swarm, velocities):
        particle.velocity = Vector([v])
    optimizer.swarm.rng = GivenNumbers(r for pair in draws for _ in positions for r in pair)
    optimizer.run(iterations=2)
    return history


def _is_a_good_flight(history: History) -> bool:
    """Return whether the numbers are easy, there are no ties, and each rule of PSO matters."""
    states = [state for frame in history for state in frame.particles]
    are_easy = all(state.position[0] % 0.5 == 0 and state.cost < 150 for state in states)
    has_no_ties = len({state.cost for state in states}) == len(states)
    uses_memory = any(any(state.forces["cognitive"]) for state in history[2].particles)
    has_a_new_best = history[1].best_cost < history[0].best_cost
    return are_easy and has_no_ties and uses_memory and has_a_new_best


def _worked_iteration(frame: Any) -> list[Block]:
    rows = []
    for index, state in enumerate(frame.particles, 1):
        velocity = number(state.velocity[0])
        if frame.iteration > 0:
            terms = " + ".join(factor(state.forces[name][0]) for name in _FORCES)
            velocity = f"{terms} = {velocity}"
        values = (state.position[0], state.cost, state.best_position[0], state.best_cost)
        rows.append([str(index), f"${velocity}$", *(f"${number(value)}$" for value in values)])
    introductions = [
        "First the starting positions are evaluated.",
        "In iteration 1, each $v$ is the sum of the inertia, the cognitive term and the social "
        "term. A personal best changes only if the new $f(x)$ is lower than $f(p)$.",
        "Iteration 2 uses the new $p$ and $g$.",
    ]
    return [
        introductions[frame.iteration],
        Table(["Particle", "$v$", "$x$", "$f(x)$", "$p$", "$f(p)$"], rows),
        f"The global best is now $g = {number(frame.best_position[0])}$, with "
        f"$f(g) = {number(frame.best_cost)}$.",
    ]


def name_the_forces(rng: Random) -> Question:
    while True:
        state = {name: _whole_point(rng, -5, 5) for name in ("x", "p", "g")}
        state["v"] = _whole_point(rng, -5, 5)
        state["r1"] = Vector([rng.choice([0.25, 0.3])] * 2)
        state["r2"] = Vector([rng.choice([0.25, 0.3])] * 2)
        moved = _move(state, Inertia(0.5, 2, 2), bound=100)
        forces = {name: moved.forces[name] for name in _FORCES}
        if _are_easy_to_tell_apart([*forces.values(), -forces["inertia"]]):
            break
    letters = dict(zip(rng.sample(_FORCES, 3), "ABC"))
    reasons = {
        "inertia": "the inertia, $w v$. It continues in the direction of the last move.",
        "cognitive": "the cognitive term, $c_1 r_1 (p - x)$. It points towards the personal best.",
        "social": "the social term, $c_2 r_2 (g - x)$. It points towards the global best.",
    }
    question: list[Block] = [
        "A particle has just moved along the dotted line to $x$. Its personal best is $p$, and the "
        "global best is $g$. The arrows are the three terms of its next velocity. Here $r_1$ and "
        "$r_2$ each have the same value in both coordinates.",
        Picture(lambda path: _draw_forces(path, state, forces, letters)),
        "Name each arrow, and give its formula.",
    ]
    answer: list[Block] = [f"{letter} is {reasons[name]}" for name, letter in letters.items()]
    return Question("Name the forces", question, answer)


def _are_easy_to_tell_apart(arrows: list[Vector]) -> bool:
    if min(arrow.norm() for arrow in arrows) < 2:
        return False
    cosines = [a @ b / (a.norm() * b.norm()) for a, b in combinations(arrows, 2)]
    return max(cosines) < cos(radians(35))


def _draw_forces(
    path: Path, state: dict[str, Vector], forces: dict[str, Vector], letters: dict[str, str]
) -> None:
    """Draw the forces all in black, because `plot.forces` would give their names away."""
    from matplotlib.figure import Figure

    x = state["x"]
    with plot.style("paper"):
        figure = Figure(figsize=(3.2, 3.2), layout="constrained")
        ax = figure.subplots()
        ax.plot(*zip(x - state["v"], x), ":", color="black")
        for name, force in forces.items():
            tip = x + force
            arrow = {"arrowstyle": "-|>", "color": "black"}
            ax.annotate("", (tip[0], tip[1]), (x[0], x[1]), arrowprops=arrow)
            across, up = tip + 0.45 * force / force.norm()
            ax.text(across, up, letters[name], ha="center", va="center", weight="bold", size=11)
            ax.update_datalim([(across, up)])
        for name in ("x", "p", "g"):
            circle = {"boxstyle": "circle, pad=0.2", "facecolor": "white"}
            across, up = state[name]
            ax.text(across, up, f"${name}$", ha="center", va="center", size=11, bbox=circle)
            ax.update_datalim([(across, up)])
        ax.set(xticks=[], yticks=[])
        ax.set_aspect("equal", adjustable="datalim")
        ax.margins(0.15)
        ax.autoscale_view()
        figure.savefig(path, dpi=200)
