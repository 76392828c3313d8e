"""The problem's side of a run. Nothing here has heard of a particle.

problem.py    the objective, its box, and which of two points is the better
evaluator.py  turns points into scores and counts them; parallel.py and journal.py help it
stopping.py   when a run ends, and result.py what it found
"""

from .box import digest
from .labels import by_name
from .problem import Problem, Rank, Trial, TrialSteps
from .result import Result
from .stopping import Stopping
from .variables import Choice, Integer, Log, Permutation

__all__ = [
    "Choice",
    "Integer",
    "Log",
    "Permutation",
    "Problem",
    "Rank",
    "Result",
    "Stopping",
    "Trial",
    "TrialSteps",
    "by_name",
    "digest",
]
