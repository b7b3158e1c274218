"""Writes a cell's value as a spreadsheet displays it."""

from decimal import Decimal

UNSAVED = "#FORMULA"  # stands for a formula with no saved result
ERROR = "#ERROR"
_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}


def error_text(code: int) -> str:
    """Return the error that the binary formats keep as this byte."""
    return _ERRORS.get(code, ERROR)


def number_text(value: float) -> str:
    """Return the number at Excel's 15 significant digits.

    >>> number_text(83.299999999999997), number_text(1.1 * 3), number_text(1e-5)
    ('83.3', '3.3', '0.00001')
    """
    return f"{Decimal(f'{value:.15g}'):f}"


def percentage_text(value: float) -> str:
    return f"{Decimal(number_text(value)).scaleb(2):f}%"
