"""Writes the warnings about the runs of a comparison, in a long form and in a short form.

The long form is for the person who made the comparison, and it gives advice. The short form is one
sentence for the reader of a caption, and it gives only facts. A recipe is one of the algorithms,
and its label is the name that the user gave it.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from ...record.comparison_data import ComparisonData
from ..fronts.indicators import front_runs
from ..outcome import Run, was_judged_by_new_samples

# What a caption says about each kind of event. Other kinds do not change how a table is read.
_FACTS = {
    "early": "stopped before the budget was used",
    "no front": "found no feasible point",
    "no volume": "had no point better than the reference point",
    "beyond optimum": "beat the stated optimum",
    "pinned": "ended on a bound",
    "errors": "had evaluations that raised an error",
    "infinite": "had infinite values that were ignored",
    "noise": "got different values at the same point",
}
_MOST_NAMES_IN_A_FACT = 2


def notes_on_runs(data: ComparisonData, problem: str, runs: Sequence[Run]) -> list[str]:
    """Return one text for each kind of warning in these runs, which says how many runs had it."""
    notes_by_kind: dict[str, list[str]] = {}
    for run in runs:
        for note in run.result.notes:
            kind = getattr(note, "kind", note)  # A note may be a plain string.
            notes_by_kind.setdefault(kind, []).append(note)

    texts = []
    for notes in notes_by_kind.values():
        texts.append(f"{len(notes)} of {len(runs)} runs have a note like this one. {notes[0]}")
    for kind, affected in _runs_by_event(data, problem, runs).items():
        if affected:
            explanation = _explain(kind, affected, data.optima.get(problem))
            texts.append(f"{len(affected)} of {len(runs)} runs {explanation}")
    return texts


def _explain(kind: str, runs: Sequence[Run], optimum: float | None) -> str:
    if kind == "early":
        fewest = min(run.result.evaluations for run in runs)
        return f"ended early by the solver's own rule, one after only {fewest} evaluations."
    if kind == "no front":
        return "found no feasible point. Their hypervolume is 0, and their IGD is infinite."
    if kind == "no volume":
        return (
            "have the hypervolume 0, because none of their points is better than the reference "
            "point in every objective. To tell them apart, use IGD, a worse reference point or "
            "more evaluations."
        )
    return (
        f"ended at a better cost than the optimum, {optimum:g}. Either that is not the optimum, "
        "or the costs are noisy and a recipe needs noisy=True."
    )


def _runs_by_event(data: ComparisonData, problem: str, runs: Sequence[Run]) -> dict[str, list[Run]]:
    """Return the runs that had each kind of event, for events that are not notes of a result."""
    events: dict[str, list[Run]] = {"no front": [], "no volume": []}
    events["early"] = [run for run in runs if "ended early" in run.result.stop_reason]
    events["beyond optimum"] = [run for run in runs if _beats_the_optimum(data, problem, run)]
    for run in front_runs(runs):
        if not (run.result.costs and run.result.feasible):
            events["no front"].append(run)
        elif data.indicator == "hypervolume" and run.curve[-1] == 0:
            events["no volume"].append(run)
    return events


def _beats_the_optimum(data: ComparisonData, problem: str, run: Run) -> bool:
    optimum = data.optima.get(problem)
    if optimum is None or data.targets[problem] is None:
        return False
    sign = -1 if data.problems[problem].maximize else 1
    rounding = 0.001 * max(1, abs(optimum))  # A published optimum has only a few digits.
    return sign * (optimum - run.curve[-1]) > rounding


def facts_for_a_caption(data: ComparisonData) -> str:
    """Return one sentence with the facts that affect how a table is read, or "" if there are none.

    For example: "Of the 90 runs, 12 (PSO on ackley) ended on a bound."
    """
    # Each list has a label and a problem for each run.
    cells_by_kind: dict[str, list[tuple[Hashable, str]]] = {kind: [] for kind in _FACTS}
    for (label, problem), runs in data.runs.items():
        for kind, affected in _runs_by_event(data, problem, runs).items():
            cells_by_kind[kind] += [(label, problem)] * len(affected)
        for run in runs:
            for kind in _kinds_of_note(run) & _FACTS.keys():
                cells_by_kind[kind].append((label, problem))

    facts = [_fact(data, kind, cells) for kind, cells in cells_by_kind.items() if cells]
    if not facts:
        return ""
    if len(facts) > 1:
        facts[-1] = f"and {facts[-1]}"
    run_count = sum(len(runs) for runs in data.runs.values())
    return f"Of the {run_count} runs, {', '.join(facts)}."


def _kinds_of_note(run: Run) -> set[str]:
    kinds = {getattr(note, "kind", "") for note in run.result.notes}
    if was_judged_by_new_samples(run):
        kinds.discard("noise")  # The caption has already said that the problem is noisy.
    return kinds


def _fact(data: ComparisonData, kind: str, cells: list[tuple[Hashable, str]]) -> str:
    labels = list(dict.fromkeys(str(label) for label, _ in cells))
    problems = list(dict.fromkeys(problem for _, problem in cells))
    details = []
    if len(labels) <= _MOST_NAMES_IN_A_FACT:
        details.append(" and ".join(labels))
    if len(data.problems) > 1:
        are_few = len(problems) <= _MOST_NAMES_IN_A_FACT
        details.append(
            f"on {' and '.join(problems)}" if are_few else f"on {len(problems)} problems"
        )
    if not details:
        return f"{len(cells)} {_FACTS[kind]}"
    return f"{len(cells)} ({' '.join(details)}) {_FACTS[kind]}"
