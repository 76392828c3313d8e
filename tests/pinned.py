"""What a release promises: its seeded runs, its public names and its files.

`python tests/pinned.py tests/data/NAME`, with a release on the path, writes NAME.json and the
folder NAME. `test_released.py` then holds every later version to them.
"""

import ast
import inspect
import json
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout, suppress
from functools import partial
from io import StringIO
from itertools import pairwise
from math import cos, floor, isnan
from pathlib import Path
from tempfile import TemporaryDirectory

import swarmlab as s
from swarmlab import cli, functions, plot, presets, stability

ITERATIONS = 14
PRESETS = [
    *("textbook", "tutorial", "classic", "asynchronous", "craziness", "informants"),
    *("constriction", "fully_informed", "bare_bones", "quantum", "time_varying", "clpso"),
    *("spso2007", "spso2011", "guaranteed_convergence", "competitive", "multi_swarm"),
    *("species", "adaptive"),
]


def bumpy(x):
    return (x[0] - 3.5) ** 2 + (x[1] + x[2]) ** 2 - 3 * cos(3 * x[1]) + abs(x[2] - 1)


BOX = [(-4, 4), (-6, 2), (0, 9)]
PROBLEMS = {
    "plain": s.Problem(bumpy, BOX),
    "terraced and maximized": s.Problem(lambda x: -floor(bumpy(x) / 4), BOX, maximize=True),
    "constrained": s.Problem(
        bumpy,
        [s.Integer(-4, 4), *BOX[1:]],
        constraints=lambda x: x[0] - 2,
        equalities=lambda x: x[1] + x[2] - 1,
    ),
}
BITS = s.Problem(lambda x: abs(x @ s.Vector([3, 5, 7, 11, 13, 17]) - 29), [s.Integer(0, 1)] * 6)


class Smoothed(s.VelocityRule):
    def forces(self, particle, context):
        memory, (r,) = context.swarm.memory(self), context.random_vectors(1)
        aim = memory[particle.index] = (
            memory.get(particle.index, context.guide) + context.guide
        ) / 2
        pull = list(1.5 * r * (aim - particle.position))
        return {"inertia": (0.9 - context.progress / 2) * particle.velocity, "social": pull}


class Halved(s.VelocityRule):
    """Wraps a built-in rule, and knows of no hook but `forces`."""

    def __init__(self, rule):
        self.rule = rule

    def forces(self, particle, context):
        return {name: f / 2 for name, f in self.rule.forces(particle, context).items()}


class WithHub(s.Topology):
    def __init__(self, topology):
        self.topology = topology

    def neighbours(self, index, swarm):
        yield from self.topology.neighbours(index, swarm)
        yield swarm.rng.randrange(2)


class HandMade(s.Particle):
    def update_velocity(self, context):
        self.velocity = 0.6 * self.velocity + context.rng.random() * (context.guide - self.position)

    def update_position(self, context):
        self.position = [x + v for x, v in zip(self.position, self.velocity)]


class Sampler(s.Particle):
    def update_velocity(self, context):
        pass

    def update_position(self, context):
        self.position = s.Vector(context.rng.gauss(g, 0.3) for g in context.guide)


class Penalized(s.Particle):
    def evaluate(self, objective):
        super().evaluate(objective)
        self.cost, self.violation = self.cost + 100 * self.violation, 0.0


class NearTheFloor(s.Start):
    def position(self, problem, rng):
        return (super().position(problem, rng) + problem.low) / 2


class Nudging(s.Inertia):
    def prepare(self, swarm):
        swarm.memory(self)["chosen"] = swarm.rng.choice(swarm)

    def trials(self, swarm):
        chosen = swarm.memory(self)["chosen"]
        (trial,) = yield [[x + swarm.rng.gauss(0, 1) for x in chosen.best_position]]
        if not swarm.offer(chosen, trial) and swarm.iteration % 5 == 0:
            swarm.forget([chosen])


class FollowsAnyone(s.Swarm):
    def guide(self, particle, neighbours):
        return self[self.rng.choice(neighbours)].best_position


