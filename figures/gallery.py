"""The seeded code behind each picture in docs/gallery.md. Each function returns what it drew."""

from functools import cache, partial
from itertools import product
from math import dist, log10, pi
from random import Random
from tempfile import TemporaryDirectory

import matplotlib.pyplot as plt

import swarmlab
from swarmlab import (
    Choice,
    History,
    Integer,
    Log,
    Problem,
    RandomInformants,
    Ring,
    VonNeumann,
    Wheel,
    functions,
    plot,
    presets,
)


def record(preset, problem, iterations, seed=0, **overrides):
    history = History()
    preset(problem, seed=seed, observers=[history], **overrides).run(iterations)
    return history


def tutorial():
    return record(presets.tutorial, functions.sphere.problem(bounds=[(-10, 10)] * 2), 30)


def wave():
    return record(presets.textbook, functions.wave.problem(), 15, particles=6)


def rastrigin_runs():
    problem = functions.rastrigin.shifted().problem(10)
    names = "textbook", "classic", "fully_informed", "bare_bones"
    return {name: record(presets.get(name), problem, 200) for name in names}


def forces():
    return plot.forces(tutorial())


def exploring_and_converging():
    history = tutorial()
    figure, axes = plt.subplots(1, 2, figsize=(10.5, 5.3), layout="constrained")
    for ax, kind in zip(axes, ("exploring", "converging")):
        plot.forces(history, pick=kind, ax=ax)
    return figure


def forces_of_a_variant():
    return plot.forces(record(presets.spso2011, functions.himmelblau.problem(), 20))


def forces_in_one_dimension():
    return plot.forces(wave())


def swarm_forces():
    return plot.swarm_forces(tutorial(), 4)


def forces_with_symbols():
    return plot.forces(tutorial(), symbols=True, view="from the particle")


def landscape():
    return plot.landscape(functions.rastrigin)


def coordinate():
    return plot.coordinate(record(presets.textbook, functions.himmelblau.problem(), 50), "x")


def violation():
    problem = Problem(functions.sphere, [(-5, 5)] * 3, equalities=lambda x: sum(x) - 3)
    return plot.violation(record(presets.textbook, problem, 250))


def own_labels():
    words = {"iteration": "Schritt $t$", "best cost": "$f(g_t)$", "sphere": "Kugel"}
    words["{} (log scale)"] = "{} (logarithmisch)"
    with plot.labels(words, math=True):
        return plot.convergence(tutorial())


def force_sizes():
    return plot.force_sizes(tutorial())


def trajectories():
    history = record(presets.textbook, functions.rosenbrock.problem(), 30, particles=8)
    return plot.trajectories(history)


def trajectories_in_one_dimension():
    return plot.trajectories(wave())


def constraint():
    problem = Problem(
        lambda x: (x[0] - 2) ** 2 + (x[1] - 1) ** 2,
        [(-3, 4), (-3, 4)],
        constraints=[lambda x: x[0] - x[1]],
        name="closest to (2, 1) with x ≤ y",
    )
    return plot.trajectories(record(presets.tutorial, problem, 25, particles=8))


def mixed_variables():
    price = {"pine": 4, "ash": 1, "oak": 2}
    problem = Problem(
        lambda shelves, wood: (shelves - 5) ** 2 + price[wood],
        {"shelves": Integer(1, 8), "wood": Choice(list(price))},
        name="a bookcase",
    )
    return plot.trajectories(record(presets.tutorial, problem, 8, particles=5))


def run_of_minimize():
    history = History()
    problem = functions.rosenbrock
    swarmlab.minimize(problem, problem.bounds(2), evaluations=3000, observers=[history], seed=0)
    return history


def convergence_of_minimize():
    return plot.convergence(run_of_minimize())


def path_of_the_best_point():
    return plot.trajectories(run_of_minimize())


def slices():
    def cost(rate, layers, activation, dropout):
        penalty = {"tanh": 0.6, "relu": 0.0, "sigmoid": 1.5}[activation]
        return (log10(rate) + 3) ** 2 / 2 + 6 / layers + penalty + 8 * (dropout - 0.3) ** 2

    def too_many_layers(layers, **others):
        return layers - 5

    bounds = {
        "rate": Log(1e-6, 1),
        "layers": Integer(1, 8),
        "activation": Choice(["tanh", "relu", "sigmoid"]),
        "dropout": (0, 0.8),
    }
    history = History()
    swarmlab.minimize(
        cost, bounds, constraints=too_many_layers, evaluations=1500, observers=[history], seed=0
    )
    return plot.slices(history)


def snapshots():
    return plot.snapshots(
        record(presets.textbook, functions.himmelblau.problem(), 50, particles=25)
    )


