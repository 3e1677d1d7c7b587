"""A slow clipper that shares no code and no method with the library."""

from itertools import pairwise
from math import asin, sqrt

import numpy as np

BOX = [(-2.0, -2.0), (2.0, -2.0), (2.0, 2.0), (-2.0, 2.0)]


def clip(polygon, normals, offsets):
    """Sutherland-Hodgman, cutting by the most violated half-plane until none is."""
    polygon = np.array(polygon, dtype=float)
    lengths = np.hypot(*normals.T)
    normals, offsets = normals / lengths[:, None], offsets / lengths
    while len(polygon) and len(normals):
        excess = polygon @ normals.T - offsets
        worst = excess.max(axis=0).argmax()
        side = excess[:, worst]
        if side.max() <= 0:
            break
        kept = []
        for i in range(len(polygon)):
            if (side[i - 1] > 0) != (side[i] > 0):
                kept.append(
                    polygon[i - 1] + side[i - 1] / (side[i - 1] - side[i]) * (polygon[i] - polygon[i - 1])
                )
            if side[i] <= 0:
                kept.append(polygon[i])
        polygon = np.array(kept).reshape(-1, 2)
        normals, offsets = np.delete(normals, worst, axis=0), np.delete(offsets, worst)
    return polygon


def cell(points, heights, k, region=BOX):
    others = np.arange(len(points)) != k
    return clip(region, points[others] - points[k], heights[others] - heights[k])


def area(polygon):
    x, y = (polygon - polygon[:1]).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def area_in_disk(polygon):
    """−∮ y dx, with y clamped to the disk: vertical strips, where the library uses fans."""
    total = 0.0
    for p, q in zip(polygon, np.roll(polygon, -1, axis=0), strict=True):
        d = q - p
        if d[0] == 0:
            continue
        cuts = [(1 - p[0]) / d[0], (-1 - p[0]) / d[0]]
        discriminant = (p @ d) ** 2 - (d @ d) * (p @ p - 1)
        if discriminant > 0:
            cuts += [(-(p @ d) + sign * sqrt(discriminant)) / (d @ d) for sign in (1, -1)]
        for s, t in pairwise(sorted([0, 1, *(c for c in cuts if 0 < c < 1)])):
            middle = p + (s + t) / 2 * d
            x0, x1 = np.clip([p[0] + s * d[0], p[0] + t * d[0]], -1, 1)
            if middle @ middle < 1:
                total -= middle[1] * (t - s) * d[0]
            else:
                total -= np.sign(middle[1]) * (_under_circle(x1) - _under_circle(x0))
    return total


def _under_circle(x):
    return (x * sqrt((1 - x) * (1 + x)) + asin(x)) / 2


def disk_areas(points, heights, rows=None):
    rows = range(len(points)) if rows is None else rows
    return np.array([area_in_disk(cell(points, heights, k)) for k in rows])


def integral(polygon, function, order=40):
    """Tensor Gauss rules on a fan of triangles from the first vertex."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    s, t = (a.ravel() for a in np.meshgrid((nodes + 1) / 2, (nodes + 1) / 2))
    w = np.outer(weights, weights).ravel() / 2 * s
    total = 0.0
    for b, c in pairwise(polygon[1:]):
        y = polygon[0] + s[:, None] * (b - polygon[0] + t[:, None] * (c - b))
        total += area(np.array([polygon[0], b, c])) * (w @ function(y))
    return total
