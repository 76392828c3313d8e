"""Computes the statistics of a comparison. The statistical tests come from SciPy.

A comparison holds many runs of several algorithms, called recipes, on several problems. These terms
are used in this file:

- A run has failed if it found no point that satisfies the constraints and has a finite cost. Its
  cost then counts as infinitely bad.
- On each problem, the best recipe has the rank 1, the next has the rank 2, and so on.
- A p-value is the chance of seeing so large a difference if the recipes are really equally good. A
  value below 0.05 counts as a real difference.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Mapping, Sequence
from importlib.util import find_spec
from math import ceil, floor, inf, isfinite, nan, sqrt
from statistics import fmean, stdev
from typing import TypeVar

from attrs import frozen

SIGNIFICANCE_LEVEL = 0.05

# A sum of huge costs could overflow, so they are scaled down. A power of 2 causes no rounding.
_HUGE_COST = 1e280
_SCALE_FOR_HUGE_COSTS = 2.0**64

Key = TypeVar("Key")
RankingKey = tuple[int, float]


@frozen
class Ranks:
    """Holds the mean rank of each recipe over all the problems. `Comparison.ranks` returns it.

    Args:
        means: The mean rank of each recipe, by its label. The best possible rank is 1.
        p_value: The p-value of Friedman's test of the hypothesis that all recipes do equally
            well. It is None if there are only two recipes.
        critical_difference: By Nemenyi's test, two recipes differ at the 5% level if their mean
            ranks are further apart than this.
    """

    means: dict[Hashable, float]
    p_value: float | None
    critical_difference: float


def mean_and_sd(values: Sequence[float]) -> tuple[float, float]:
    """Return the mean and the sample standard deviation. The values may be huge or infinite."""
    not_finite = [value for value in values if not isfinite(value)]
    if not_finite:
        return sum(not_finite), nan
    largest = max(abs(value) for value in values)
    scale = _SCALE_FOR_HUGE_COSTS if largest > _HUGE_COST else 1.0
    scaled = [value / scale for value in values]
    mean = scale * fmean(scaled)
    sd = scale * stdev(scaled) if len(scaled) > 1 else 0.0
    return mean, sd


def quartiles(values: Sequence[float]) -> tuple[float, ...]:
    """Return the lower quartile, the median and the upper quartile: [1, 2, 3] gives (1.5, 2, 2.5).

    A quartile that falls between two values is interpolated linearly, as in NumPy. Unlike in NumPy,
    the infinite cost of a failed run does not make the result NaN.
    """
    ordered = sorted(values)
    found = []
    for fraction in (0.25, 0.5, 0.75):
        index = fraction * (len(ordered) - 1)
        below = ordered[floor(index)]
        above = ordered[ceil(index)]
        if below == above:
            found.append(below)
        else:
            weight = index % 1
            found.append((1 - weight) * below + weight * above)
    return tuple(found)


def count_failures(costs: Sequence[float]) -> int:
    """Return the number of failed runs, which is the number of costs that are not finite."""
    return sum(1 for cost in costs if not isfinite(cost))


def ranking_key(costs: Sequence[float], maximize: bool) -> RankingKey:
    """Return a pair by which recipes can be sorted, with the best recipe first.

    The pair is the number of failed runs and the mean of the other runs' costs. If `maximize` is
    true, the mean is negated, so that a lower pair is always better.
    """
    finite_costs = [cost for cost in costs if isfinite(cost)]
    mean = 0.0
    if finite_costs:
        mean, _ = mean_and_sd(finite_costs)
    if maximize:
        mean = -mean
    return count_failures(costs), mean


def can_test() -> bool:
    """Return whether SciPy, which makes the statistical tests, is installed."""
    return find_spec("scipy") is not None


def rank_sum_test(costs: Sequence[float], others: Sequence[float]) -> float:
    """Test whether the values in one list tend to be higher or lower than those in the other.

    This is the Wilcoxon rank-sum test, also called the Mann-Whitney U test. It returns the
    two-sided p-value.
    """
    from scipy.stats import mannwhitneyu

    are_all_equal = len({*costs, *others}) == 1
    if are_all_equal:
        return 1.0
    return float(mannwhitneyu(costs, others, alternative="two-sided").pvalue)


def chance_of_higher(costs: Sequence[float], others: Sequence[float]) -> float:
    """Return the chance that one of `costs` is higher than one of `others`. A tie counts half."""
    ordered = sorted(others)
    wins = 0.0
    for cost in costs:
        wins += (bisect_left(ordered, cost) + bisect_right(ordered, cost)) / 2
    return wins / (len(costs) * len(others))


def holm_correction(p_values: Mapping[Key, float]) -> dict[Key, float]:
    """Return the p-values, made larger by Holm's method to allow for the number of tests.

    Among many tests, some give a small p-value only by luck. So, of m p-values, the smallest is
    multiplied by m, the next by m - 1, and so on. SciPy does not have this method.
    """
    corrected = {}
    highest_so_far = 0.0
    ascending_keys = sorted(p_values, key=lambda key: p_values[key])
    for i, key in enumerate(ascending_keys):
        multiplied = min(1.0, (len(p_values) - i) * p_values[key])
        highest_so_far = max(highest_so_far, multiplied)  # The order must stay the same.
        corrected[key] = highest_so_far
    return corrected


def friedman_test(labels: Sequence[Hashable], keys: Sequence[Sequence[RankingKey]]) -> Ranks:
    """Return each recipe's mean rank, and test whether the recipes differ (Friedman's test).

    `keys[i][j]` says how well the recipe `labels[j]` did on problem i. A lower key is better.
    """
    ranks_by_problem = [_ranks_with_ties(row) for row in keys]
    ranks_by_recipe = list(zip(*ranks_by_problem))
    means = {label: fmean(ranks) for label, ranks in zip(labels, ranks_by_recipe)}
    if not can_test():
        return Ranks(means, None, nan)

    from scipy.stats import friedmanchisquare

    if len(labels) <= 2:
        p_value = None
    elif all(len(set(ranks)) == 1 for ranks in ranks_by_problem):
        p_value = 1.0  # The recipes tie on every problem, and SciPy would divide by zero.
    else:
        p_value = float(friedmanchisquare(*ranks_by_recipe).pvalue)
    return Ranks(means, p_value, _critical_difference(len(labels), len(keys)))


def _ranks_with_ties(keys: Sequence[RankingKey]) -> list[float]:
    """Return the rank of each key, where the lowest key has the rank 1.

    Equal keys share the mean of their ranks. So four keys A < B = C < D get 1, 2.5, 2.5 and 4.
    """
    ranks = []
    for key in keys:
        better_count = sum(1 for other in keys if other < key)
        ranks.append(better_count + (keys.count(key) + 1) / 2)
    return ranks


def _critical_difference(k: int, n: int) -> float:
    """Return how far apart two mean ranks must be to count as really different.

    This is the critical difference of Nemenyi's test, for k recipes on n problems.
    """
    from scipy.stats import studentized_range

    q = float(studentized_range.ppf(1 - SIGNIFICANCE_LEVEL, k, inf)) / sqrt(2)
    return q * sqrt(k * (k + 1) / (6 * n))
