"""Writes the caption that goes with the tables of a comparison.

A comparison holds many runs of several algorithms on several problems. Each algorithm is called a
recipe, and its label is the name that the user gave it.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from ...fronts import ParetoProblem
from ...record.comparison_data import ComparisonData
from ..fronts.reference import Reference
from ..outcome import FINAL_SAMPLES, was_judged_by_new_samples

_SUBJECTS = {
    None: "Final cost",
    "hypervolume": "Hypervolume (higher is better) of the final front",
    "igd": "IGD (lower is better) of the final front",
}
REFERENCE_FRONTS = {
    "true": "the true front",
    "given": "a given front",
    "runs": "the non-dominated points of all runs",
}


def subject_of(data: ComparisonData) -> str:
    """Return the words for what the tables show, such as "Final cost"."""
    return _SUBJECTS[data.indicator]


def describe_experiment(data: ComparisonData, subject: str) -> str:
    """Return the sentences that say how the experiment was made.

    They give the numbers of runs and evaluations, the seeds, swarmlab's version and the problems.
    They begin with `subject`, such as "Final cost".
    """
    first_runs = next(iter(data.runs.values()))
    run_count = len(first_runs)
    last_seed = data.seed + run_count - 1
    problems = "; ".join(_describe_problem(data, name) for name in data.problems)
    text = (
        f"{subject} over {run_count} runs of {data.evaluations} evaluations each, with seeds "
        f"{data.seed} to {last_seed} and swarmlab {data.version}. Problems: {problems}."
    )
    if data.indicator:
        text += f" {_describe_reference_fronts(data)}"
    return text


def _describe_reference_fronts(data: ComparisonData) -> str:
    names_by_front: dict[str, list[str]] = {}
    for name, reference in data.references.items():
        names_by_front.setdefault(REFERENCE_FRONTS[reference.source], []).append(name)
    fronts = list(names_by_front)
    if len(fronts) > 1:
        fronts = [f"{front} for {', '.join(names)}" for front, names in names_by_front.items()]
    return (
        f"Reference front: {'; '.join(fronts)}. Each objective is scaled to run from 0 to 1 over "
        "the stated range."
    )


def _describe_problem(data: ComparisonData, name: str) -> str:
    problem = data.problems[name]
    facts = [f"{problem.dimensions}-D"]
    if problem.maximize and not isinstance(problem, ParetoProblem):
        facts.append("maximized")
    all_bounds_are_equal = len(set(problem.low)) == 1 and len(set(problem.high)) == 1
    if all_bounds_are_equal:
        facts.append(f"from {problem.low[0]:g} to {problem.high[0]:g}")
    target = data.targets[name]
    if target is not None:
        facts.append(f"success at {target:.10g}")
    first_runs = next(runs for (_, each), runs in data.runs.items() if each == name)
    if was_judged_by_new_samples(first_runs[0]):
        facts.append(f"noisy, judged by the mean of {FINAL_SAMPLES} new samples")
    if isinstance(problem, ParetoProblem):
        facts += _describe_reference(data.references[name], problem, data.indicator)
    return f"{name} ({', '.join(facts)})"


def _describe_reference(
    reference: Reference, problem: ParetoProblem, indicator: str | None
) -> list[str]:
    if not reference.front:
        return ["no feasible point was found"]
    count = len(reference.point)
    facts = []
    for title, is_maximized in zip(problem.titles(count), problem.senses(count)):
        if is_maximized:
            facts.append(f"{title} maximized")
    facts.append(f"range {_point_text(reference.best)} to {_point_text(reference.worst)}")
    if indicator == "hypervolume":
        facts.append(f"reference point {_point_text(reference.point)}")
    return facts


def _point_text(point: Sequence[float]) -> str:
    numbers = [f"{value + 0.0:.6g}" for value in point]  # Adding 0.0 turns -0.0 into 0.0.
    return f"({', '.join(numbers)})"


def describe_tests(baseline: Hashable, test_count: int) -> str:
    """Return the sentences that explain the columns "p" and "A12" of the summary table.

    Both columns compare a recipe with the first recipe, whose label is `baseline`. "p" is the
    p-value of a statistical test, and "A12" is the chance of beating a run of the first recipe.
    """
    return (
        f"p: two-sided rank-sum test against {baseline}, Holm-corrected over {test_count} tests. "
        f"A12: the chance of beating a run of {baseline}."
    )


def describe_recipe(data: ComparisonData, label: Hashable) -> list[str]:
    """Return lines of text that show a recipe's settings as Python code.

    There is one line if the settings are the same on all problems. Otherwise there is one line for
    each group of problems with the same settings.
    """
    problems_by_code: dict[str, list[str]] = {}
    for name in data.problems:
        code = data.settings[label, name]["code"]
        problems_by_code.setdefault(code, []).append(name)

    lines = []
    for code, names in problems_by_code.items():
        if len(problems_by_code) == 1:
            lines.append(f"{label}: {code}.")
        else:
            lines.append(f"{label} on {', '.join(names)}: {code}.")
    return lines