OWN = {
    "own trials": {"rule": Nudging()},
    "own swarm": {"swarm_type": FollowsAnyone, "topology": s.Ring()},
    "hypercube": {"start": s.LatinHypercube(), "walls": s.Approach(), "rule": s.Breeding()},
    "polished": {
        "rule": s.Restarts(s.Inertia(), polish=[s.CoordinateSweep(9), s.QuasiNewton()], patience=1)
    },
    "scouted": {
        "rule": s.Restarts(
            s.Inertia(), opening=s.QuasiNewton(), scout=s.Census(), escort=s.QuadraticModel()
        )
    },
    "own rule": {"rule": Smoothed()},
    "own particle": {"particle_type": HandMade},
    "own sampler": {"particle_type": Sampler},
    "own penalty": {"particle_type": Penalized},
    "own start": {"start": NearTheFloor(), "x0": [[1, 1, 1], [0, 0, 0]]},
    "wrapped quantum": {"rule": Halved(s.Quantum())},
    "wrapped axes": {"rule": Halved(s.LearnedAxes())},
    "wrapped restarts": {"rule": Halved(s.Restarts(s.Inertia(), patience=1))},
    "wrapped topology": {"topology": WithHub(s.RandomInformants(2, "stagnation"))},
    "restarts": {
        "rule": s.Restarts(s.LearnedAxes(), patience=1),
        "topology": WithHub(s.AdaptiveRandom()),
    },
    "mixed": {
        "rule": s.Mixed(
            [s.Inertia(s.ShrinkOnStagnation(patience=1)), s.Quantum(), s.LearnedAxes()]
        ),
        "update": s.Asynchronous(shuffle=True),
        "walls": s.Redraw(),
    },
    "other parts": {"topology": s.Nearest(), "walls": s.Wrap(), "modifiers": s.Craziness(0.3)},
    "grid": {"topology": s.VonNeumann(), "rule": s.Inertia(s.Uniform(0.5, 1))},
}

RUNS = {"binary": partial(presets.binary, BITS)}
for _kind, _problem in PROBLEMS.items():
    RUNS |= {f"{name}, {_kind}": partial(presets.get(name), _problem) for name in PRESETS}
    RUNS |= {f"{name}, {_kind}": partial(s.Optimizer, _problem, **OWN[name]) for name in OWN}


def two_costs(x):
    return bumpy(x), (x[0] + 2) ** 2 + x[2]


def three_costs(x):
    return *two_costs(x), (x[1] - 1) ** 2 - x[0]


def tour(order, rate, wood):
    length = sum(abs(a - b) * (a + 1) for a, b in pairwise(order))
    return length + abs(rate - 0.01) + len(wood)


def rough(x):
    """It looks like noise, and yet it is the same in every way of running."""
    return bumpy(x) + floor(1000 * x[0] + 3000 * x[1]) % 7 / 3


FRONTS = {
    "two costs": s.ParetoProblem(two_costs, BOX, maximize=[False, True]),
    "three costs": s.ParetoProblem(three_costs, BOX, constraints=lambda x: x[0] - 2),
}
KINDS = {
    "order": s.Permutation(range(5)),
    "rate": s.Log(1e-4, 1),
    "wood": s.Choice(["oak", "pine"]),
}
TOUR = s.Problem(lambda x: tour(*x), list(KINDS.values()))
for _kind, _problem in FRONTS.items():
    RUNS[f"smpso, {_kind}"] = partial(presets.smpso, _problem, front_size=9)
    RUNS[f"careful, {_kind}"] = partial(s.ParetoOptimizer, _problem, front_size=9, careful=True)
RUNS["textbook, tour"] = partial(presets.textbook, TOUR)
RUNS["reordered, tour"] = partial(
    s.Optimizer, TOUR, rule=s.Restarts(s.Inertia(), polish=s.Reorder(), patience=1)
)
RUNS["cached, bits"] = partial(s.Optimizer, BITS, cache=True)
RUNS["textbook, noisy"] = partial(presets.textbook, s.Problem(rough, BOX), noisy=True)


def serial(make):
    make().run()


def ask_and_tell(make):
    optimizer = make()
    while optimizer.iteration < ITERATIONS:
        optimizer.tell([optimizer.problem.objective(x) for x in optimizer.ask()])


def threads(make):
    with ThreadPoolExecutor(3) as pool:
        make(executor=pool).run()


def in_instalments(make):
    optimizer = make()
    for evaluations in (4, 33, 26):
        optimizer.run(evaluations=evaluations)


