"""Writes the sections of a comparison's report that say what was run, and how to repeat it."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from typing import Any

from ..fronts import ParetoProblem
from ..problem import Problem
from ..problem.calling import name_of
from ..record.comparison_data import ComparisonData, data_of
from ..study.comparison import Comparison
from ..study.outcome import FINAL_SAMPLES, was_judged_by_new_samples
from ..study.statistics import can_test
from ..study.tables import captions, contents
from . import part_words, rules
from .document import Code, Document, Listing, Table, Text, counted, joined, listed, number, text
from .recorded_parts import read
from .variables import allowed_values

_LINE_LENGTH = 88
_MOST_LISTED_RANGES = 6


def add_problems(document: Document, comparison: Comparison) -> None:
    data = data_of(comparison)
    columns: dict[str, list[Any]] = {"Problem": list(data.problems)}
    columns["Variables"] = [len(problem.variables) for problem in data.problems.values()]
    columns["Allowed values"] = [_ranges(problem.variables) for problem in data.problems.values()]
    columns["Aim"] = [_aim(data, name) for name in data.problems]
    for heading, costs in (("Optimum", data.optima), ("Target", data.targets)):
        known = [costs.get(name) for name in data.problems]
        if any(cost is not None for cost in known):
            columns[heading] = ["–" if cost is None else number(float(cost), 10) for cost in known]
    caption = text("The problems.")
    if "Target" in columns:
        caption = text("The problems. A run is a success if it reaches the target.")
    alignment = "lrll" + "r" * (len(columns) - 4)
    document.begin("Problems")
    document.add(Table(caption, list(columns), list(zip(*columns.values())), alignment))
    sentences = []
    for name, problem in data.problems.items():
        sentences += _about_constraints(name, problem)
    if sentences:
        document.say(*sentences)
    if any(problem.objective is None for problem in data.problems.values()):
        document.advice.append(
            "A saved comparison does not hold the constraints. If a problem had any, add them to "
            "the section Problems."
        )


def _about_constraints(name: str, problem: Problem) -> list[Text]:
    sentences = []
    for noun, functions, condition in (
        ("constraint", problem.constraints, text("0 or less")),
        ("equality", problem.equalities, text("0, to within {}", problem.tolerance)),
    ):
        names: list[Any] = []
        for place, function in enumerate(functions, 1):
            has_a_name = name_of(function).isidentifier()
            names.append(Code(name_of(function)) if has_a_name else f"{noun} {place}")
        if names:
            template = "At a feasible point of {}, {} must be {}."
            sentences.append(text(template, name, listed(names), condition))
    return sentences


def _ranges(variables: Any) -> Text:
    ranges = [allowed_values(variable) for variable in variables]
    if len(set(ranges)) == 1:
        return ranges[0]
    if len(ranges) > _MOST_LISTED_RANGES:
        return text("different for each variable")
    return joined(ranges, "; ")


def _aim(data: ComparisonData, name: str) -> Text:
    problem = data.problems[name]
    if not isinstance(problem, ParetoProblem):
        return text("maximize" if problem.maximize else "minimize")
    count = len(data.references[name].point)
    aims = []
    for title, is_maximized in zip(problem.titles(count), problem.senses(count)):
        aims.append(f"{'maximize' if is_maximized else 'minimize'} {title}")
    return joined(aims, ", ")


def add_method(document: Document, comparison: Comparison) -> None:
    data = data_of(comparison)
    run_count = _run_count(data)
    seeds = f"seed {data.seed}"
    if run_count > 1:
        seeds = f"seeds {data.seed} to {data.seed + run_count - 1}"
    document.begin("Method")
    document.say(
        text(
            "Each algorithm made {} on each problem, with the random {} and with swarmlab {}. "
            "Each run had a budget of {}.",
            counted(run_count, "run"),
            seeds,
            data.version,
            counted(data.evaluations, "evaluation"),
        ),
        _about_noise(data),
        _about_the_tests(comparison),
    )
    _add_constraint_handling(document, data)
    _add_rules(document, data)
    _add_settings(document, comparison)
    if comparison.indicator:
        _add_indicators(document, data)


def _add_constraint_handling(document: Document, data: ComparisonData) -> None:
    swarms = []
    solvers = []
    for (label, name), settings in data.settings.items():
        problem = data.problems[name]
        if not (problem.constraints or problem.equalities):
            continue
        if _rule_in(settings) is not None:
            swarms.append(str(label))
        elif not isinstance(problem, ParetoProblem):
            solvers.append(str(label))
    sentences = []
    if swarms:
        template = "In {}, points were compared by {}"
        sentences.append(text(template, _named(swarms), part_words.FEASIBILITY_RULES))
    if solvers:
        template = (
            "For {}, an infeasible point had a penalty in place of its objective value. The "
            "penalty was worse than any feasible value, and grew with the violation."
        )
        sentences.append(text(template, _named(solvers)))
    if sentences:
        document.say(*sentences, "Only feasible points count in the results.")


def _run_count(data: ComparisonData) -> int:
    return len(next(iter(data.runs.values())))


def _add_settings(document: Document, comparison: Comparison) -> None:
    data = data_of(comparison)
    table = contents.settings_table(comparison, data.settings)
    rows = []
    for label, (name, size, rule_in_words, *others) in zip(comparison.labels, table.rows):
        versions = set()
        for problem in data.problems:
            rule, _ = rules.unwrapped(_rule_in(data.settings[label, problem]))
            is_known = rules.describe(rule, data.problems[problem]) is not None
            versions.add(joined(rules.coefficients(rule), ", ") if is_known else ())
        coefficients = versions.pop() if len(versions) == 1 else ()
        other_settings = "; ".join(str(cell) for cell in others if cell != "-")
        rows.append([name, size, coefficients or rule_in_words, other_settings or "-"])
    header = ["Algorithm", "Particles", "Rule", "Topology and other settings"]
    document.add(Table(text("The settings of each algorithm."), header, rows, "llll"))


def _rule_in(settings: dict[str, str]) -> Any:
    """Return the recorded velocity rule, or None for an algorithm that is not a swarm."""
    # The code is a text such as "30 particles, Inertia(w=0.7), Star(), Clamp()".
    _, is_a_swarm, code = settings["code"].partition(" particles, ")
    parts = read(f"[{code}]", set())
    return parts[0] if is_a_swarm and isinstance(parts, list) else None


def _about_noise(data: ComparisonData) -> Text:
    noisy = [name for (_, name), runs in data.runs.items() if was_judged_by_new_samples(runs[0])]
    if not noisy:
        return ()
    return text(
        "The values of {} are noisy, so the answer of each run was judged by the mean of {} new "
        "samples.",
        listed(list(dict.fromkeys(noisy))),
        FINAL_SAMPLES,
    )


def _about_the_tests(comparison: Comparison) -> Text:
    baseline, *others = comparison.labels
    if not others or not can_test():
        return ()
    test_count = len(others) * len(comparison.problems)
    correction = text(", with Holm's correction for {} tests", test_count) if test_count > 1 else ""
    return text(
        "On each problem, the results of each other algorithm were tested against those of {}, by "
        "a two-sided rank-sum test at the 5% level{}.",
        Code(str(baseline)),
        correction,
    )


def _add_rules(document: Document, data: ComparisonData) -> None:
    """Give the equation of each velocity rule once, with the algorithms that use it."""
    labels_by_rule: dict[rules.Description, list[str]] = defaultdict(list)
    labels_by_restarts: dict[Text, list[str]] = defaultdict(list)
    for (label, name), settings in data.settings.items():
        rule, wrappers = rules.unwrapped(_rule_in(settings))
        if rule is None:
            continue
        description = rules.describe(rule, data.problems[name])
        if description is None:
            document.advice.append(f"Add the equation of {label} to the section Method.")
        else:
            labels_by_rule[description].append(str(label))
        if "Restarts" in wrappers:
            labels_by_restarts[rules.about_restarts(wrappers["Restarts"])].append(str(label))

    opening = "The study used particle swarm optimization, or PSO (Kennedy and Eberhart 1995)."
    explained: list[Text] = []
    for description, labels in labels_by_rule.items():
        movement = text("In {}, each particle moved by {}:", _named(labels), description.name)
        document.say("" if explained else opening, movement)
        document.add(description.equation)
        is_new = description.symbols not in explained
        document.say(description.symbols if is_new else "", description.explanation)
        explained.append(description.symbols)
    for sentences, labels in labels_by_restarts.items():
        document.say(text("In {}, the swarm {}", _named(labels), sentences))


def _named(labels: list[str]) -> Text:
    """Return a text such as "the algorithms a and b", as a label alone may read like a word."""
    names = [Code(label) for label in dict.fromkeys(labels)]
    return text("the {} {}", "algorithm" if len(names) == 1 else "algorithms", listed(names))


def _add_indicators(document: Document, data: ComparisonData) -> None:
    document.say(
        "Each run was judged by its final front, in two ways. The hypervolume is the size of the "
        "region that the front dominates, up to a reference point, and a higher value is better. "
        "The inverted generational distance (IGD) is the mean distance from each point of a "
        "reference front to the nearest point that the run has found, and a lower value is better."
    )
    rows = []
    for name, reference in data.references.items():
        points = [reference.best, reference.worst, reference.point]
        cells = [joined([number(value, 4) for value in point], ", ") or "–" for point in points]
        rows.append([name, captions.REFERENCE_FRONTS[reference.source], *cells])
    caption = text("How the fronts were measured. Each objective was first scaled from 0 to 1.")
    header = ["Problem", "Reference front", "Scaled to 0", "Scaled to 1", "Reference point"]
    document.add(Table(caption, header, rows, "lllll"))


def add_how_to_repeat(document: Document, comparison: Comparison) -> None:
    data = data_of(comparison)
    keywords = {"runs": _run_count(data), "evaluations": data.evaluations, "seed": data.seed}
    lines = ["comparison = compare(", "    algorithms,", "    problems,"]
    lines += [f"    {name}={value}," for name, value in keywords.items()]
    targets = {name: target for name, target in data.targets.items() if target is not None}
    if targets:
        lines += _wrapped(f"    target={targets!r},", indent="        ")
    lines += [")", "", "# The parts of each algorithm:"]
    for label in comparison.labels:
        for line in captions.describe_recipe(data, label):
            lines += _wrapped(f"# {' '.join(line.split())}", indent="#     ")
    has_given_front = any(each.source == "given" for each in data.references.values())
    document.begin("How to repeat the comparison")
    document.say(
        text(
            "With swarmlab {}, this call makes the same runs. It needs the author's own dict of "
            "algorithms and list of problems.",
            data.version,
        ),
        "The indicators also need the author's reference front." if has_given_front else "",
        "The file runs.csv has the result of every run.",
    )
    document.add(Listing("\n".join(lines)))


def _wrapped(line: str, indent: str) -> list[str]:
    return textwrap.wrap(line, _LINE_LENGTH, subsequent_indent=indent, break_on_hyphens=False)
