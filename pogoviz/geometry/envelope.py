"""The largest of many planes at many points, without comparing every plane with every point."""

from collections.abc import Callable, Iterator

import numpy as np

from ..arrays import Array
from .plane import dot, to_pairs

Prune = Callable[[Array, complex, complex], Array]

_PAIRS_PER_TILE = 60_000


def tiles(points: Array, count: int, prune: Prune) -> Iterator[tuple[Array, Array]]:
    """Boxes of points, each with those of `count` candidates that `prune` keeps for it.

    `prune(candidates, centre, half_diagonal)` returns the candidates that can matter in a box.
    """
    pending = [(np.arange(len(points)), points.real, points.imag, np.arange(count))]
    while pending:
        rows, x, y, candidates = pending.pop()
        if len(rows) * len(candidates) > _PAIRS_PER_TILE:
            low, high = complex(x.min(), y.min()), complex(x.max(), y.max())
            centre, half = (low + high) / 2, (high - low) / 2
            candidates = prune(candidates, centre, half)
            first = x <= centre.real if half.real > half.imag else y <= centre.imag
            if len(rows) * len(candidates) > _PAIRS_PER_TILE and not first.all():
                pending += [(rows[side], x[side], y[side], candidates) for side in (first, ~first)]
                continue
        if len(rows) and len(candidates):
            yield rows, candidates


def reach_in_box(slopes: Array, half: complex) -> Array:
    """How far linear functions rise from a box's centre to its best corner."""
    return np.abs(slopes.real) * half.real + np.abs(slopes.imag) * half.imag


def highest_plane(slopes: Array, offsets: Array, points: Array) -> Array:
    """For each point x, the j with the largest x·slopes[j] − offsets[j]."""

    def prune(candidates: Array, centre: complex, half: complex) -> Array:
        slope = slopes[candidates]
        value = dot(centre, slope) - offsets[candidates]
        best = value.argmax()
        return candidates[value + reach_in_box(slope - slope[best], half) >= value[best]]

    winners = np.zeros(len(points), dtype=int)
    for rows, candidates in tiles(points, len(slopes), prune):
        values = to_pairs(points[rows]) @ to_pairs(slopes[candidates]).T
        values -= offsets[candidates]
        winners[rows] = candidates[values.argmax(axis=1)]
    return winners
