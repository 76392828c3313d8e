"""Writes the numbers of a table as text, with a suitable number of digits."""

from __future__ import annotations

from decimal import Decimal
from math import isfinite
from typing import NamedTuple

_SD_DIGITS = 2
# These are the significant digits of the larger of a mean and its standard deviation.
_FEWEST_DIGITS = 3
_MOST_DIGITS = 6
_DIGITS_WITHOUT_SPREAD = 4
_ORDINARY_EXPONENTS = range(-3, 5)  # Numbers from 0.001 to 99999 need no power of ten.
_LONGEST_WHOLE_TIME = 1e7


class MatchedNumbers(NamedTuple):
    """Holds a mean and a standard deviation as text, and their shared ending, such as "e-08"."""

    mean: str
    sd: str
    power: str = ""


def format_value(value: float) -> str:
    is_ordinary_size = 1e-3 <= abs(value) < 1e4
    digits = 4 if is_ordinary_size else 3  # This leaves room for an exponent.
    return f"{value:.{digits}g}"


def format_running_time(evaluations: float) -> str:
    if evaluations < _LONGEST_WHOLE_TIME:
        return f"{evaluations:.0f}"
    return format_value(evaluations)


def format_mean_and_sd(mean: float, sd: float) -> str:
    """Return a mean and a standard deviation as one text.

    Example:
        >>> format_mean_and_sd(69.21, 218.4)
        '69 ± 218'
        >>> format_mean_and_sd(4.463e-14, 1.7e-15)
        '(4.46 ± 0.17)e-14'
    """
    numbers = match_digits(mean, sd)
    text = f"{numbers.mean} ± {numbers.sd}"
    return f"({text}){numbers.power}" if numbers.power else text


def match_digits(mean: float, sd: float) -> MatchedNumbers:
    """Round a mean and its standard deviation to the same decimal place and power of ten.

    The standard deviation gets two significant digits, as long as the larger number then has from
    three to six.
    """
    if not (isfinite(mean) and isfinite(sd)) or mean == sd == 0:
        return MatchedNumbers(format_value(abs(mean) if mean == 0 else mean), format_value(sd))

    larger = max(abs(mean), sd)
    digits = _DIGITS_WITHOUT_SPREAD
    if sd > 0:
        digits = _exponent(larger, _MOST_DIGITS) - _exponent(sd, _SD_DIGITS) + _SD_DIGITS
        digits = min(max(digits, _FEWEST_DIGITS), _MOST_DIGITS)
    exponent = _exponent(larger, digits)
    if exponent in _ORDINARY_EXPONENTS:
        decimals = max(0, digits - 1 - exponent)
        return MatchedNumbers(_rounded(mean, 0, decimals), _rounded(sd, 0, decimals))
    mean_text = _rounded(mean, exponent, digits - 1)
    sd_text = _rounded(sd, exponent, digits - 1)
    return MatchedNumbers(mean_text, sd_text, f"e{exponent:+03d}")


def _exponent(value: float, digits: int) -> int:
    """Return the power of ten of a value that is rounded to `digits`: 996 with 2 digits gives 3."""
    return Decimal(f"{value:.{digits - 1}e}").adjusted()


def _rounded(value: float, exponent: int, decimals: int) -> str:
    """Return value / 10^exponent as text, with this many digits after the point."""
    scaled = Decimal(value).scaleb(-exponent)  # A float cannot hold every power of ten we need.
    text = f"{scaled:.{decimals}f}"
    return text.removeprefix("-") if float(text) == 0 else text
