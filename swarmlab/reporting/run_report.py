"""Decides what the report of one run says. Every number comes from the run's history."""

from __future__ import annotations

import re
from collections import Counter
from functools import partial
from math import floor, inf, isclose, isfinite, log10
from typing import Any

from ..fronts import Front, ParetoProblem
from ..plot.best_point.variable_slices import BetterPoint
from ..plot.common.user_values import value_text
from ..plot.common.wording import cost_label
from ..problem import Choice, Integer, Log, Permutation, Problem, Trial
from ..problem.box import values_at
from ..problem.encoding import decode_named_numbers, variable_names
from ..record.csv_export import write_rows
from ..record.evaluations import MOVE, EvaluationLog
from ..record.history import History, recording_of
from ..record.run_facts import RunFacts
from ..vector import Vector
from .constraint_table import constraint_table
from .document import Code, Document, Table, Text, counted, joined, listed, number, text
from .method import add_method, particles_never_moved
from .references import add_references
from .repeating import add_how_to_repeat
from .run_figures import (
    add_figures,
    add_replay,
    better_point_nearby,
    may_call_functions,
    time_the_objective,
)
from .variables import allowed_values, rounded_to_its_range, value_as_text

_MOST_ROWS = 40
_MOST_REPEATED_RANGES = 4
_MOST_VARIABLES_OF_A_FRONT = 12
_DIGITS_WITH_NOISE = 3
_ENDINGS = {
    "iterations": "It ended at its limit on iterations.",
    "evaluations": "It ended because its budget of evaluations was used up.",
    "target": "It ended because it had reached its target.",
    "time": "It ended at its time limit.",
    "stall": "It ended because it had stopped improving.",
    "interrupted": "It was interrupted before its end.",
    "error": "It was ended early by an error.",
    "idle": "It ended because it found no new point to evaluate.",
    "exhausted": "It ended because it had tried every possible point.",
}
_IN_A_SENTENCE = {
    "differential evolution": "a step of differential evolution",
    "simulated annealing": "simulated annealing",
    "elitist learning": "elitist learning",
    "crossover or mutation": "crossover or mutation",
    "gradient step": "a gradient step",
    "repeated sample": "a repeated sample",
    "restart": "a restart",
}
_EXPLANATIONS = {
    "test of smoothness": "The test of smoothness decides whether gradients can be used.",
    "repeated sample": "Repeated samples include those at the mean of the personal bests.",
    "differential evolution": "Steps of differential evolution fill the rest of each batch.",
    "repeated point": "A repeated point is one that had already been evaluated.",
    "gradient step": "Gradient steps estimate the gradients, and move along the constraints.",
    "restart": "The row restart counts the evaluations of the new positions, and not the restarts.",
}
_ONLY_ONE_RUN = (
    "This is one run with one seed. It does not show that no better {} exists, or that another "
    "seed would give the same result."
)
_ADVICE_ON_A_BETTER_POINT = (
    "A slice through the answer has a better point, which the section Results gives. Run again "
    "with more evaluations, or give that point as x0."
)


def describe_run(history: History, landscape: bool) -> Document:
    problem = history.problem
    has_one_objective = not isinstance(problem, ParetoProblem)
    name = problem.name if problem.name not in ("", "partial") else "a function"
    if name == "a function" and not has_one_objective:
        name = "several objectives"
    document = Document(f"Optimization of {name} with a particle swarm")
    if landscape and has_one_objective:
        time_the_objective(history)
    _add_problem(document, history)
    add_method(document, history)
    document.begin("Results")
    if has_one_objective:
        _add_answer(document, history, landscape)
    else:
        _add_front(document, history, history.front())
    _add_work_of_each_method(document, history, has_one_objective)
    add_figures(document, history, landscape)
    add_how_to_repeat(document, history)
    add_references(document)
    add_replay(document, history, landscape)
    if has_one_objective:
        _add_advice(document, history)
    return document


