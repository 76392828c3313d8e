"""Lets code that was written for NumPy arrays work with a `Vector`.

NumPy is a library for arrays of numbers. Such code should either get the answer that an array would
give, or raise an error. There is no PSO in this file. NumPy is never imported here, because such
code has imported it already.
"""

from __future__ import annotations

import gc
import operator
import sys
from collections.abc import Callable, Iterator
from typing import Any

NUMPY_ADVICE = (
    "If the function is written for NumPy arrays, give minimize or the Problem numpy=True."
)


def as_array(values: Any, feature: str, error_type: type[Exception] = TypeError) -> Any:
    """Return the values as a NumPy array, or raise an error if NumPy has not been imported.

    `feature` names the operation that needs the array, such as ".sum", for the error message.
    """
    if "numpy" not in sys.modules:
        raise error_type(f"{feature} on a Vector needs NumPy. {NUMPY_ADVICE}")
    return sys.modules["numpy"].array(tuple(values))


def _array_attribute(name: str) -> property:
    def get(self: Any) -> Any:
        return getattr(as_array(self, f".{name}", AttributeError), name)

    return property(get)


def _array_operator(name: str) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        return getattr(as_array(self, "This operator"), name)(other)

    return method


class NumpyStyle:
    """Gives a vector the operations of an array, such as `x.sum()` and `x > 0`, using NumPy."""

    __slots__ = ()

    __lt__ = _array_operator("__lt__")
    __le__ = _array_operator("__le__")
    __gt__ = _array_operator("__gt__")
    __ge__ = _array_operator("__ge__")
    __mod__ = _array_operator("__mod__")
    __floordiv__ = _array_operator("__floordiv__")
    __rmatmul__ = _array_operator("__rmatmul__")

    argmax = _array_attribute("argmax")
    argmin = _array_attribute("argmin")
    argsort = _array_attribute("argsort")
    astype = _array_attribute("astype")
    clip = _array_attribute("clip")
    copy = _array_attribute("copy")
    cumprod = _array_attribute("cumprod")
    cumsum = _array_attribute("cumsum")
    dot = _array_attribute("dot")
    flatten = _array_attribute("flatten")
    max = _array_attribute("max")
    mean = _array_attribute("mean")
    min = _array_attribute("min")
    nonzero = _array_attribute("nonzero")
    prod = _array_attribute("prod")
    ravel = _array_attribute("ravel")
    reshape = _array_attribute("reshape")
    round = _array_attribute("round")
    shape = _array_attribute("shape")
    size = _array_attribute("size")
    std = _array_attribute("std")
    sum = _array_attribute("sum")
    T = _array_attribute("T")
    tolist = _array_attribute("tolist")
    var = _array_attribute("var")

    def __setitem__(self, index: object, value: object) -> None:
        raise TypeError(f"A Vector cannot be changed. Make a copy with list(x). {NUMPY_ADVICE}")


def compare_for_numpy(
    left: tuple[float, ...], right: tuple[Any, ...], comparison: Callable[..., Any]
) -> Any:
    """Compare two tuples with == or !=, and return an answer that both Python and NumPy can use.

    The answer acts as one `bool` in an `if`, and as one `bool` for each coordinate in a NumPy
    function. It is a plain `bool` if NumPy has not been imported, or if the lengths differ.
    """
    whole = comparison(left, right)
    if "numpy" not in sys.modules or len(left) != len(right):
        return whole
    return Compared(whole, lambda: as_array(map(comparison, left, right), "Comparing"))


def _operator_on_both(name: str, reflected: bool = False) -> Callable[[Compared, Any], Any]:
    """Return a method, such as `__add__`, for doing arithmetic with the result of `x == y`.

    That result is both one truth value for the whole vector and an array with one for each
    coordinate. The method applies the operator `name` to both. `reflected` swaps the two sides.
    """
    operation = getattr(operator, name)

    def apply(own: Any, other: Any) -> Any:
        return operation(other, own) if reflected else operation(own, other)

    def method(self: Compared, other: Any) -> Any:
        if isinstance(other, Compared):
            whole = apply(self.whole, other.whole)
            return Compared(whole, lambda: apply(self.elementwise(), other.elementwise()))
        if isinstance(other, NumpyStyle) or getattr(other, "shape", None):
            return apply(self.elementwise(), as_array(other, "This operator"))
        return Compared(apply(self.whole, other), lambda: apply(self.elementwise(), other))

    return method


