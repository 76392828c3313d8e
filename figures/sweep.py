"""Every plot, in each style and on a plain Axes, over runs that were chosen to be awkward.

python figures/sweep.py [FOLDER] [WORD ...]

It writes the pictures whose names hold every WORD, and prints what it can tell is wrong with
them. Only the eye can tell the rest. A seeded sample of it is a test.
"""

import sys
from contextlib import nullcontext
from functools import cache, partial
from itertools import combinations, product
from math import log10
from pathlib import Path

import matplotlib as mpl
import matplotlib.pyplot as plt
from matplotlib.legend import Legend
from matplotlib.text import Text

import swarmlab as s
from swarmlab import functions, plot, presets


def record(problem, iterations=40, preset=presets.textbook, every=1, **overrides):
    history = s.History(every)
    preset(problem, seed=3, observers=[history], **overrides).run(iterations)
    return history


def panel_cost(**x):
    price = {"carbon_fibre_reinforced": 3, "anodised_aluminium": 1, "stainless_steel_316L": 2}
    shape = (x["number_of_longitudinal_stiffening_ribs"] - 6) ** 2 / 9
    return price[x["material_of_the_outer_skin"]] + shape + (log10(x["wall_thickness_m"]) + 3) ** 2


def rc_filter(R, C):
    return (log10(R * C) + 4) ** 2 + (R / 1e6 - 0.2) ** 2


def off_centre(x):
    return (x[0] - 2) ** 2 + (x[1] - 1) ** 2


PANEL = {
    "material_of_the_outer_skin": s.Choice(
        ["carbon_fibre_reinforced", "anodised_aluminium", "stainless_steel_316L"]
    ),
    "number_of_longitudinal_stiffening_ribs": s.Integer(2, 14),
    "wall_thickness_m": s.Log(1e-4, 1e-1),
}
BOX = [(-3, 4)] * 2
YIELD = s.Problem(lambda x: 90 - off_centre(x), BOX, maximize=True, name="yield in %")
LIMITED = s.Problem(
    off_centre,
    BOX,
    constraints=lambda x: x[0] - x[1],
    equalities=lambda x: x @ x - 9,
    name="on a circle, with x <= y",
)
RUNS = {
    "maximizing": lambda: record(YIELD, particles=12),
    "1-D": lambda: record(functions.wave.problem(), 25, particles=8),
    "30-D": lambda: record(functions.rastrigin.shifted().problem(30), 80),
    "long names": lambda: record(
        s.Problem(panel_cost, PANEL, name="a stiffened panel"), particles=10
    ),
    "scales": lambda: record(
        s.Problem(rc_filter, {"R": (1e3, 1e6), "C": (1e-12, 1e-7)}), particles=15, walls=s.Reflect()
    ),
    "constrained": lambda: record(LIMITED, 120, particles=20),
    "minimize": lambda: record(
        functions.rastrigin.rotated().shifted().problem(), 150, presets.recommended
    ),
    "many forces": lambda: record(
        functions.himmelblau.problem(),
        preset=presets.informants,
        delta=0.6,
        epsilon=0.8,
        modifiers=[s.SpeedLimit(2), s.Craziness(0.3), s.StepSize(0.8)],
    ),
    "thinned": lambda: record(
        functions.ackley.shifted().problem(10), 205, every=10, topology=s.VonNeumann()
    ),
    "converged": lambda: record(functions.sphere.problem(), 400, particles=20, w=0.5),
    "fully informed": lambda: record(
        functions.schaffer_f6.problem(), preset=presets.fully_informed
    ),
    "negative": lambda: record(
        s.Problem(lambda x: 1e3 * off_centre(x) - 450, [(-100, 100)] * 2), 70, presets.bare_bones
    ),
}
OF_A_RUN = [
    *(plot.forces, plot.swarm_forces, plot.force_sizes, plot.trajectories, plot.snapshots),
    *(plot.surface, plot.parallel_coordinates, plot.convergence, plot.diversity, plot.topology),
    *(plot.coordinate, plot.landscape),
]
OF_A_COMPARISON = [plot.median_curves, plot.box_plot, plot.ecdf, plot.ranks, plot.heat_map]
STYLES = {
    "default": nullcontext,
    "paper": partial(plot.style, "paper"),
    "slides": partial(plot.style, "slides"),
    "dark": partial(plt.style.context, "dark_background"),
    "plain ax": nullcontext,
}