def surface():
    return plot.surface(record(presets.tutorial, functions.himmelblau.problem(), 20, particles=6))


def parallel_coordinates():
    problem = functions.rastrigin.shifted().problem(10)
    return plot.parallel_coordinates(record(presets.textbook, problem, 60))


def convergence():
    return plot.convergence(rastrigin_runs())


def diversity():
    return plot.diversity(rastrigin_runs())


def topologies():
    figure, axes = plt.subplots(1, 4, figsize=(11, 3.3), layout="constrained")
    for ax, topology in zip(axes, (Ring(), VonNeumann(), Wheel(), RandomInformants(2))):
        plot.topology(topology, ax=ax)
    return figure


def stability_map():
    return plot.stability_map()


def ranks():
    return plot.ranks(many_problems())


def ecdf():
    return plot.ecdf(many_problems())


@cache
def many_problems():
    names = "random_search", "classic", "textbook", "bare_bones", "recommended"
    scalable = [f for f in functions.ALL.values() if f.dimensions is None]
    problems = [f.shifted().problem(d, name=f"{f.name} {d}") for f in scalable for d in (3, 6)]
    return swarmlab.compare({name: name for name in names}, problems, runs=5, evaluations=2000)


@cache
def comparison():
    recipes = {name: name for name in ("textbook", "classic", "spso2011", "bare_bones")}
    problems = [functions.ackley.shifted().problem(5), functions.rastrigin.shifted().problem(5)]
    return swarmlab.compare(recipes, problems, runs=15, evaluations=4000)


def median_curves():
    return plot.median_curves(comparison())


def box_plot():
    return plot.box_plot(comparison())


def heat_map():
    cells = product([0.1, 0.3, 0.5, 0.7, 0.9], [0.5, 1.0, 1.5, 2.0, 2.5])
    recipes = {(w, c): partial(presets.textbook, w=w, c1=c, c2=c) for w, c in cells}
    sweep = swarmlab.compare(recipes, functions.sphere.problem(10), runs=5, evaluations=4000)
    return plot.heat_map(sweep, names=("w", "c1 = c2"))


def pareto_three():
    return plot.pareto(presets.recommended(functions.dtlz2.problem(), seed=0).run(evaluations=8000))


def pareto_five():
    towns = {"Arles": (0, 0), "Brive": (4, 1), "Cahors": (5, 5), "Dax": (1, 6), "Eu": (2, 2)}

    def distances(x):
        return [(x - town).norm() for town in towns.values()]

    box = [(0, 6)] * 2
    return plot.pareto(
        swarmlab.pareto(distances, box, objectives=list(towns), evaluations=2000, seed=0)
    )


def paper_convergence():
    return plot.convergence(rastrigin_runs())


def paper_forces():
    return plot.forces(tutorial())


def slides_trajectories():
    return plot.trajectories(tutorial())


def tour(path):
    rng = Random(1)
    towns = [(rng.random(), rng.random()) for _ in range(20)]

    def length(order):
        return sum(dist(towns[order[i - 1]], towns[order[i]]) for i in range(len(order)))

    def draw_tour(ax, best):
        order = best["order"]
        x, y = zip(*[towns[town] for town in [*order, order[0]]])
        ax.plot(x, y, "o-")
        ax.set(aspect="equal", title="a tour of 20 towns")

    history = History()
    bounds = {"order": swarmlab.Permutation(range(len(towns)))}
    swarmlab.minimize(length, bounds, evaluations=10_000, seed=0, observers=[history])
    animation = plot.animate(history, draw=draw_tour, fps=4, max_frames=25)
    animation.save(path, dpi=70)


def draw_all(folder):
    folder.mkdir(exist_ok=True)
    for draw in PICTURES:
        name = draw.__name__
        style = name.partition("_")[0]
        with plot.style(style) if style in ("paper", "slides") else plt.rc_context():
            figure = draw().figure
            figure.savefig(folder / f"{name}.png", dpi=220 if style == "paper" else 110)
        plt.close(figure)
    problem = functions.himmelblau.problem()
    runs = {
        "star": record(presets.textbook, problem, 30, particles=16),
        "ring": record(presets.textbook, problem, 30, particles=16, topology=Ring()),
    }
    plot.animate(runs, folder / "animation.gif", fps=5)
    tour(folder / "tour.gif")
    growing = record(presets.recommended, functions.zdt3.problem(), 40)
    plot.animate(growing, folder / "pareto.gif", front=True, fps=6)
    sweep = {f"w = {w}": record(presets.tutorial, problem, 30, w=w) for w in (0.2, 0.5, 0.9)}
    plot.replay(sweep, folder / "replay.html")
    report_of_a_can(folder / "report.html")


