"""Writes the section of a report that describes the method, from the recorded settings."""

from __future__ import annotations

from typing import Any

from ..fronts import ParetoProblem
from ..plot.common.wording import cost_label
from ..problem import Choice, Integer, Log, Permutation
from ..record.evaluations import MOVE
from ..record.history import History, recording_of
from ..record.packing import force_names
from ..record.run_facts import RunFacts
from . import part_words, rules
from .document import Code, Document, Text, counted, joined, listed, text
from .recorded_parts import RecordedPart, parts_within, read

_NEVER_MOVED = (
    "In this run, however, the local searches used the whole budget, so the particles never moved "
    "by PSO."
)
_ENCODINGS = {
    Log: "A logarithmic variable was searched by its logarithm.",
    Integer: "Integers were obtained by rounding.",
    Choice: "A choice was obtained by rounding to an index in its list.",
    Permutation: "A permutation was obtained by sorting a number for each item (random keys).",
}


def add_method(document: Document, history: History) -> None:
    document.begin("Method")
    size = counted(len(history[-1].particles), "particle")
    if not history.settings:
        document.say(text("The swarm had {}. It was run by the author's own program.", size))
        return
    facts = recording_of(history).facts or RunFacts(version="")
    modules = facts.modules.items()
    own = {name for name, module in modules if module.partition(".")[0] != "swarmlab"}
    parts = {name: read(code, own) for name, code in history.settings.items()}

    rule, wrappers = rules.unwrapped(parts["rule"])
    restarts = wrappers.get("Restarts")
    proposers = _proposers(history)
    hybrid = ""
    if restarts is not None and rules.local_searches(restarts, proposers):
        hybrid = "a hybrid of local searches and "
    elif rules.has_children(rule):
        hybrid = "a hybrid of a genetic algorithm and "
    opening = text(
        "The method was {}particle swarm optimization, or PSO (Kennedy and Eberhart 1995), "
        "with {}.",
        hybrid,
        size,
    )
    opening = joined([opening, _about_the_share_of_children(history)])
    if particles_never_moved(history):
        opening = joined([opening, _NEVER_MOVED])
        document.advice.append(
            "The particles never moved, so do not present this result as one of PSO. For a pure "
            'PSO, pass preset="textbook".'
        )
    _add_rule(document, history, opening, rule)
    document.say(*_about_the_swarm(history, facts, parts))
    if restarts is not None:
        has_contracted = "drift" in force_names(history)  # This is a force of `Contraction`.
        words = rules.about_restarts(restarts, proposers, has_contracted)
        document.say(text("The swarm {}", words))
    if "Resampling" in wrappers:
        sentences = (
            "Because the objective is noisy, promising points were evaluated several times, and "
            "were compared by their mean costs. The mean position of the better half of the "
            "personal bests was tried in this way too."
        )
        document.say(cost_label(sentences, history.problem.maximize))
    document.say(*_about_the_problem(history, facts))
    document.say(_about_the_limits(facts), _about_the_seed(history, facts))


def _about_the_share_of_children(history: History) -> Text:
    log = recording_of(history).log
    is_a_child = [each.proposed_by == "crossover or mutation" for each in log]
    if not (log.is_complete and any(is_a_child)):
        return ()
    share = sum(is_a_child) / len(is_a_child)
    return text("Crossover and mutation proposed {} of the evaluated points.", f"{share:.0%}")


def _proposers(history: History) -> set[str] | None:
    """Return the names of the parts that have proposed points, or None if they are not known."""
    log = recording_of(history).log
    proposers = {each.proposed_by for each in log}
    is_known = log.is_complete and "trial" not in proposers  # Old files say only "trial".
    return proposers if is_known else None


def particles_never_moved(history: History) -> bool:
    log = recording_of(history).log
    proposers = {each.proposed_by for each in log}
    return log.is_complete and MOVE not in proposers and any(frame.trials for frame in history)


def _add_rule(document: Document, history: History, opening: Text, rule: Any) -> None:
    """Add the velocity equation, with its coefficients."""
    description = rules.describe(rule, history.problem)
    if description is not None:
        verb = "would have followed" if particles_never_moved(history) else "follows"
        document.say(opening, f"A move of a particle {verb} {description.name}:")
        document.add(description.equation)
        coefficients = rules.coefficients(rule)
        used = text("The run used {}.", listed(coefficients)) if coefficients else ""
        document.say(description.symbols, description.explanation, used)
        return
    subject = "The swarm had" if particles_never_moved(history) else "Each particle moved by"
    terms = [Code(name) for name in force_names(history) if name not in ("wall", "restart")]
    document.say(
        opening,
        text("{} the velocity rule {}.", subject, rules.in_words(rule)),
        text("A move was the sum of the terms {}.", listed(terms)) if terms else "",
    )
    document.advice.append("Add the equation of your velocity rule to the section Method.")


