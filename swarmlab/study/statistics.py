"""The statistics of a comparison. The statistical tests come from SciPy."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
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
    """How the recipes rank over all the problems. `Comparison.ranks` returns it.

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
    """Return the lower quartile, the median and the upper quartile.

    They are interpolated as in NumPy, but the infinite cost of a failed run does not give NaN.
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
    """Count the runs that found no feasible point with a finite cost."""
    return sum(1 for cost in costs if not isfinite(cost))


def ranking_key(costs: Sequence[float], maximize: bool) -> RankingKey:
    """Return a sort key for a recipe's runs. Fewer failures come first, and then a better mean."""
    finite_costs = [cost for cost in costs if isfinite(cost)]
    mean = 0.0
    if finite_costs:
        mean, _ = mean_and_sd(finite_costs)
    if maximize:
        mean = -mean
    return count_failures(costs), mean


def rank_sum_test(costs: Sequence[float], others: Sequence[float]) -> tuple[float, float]:
    """Compare two samples by the Wilcoxon rank-sum test, also called the Mann-Whitney U test.

    Returns:
        The two-sided p-value, and the chance that one of `costs` is higher than one of `others`.
    """
    from scipy.stats import mannwhitneyu

    test = mannwhitneyu(costs, others, alternative="two-sided")
    are_all_equal = len({*costs, *others}) == 1
    p_value = 1.0 if are_all_equal else float(test.pvalue)
    chance_of_higher = float(test.statistic) / (len(costs) * len(others))
    return p_value, chance_of_higher


def holm_correction(p_values: Mapping[Key, float]) -> dict[Key, float]:
    """Correct p-values for the number of tests, by Holm's method. SciPy does not have it.

    Of m p-values, the smallest is multiplied by m, the next by m - 1, and so on.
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
    """Rank the recipes. `keys` has a row for each problem, with a `ranking_key` for each label."""
    from scipy.stats import friedmanchisquare

    ranks_by_problem = [_ranks_with_ties(row) for row in keys]
    ranks_by_recipe = list(zip(*ranks_by_problem))
    means = {label: fmean(ranks) for label, ranks in zip(labels, ranks_by_recipe)}

    if len(labels) <= 2:
        p_value = None
    elif all(len(set(ranks)) == 1 for ranks in ranks_by_problem):
        p_value = 1.0  # The recipes tie on every problem, and SciPy would divide by zero.
    else:
        p_value = float(friedmanchisquare(*ranks_by_recipe).pvalue)
    return Ranks(means, p_value, _critical_difference(len(labels), len(keys)))


def _ranks_with_ties(keys: Sequence[RankingKey]) -> list[float]:
    """Give the lowest key the rank 1. Equal keys share the mean of their ranks."""
    ranks = []
    for key in keys:
        better_count = sum(1 for other in keys if other < key)
        ranks.append(better_count + (keys.count(key) + 1) / 2)
    return ranks


def _critical_difference(k: int, n: int) -> float:
    """Return Nemenyi's critical difference for k recipes on n problems."""
    from scipy.stats import studentized_range

    q = float(studentized_range.ppf(1 - SIGNIFICANCE_LEVEL, k, inf)) / sqrt(2)
    return q * sqrt(k * (k + 1) / (6 * n))
