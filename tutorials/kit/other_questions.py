"""Questions on topologies, stability and Pareto dominance. The library computes the answers.

Each function tries random numbers until it has a question that is worth asking.
"""

from random import Random

from swarmlab import (
    Archive,
    History,
    Optimizer,
    ParetoProblem,
    Problem,
    Ring,
    Trial,
    Vector,
    stability,
)
from swarmlab.fronts.problem import dominates

from .sheet import Block, Question, Table, factor, listed, number, point


def guides_on_a_ring(rng: Random) -> Question:
    size = rng.choice([6, 7])
    costs = rng.sample(range(1, 40), size)
    # Particle i starts at position i, so the position of a guide says whose personal best it is.
    problem = Problem(lambda x: costs[round(x[0])], [(0, size - 1)])
    history = History()
    x0 = [[index] for index in range(size)]
    Optimizer(problem, particles=size, topology=Ring(), x0=x0, observers=[history], seed=0).run(1)

    rows = []
    for index, state in enumerate(history[1].particles):
        assert state.guide is not None
        neighbours = sorted(state.informants)
        rows.append(
            [
                str(index + 1),
                ", ".join(str(neighbour + 1) for neighbour in neighbours),
                ", ".join(str(costs[neighbour]) for neighbour in neighbours),
                f"particle {round(state.guide[0]) + 1}",
            ]
        )
    numbers = [str(index) for index in range(1, size + 1)]
    question: list[Block] = [
        f"A swarm of {size} particles minimizes a function, with a ring topology. The neighbours "
        "of a particle are itself and the particles just before and after it. Particle "
        f"{size} is next to particle 1. The table gives the cost of each personal best.",
        Table(["Particle", *numbers], [["$f(p)$", *map(str, costs)]]),
        "Whose personal best is the guide (the local best) of each particle? Whose would it be in "
        "a star topology?",
    ]
    answer: list[Block] = [
        "The guide is the personal best with the lowest cost among the neighbours.",
        Table(["Particle", "Neighbours", "Their costs", "The guide comes from"], rows),
        "In a star, every particle has the same guide. It is the global best, which comes from "
        f"particle {round(history[0].best_position[0]) + 1}.",
    ]
    return Question("The guide on a ring", question, answer)


def stable_settings(rng: Random) -> Question:
    regions = ["stable", "erratic", "unstable", rng.choice(["stable", "erratic"])]
    rng.shuffle(regions)
    settings: list[tuple[float, float]] = []
    while len(settings) < len(regions):
        w = rng.choice([0, 0.2, 0.4, 0.5, 0.6, 0.8, 0.9, 1.1])
        c = rng.choice([0.5, 0.8, 1, 1.2, 1.5, 1.8, 2, 2.2, 2.5, 3, 3.5])
        # Settings near a border are left out, so that rounding cannot change the answer.
        nearby = {stability.classify(w, c + gap, c + gap).region for gap in (-0.06, 0, 0.06)}
        if nearby == {regions[len(settings)]} and w not in dict(settings):
            settings.append((w, c))

    rows = [[letter, f"${w}$", f"${c}$"] for letter, (w, c) in zip("ABCD", settings)]
    question: list[Block] = [
        "Suppose that $p$ and $g$ do not change, and that $c_1 = c_2$. The mean position of a "
        "particle converges if $-1 < w < 1$ and $0 < c_1 + c_2 < 4 (1 + w)$. Its variance "
        r"converges too if, in addition, $c_1 + c_2 < \frac{24 (1 - w^2)}{7 - 5 w}$.",
        Table(["Setting", "$w$", "$c_1 = c_2$"], rows),
        "Say whether each setting is stable (both converge), erratic (only the mean converges) or "
        "unstable (neither converges).",
    ]
    answer: list[Block] = [_worked_setting(letter, *each) for letter, each in zip("ABCD", settings)]
    return Question("Stability", question, answer)


def _worked_setting(letter: str, w: float, c: float) -> str:
    steps = []
    total = f"c_1 + c_2 = {number(2 * c)}"
    if w >= 1:
        steps.append(f"Here $w = {w}$ is not below 1.")
    elif not stability.mean_converges(w, c, c):
        steps.append(f"Here ${total}$ is not below $4 (1 + w) = {number(4 * (1 + w))}$.")
    else:
        steps.append(f"Here ${total}$ is below $4 (1 + w) = {number(4 * (1 + w))}$.")
        fraction = rf"\frac{{24 \times {factor(1 - w * w)}}}{{{number(7 - 5 * w)}}}"
        limit = 24 * (1 - w * w) / (7 - 5 * w)
        relation = "also below" if stability.variance_converges(w, c, c) else "not below"
        sign = "=" if abs(limit - round(limit, 2)) < 1e-9 else r"\approx"
        steps.append(f"It is {relation} ${fraction} {sign} {number(round(limit, 2))}$.")
    return f"Setting {letter} is {stability.classify(w, c, c).region}. {' '.join(steps)}"


def non_dominated_points(rng: Random) -> Question:
    letters = "ABCDEFG"
    problem = ParetoProblem(None, [(0, len(letters))])
    while True:
        costs = [Vector([rng.randint(1, 9), rng.randint(1, 9)]) for _ in letters]
        archive = Archive(problem, size=len(letters))
        for index, cost in enumerate(costs):
            archive.add(Trial(Vector([index]), cost))  # type: ignore[arg-type]
        front = sorted(round(member.position[0]) for member in archive.members)
        # A point that ties with a member of the front in one cost is a common source of mistakes.
        others = [cost for index, cost in enumerate(costs) if index not in front]
        has_a_tie = any(0 in tuple(cost - costs[index]) for cost in others for index in front)
        if len(set(costs)) == len(costs) and len(front) in (3, 4) and has_a_tie:
            break

    rows = []
    for letter, cost in zip(letters, costs):
        better = [
            other_letter
            for other_letter, other in zip(letters, costs)
            if dominates(problem.standing(other), problem.standing(cost))
        ]
        rows.append([letter, f"${point(cost)}$", listed(better) if better else "no point"])
    columns = [[f"$f_{d + 1}$", *(number(cost[d]) for cost in costs)] for d in range(2)]
    question: list[Block] = [
        "Two objectives $f_1$ and $f_2$ are both minimized. Seven points have these costs.",
        Table(["Point", *letters], columns),
        "Which points are non-dominated? For each other point, name a point that dominates it.",
    ]
    answer: list[Block] = [
        "One point dominates another if it is no worse in both objectives, and better in one.",
        Table(["Point", "Costs", "Dominated by"], rows),
        f"The non-dominated points are {listed([letters[index] for index in front])}.",
    ]
    return Question("Pareto dominance", question, answer)
