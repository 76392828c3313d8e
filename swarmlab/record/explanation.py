"""Writes out one move as an equation with its actual numbers, for `History.explain`.

A rule is the code that computes a particle's move. It returns the move as named vectors, such as
"inertia" and "social", which are called forces. In the equations, x is the position, v the
velocity, p the personal best and g the guide (the best personal best among the particle's
neighbours). c is a coefficient, and r is a vector of random numbers, which the code calls a draw.

A rule does not declare its formula. So each force is compared with the forms that the terms of PSO
usually have, such as c v, c (p - x) and c r (p - x). A form is printed only if the recorded numbers
fit it. This works for any rule, and it never shows an equation that the rule did not follow.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, isclose, log10
from typing import NamedTuple

from ..vector import Vector
from .frames import Move

# The direction, the symbol of the coefficient and the random vector of each standard force.
USUAL_DIRECTIONS = {"inertia": "v", "cognitive": "(p - x)", "social": "(g - x)"}
_USUAL_SYMBOLS = {"inertia": "w", "cognitive": "c1", "social": "c2"}
_USUAL_DRAWS = {"cognitive": "r1", "social": "r2"}

_TOLERANCE = 1e-9  # Two numbers count as equal if their relative difference is smaller.
_DIGITS = 4
_MOST_EXTRA_DIGITS = 12.0

_Row = tuple[str, str]  # The two sides of one printed equation.


class Term(NamedTuple):
    """Describes one term of the velocity equation, such as c1 r1 (p - x)."""

    symbol: str  # The name of the coefficient, such as "c1".
    factor: float | None  # The value of the coefficient. It is unknown if the direction is zero.
    draw: str  # The name of the random vector, such as "r1", or "" if there is none.
    direction: str  # One of "v", "(p - x)" and "(g - x)".


def explain(move: Move, velocity: Vector, shown: Sequence[int] | None = None) -> str:
    """Return a text that shows a move as its velocity equation, with the actual numbers.

    Args:
        move: The move.
        velocity: The velocity of the particle after the move.
        shown: The coordinates to print. Default: all of them.
    """
    writer = _MoveWriter(move, shown)
    title = f"Particle {move.particle}, iteration {move.iteration}"
    if not move.forces:
        return f"{title}: it stayed at {writer.text(move.origin)}."

    rows = writer.force_rows() + writer.result_rows(velocity)
    width = max(len(str(left)) for left, _ in rows)
    equations = [f"{left:{width}} = {right}" for left, right in rows]
    return "\n".join([title, *writer.starting_lines(), *equations])


class _MoveWriter:
    """Writes the lines of the explanation of one move."""

    def __init__(self, move: Move, shown: Sequence[int] | None) -> None:
        self.move = move
        self.shown = shown
        self.step = sum(move.forces.values(), 0.0 * move.origin)

    def text(self, vector: Vector, digits: int = _DIGITS) -> str:
        values = vector if self.shown is None else [vector[d] for d in self.shown]
        return f"{Vector(values) + 0.0:.{digits}g}"  # Adding 0.0 turns -0 into 0.

    def position_text(self, position: Vector) -> str:
        """Return a position as text, with enough digits to show the change that the move made.

        For example, a move from 1000 to 1000.01 needs more digits than a move from 1 to 2.
        """
        ratio = self.move.origin.norm() / (self.step.norm() or inf)
        extra_digits = int(min(_MOST_EXTRA_DIGITS, log10(max(1.0, ratio))))
        return self.text(position, _DIGITS + extra_digits)

    def starting_lines(self) -> list[str]:
        x = self.position_text(self.move.origin)
        v = self.text(self.move.velocity)
        p = self.position_text(self.move.personal_best)
        g = self.position_text(guide_or_origin(self.move))
        return [f"x = {x}, v = {v}", f"p = {p}, g = {g}"]

    def force_rows(self) -> list[_Row]:
        term_of = terms(self.move)
        rows = []
        for name, force in self.move.forces.items():
            term = term_of.get(name)
            if term is None:
                rows.append((name, self.text(force)))
            elif term.factor is None:
                rows.append((name, f"{self.text(force)}, as {term.direction.strip('()')} is 0"))
            else:
                rows.append((name, self._product(term)))
                rows.append(("", self.text(force)))
        return rows

    def _product(self, term: Term) -> str:
        """Write a term in symbols and then in numbers, as in "w v = 0.5 * (1, 2)"."""
        symbols = [term.symbol]
        numbers = [f"{term.factor:.6g}"]
        if term.draw:
            symbols.append(term.draw)
            numbers.append(self.text(_named_draws(self.move)[term.draw]))
        symbols.append(term.direction)
        numbers.append(self.text(directions_of(self.move)[term.direction]))
        return f"{' '.join(symbols)} = {' * '.join(numbers)}"

    def result_rows(self, velocity: Vector) -> list[_Row]:
        is_the_step = all(isclose(a, b, rel_tol=_TOLERANCE) for a, b in zip(self.step, velocity))
        return [
            ("move", f"the sum = {self.text(self.step)}"),
            ("new v", "move" if is_the_step else self.text(velocity)),
            ("new x", f"x + move = {self.position_text(self.move.position)}"),
        ]


def terms(move: Move) -> dict[str, Term]:
    """Return the formula of each force of the move, such as c1 r1 (p - x), by the force's name.

    A force is left out if its numbers fit none of the usual forms.
    """
    directions = directions_of(move)
    unused_draws = _named_draws(move)
    found = {}
    for name, force in move.forces.items():
        symbol = _USUAL_SYMBOLS.get(name, "c")
        candidates = directions
        if name in USUAL_DIRECTIONS:
            usual = USUAL_DIRECTIONS[name]
            candidates = {usual: directions[usual]}
            if not any(force) and not any(directions[usual]):
                found[name] = Term(symbol, None, "", usual)
                unused_draws.pop(_USUAL_DRAWS.get(name, ""), None)
                continue
        term = _fit_term(symbol, force, candidates, unused_draws)
        if term is not None:
            found[name] = term
            unused_draws.pop(term.draw, None)
    return found


def guide_or_origin(move: Move) -> Vector:
    """Return the guide g of the move.

    If the move had no guide, return its starting position x, so that g - x is zero.
    """
    return move.origin if move.guide is None else move.guide


def directions_of(move: Move) -> dict[str, Vector]:
    """Return the vectors v, p - x and g - x at the start of the move, in a dict by their names."""
    x = move.origin
    return {
        "v": move.velocity,
        "(p - x)": move.personal_best - x,
        "(g - x)": guide_or_origin(move) - x,
    }


def _named_draws(move: Move) -> dict[str, Vector]:
    return {f"r{number}": draw for number, draw in enumerate(move.draws, 1)}


def _fit_term(
    symbol: str, force: Vector, directions: dict[str, Vector], draws: dict[str, Vector]
) -> Term | None:
    """Find a formula for `force` of the form c * r * direction, or c * direction.

    Each vector in `directions` is tried with each random vector r in `draws`. Return the first
    formula that fits, with `symbol` as the name of c, or None if no formula fits.
    """
    for direction_name, direction in directions.items():
        # With one coordinate, or with one r for all coordinates, several forms fit. So the usual
        # form is tried first: v has no random factor, and the other directions have one.
        draw_names = ["", *draws] if direction_name == "v" else [*draws, ""]
        for draw_name in draw_names:
            product = draws[draw_name] * direction if draw_name else direction
            nonzero_count = sum(1 for value in product if value)
            if nonzero_count == 1 and len(directions) > 1:
                # Any number is a multiple of any other. Such a fit is trusted only if the name of
                # the force has already told us its direction.
                continue
            factor = _factor_between(force, product)
            if factor is not None:
                return Term(symbol, factor, draw_name, direction_name)
    return None


def _factor_between(force: Vector, base: Vector) -> float | None:
    """Return the number c for which force = c * base, or None if there is no such number."""
    largest = max(range(len(base)), key=lambda d: abs(base[d]))
    if not base[largest]:
        return None
    factor = force[largest] / base[largest]
    if all(isclose(f, factor * b, rel_tol=_TOLERANCE) for f, b in zip(force, base)):
        return factor
    return None
