"""Whole numbers that a user gives, such as sizes and budgets."""

import numbers

from gmpy2 import mpz

from monoverify.support import limits
from monoverify.support.errors import InputError, brief


def whole_number(value: object, what: str, least: int = 0, most: int | None = None) -> int:
    """A count given by the user, checked against its range."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{what} must be a whole number, not {brief(repr(value))}")
    number = int(value)
    if number < least:
        raise InputError(f"{what} must be at least {least}, not {brief(mpz(number))}")
    if most is not None:
        limits.require_at_most(number, most, what)
    return number
