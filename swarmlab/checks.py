"""Validators whose messages name the cause and the mend."""

from __future__ import annotations

import difflib
import inspect
import math
import warnings
from collections.abc import Callable, Iterable, Iterator
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, ClassVar

import attrs
from attrs.validators import optional

Validator = Callable[[Any, Any, Any], None]


def _by_word(mends: dict[str, str]) -> dict[str, str]:
    return {word: mend for words, mend in mends.items() for word in words.split()}


NOT_THE_OPTIMIZERS = _by_word(
    {
        "maximize args constraints equalities bounds": "Give it to the Problem.",
        "vectorized numpy errors skip_infeasible": "Give it to the Problem.",
        "iterations evaluations target seconds patience gain": "Give it to run().",
        "noisy": "Give it to minimize or to a preset, as in presets.textbook(problem, noisy=True).",
        "w c1 c2": "Give it to the rule, as in rule=Inertia(w=0.7, c1=1.5, c2=1.5).",
    }
)
TO_CONVERGE = "To stop once a run gains little, give patience= with gain=, or give target=."
# What other libraries call our settings.
FOREIGN = _by_word(
    {
        "tol ftol xtol atol rtol fatol xatol minfunc minstep ftol_iter": TO_CONVERGE,
        "lb ub lower upper": "Give bounds=list(zip(lows, highs)).",
        "objectives": "That is for several objectives: call pareto.",
        "integrality": "Put Integer(low, high) in the bounds.",
        "options": "Give each option as a keyword of its own, as in w=0.7.",
        **{
            theirs: f"Did you mean {ours!r}?"
            for ours, theirs in {
                "iterations": "maxiter max_iter max_iters iters n_iter niter n_gen generations",
                "evaluations": "maxfev maxfun max_evals maxfevals n_evals budget n_trials",
                "particles": "swarmsize swarm_size n_particles num_particles popsize pop_size",
                "seconds": "timeout max_time maxtime time_limit",
                "seed": "random_state rng",
                "workers": "n_jobs processes n_processes",
                "progress": "verbose disp debug",
                "observers": "callback callbacks",
                "constraints": "ieqcons f_ieqcons",
                "x0": "init_pos init",
                "preset": "method algorithm",
                "w": "omega",
                "c1": "phip",
                "c2": "phig",
            }.items()
        },
    }
)


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name."""
    names = list(known)
    if word in FOREIGN and "seed" in names:  # these are the settings of a run
        return FOREIGN[word]
    close = difflib.get_close_matches(word, names, n=1)
    guess = f"Did you mean {close[0]!r}? " if close else ""
    return f"{guess}Choose from: {', '.join(names)}." if names else "It takes none."


def warn(message: str) -> None:
    """Warn at the line of the user's code that led here."""
    frame: Any = inspect.currentframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in (
        "swarmlab",
        "attr",
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def add_note(error: BaseException, note: str) -> None:
    """`BaseException.add_note`, which Python 3.10 lacks."""
    vars(error).setdefault("__notes__", []).append(note)


class Settings:
    """A class that answers a misspelt keyword with the right spelling."""

    __slots__ = ()
    _misplaced: ClassVar[dict[str, str]] = {}  # another class's keywords, and where they go

    if not TYPE_CHECKING:

        def __new__(cls, *args, **keywords):
            if keywords:
                _, *known = inspect.signature(cls.__init__).parameters.values()
                names = [p.name for p in known if p.kind is not p.VAR_POSITIONAL]
                takes_any = cls.__init__ is not object.__init__ and any(
                    p.kind is p.VAR_KEYWORD for p in known
                )
                for word in () if takes_any else keywords.keys() - names:
                    mend = suggest(word, [name for name in names if name != "kwargs"])
                    mend = cls._misplaced.get(word, mend)
                    raise TypeError(f"{cls.__name__} has no setting {word!r}. {mend}")
            return super().__new__(cls)

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        keep_all_attributes_in_copies(cls)


def keep_all_attributes_in_copies(kind: Any) -> None:
    """attrs copies and pickles only its own fields. Add those that a plain subclass sets."""
    if not attrs.inspect(kind).added_pickling:
        return
    get_fields = kind.__getstate__

    def get_state(self: Any) -> dict[str, Any]:
        return {**get_fields(self), **getattr(self, "__dict__", {})}

    def set_state(self: Any, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)

    kind.__getstate__ = get_state
    kind.__setstate__ = set_state


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def check_whole(name: str, value: Any, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value!r}.")


def as_count(value: Any) -> Any:
    """Take 1e5 and NumPy's integers for the int they mean. The validator sees to the rest."""
    return int(value) if is_number(value) and value == int(value) else value


def whole(least: int) -> Validator:
    return lambda _, field, value: check_whole(field.name, value, least)


def whole_or_none(least: int) -> Validator:
    return optional(whole(least))


def number(low: float = -math.inf, high: float = math.inf) -> Validator:
    def check(_: Any, field: Any, value: Any) -> None:
        if not (is_number(value) and low <= value <= high):
            span = f" from {low:g} to {high:g}" if high < math.inf else f", {low:g} or more"
            span = span if low > -math.inf else ""
            raise ValueError(f"{field.name} must be a finite number{span}, not {value!r}.")

    return check


def one_of(*options: str) -> Validator:
    def check(_: Any, field: Any, value: Any) -> None:
        if value not in options:
            raise ValueError(
                f"{field.name} must be {' or '.join(map(repr, options))}, not {value!r}."
            )

    return check


def check_instance(name: str, value: Any, kind: type) -> None:
    if isinstance(value, type) and issubclass(value, kind):
        raise TypeError(f"{name} takes an instance, not the class: write {value.__name__}().")
    if not isinstance(value, kind):
        raise TypeError(
            f"{name} takes an instance of {kind.__name__} or of a subclass, not {value!r}."
        )


def instance(kind: type) -> Validator:
    return lambda _, field, value: check_instance(field.name, value, kind)


def instances(kind: type) -> Validator:
    def check(_: Any, field: Any, values: Any) -> None:
        for value in values:
            check_instance(field.name, value, kind)

    return check


def subclass(kind: type) -> Validator:
    def check(_: Any, field: Any, value: Any) -> None:
        if not (isinstance(value, type) and issubclass(value, kind)):
            raise TypeError(
                f"{field.name} takes a subclass of {kind.__name__} (the class itself, "
                f"without brackets), not {value!r}."
            )

    return check


def callables(_: Any, field: Any, values: Any) -> None:
    for value in values:
        if not callable(value):
            raise TypeError(f"{field.name} takes functions, such as lambda x: ..., not {value!r}.")


def each(values: Any, kind: type, name: str) -> list[Any]:
    """One `kind`, or any number of them, as a list."""
    items = list(values) if isinstance(values, Iterable) else [values]
    for item in items:
        check_instance(name, item, kind)
    return items


def fixed_once_made(optimizer: Any, field: Any, value: Any) -> Any:
    """An `on_setattr` hook for settings that were used up when an optimizer made its swarm."""
    replaceable = "rule", "topology", "modifiers", "walls", "update", "stopping", "observers"
    if field.name in replaceable or not hasattr(optimizer, "swarm"):
        return value
    warn(
        f"Setting {field.name} has no effect, because the swarm has been made. Make a new "
        f"{type(optimizer).__name__} with {field.name}=... instead."
    )
    return getattr(optimizer, field.name)


def as_tuple(values: Any) -> tuple[Any, ...]:
    """One item stands for a list of one, and None for an empty list."""
    if values is None:
        return ()
    return tuple(values) if isinstance(values, list | tuple) else (values,)


def as_list(values: Any) -> list[Any]:
    return list(as_tuple(values))


def listed(values: Any) -> Any:
    """A generator can be read only once, so keep what it yields."""
    return list(values) if isinstance(values, Iterator) else values


class UnknownSetting(TypeError):
    """A keyword that no part of the run takes."""

    def __init__(self, message: str, setting: str = "") -> None:
        super().__init__(message)
        self.setting = setting
