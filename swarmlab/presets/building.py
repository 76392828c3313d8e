"""Builds an optimizer from a preset's own settings and the user's overrides.

A preset is a function that returns an optimizer for one variant of PSO. An override is a keyword
argument from the user that replaces one of the preset's settings, such as `particles=30`. The rule
is the object that computes a particle's new velocity.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..advice import KEYWORDS_OF_OTHER_LIBRARIES, suggest
from ..checks import UnknownSetting, check_instance, warn
from ..core import Optimizer, VelocityRule
from ..core.optimizer import bookkeeper_of
from ..fronts import ParetoOptimizer, ParetoProblem
from ..niching import Niching
from ..problem import Problem, Stopping
from ..problem.stopping import combine
from ..search import Restarts
from ..search.noise import NoisySwarm, Resampling
from ..settings import setting_names, with_changes

_NOT_GIVEN: Any = object()


def build(
    problem: Problem,
    choices: Mapping[str, Any],
    /,
    *,
    # The usual overrides are spelt out, because some editors find a preset's keywords only here.
    particles: Any = _NOT_GIVEN,
    rule: Any = _NOT_GIVEN,
    w: Any = _NOT_GIVEN,
    c1: Any = _NOT_GIVEN,
    c2: Any = _NOT_GIVEN,
    topology: Any = _NOT_GIVEN,
    modifiers: Any = _NOT_GIVEN,
    walls: Any = _NOT_GIVEN,
    start: Any = _NOT_GIVEN,
    update: Any = _NOT_GIVEN,
    iterations: Any = _NOT_GIVEN,
    evaluations: Any = _NOT_GIVEN,
    target: Any = _NOT_GIVEN,
    seconds: Any = _NOT_GIVEN,
    patience: Any = _NOT_GIVEN,
    gain: Any = _NOT_GIVEN,
    observers: Any = _NOT_GIVEN,
    seed: Any = _NOT_GIVEN,
    x0: Any = _NOT_GIVEN,
    executor: Any = _NOT_GIVEN,
    workers: Any = _NOT_GIVEN,
    journal: Any = _NOT_GIVEN,
    cache: Any = _NOT_GIVEN,
    progress: Any = _NOT_GIVEN,
    noisy: Any = _NOT_GIVEN,
    **other_overrides: Any,
) -> Optimizer:
    """Return an optimizer with the preset's own settings, `choices`, changed by the overrides.

    Each override goes to the object that has a setting of that name: the optimizer, its `Stopping`
    (which holds the limits of the run), or its rule. If `choices` has the key `front_size`, the
    optimizer is one for several objectives.
    """
    arguments = dict(locals())
    del arguments["problem"], arguments["choices"], arguments["other_overrides"]
    overrides = {name: value for name, value in arguments.items() if value is not _NOT_GIVEN}
    overrides.update(other_overrides)

    optimizer_type = ParetoOptimizer if "front_size" in choices else Optimizer
    _check_problem(problem, optimizer_type)
    optimizer_names = [name for name in setting_names(optimizer_type) if name != "problem"]
    stopping_names = setting_names(Stopping)
    settings = {"stopping": Stopping(), **choices, **_select(overrides, optimizer_names)}
    check_instance("rule", settings["rule"], VelocityRule)
    check_instance("stopping", settings["stopping"], Stopping)

    run_names = [*stopping_names, *optimizer_names, "noisy"]
    settings["rule"] = _override_rule(settings["rule"], overrides, run_names)
    new_limits = Stopping(**_select(overrides, stopping_names))
    settings["stopping"] = combine(settings["stopping"], new_limits)
    if overrides.get("noisy"):
        settings.update(settings_for_noise(problem, settings["rule"], overrides))

    optimizer = optimizer_type(problem, **settings)
    if "topology" not in overrides:
        bookkeeper_of(optimizer).default_topology = optimizer.topology
    return optimizer


def _check_problem(problem: Problem, optimizer_type: type[Optimizer]) -> None:
    check_instance("problem", problem, Problem)
    has_several_objectives = isinstance(problem, ParetoProblem)
    if has_several_objectives and optimizer_type is Optimizer:
        raise TypeError("This preset takes one objective. For several, use smpso or recommended.")
    if not has_several_objectives and optimizer_type is ParetoOptimizer:
        raise TypeError("This preset takes several objectives, so use pareto or a ParetoProblem.")


def _override_rule(
    rule: VelocityRule, overrides: Mapping[str, Any], run_names: list[str]
) -> VelocityRule:
    """Return the rule with the overrides that belong to it, such as `w=0.5`, applied to a copy.

    Overrides that are named in `run_names`, such as `seed`, belong to the run and are left out.
    Raise an error for an override that belongs to neither the rule nor the run.
    """
    if isinstance(rule, Restarts | Niching):
        inner_rule = _override_rule(rule.rule, overrides, run_names)
        return rule if inner_rule is rule.rule else with_changes(rule, {"rule": inner_rule})

    rule_type: type = type(rule)
    rule_names = setting_names(rule_type)
    changes = {}
    for name, value in overrides.items():
        if name in run_names:
            if name in rule_names and name != "rule":
                warn(
                    f"{name} is a setting of both the run and {rule_type.__name__}. It was given "
                    f"to the run only. To change the rule, write rule={rule_type.__name__}"
                    f"({name}=...)."
                )
        elif name in rule_names:
            changes[name] = value
        else:
            owner = f"This preset, whose rule is {rule_type.__name__},"
            if name in KEYWORDS_OF_OTHER_LIBRARIES:
                owner = "swarmlab"
            advice = suggest(name, dict.fromkeys([*rule_names, *run_names]))
            raise UnknownSetting(f"{owner} has no setting {name!r}. {advice}", name)
    return with_changes(rule, changes) if changes else rule


def settings_for_noise(
    problem: Problem, rule: VelocityRule, overrides: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the keyword arguments that an `Optimizer` needs when the user gives `noisy=True`.

    A noisy objective can give different costs at the same point. So these settings make the
    optimizer evaluate good points several times, and never reuse a stored cost.
    """
    if isinstance(problem, ParetoProblem):
        raise ValueError("noisy=True needs a single cost. Average a few samples in the objective.")
    if overrides.get("cache") or "swarm_type" in overrides:
        raise ValueError("noisy=True has its own swarm_type, and no cache. Remove those settings.")
    return {"rule": Resampling(rule), "swarm_type": NoisySwarm, "cache": False}


def note_no_effect(optimizer: Optimizer, sentence: str) -> None:
    """Add `sentence`, which says that a setting had no effect, to the notes in the run's result."""
    bookkeeper_of(optimizer).unused_settings.append(sentence)


def note_if_replaced(
    optimizer: Optimizer, keyword: str, part: str, overrides: Mapping[str, object]
) -> None:
    """Add a warning to the run's result if the user's own `part` has made `keyword` useless.

    For example, `vmax` sets the velocity clamping in a preset's `modifiers`. If the user also
    passes `modifiers=`, the preset's clamping is gone, and `vmax` does not reach the new modifiers.
    """
    if part in overrides:
        note_no_effect(
            optimizer,
            f"{keyword} was not given to the {part}, because {part}= has replaced the preset's "
            f"own. Set {keyword} in your own {part} instead.",
        )


def _select(overrides: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    return {name: overrides[name] for name in names if name in overrides}