# The problem


def _aims(front: Front) -> list[Text]:
    aims = []
    for verb, sense in (("minimize", False), ("maximize", True)):
        names = [name for name, each in zip(front.objectives, front.maximize) if each == sense]
        if names:
            aims.append(text("{} {}", verb, listed(names)))
    return aims


def _add_problem(document: Document, history: History) -> None:
    problem = history.problem
    facts = recording_of(history).facts
    if isinstance(problem, ParetoProblem):
        front = history.front()
        aim = listed(_aims(front))
    else:
        has_name = problem.name not in ("", "partial")
        subject = Code(problem.name) if has_name else "an objective function"
        aim = text("{} {}", "maximize" if problem.maximize else "minimize", subject)
    domain = counted(len(problem.variables), "variable")
    if len(problem.variables) == 1 and isinstance(problem.variables[0], Permutation):
        domain = text("the orders of {}", counted(len(problem.variables[0].items), "item"))
    sentences = [text("The task was to {}, over {}.", aim, domain)]

    for keyword, condition in (("constraints", "be 0 or less"), ("equalities", "be 0")):
        names = (facts.problem_settings.get(keyword, "") if facts else "").strip("[]")
        if facts and names:
            functions = listed([Code(name) for name in names.split(", ")])
            within: Text = ()
            if keyword == "equalities":
                within = text(", to within {}", float(facts.problem_settings["tolerance"]))
            sentences.append(
                text("At a feasible point, {} must {}{}.", functions, condition, within)
            )
    if facts and facts.objective_gives_constraints:
        sentences.append(text("Each evaluation also gave the values of some constraints."))
    known_best = recording_of(history).known_best
    if known_best is not None:
        sentences.append(text("The known optimum of this test function is {}.", float(known_best)))
    if facts and facts.is_noisy:
        sentences.append(("The objective is noisy: it gives different values at the same point.",))
    document.begin("Problem")
    document.say(*sentences)


# The results


def _about_the_length(history: History) -> Text:
    last = history[-1]
    reason = history.stop_reason
    ending = "" if reason in (None, "running") else _ENDINGS.get(str(reason))
    return text(
        "The run made {} in {}. {}",
        counted(last.evaluations, "evaluation"),
        counted(last.iteration, "iteration"),
        f"It was stopped, with the reason: {reason}." if ending is None else ending,
    )


def _about_failures(history: History) -> Text:
    log = recording_of(history).log
    costs = [each.trial.cost for each in log]
    count = sum(isinstance(cost, float) and not isfinite(cost) for cost in costs)
    if not (count and log.is_complete):
        return ()
    error_count = sum(bool(each.trial.error) for each in log)
    if error_count == count:
        return text("Of those evaluations, {} failed and were skipped.", count)
    return text("The objective gave no finite value in {} of the evaluations.", count)


def answer_of(history: History) -> Trial:
    """Return the point that the run has reported as its result."""
    facts = recording_of(history).facts
    if facts and facts.answer:
        answer = facts.answer
        return Trial(Vector(answer["position"]), float(answer["cost"]), float(answer["violation"]))
    last = history[-1]
    return Trial(last.best_position, last.best_cost, last.best_violation)


