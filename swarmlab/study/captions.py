"""Writes the caption and the notes that go with the tables of a comparison.

A comparison holds many runs of several algorithms on several problems. Each algorithm is called a
recipe, and its label is the name that the user gave it.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from ..record.comparison_data import ComparisonData
from .outcome import Run


def describe_experiment(data: ComparisonData) -> str:
    """Return the sentences that say how the experiment was made.

    They give the numbers of runs and evaluations, the seeds, swarmlab's version and the problems.
    """
    first_runs = next(iter(data.runs.values()))
    run_count = len(first_runs)
    last_seed = data.seed + run_count - 1
    problems = "; ".join(_describe_problem(data, name) for name in data.problems)
    return (
        f"Final cost over {run_count} runs of {data.evaluations} evaluations each, with seeds "
        f"{data.seed} to {last_seed} and swarmlab {data.version}. Problems: {problems}."
    )


def _describe_problem(data: ComparisonData, name: str) -> str:
    problem = data.problems[name]
    facts = [f"{problem.dimensions}-D"]
    if problem.maximize:
        facts.append("maximized")
    all_bounds_are_equal = len(set(problem.low)) == 1 and len(set(problem.high)) == 1
    if all_bounds_are_equal:
        facts.append(f"from {problem.low[0]:g} to {problem.high[0]:g}")
    target = data.targets[name]
    if target is not None:
        facts.append(f"success at {target:.10g}")
    return f"{name} ({', '.join(facts)})"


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


def notes_on_runs(runs: Sequence[Run]) -> list[str]:
    """Return one text for each kind of warning in these runs, which says how many runs had it."""
    results = [run.result for run in runs]
    texts = []

    ended_early = [result for result in results if "ended early" in result.stop_reason]
    if ended_early:
        fewest = min(result.evaluations for result in ended_early)
        texts.append(
            f"{len(ended_early)} of {len(runs)} runs ended early by the solver's own rule, one "
            f"after only {fewest} evaluations."
        )

    notes_by_kind: dict[str, list[str]] = {}
    for result in results:
        for note in result.notes:
            kind = getattr(note, "kind", note)  # A note may be a plain string.
            notes_by_kind.setdefault(kind, []).append(note)
    for notes in notes_by_kind.values():
        texts.append(f"{len(notes)} of {len(runs)} runs have a note like this one. {notes[0]}")
    return texts


def notes_on_the_optimum(data: ComparisonData, problem: str, runs: Sequence[Run]) -> list[str]:
    """Return a list with one text if some runs ended at a cost that is better than the optimum."""
    optimum = data.optima.get(problem)
    if optimum is None or data.targets[problem] is None:
        return []
    sign = -1 if data.problems[problem].maximize else 1
    rounding = 0.001 * max(1, abs(optimum))  # A published optimum has only a few digits.
    count = sum(1 for run in runs if sign * (optimum - run.curve[-1]) > rounding)
    if count == 0:
        return []
    return [
        f"{count} of {len(runs)} runs ended at a better cost than the optimum, {optimum:g}. Either "
        "that is not the optimum, or the costs are noisy and a recipe needs noisy=True."
    ]
