"""Quick arithmetic on tuples of numbers. This file is only about speed, and you can skip it.

For a short tuple, Python spends more time on running a loop than on the arithmetic in it. So for
each length we write the loop out in full, as in `lambda a, b: (a[0] + b[0], a[1] + b[1])`. The
numbers are exactly the same, and they come in about half the time.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

_LONGEST_UNROLLED = 64


class Elementwise(dict[int, Callable[[Any, Any], tuple[float, ...]]]):
    """For each length, a function of a tuple a and of b, which is a tuple too or else one number.

    `formula` is the calculation for one coordinate, such as "{a} + {b}".
    """

    def __init__(self, formula: str, b_is_a_number: bool = False) -> None:
        self._formula = formula
        self._b_is_a_number = b_is_a_number

    def __missing__(self, length: int) -> Callable[[Any, Any], tuple[float, ...]]:
        if length <= _LONGEST_UNROLLED:
            code = "("
            for d in range(length):
                b = "b" if self._b_is_a_number else f"b[{d}]"
                code += self._formula.format(a=f"a[{d}]", b=b) + ", "
            code += ")"
        elif self._b_is_a_number:
            code = f"tuple([{self._formula.format(a='x', b='b')} for x in a])"
        else:
            code = f"tuple([{self._formula.format(a='x', b='y')} for x, y in zip(a, b)])"
        self[length] = eval(f"lambda a, b: {code}", {"pow": math.pow})
        return self[length]


class DotProduct(dict[int, Callable[[Any, Any], float]]):
    """For each length up to a few hundred, a function that gives the dot product of two tuples."""

    def __missing__(self, length: int) -> Callable[[Any, Any], float]:
        # sum() is not used, because it rounds differently since Python 3.12.
        terms = ["0.0", *(f"a[{d}] * b[{d}]" for d in range(length))]
        self[length] = eval(f"lambda a, b: {' + '.join(terms)}")
        return self[length]
