"""Exact fractions as decimals."""

from __future__ import annotations


def half_up(numerator: int, denominator: int, places: int = 2) -> str:
    """Round to the nearest, and a tie away from zero.

    >>> half_up(485, 8)
    '60.63'
    """
    scale: int = 10**places
    units = (2 * abs(numerator) * scale + denominator) // (2 * denominator)
    sign = "-" if numerator < 0 < units else ""
    return f"{sign}{units // scale}.{units % scale:0{places}d}" if places else f"{sign}{units}"
