"""The sentences that go with the tables of a comparison: the caption and the notes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from ..record.comparison_data import ComparisonData
from .outcome import Run


def describe_experiment(data: ComparisonData) -> str:
    """Give the budget, the seeds, the version of swarmlab and the problems."""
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
    """Explain the columns p and A12 of the summary table."""
    return (
        f"p: two-sided rank-sum test against {baseline}, Holm-corrected over {test_count} tests. "
        f"A12: the chance of beating a run of {baseline}."
    )


def describe_recipe(data: ComparisonData, label: Hashable) -> list[str]:
    """Give a recipe's settings as code. There are several lines if they depend on the problem."""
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
    """Summarize the warnings from the runs of one recipe on one problem."""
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