def _add_answer(document: Document, history: History, landscape: bool) -> None:
    problem = history.problem
    recording = recording_of(history)
    facts = recording.facts
    best = answer_of(history)
    quantity = _quantity(problem)
    is_noisy = bool(facts and facts.is_noisy)
    document.say(_about_the_length(history), _about_failures(history))
    if not isfinite(best.cost):
        document.say(f"It found no point with a finite {quantity}, so it has no answer.")
        return

    is_constrained = bool(facts and facts.is_constrained)
    if best.violation:
        sentences = [
            text(
                "It found no feasible point. The point with the smallest violation of the "
                "constraints, {}, has the {} {}. That point is not a solution.",
                best.violation,
                quantity,
                best.cost,
            )
        ]
    else:
        value = number(best.cost, _meaningful_digits(best.cost, facts))
        kind = "feasible point" if is_constrained else "point"
        sentences = [text("The best {} that it found has the {} {}.", kind, quantity, value)]
    if facts and is_noisy:
        notes = [words for kind, words in facts.notes if kind == "noise"]
        sentences += [(cost_label(words, problem.maximize),) for words in notes]
    else:
        sentences.append(_about_the_discovery(history, best))
        sentences.append(_about_the_share_of_the_swarm(history))
    better = better_point_nearby(history, landscape)
    if better:
        sentences.append(_about_a_better_point(problem, better, best))
        document.advice.append(_ADVICE_ON_A_BETTER_POINT)
    elif history.stop_reason != "exhausted":
        sentences.append(text(_ONLY_ONE_RUN, "point"))
    if history.settings.get("rule", "").startswith("Niching("):
        sentences.append(text("The run looked for several optima, and only the best is given."))
        document.advice.append("Add the other optima from the result of find_optima.")
    document.say(*sentences)
    _add_variables(document, problem, best, is_noisy)
    if facts and facts.constraints:
        may_call = may_call_functions(history, landscape)
        document.add(constraint_table(facts, problem, best.position, may_call))
    elif is_constrained:
        document.advice.append("The history does not have the value of each constraint.")
    outputs = (
        decode_named_numbers(facts.answer.get("outputs", {})) if facts and facts.answer else {}
    )
    if outputs:
        caption = text("The other outputs of the objective at that point.")
        digits = 6
        if is_noisy:
            digits = _DIGITS_WITH_NOISE
            caption = text("The means of the other outputs of the objective at that point.")
        rows = [[name, _output_as_text(value, digits)] for name, value in outputs.items()]
        document.add(Table(caption, ["Output", "Value"], rows, "lr"))


def _quantity(problem: Problem) -> str:
    """Return "value" if the problem is maximized, and otherwise "cost", as the figures do."""
    return "value" if problem.maximize else "cost"


def _about_a_better_point(problem: Problem, better: BetterPoint, best: Trial) -> Text:
    variable = problem.variables[better.variable]
    assert not isinstance(variable, Permutation)  # A report has no slice of it.
    return text(
        "A check after the run found a better point. If only {} is changed, to {}, the point {}"
        "has the {} {}. So the answer of the run is not the optimum.",
        Code(variable_names(problem)[better.variable]),
        value_as_text(variable.decode(better.coordinate)),
        "is feasible and " if best.violation else "",
        _quantity(problem),
        better.cost,
    )


def _output_as_text(value: float | None, digits: int = 6) -> Text:
    if isinstance(value, bool):
        return ("yes" if value else "no",)
    return ("–",) if value is None else number(value, digits)


def _meaningful_digits(cost: float, facts: RunFacts | None) -> int:
    """Return 6, or fewer if the cost is a mean whose standard error makes the rest meaningless."""
    notes = " ".join(words for kind, words in facts.notes if kind == "noise") if facts else ""
    found = re.search(r"standard error of (\d\S*\d|\d)", notes)
    if not (found and float(found[1]) > 0 and cost):
        return 6
    digits = floor(log10(abs(cost))) - floor(log10(float(found[1]))) + 2
    return min(6, max(1, digits, floor(log10(abs(cost))) + 1))


def _about_the_share_of_the_swarm(history: History) -> Text:
    proposers = {gain.proposed_by for gain in recording_of(history).log.improvements}
    if MOVE in proposers or "unknown" in proposers or not any(frame.trials for frame in history):
        return ()
    if particles_never_moved(history):  # The section Method has said so.
        return ()
    return text("No move of a particle improved the best point.")


