"""Lets the function `scipy.optimize.minimize` of the library SciPy use swarmlab as its method.

This file translates SciPy's bounds, constraints and options into swarmlab's, and translates the
result back. In swarmlab, an inequality is a function that must be 0 or less, and an equality is a
function that must be 0.
"""

from __future__ import annotations

import inspect
import warnings
from collections import deque
from collections.abc import Callable
from functools import partial
from operator import matmul
from typing import Any

from ..checks import UnknownSetting, as_list, warn
from ..core import Optimizer
from ..problem import Problem, Result
from ..problem.numbers import leaves
from .optimize import minimize

_OUR_NAMES = {
    "maxiter": "iterations",
    "maxfev": "evaluations",
    "maxfun": "evaluations",
    "rng": "seed",
}
_DERIVATIVES = ("jac", "hess", "hessp")
_NOT_PASSED_ON = ("maximize", "equalities", "vectorized")  # In SciPy they would mean other things.
_ITERATIONS_FOR_TOL = 100


def scipy_method(
    fun: Callable[..., Any],
    x0: Any,
    args: tuple[Any, ...] = (),
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> Any:
    """Minimize `fun` with swarmlab, and return the result in SciPy's form.

    Do not call this function yourself. Pass it to `scipy.optimize.minimize` as `method=`.

    Args:
        fun: The objective, which gets a NumPy array.
        x0: The first guess.
        args: More arguments for the objective. Default: none.
        bounds: The bounds, in any of SciPy's forms. Default: none, which is an error.
        constraints: Constraints in any of SciPy's forms. Default: none.
        callback: A function that is called after each iteration, as in SciPy. Default: none.
        options: SciPy's `maxiter`, `maxfev`, `disp` and `rng`, or any setting of `minimize`. `tol`
            ends the run once 100 iterations have improved the best cost by no more than that.
            Derivatives are ignored, and an unknown option causes a warning.

    Example:
        >>> import scipy.optimize
        >>> import swarmlab
        >>> result = scipy.optimize.minimize(
        ...     lambda x: (x[0] - 2) ** 2,
        ...     x0=[0],
        ...     bounds=[(-5, 5)],
        ...     method=swarmlab.scipy_method,
        ...     options={"maxfev": 300, "seed": 0},
        ... )
        >>> print(result.x.round(3))
        [2.]
    """
    import numpy as np
    from scipy.optimize import OptimizeResult

    if bounds is None:
        raise ValueError("A swarm needs bounds. Pass bounds=[(low, high), ...] to minimize.")
    bounds, x0 = _read_bounds_and_guess(bounds, x0)
    should_print = options.pop("disp", False)
    settings = _read_options(options, callback)
    settings["x0"] = x0
    settings["constraints"], settings["equalities"] = _read_constraints(constraints)
    if any(np.any(getattr(each, "keep_feasible", False)) for each in as_list(constraints)):
        settings.setdefault("skip_infeasible", True)

    result = _minimize_with_known_settings(_taking_arrays(fun, args), bounds, settings)
    if should_print:
        print(f"{result.message} Cost {result.fun:g} after {result.nfev} evaluations.")
    if result.stop_reason == "callback":
        status = 99
        message = "`callback` raised `StopIteration`."
    else:
        status = 0 if result.success else 1
        message = result.message
    return OptimizeResult(
        x=np.array(result.x),
        fun=result.fun,
        nit=result.nit,
        nfev=result.nfev,
        success=status == 0,
        status=status,
        message=message,
        seed=result.seed,
    )


def _read_options(options: dict[str, Any], callback: Callable[..., Any] | None) -> dict[str, Any]:
    """Translate SciPy's options into keyword arguments for swarmlab's `minimize`.

    For example, `maxiter` becomes `iterations`.
    """
    import numpy as np

    settings = {}
    for name, value in options.items():
        if name in _NOT_PASSED_ON:
            _warn_about_unknown_option(name)
        elif name not in (*_DERIVATIVES, "tol"):
            our_name = _OUR_NAMES.get(name, name)
            if our_name in settings:
                warn(f"Two of the options set the {our_name}, so only {name} is used.")
            settings[our_name] = value
    if isinstance(settings.get("seed"), np.random.Generator):
        settings["seed"] = int(settings["seed"].integers(2**32))
    observers = as_list(settings.pop("observers", None))
    if callback is not None:
        observers.append(_observer_for_callback(callback))
    if options.get("tol") is not None:
        observers.append(_observer_for_tol(options["tol"]))
    if observers:
        settings["observers"] = observers
    return settings


def _minimize_with_known_settings(objective: Any, bounds: Any, settings: dict[str, Any]) -> Result:
    """Call `minimize`. If a setting is unknown, warn the user and try again without it.

    SciPy's own methods also only warn about an unknown option.
    """
    while True:
        try:
            return minimize(objective, bounds, **settings)
        except UnknownSetting as error:
            came_from_the_objective = hasattr(error, "result")
            if came_from_the_objective or error.setting not in settings:
                raise
            _warn_about_unknown_option(error.setting)
            del settings[error.setting]


def _warn_about_unknown_option(name: str) -> None:
    from scipy.optimize import OptimizeWarning

    warnings.warn(f"Unknown solver options: {name}", OptimizeWarning, stacklevel=5)


def _read_bounds_and_guess(bounds: Any, x0: Any) -> tuple[Any, Any]:
    """Return the list of variables, and the first guess `x0` moved to within their bounds.

    If there is only one (low, high) pair, it is used for every variable, as in SciPy.
    """
    import numpy as np

    if hasattr(bounds, "lb"):
        lows, highs = np.broadcast_arrays(np.atleast_1d(bounds.lb), bounds.ub)
        bounds = list(zip(lows, highs))
    variables = list(Problem(None, bounds).variables)
    if len(variables) == 1:
        variables *= np.size(x0)
    if len(variables) != np.size(x0):
        raise ValueError(f"x0 has {np.size(x0)} values, and bounds has {len(variables)}.")
    lowest = [getattr(variable, "low", -np.inf) for variable in variables]
    highest = [getattr(variable, "high", np.inf) for variable in variables]
    return variables, np.clip(x0, lowest, highest)


def _taking_arrays(function: Callable[..., Any], args: Any = ()) -> Callable[..., Any]:
    """Return a function of x that turns x into a NumPy array and calls `function(x, *args)`.

    It is made with `partial`, because an inner function could not be sent to another process.
    """
    wrapper = partial(_call_with_array, function, tuple(args))
    vars(wrapper)["__name__"] = getattr(function, "__name__", "fun")
    return wrapper


def _call_with_array(function: Callable[..., Any], args: tuple[Any, ...], x: Any) -> Any:
    import numpy as np

    return function(np.array(x), *args)


def _read_constraints(constraints: Any) -> tuple[list[Any], list[Any]]:
    """Translate SciPy's constraints, and return a list of inequalities and one of equalities."""
    import numpy as np

    inequalities = []
    equalities = []
    for constraint in as_list(constraints):
        function, low, high = _as_function_and_limits(constraint)
        is_equality = np.equal(low, high)  # There is one answer for each row of the constraint.
        if is_equality.any():
            equalities.append(partial(_residuals, function, low, high, True))
        if not is_equality.all():
            inequalities.append(partial(_residuals, function, low, high, False))
    return inequalities, equalities


def _as_function_and_limits(constraint: Any) -> tuple[Callable[..., Any], Any, Any]:
    """Return the `function`, `low` and `high` of a constraint low <= function(x) <= high.

    The constraint may be a dict, or SciPy's `LinearConstraint` or `NonlinearConstraint`.
    """
    if isinstance(constraint, dict):
        kind = str(constraint.get("type")).lower()
        if kind not in ("eq", "ineq") or "fun" not in constraint:
            raise ValueError(
                f"A constraint needs 'fun' and a 'type' of 'eq' or 'ineq': {constraint}"
            )
        function = _taking_arrays(constraint["fun"], constraint.get("args", ()))
        return function, 0.0, 0.0 if kind == "eq" else float("inf")
    is_linear = hasattr(constraint, "A")
    function = _taking_arrays(partial(matmul, constraint.A) if is_linear else constraint.fun)
    return function, constraint.lb, constraint.ub


def _residuals(function: Callable[..., Any], low: Any, high: Any, equality: bool, x: Any) -> Any:
    """Return numbers that say how far x is from satisfying low <= function(x) <= high.

    The function may return several values, each with its own limits. If `equality` is true, use
    only the values whose two limits are equal, and return value - low for each. Otherwise use the
    other values, and return a number for each that is positive if the value is outside its limits.
    """
    import numpy as np

    value, low, high = np.broadcast_arrays(np.array([*leaves(function(x))]), low, high)
    if value.dtype == bool:
        raise TypeError("A constraint returned True or False. For x >= y, return x - y.")
    residuals = value - low if equality else np.fmax(low - value, value - high)
    return residuals[(low == high) == equality]


def _observer_for_callback(callback: Callable[..., Any]) -> Callable[[Optimizer], None]:
    import numpy as np
    from scipy.optimize import OptimizeResult

    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # Some built-in functions have no signature.
        wants_result = False

    def observe(optimizer: Optimizer) -> None:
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

    return observe


def _observer_for_tol(tol: float) -> Callable[[Optimizer], None]:
    recent_costs: deque[float] = deque(maxlen=_ITERATIONS_FOR_TOL + 1)

    def observe(optimizer: Optimizer) -> None:
        if optimizer.swarm.best_violation == 0:
            recent_costs.append(optimizer.swarm.best_cost)
        if len(recent_costs) > _ITERATIONS_FOR_TOL and recent_costs[0] - recent_costs[-1] <= tol:
            optimizer.stop("the best cost improved by no more than tol")

    return observe