def awkward_comparison():
    recipes = {
        "random search": "random_search",
        "the textbook swarm, with every default": "textbook",
        "recommended": "recommended",
        "bare_bones": "bare_bones",
    }
    tight = s.Problem(
        off_centre, BOX, constraints=lambda x: abs(x @ x - 9) - 0.01, name="thin ring"
    )
    problems = [tight, YIELD, functions.sphere.shifted(), functions.rastrigin.shifted().problem(5)]
    return s.compare(recipes, problems, runs=7, evaluations=400)


def awkward_sweep():
    cells = product([0.2, 0.5, 0.8], [0.5, 1.0, 2.0])
    recipes = {(w, c): partial(presets.textbook, w=w, c1=c, c2=c) for w, c in cells}
    return s.compare(recipes, [YIELD, functions.sphere], runs=3, evaluations=1200)


COMPARISONS = {"comparison": awkward_comparison, "sweep": awkward_sweep}
CASES = [
    *product(RUNS, OF_A_RUN, STYLES),
    *product(["constrained"], [plot.violation], STYLES),
    *product(["comparison"], OF_A_COMPARISON[:-1], STYLES),
    *product(["sweep"], OF_A_COMPARISON, STYLES),
]


@cache
def source(name):
    return {**RUNS, **COMPARISONS}[name]()


def draw(name, function, style):
    """The figure of one case, laid out once, so that everything has its place."""
    subject, options = source(name), {}
    with STYLES[style]():
        if function is plot.landscape:
            subject = subject.problem
        if style == "plain ax":
            solid = function is plot.surface and subject.problem.dimensions > 1
            columns = 3 if function is plot.snapshots else 1
            options["ax"] = plt.subplots(
                1, columns, subplot_kw={"projection": "3d" if solid else None}
            )[1]
            if function in (plot.median_curves, plot.box_plot, plot.heat_map):
                options["problem"] = subject.problems[0]
        figure = function(subject, **options).figure
        figure.draw_without_rendering()
    return figure


def faults(figure):
    """Words or legends that leave the canvas, and words that lie on each other."""
    drawn, usual = {}, Text.draw

    def note(text, renderer):
        usual(text, renderer)
        if text.get_visible() and text.get_text().strip():
            drawn[text] = Text.get_window_extent(text, renderer)

    Text.draw = note
    try:
        figure.canvas.draw()
    finally:
        Text.draw = usual
    boxes = {**drawn, **{legend: legend.get_window_extent() for legend in figure.findobj(Legend)}}
    page = figure.bbox.padded(1)
    for artist, box in boxes.items():
        if not (page.contains(*box.min) and page.contains(*box.max)):
            yield f"off the canvas: {artist}"
    # The box round slanted words is mostly empty, so they are left to the eye.
    level = {text: box.padded(-1) for text, box in drawn.items() if text.get_rotation() % 90 == 0}
    for (one, a), (other, b) in combinations(level.items(), 2):
        if a.overlaps(b):
            yield f"{one.get_text()!r} overlaps {other.get_text()!r}"


def label(name, function, style):
    return f"{name}--{function.__name__}--{style}".replace(" ", "_")


if __name__ == "__main__":
    mpl.use("Agg")
    folder, *words = sys.argv[1:] or ["build/sweep"]
    Path(folder).mkdir(parents=True, exist_ok=True)
    for case in (case for case in CASES if all(word in label(*case) for word in words)):
        figure = draw(*case)
        with STYLES[case[2]]():
            for fault in faults(figure):
                print(f"{label(*case)}: {fault}")
            figure.savefig(
                Path(folder, f"{label(*case)}.png"), dpi=170 if case[2] == "paper" else 100
            )
        plt.close(figure)