def _about_the_discovery(history: History, best: Trial) -> Text:
    """Say when the value was reached. Later gains that are too small to print do not count."""
    for gain in recording_of(history).log.improvements:
        is_the_same = number(gain.trial.cost) == number(best.cost)
        if is_the_same and number(gain.trial.violation) == number(best.violation):
            if gain.proposed_by in ("unknown", "trial"):
                return ()
            is_exact = isclose(gain.trial.cost, best.cost, rel_tol=1e-9)
            return text(
                "{} {} was first reached at evaluation {}, which came from {}.",
                "That" if is_exact else "To six digits, that",
                _quantity(history.problem),
                gain.number,
                _IN_A_SENTENCE.get(gain.proposed_by, f"the {gain.proposed_by}"),
            )
    return ()


def _add_variables(document: Document, problem: Problem, best: Trial, is_noisy: bool) -> None:
    rows = []
    values = values_at(problem, best.position)
    for name, variable, value in zip(variable_names(problem), problem.variables, values):
        value = rounded_to_its_range(variable, value)
        remark = " (on its bound)" if _is_on_a_bound(variable, value) else ""
        if is_noisy and not variable.discrete and not remark:
            value = float(value_text(variable, value))
        rows.append([name, allowed_values(variable), text("{}{}", value_as_text(value), remark)])
    point = "point with the smallest violation" if best.violation else "best point"
    digits = ", to six significant digits" if problem.size == inf else ""
    if digits and is_noisy:
        digits = ". They are rounded, because the noise hides the effect of a small change"
    caption = text("The variables, and their values at the {}{}.", point, digits)
    if len(rows) > _MOST_ROWS:
        caption = joined([caption, text("The file best.csv has all {}.", len(rows))])
        document.attachments["best.csv"] = partial(_write_values, problem, best)
    has_words = any(isinstance(each, Permutation | Choice) for each in problem.variables)
    header = ["Variable", "Allowed values", "Value"]
    alignment = "lll" if has_words else "llr"
    if len(rows) > _MOST_REPEATED_RANGES and len({repr(row[1]) for row in rows}) == 1:
        caption = joined([caption, _about_equal_ranges(problem)])
        header = ["Variable", "Value"]
        rows = [[name, value] for name, _, value in rows]
        alignment = alignment[1:]
    document.add(Table(caption, header, rows[:_MOST_ROWS], alignment))


def _about_equal_ranges(problem: Problem) -> Text:
    variable = problem.variables[0]
    if isinstance(variable, Permutation) or (isinstance(variable, Integer) and variable.count == 2):
        return text("Each variable is {}.", allowed_values(variable))
    return text("All the variables have the same allowed values: {}.", allowed_values(variable))


def _is_on_a_bound(variable: Any, value: Any) -> bool:
    if not hasattr(variable, "low") or getattr(variable, "count", 3) <= 2:
        return False
    width = variable.high - variable.low
    tolerance = 0 if isinstance(variable, Log) else 1e-9 * width
    bounds = (variable.low, variable.high)
    return width > 0 and any(isclose(value, bound, abs_tol=tolerance) for bound in bounds)


def _write_values(problem: Problem, best: Trial, path: Any) -> None:
    pairs = zip(variable_names(problem), values_at(problem, best.position))
    write_rows([{"variable": name, "value": value} for name, value in pairs], path)