def _sentence_about(part: Any, role: str) -> Text:
    if not (isinstance(part, RecordedPart) and part.is_ours and part.name in part_words.SENTENCES):
        return text("The {} was {}.", role, rules.in_words(part))
    if part.name == "Clamp" and part.settings.get("velocity_factor") == 1:
        return ("A coordinate that left its bounds was put back on the bound.",)
    if part.name == "RandomStart" and part.settings.get("region") is not None:
        return ("The particles started at random positions within a part of the search space.",)
    return rules.fill(part_words.SENTENCES[part.name], part)


def _about_the_swarm(history: History, facts: RunFacts, parts: dict[str, Any]) -> list[Text]:
    start = [_sentence_about(parts["start"], "start")]
    if "x0" in facts.more_settings:
        start.append(("The given first guesses replaced some of those positions.",))
    if particles_never_moved(history):  # The other parts only affect a move.
        return start

    sentences = []
    is_unused = any(kind == "no effect" and "topology" in words for kind, words in facts.notes)
    ignores_topology = any(
        part.name in ("ComprehensiveLearning", "Competitive")
        for part in parts_within(parts["rule"])
    )
    if isinstance(history.problem, ParetoProblem):
        size = int(facts.more_settings.get("front_size", 100))
        limit = text(", of which it kept at most {}", size) if facts.version else ""
        sentences.append(text("The archive held the non-dominated points{}.", limit))
    elif not (is_unused or ignores_topology):
        sentences.append(_sentence_about(parts["topology"], "topology"))
    sentences += start
    sentences.append(_sentence_about(parts["update"], "update"))
    modifiers = parts["modifiers"] if isinstance(parts["modifiers"], list) else [parts["modifiers"]]
    sentences += [_sentence_about(modifier, "modifier of each move") for modifier in modifiers]
    sentences.append(_sentence_about(parts["walls"], "boundary handling"))
    for name, role in (("particle_type", "particles"), ("swarm_type", "swarm")):
        kind = facts.more_settings.get(name)
        if kind and not facts.modules.get(kind, "").startswith("swarmlab."):
            sentences.append(text("The class of the {} was {}.", role, Code(kind)))
    return sentences


def _about_the_problem(history: History, facts: RunFacts) -> list[str]:
    kinds = {type(variable) for variable in history.problem.variables}
    if "Bits()" in history.settings["modifiers"]:
        kinds.discard(Integer)
    sentences = [words for kind, words in _ENCODINGS.items() if kind in kinds]
    if facts.is_constrained:
        sentences.append(f"Points were compared by {part_words.FEASIBILITY_RULES}")
    if "timeout" in facts.problem_settings:
        seconds = facts.problem_settings["timeout"]
        sentences.append(f"An evaluation was ended if it took more than {seconds} seconds.")
    if "tolerance" in facts.problem_settings:
        sentences.append("The equalities were relaxed at first, and then tightened.")
    return sentences


def _about_the_limits(facts: RunFacts) -> Text:
    if len(facts.limits) != 1 or not facts.limits[0]:
        return ()
    limits = {name: float(value) for name, value in facts.limits[0].items()}
    conditions = [
        text("after {}", counted(int(limits[f"{noun}s"]), noun))
        for noun in ("evaluation", "iteration")
        if f"{noun}s" in limits
    ]
    if "seconds" in limits:
        conditions.append(text("after {} seconds", limits["seconds"]))
    if "target" in limits:
        conditions.append(text("on reaching the target {}", limits["target"]))
    if "patience" in limits:
        gain = text(" of more than {}", limits["gain"]) if "gain" in limits else ""
        patience = counted(int(limits["patience"]), "iteration")
        conditions.append(text("after {} without an improvement{}", patience, gain))
    return text("The run was set to stop {}.", joined(conditions, ", or "))


def _about_the_seed(history: History, facts: RunFacts) -> Text:
    program = f"swarmlab {facts.version}".strip()
    return text("It was made with {}, and with the random seed {}.", program, str(history.seed))
