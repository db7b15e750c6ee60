"""What a limiter's file says of itself."""
from __future__ import annotations

import math
from typing import NamedTuple, Sequence


class Declined(Exception):
    """Raised by `update` for a mesh or a problem that the limiter is not made for."""


class Option(NamedTuple):
    """An entry of `options`. Its type is that of the default: float, int, bool, or one of words."""
    default: float | str
    summary: str = ""
    minimum: float = -math.inf
    maximum: float = math.inf
    choices: Sequence[str] = ()


def fct_scheme(default: str) -> Option:
    """For the option `scheme` of a flux limiter."""
    return Option(default, "how the predictor and the fluxes are formed",
                  choices=("nonlinear", "linearised", "linearised-low", "linear", "iterative"))
