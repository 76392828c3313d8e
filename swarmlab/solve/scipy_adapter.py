"""swarmlab as a method of `scipy.optimize.minimize`."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable
from functools import partial
from operator import matmul
from typing import Any

from ..checks import UnknownSetting, as_list
from ..core import Optimizer
from ..problem import Problem
from ..problem.numbers import leaves
from .optimize import minimize

_RENAMED = {
    "maxiter": "iterations",
    "maxfev": "evaluations",
    "maxfun": "evaluations",
    "rng": "seed",
}
# These settings of `minimize` would mean something else in SciPy.
_NOT_PASSED_ON = ("maximize", "equalities", "vectorized")


def scipy_method(
    fun: Callable[..., Any],
    x0: Any,
    args: tuple[Any, ...] = (),
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> Any:
    """For `scipy.optimize.minimize(f, x0, bounds=..., method=swarmlab.scipy_method)`.

    The options are SciPy's `maxiter`, `maxfev`, `disp` and `rng`, and the settings of `minimize`.
    `tol` ends the run once 100 iterations have improved the best by no more than that.
    Derivatives are ignored, and an unknown option draws a warning, as it does in SciPy.
    """
    import numpy as np
    from scipy.optimize import OptimizeResult

    if bounds is None:
        raise ValueError("A swarm searches a box: pass bounds=[(low, high), ...] to minimize.")
    bounds, x0 = _box_and_guess(bounds, x0)
    for derivative in ("jac", "hess", "hessp"):
        options.pop(derivative, None)
    display, tol = options.pop("disp", False), options.pop("tol", None)
    options = {_RENAMED.get(name, name): value for name, value in options.items()}
    settings = {name: value for name, value in options.items() if name not in _NOT_PASSED_ON}
    for name in options.keys() - settings.keys():
        _warn_about_unknown_option(name)
    if isinstance(settings.get("seed"), np.random.Generator):
        settings["seed"] = int(settings["seed"].integers(2**32))
    settings["observers"] = as_list(settings.get("observers"))
    if callback is not None:
        settings["observers"].append(_reporter(callback))
    if tol is not None:
        settings["observers"].append(_converged(tol))
    inequalities, equalities = _split(constraints)
    if any(np.any(getattr(each, "keep_feasible", False)) for each in as_list(constraints)):
        settings.setdefault("skip_infeasible", True)
    settings.update(x0=x0, constraints=inequalities, equalities=equalities)
    while True:
        try:
            result = minimize(_on_arrays(fun, args), bounds, **settings)
            break
        except UnknownSetting as error:
            if hasattr(error, "result"):  # It came from the objective, and not from an option.
                raise
            _warn_about_unknown_option(error.setting)
            del settings[error.setting]
    if display:
        print(f"{result.message} Cost {result.fun:g} after {result.nfev} evaluations.")
    halted = result.stop_reason == "callback"
    return OptimizeResult(
        x=np.array(result.x),
        fun=result.fun,
        nit=result.nit,
        nfev=result.nfev,
        success=result.success and not halted,
        status=99 if halted else 0 if result.success else 1,
        message="`callback` raised `StopIteration`." if halted else result.message,
        seed=result.seed,
    )


def _warn_about_unknown_option(name: str) -> None:
    from scipy.optimize import OptimizeWarning

    warnings.warn(f"Unknown solver options: {name}", OptimizeWarning, stacklevel=4)


def _box_and_guess(bounds: Any, x0: Any) -> tuple[Any, Any]:
    """As in SciPy's own methods, one pair serves every variable, and x0 is clipped to the box."""
    import numpy as np

    if hasattr(bounds, "lb"):
        bounds = list(zip(*np.broadcast_arrays(np.atleast_1d(bounds.lb), bounds.ub)))
    variables = Problem(None, bounds).variables
    if len(variables) not in (1, np.size(x0)):
        raise ValueError(f"x0 has {np.size(x0)} values, and bounds has {len(variables)}.")
    variables *= np.size(x0) // len(variables)
    ends = ((getattr(v, "low", -np.inf), getattr(v, "high", np.inf)) for v in variables)
    return list(variables), np.clip(x0, *zip(*ends))


def _on_arrays(function: Callable[..., Any], args: Any = ()) -> Callable[..., Any]:
    wrapper = partial(_call_on_array, function, tuple(args))  # a partial can go to a process
    vars(wrapper)["__name__"] = getattr(function, "__name__", "fun")
    return wrapper


def _call_on_array(function: Callable[..., Any], args: tuple[Any, ...], x: Any) -> Any:
    import numpy as np

    return function(np.array(x), *args)


def _split(constraints: Any) -> tuple[list[Any], list[Any]]:
    """SciPy's three kinds of constraint, as our inequalities (<= 0) and equalities."""
    import numpy as np

    inequalities, equalities = [], []
    for constraint in as_list(constraints):
        if isinstance(constraint, dict):
            kind = str(constraint.get("type")).lower()
            if kind not in ("eq", "ineq") or "fun" not in constraint:
                raise ValueError(
                    f"A constraint needs 'fun' and a 'type' of 'eq' or 'ineq': {constraint}"
                )
            function = _on_arrays(constraint["fun"], constraint.get("args", ()))
            low, high = 0.0, 0.0 if kind == "eq" else np.inf
        else:
            linear = hasattr(constraint, "A")
            function = _on_arrays(partial(matmul, constraint.A) if linear else constraint.fun)
            low, high = constraint.lb, constraint.ub
        equal = np.equal(low, high)
        if equal.any():
            equalities.append(partial(_residuals, function, low, high, True))
        if not equal.all():
            inequalities.append(partial(_residuals, function, low, high, False))
    return inequalities, equalities


def _residuals(function: Callable[..., Any], low: Any, high: Any, equality: bool, x: Any) -> Any:
    """The equality rows, or the inequality rows, of low <= function(x) <= high."""
    import numpy as np

    value, low, high = np.broadcast_arrays(np.array([*leaves(function(x))]), low, high)
    if value.dtype == bool:
        raise TypeError("A constraint returned True or False. For x >= y, return x - y.")
    residuals = value - low if equality else np.fmax(low - value, value - high)
    return residuals[(low == high) == equality]


def _reporter(callback: Callable[..., Any]) -> Callable[[Optimizer], None]:
    import numpy as np
    from scipy.optimize import OptimizeResult

    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # a built-in with no signature
        wants_result = False

    def report(optimizer: Optimizer) -> None:
        if optimizer.iteration == 0:
            return
        best = optimizer.result
        x = np.array(best.x)
        try:
            if wants_result:
                so_far = OptimizeResult(x=x, fun=best.fun, nit=best.nit, nfev=best.nfev)
                callback(intermediate_result=so_far)
            else:
                callback(x)
        except StopIteration:
            optimizer.stop("callback")

    return report


def _converged(tol: float) -> Callable[[Optimizer], None]:
    costs: list[float] = []

    def check(optimizer: Optimizer) -> None:
        if optimizer.swarm.best_violation == 0:
            costs.append(optimizer.swarm.best_cost)
        if len(costs) > 100 and costs[-101] - costs[-1] <= tol:
            optimizer.stop("the best cost improved by no more than tol")

    return check
