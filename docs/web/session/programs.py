"""Runs the programs of the lab and of the panels in the lessons.

The page draws these variables of a program, if it has them:

- `history`, or any other History, is played by the viewer.
- `curves` is a dict from a label to a list of points (x, y).
- `experiment(seed)` returns a History or a list of points. A panel calls it with several seeds.
"""

from typing import Any

from swarmlab import History, stability
from swarmlab.checks import is_number

from . import charts, scenes
from .running import run_as_module

_variables: dict[str, dict[str, Any]] = {}  # Of the last program of each viewer.


def run(viewer: str, code: str, by_control: bool = False, moves: bool = False) -> dict[str, Any]:
    """`by_control` says that only a control has changed, so the landscape may be the same."""
    variables = vars(run_as_module(code, "program"))
    _variables[viewer] = variables
    reply: dict[str, Any] = {"run": None, "verdict": "", "curves": []}

    candidates = [variables.get("history"), *variables.values()]
    histories = [value for value in candidates if isinstance(value, History)]
    if histories:
        history = histories[0]
        reply["run"] = scenes.show(viewer, history, may_reuse_landscape=by_control, moves=moves)
    if isinstance(variables.get("curves"), dict):
        reply["curves"] = [charts.curve(*item) for item in variables["curves"].items()]
    coefficients: list[Any] = [variables.get(name) for name in ("w", "c1", "c2")]
    if all(map(is_number, coefficients)):
        reply["verdict"] = stability.explain(*coefficients)
    return reply


def curve_for_seed(viewer: str, seed: int) -> list[list[float]] | None:
    """Run the program's experiment with one seed, and return its best cost against evaluations."""
    if viewer not in _variables:
        return None
    outcome = _variables[viewer]["experiment"](seed)
    if isinstance(outcome, History):
        outcome = [(frame.evaluations, frame.best_cost) for frame in outcome]
    return charts.drawable(outcome)