class Compared:
    """Holds the result of `x == y` or `x != y` for two vectors, which has two meanings.

    For Python it is one truth value for the `whole` vector, as in `if x == [0, 0]`. For NumPy it is
    one truth value for each coordinate, as in `np.sum(x[1:] != x[:-1])`.
    """

    def __init__(self, whole: Any, elementwise: Callable[[], Any]) -> None:
        self.whole = whole
        self.elementwise = elementwise  # A function, because the array is seldom needed.

    __add__ = __radd__ = _operator_on_both("add")
    __mul__ = __rmul__ = _operator_on_both("mul")
    __and__ = __rand__ = _operator_on_both("and_")
    __or__ = __ror__ = _operator_on_both("or_")
    __xor__ = __rxor__ = _operator_on_both("xor")
    __sub__ = _operator_on_both("sub")
    __rsub__ = _operator_on_both("sub", reflected=True)
    __truediv__ = _operator_on_both("truediv")
    __rtruediv__ = _operator_on_both("truediv", reflected=True)
    __floordiv__ = _operator_on_both("floordiv")
    __mod__ = _operator_on_both("mod")
    __pow__ = _operator_on_both("pow")
    __lt__ = _operator_on_both("lt")
    __le__ = _operator_on_both("le")
    __gt__ = _operator_on_both("gt")
    __ge__ = _operator_on_both("ge")
    __eq__ = _operator_on_both("eq")
    __ne__ = _operator_on_both("ne")

    def __neg__(self) -> Any:
        return self * -1

    def __invert__(self) -> Any:
        return self ^ True

    def __bool__(self) -> bool:
        return bool(self.whole)

    def __int__(self) -> int:
        return int(self.whole)

    def __float__(self) -> float:
        return float(self.whole)

    def __hash__(self) -> int:
        return hash(self.whole)

    def __format__(self, spec: str) -> str:
        return format(self.whole, spec)

    def __repr__(self) -> str:
        return repr(self.whole)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self.whole), (self.whole,)

    def __len__(self) -> int:
        return len(self.elementwise())

    def __getitem__(self, index: Any) -> Any:
        return self.elementwise()[index]

    def __iter__(self) -> Iterator[Any]:
        yield from self.elementwise()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.elementwise(), name)

    def __array_function__(self, function: Any, types: Any, args: Any, keywords: Any) -> Any:
        """Make a call such as `np.sum(x == y)` count coordinates, as it would for NumPy arrays.

        NumPy calls this method. The result of `x == y` is replaced by an array with one True or
        False for each coordinate, and the NumPy function is then called with that array.
        """
        keywords = {name: _as_elementwise(value) for name, value in keywords.items()}
        return function(*map(_as_elementwise, args), **keywords)

    def __array_ufunc__(self, function: Any, method: str, *args: Any, **keywords: Any) -> Any:
        return self.__array_function__(getattr(function, method), (), args, keywords)

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        """Return the comparison as a NumPy array with one truth value for each coordinate.

        But if the comparison is an item of a list, as in `np.mean([x == a, x == b])`, return one
        truth value for the whole vector.
        """
        value = self.whole if _is_in_a_list(self) else self.elementwise()
        return sys.modules["numpy"].array(value, dtype)


def _as_elementwise(value: Any) -> Any:
    if isinstance(value, Compared):
        return value.elementwise()
    if type(value) in (list, tuple):  # For example, the argument of np.concatenate.
        return type(value)(map(_as_elementwise, value))
    return value


def _is_in_a_list(value: object) -> bool:
    """Return whether `value` is an item of some list, or of a tuple of several comparisons.

    NumPy does not say where a value came from. So this function asks Python's garbage collector,
    which knows all the objects that refer to the value.
    """
    for holder in gc.get_referrers(value):
        if type(holder) is list:
            return True
        # Any other tuple is an index, as in table[:, x == y], or holds the arguments of a call.
        has_many_items = type(holder) is tuple and len(holder) > 1
        if has_many_items and all(isinstance(item, Compared | bool) for item in holder):
            return True
    return False