def _add_front(document: Document, history: History, front: Front) -> None:
    document.say(_about_the_length(history), _about_failures(history))
    if len(front) == 0:
        document.say("It found no point with finite values, so it has no front.")
        return
    size = counted(len(front), "point")
    if front.feasible:
        found = text("It found a front of {}, none of which dominates another.", size)
    else:
        found = text("It found no feasible point. The smallest violation was that of {}.", size)
    document.say(found, "The file front.csv lists them.", text(_ONLY_ONE_RUN, "front"))
    document.attachments["front.csv"] = front.to_csv

    columns = {}
    for index, (name, is_maximized) in enumerate(zip(front.objectives, front.maximize)):
        choose = max if is_maximized else min
        columns[f"Best {name}"] = choose(front, key=lambda member: member.costs[index])
    columns["Compromise"] = front.compromise()
    rows: list[list[Any]] = [
        [name, *(number(member.costs[index], 5) for member in columns.values())]
        for index, name in enumerate(front.objectives)
    ]
    outputs = [front.outputs[front.costs.index(member.costs)] for member in columns.values()]
    for name in {name: None for each in outputs for name in each}:
        rows.append([name, *(_output_as_text(each.get(name)) for each in outputs)])
    problem = history.problem
    if len(problem.variables) <= _MOST_VARIABLES_OF_A_FRONT:
        for index, name in enumerate(variable_names(problem)):
            key = name if problem.names else index
            rows.append([name, *(value_as_text(each.position[key]) for each in columns.values())])
    caption = text(
        "Some of those points: the best in each objective, and a compromise. If each objective is "
        "scaled from 0 (best) to 1 (worst), the compromise has the lowest worst value."
    )
    has_words = any(isinstance(each, Permutation | Choice) for each in problem.variables)
    letter = "l" if has_words else "r"
    document.add(Table(caption, ["", *columns], rows, "l" + letter * len(columns)))
    if len(problem.variables) <= _MOST_ROWS:
        names = variable_names(problem)
        ranges = [[name, allowed_values(each)] for name, each in zip(names, problem.variables)]
        if len({repr(allowed) for _, allowed in ranges}) == 1:
            document.say(_about_equal_ranges(problem))
        else:
            document.add(Table(("The variables.",), ["Variable", "Allowed values"], ranges, "ll"))


def _evaluations_by_method(log: EvaluationLog) -> Counter[str]:
    counts: Counter[str] = Counter()
    seen = set()
    for evaluation in log:
        method = evaluation.proposed_by
        position = tuple(evaluation.trial.position)
        # If no variable allows a small step, this test has nothing to test, and repeats points.
        if method == "test of smoothness" and position in seen:
            method = "repeated point"
        counts[method] += 1
        seen.add(position)
    return counts


def _add_work_of_each_method(document: Document, history: History, has_one_objective: bool) -> None:
    """A hybrid must not give the swarm the credit for what a local search has found."""
    recording = recording_of(history)
    log = recording.log
    if not log.is_complete or not any(frame.trials for frame in history):
        return
    evaluations = _evaluations_by_method(log)
    caption = text("The number of evaluations that each part of the method has made.")
    header = ["Proposed by", "Evaluations"]
    rows: list[list[Any]] = [[name, count] for name, count in evaluations.items()]
    if has_one_objective and not (recording.facts and recording.facts.is_noisy):
        gains = Counter(each.proposed_by for each in log.improvements)
        latest = {each.proposed_by: each.trial for each in log.improvements}
        quantity = _quantity(history.problem).capitalize()
        header += ["Improvements", f"{quantity} after its last improvement"]
        for row in rows:
            trial = latest.get(row[0])
            value: Any = (
                "none" if trial is None else "infeasible" if trial.violation else trial.cost
            )
            row += [gains[row[0]], value]
        caption = text(
            "The work of each part of the method. An improvement is an evaluation that was better "
            "than all before it, however small the gain."
        )
    caption = joined([caption, *(_EXPLANATIONS.get(name, "") for name in evaluations)])
    document.add(Table(caption, header, rows, "l" + "r" * (len(header) - 1)))


def _add_advice(document: Document, history: History) -> None:
    facts = recording_of(history).facts
    notes = [words for kind, words in (facts.notes if facts else []) if kind != "noise"]
    document.advice += dict.fromkeys([*history.diagnose(), *notes])
    if history.stop_reason != "exhausted":
        document.advice.append(
            "Before you draw a conclusion, repeat the run with other seeds. compare does that, and "
            "report also accepts its result."
        )
