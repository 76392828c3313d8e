"""This package describes the problem to be solved. Nothing here knows about particles.

problem.py has the objective, and decides which of two points is better. box.py, bounds.py and
variables.py describe the search space. stopping.py says when a run ends, and result.py holds what
it has found. The other files read the user's input in the many forms that it can take.
"""

from .answers import Evaluation
from .box import digest
from .labels import by_name
from .problem import Problem, has_equalities, has_inequalities
from .result import Result
from .stopping import Stopping
from .trial import Rank, Trial, TrialSteps
from .variables import Choice, Integer, Log, Permutation

__all__ = [
    "Choice",
    "Evaluation",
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
    "has_equalities",
    "has_inequalities",
]