def report_of_a_can(path):
    def area(radius, height):
        return 2 * pi * radius * (radius + height)

    def missing_volume(radius, height):
        return 330 - pi * radius**2 * height

    history = History()
    bounds = {"radius": (1, 10), "height": (1, 20)}
    settings = {"constraints": [missing_volume], "evaluations": 500, "seed": 0}
    swarmlab.minimize(area, bounds, observers=[history], **settings)
    with TemporaryDirectory() as folder:
        page, *_ = swarmlab.report(history, folder, title="The can that needs the least metal")
        path.write_bytes(page.read_bytes())


def draw_for_lessons(folder):
    """Draw the pictures of the lessons that no cell makes, as in place of a live panel."""
    plot.animate(tutorial(), folder / "01-flock.gif", fps=4, max_frames=31)
    plot.stability_map(measured=False).figure.savefig(folder / "04-map.png", dpi=90)
    figure, axes = plt.subplots(1, 3, figsize=(9, 3.5), layout="constrained")
    for ax, topology in zip(axes, [swarmlab.Star(), swarmlab.Ring(), swarmlab.RandomInformants(2)]):
        plot.topology(topology, particles=10, ax=ax)
    figure.savefig(folder / "05-graphs.png", dpi=90)
    rastrigin = functions.rastrigin.shifted([2, -1]).problem()
    changes = {"all three": {}, "no inertia": {"w": 0}, "no cognitive": {"c1": 0}}
    changes["no social"] = {"c2": 0}
    parts = {"particles": 15, "walls": swarmlab.Reflect()}
    runs = {
        name: record(presets.textbook, rastrigin, 24, **parts, **c) for name, c in changes.items()
    }
    plot.animate(runs, fps=4).save(folder / "03-without.gif", dpi=60)
    corner = functions.sphere.shifted([92, 92]).problem()
    runs = {
        type(walls).__name__: record(presets.textbook, corner, 30, 1, particles=5, walls=walls)
        for walls in (swarmlab.Clamp(), swarmlab.Reflect())
    }
    plot.animate(runs, folder / "06-walls.gif", fps=4)
    landing_points().savefig(folder / "09-landing.png", dpi=90)
    star_against_ring().savefig(folder / "11-boxes.png", dpi=90)


def landing_points():
    """Draw where the social force can take a particle, for lesson 9."""
    rng = Random(0)
    cases = [
        ("the same r for both coordinates", (2, 1), False),
        ("one r for each coordinate", (2, 1), True),
        ("one r for each, guide near an axis", (2.2, 0.15), True),
    ]
    figure, axes = plt.subplots(1, 3, figsize=(10, 2.7), layout="constrained")
    for ax, (title, guide, per_coordinate) in zip(axes, cases):
        first = [rng.random() for _ in range(300)]
        second = [rng.random() for _ in range(300)] if per_coordinate else first
        xs = [2 * r * guide[0] for r in first]
        ys = [2 * r * guide[1] for r in second]
        ax.plot(xs, ys, ".", alpha=0.5, label="landing point")
        ax.plot(*guide, "k*", markersize=14, label="guide")
        ax.plot(0, 0, "ko", label="particle")
        ax.set(title=title, xlabel="$x_1$", ylabel="$x_2$", aspect="equal")
        ax.set(xlim=(-0.2, 4.6), ylim=(-0.2, 2.4))
    axes[-1].legend()
    return figure


def star_against_ring():
    """Draw the box plot of the comparison in lesson 11."""
    star = partial(presets.textbook, particles=20, walls=swarmlab.Reflect())
    recipes = {"star": star, "ring": partial(star, topology=Ring())}
    problems = {
        "sphere": functions.sphere.shifted().problem(dimensions=5),
        "Rastrigin": functions.rastrigin.shifted().problem(dimensions=5),
    }
    comparison = swarmlab.compare(recipes, problems, runs=15, evaluations=1000, progress=False)
    return plot.box_plot(comparison)


PICTURES = (
    *(forces, exploring_and_converging, forces_of_a_variant, forces_in_one_dimension),
    *(swarm_forces, force_sizes, trajectories, trajectories_in_one_dimension, constraint),
    *(mixed_variables, snapshots, surface, parallel_coordinates, convergence, diversity),
    *(topologies, stability_map, median_curves, box_plot, heat_map),
    *(forces_with_symbols, landscape, coordinate, violation, own_labels, ranks, ecdf),
    *(pareto_three, pareto_five, paper_convergence, paper_forces, slides_trajectories),
    *(convergence_of_minimize, path_of_the_best_point, slices),
)
