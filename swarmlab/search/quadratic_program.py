"""The best step of a quadratic model, within linear limits. There is no PSO here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from swarmlab.vector import Vector


def limited_step(
    slope: Vector,
    inverse: Callable[[Vector], Vector],
    rows: Sequence[Vector],
    values: Sequence[float],
    likely: Iterable[int] = (),
) -> tuple[Vector, dict[int, float]]:
    """Minimize slope.d + d.B.d / 2, with values[j] + rows[j].d <= 0. `inverse` applies 1 / B.

    Returns d, and the price (Lagrange multiplier) of each limit that binds. It takes on the most
    broken limit and lets go of any whose price turns negative, as Lawson and Hanson do for least
    squares. The `likely` limits are taken on first, which saves time.
    """
    free = -inverse(slope)
    pushes: dict[int, Vector] = {}  # how a price on each limit moves the step
    prices, step, joining = dict[int, float](), free, list(likely)
    for _ in range(3 * len(slope) + 10):
        pushes.update({j: inverse(rows[j]) for j in joining if j not in pushes})
        prices.update({j: 0.0 for j in joining if rows[j] @ pushes[j] > 0})
        while prices:
            matrix = [[rows[i] @ pushes[j] for j in prices] for i in prices]
            wanted = dict(zip(prices, solve(matrix, [values[i] + rows[i] @ free for i in prices])))
            shares = {j: prices[j] / (prices[j] - p or 1.0) for j, p in wanted.items() if p <= 0}
            if not shares:
                prices = wanted
                break
            first = min(shares, key=shares.__getitem__)  # go only as far as the first price at 0
            prices = {
                j: p + shares[first] * (wanted[j] - p) for j, p in prices.items() if j != first
            }
        step = free - sum((price * pushes[j] for j, price in prices.items()), 0.0 * free)
        broken = {
            j: (value + row @ step) / row.norm()
            for j, (row, value) in enumerate(zip(rows, values))
            if j not in prices and any(row)
        }
        worst = max(broken, key=broken.__getitem__, default=None)
        if worst is None or not broken[worst] > 1e-12 * step.norm() or joining == [worst]:
            break
        joining = [worst]
    return step, prices


def solve(matrix: list[list[float]], right: list[float]) -> list[float]:
    """Gaussian elimination. A touch on the diagonal copes with limits that repeat each other."""
    table = [[*row, value] for row, value in zip(matrix, right)]
    floors = [1e-13 * row[i] for i, row in enumerate(table)]
    for i, pivot in enumerate(table):
        pivot[i] = max(pivot[i], floors[i]) or 1.0
        for row in table[i + 1 :]:
            factor = row[i] / pivot[i]
            row[i:] = [a - factor * b for a, b in zip(row[i:], pivot[i:])]
    answers: list[float] = []
    for i, row in reversed(list(enumerate(table))):
        answers.insert(0, (row[-1] - sum(a * b for a, b in zip(row[i + 1 :], answers))) / row[i])
    return answers
