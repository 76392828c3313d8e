"""Does quick arithmetic on tuples of numbers. This file is only about speed, so you can skip it.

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
    """A dict that maps a length to a function that applies `formula` to tuples of that length.

    For example, `Elementwise("{a} + {b}")[2]((1, 2), (10, 20))` gives `(11,
    22)`. If `b_is_a_number` is true, the second argument is one number. Each function is made on
    first use.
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
    """A dict that maps a length to a function for the dot product of two tuples of that length.

    Each function is made on first use. The length must not be more than a few hundred.
    """

    def __missing__(self, length: int) -> Callable[[Any, Any], float]:
        # sum() is not used, because it rounds differently since Python 3.12.
        terms = ["0.0", *(f"a[{d}] * b[{d}]" for d in range(length))]
        self[length] = eval(f"lambda a, b: {' + '.join(terms)}")
        return self[length]
