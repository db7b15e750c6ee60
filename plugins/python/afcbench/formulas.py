"""The notation that limiters share."""
from __future__ import annotations

from typing import Any, TypeVar, cast

import numpy as np

from .graph import Array

AnyArray = TypeVar("AnyArray", bound="np.ndarray[Any, Any]")


def swap(x_ij: AnyArray) -> AnyArray:
    """x_ji, for an array over pairs."""
    if x_ij.ndim < 2 or len(x_ij) != 2:
        raise ValueError(f"swap needs an array over pairs, not one of shape {x_ij.shape}")
    return cast(AnyArray, x_ij[::-1])


def positive_part(x: Array) -> Array:
    """max(x, 0)"""
    return np.maximum(x, np.zeros(np.shape(x)))  # NumPy vectorises this, and not a scalar 0


def negative_part(x: Array) -> Array:
    """min(x, 0)"""
    return np.minimum(x, np.zeros(np.shape(x)))


def limited_ratio(q: Array, p: Array) -> Array:
    """min(1, q / p) for p and q of one sign, and 1 where p is 0. It never overflows."""
    q, p = np.abs(q), np.abs(p)
    return np.divide(q, p, out=np.ones(np.broadcast(q, p).shape), where=~(q >= p))