def trajectory(name, way):
    """For each iteration, the count, the best cost and a digest of every x, v and p."""
    rows = []

    def watch(optimizer):
        numbers = [a for p in optimizer.swarm for a in (*p.position, *p.velocity, *p.best_position)]
        numbers.extend(optimizer.swarm.best_position)
        if isinstance(optimizer, s.ParetoOptimizer):
            numbers += [cost for member in optimizer.swarm.archive.members for cost in member.cost]
        digest = sum(a * cos(k) for k, a in enumerate(numbers))
        rows.append([optimizer.evaluations, optimizer.swarm.best_cost, digest])

    stopping = s.Stopping(ITERATIONS)
    way(partial(RUNS[name], particles=7, seed=5, stopping=stopping, observers=[watch]))
    return rows


def parameters(function):
    """Each parameter's name, kind and default. Defaults that are objects go by their type."""

    def default(value):
        simple = value is None or isinstance(value, bool | int | float | str | tuple)
        return "required" if value is inspect.Parameter.empty else repr(value) if simple else "..."

    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, default(p.default)] for p in found]


def public_names():
    names = {}
    for module in (s, plot, presets, functions, stability):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}:{name}"
            names[path] = parameters(thing.__init__ if inspect.isclass(thing) else thing)
            for member in dir(thing) if inspect.isclass(thing) else ():
                if not member.startswith("_") and thing is not s.Vector:
                    names[f"{path}.{member}"] = parameters(getattr(thing, member))
    return names


def options(command):
    with redirect_stdout(StringIO()) as text, suppress(SystemExit):
        cli.main([command, "--help"])
    return sorted(set(re.findall(r"--[a-z][\w-]*", text.getvalue())))


def imports_of_the_parts():
    """The manual told users to copy these files, so what they import must stay where it is."""
    found = set()
    for path in Path(s.__file__).parent.glob("parts/*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("swarmlab"):
                found |= {f"{node.module}:{alias.name}" for alias in node.names}
    return sorted(found)


def undefined_in_part(order, rate, wood):
    return tour(order, rate, wood) if rate > 1e-3 else 1 / 0


def too_large(order, rate, wood):
    return rate - 0.5


def named_costs(order, rate, wood):
    return {"length": tour(order, rate, wood), "rate": rate}


NAMED = partial(s.Problem, bounds=KINDS, constraints=too_large, errors="skip")
NAMED_FRONT = partial(
    s.ParetoProblem, bounds=KINDS, objectives=["length", "rate"], maximize=[False, True]
)
# For each file: a preset, the maker of a problem, and its objective.
STORED = {
    "plain": (presets.textbook, partial(s.Problem, bounds=BOX), bumpy),
    "named": (presets.adaptive, NAMED, undefined_in_part),
    "front": (presets.smpso, NAMED_FRONT, named_costs),
    "minimize": (presets.recommended, partial(s.Problem, bounds=BOX), bumpy),
}


def stored_run(name, objective=None, **settings):
    preset, make_problem, own_objective = STORED[name]
    problem = make_problem(objective or own_objective)
    return preset(problem, particles=4, seed=2, evaluations=24, **settings).run()


def costs_of(result):
    costs = result.costs if isinstance(result, s.Front) else [[result.best_cost]]
    return [cost for row in costs for cost in row if not isnan(cost)]


def write_files(folder):
    results = {}
    for name in STORED:
        history = s.History()
        result = stored_run(name, observers=[history], journal=folder / f"journal-{name}.jsonl")
        history.save(folder / f"history-{name}.json")
        results[name] = costs_of(result)
    recipes = {(0.5, "a"): "textbook", 7: "random_search", "naïve": "classic"}
    problems = {"sphere": functions.sphere, "tour": NAMED(undefined_in_part)}
    comparison = s.compare(recipes, problems, runs=2, evaluations=6)
    with TemporaryDirectory() as scratch:
        shutil.copy(comparison.save(scratch)[0], folder)
    return results


if __name__ == "__main__":
    commands = "demo", "run", "pareto", "compare", "plot", "explore", "list"
    Path(sys.argv[1]).mkdir()
    record = {
        "runs": {name: trajectory(name, serial) for name in RUNS},
        "instalments": {name: trajectory(name, in_instalments) for name in RUNS},
        "names": public_names(),
        "vector": [name for name in dir(s.Vector) if not name.startswith("_")],
        "options": {command: options(command) for command in commands},
        "imports": imports_of_the_parts(),
        "results": write_files(Path(sys.argv[1])),
    }
    with open(f"{sys.argv[1]}.json", "x", encoding="utf-8") as file:
        file.write(re.sub(r'(\]|\}), "', '\\1,\n"', json.dumps(record)) + "\n")
