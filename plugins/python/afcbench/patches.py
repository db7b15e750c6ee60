"""The cells around a node, as <afcbench/plugin/patch.h> sees them."""
from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from .graph import Array, Graph

GEOMETRY_TOLERANCE = 1e-9
MOST_AT_ONCE = 1 << 20  # pairs times corners


class Reflections(NamedTuple):
    """x_i - x_j = sum_k weights[k] (x[nodes[k]] - x_i) with weights >= 0, in the cell which that
    half line enters. One that leaves the domain is mirrored in the boundary, and if it is still
    outside the weights are 0."""
    nodes: Array  # (2, n_edges, dim)
    weights: Array
    leaves: Array  # over pairs


def _corners(graph: Graph) -> Array:
    """A row for each corner of each cell: its node, and the `dim` nodes that its sides lead to."""
    sizes = np.diff(graph.cell_start)
    corners = []
    for size in np.unique(sizes):
        cells = graph.cell_nodes[graph.cell_start[:-1][sizes == size, None] + np.arange(size)]
        for at in range(size):
            if size == graph.dim + 1:
                others = [(at + k) % size for k in range(1, size)]
            else:  # around the face, and in a hexahedron across to the opposite one
                others = [at // 4 * 4 + (at + 1) % 4, at // 4 * 4 + (at + 3) % 4, (at + 4) % size]
            corners.append(cells[:, [at, *others[:graph.dim]]])
    every = np.concatenate(corners)
    return np.asarray(every[np.argsort(every[:, 0], kind="stable")])


def _inward_normals(graph: Graph, corners: Array, sides: Array, inverses: Array) -> Array:
    """The mean at each node, in space weighted by the angles of its faces. Inner sides cancel."""
    inward = inverses.swapaxes(1, 2) / np.linalg.norm(inverses, axis=1)[..., None]
    if graph.dim == 3:
        s, t = np.roll(sides, -1, axis=1), np.roll(sides, -2, axis=1)
        inward *= np.arctan2(np.linalg.norm(np.cross(s, t), axis=-1), (s * t).sum(-1))[..., None]
    normals = np.zeros((graph.n_nodes, graph.dim))
    np.add.at(normals, corners[:, 0], inward.sum(axis=1))
    length = np.linalg.norm(normals, axis=1, keepdims=True)
    return np.asarray(normals / np.where(length > GEOMETRY_TOLERANCE, length, np.inf))


def find_reflections(graph: Graph) -> Reflections:
    dim, i = graph.dim, graph.i.ravel()
    corners = _corners(graph)
    sides = graph.between(corners[:, :1], corners[:, 1:])[..., :dim]
    inverses = np.linalg.inv(sides)
    rows = np.ascontiguousarray(inverses.transpose(1, 2, 0))  # NumPy is slow along short axes
    first = np.searchsorted(corners[:, 0], np.arange(graph.n_nodes + 1))
    nodes, weights = np.repeat(i[:, None], dim, axis=1), np.zeros((len(i), dim))
    best = np.full(len(i), -GEOMETRY_TOLERANCE)

    def look(pairs: Array, directions: Array) -> None:
        """Each pair takes the first corner of its node that fits, or else the nearest. It tries
        ever more at once, since the hub of a fan has hundreds."""
        rank = 0
        while len(pairs):
            last, width = first[i[pairs] + 1] - 1, min(4 + rank, 1 + MOST_AT_ONCE // len(pairs))
            tried = np.minimum(first[i[pairs], None] + rank + np.arange(width), last[:, None])
            along = np.einsum("kp,klpw->lpw", directions[pairs].T, rows.take(tried, axis=2),
                              order="C")
            margins = np.minimum(along.min(axis=0) / abs(along).sum(axis=0), 0)
            chosen = np.arange(len(pairs)), margins.argmax(axis=1)
            better = margins[chosen] > best[pairs]
            best[pairs[better]] = margins[chosen][better]
            nodes[pairs[better]] = corners[tried[chosen][better], 1:]
            weights[pairs[better]] = np.maximum(along[:, chosen[0], chosen[1]].T[better], 0)
            pairs, rank = pairs[(best[pairs] < 0) & (tried[:, -1] < last)], rank + width

    away = -graph.offsets.reshape(-1, 3)[:, :dim]
    look(np.arange(len(i)), away)
    leaves = (best == -GEOMETRY_TOLERANCE) & graph.on_boundary[i]
    outer = graph.on_boundary[corners[:, 0]]
    normal = _inward_normals(graph, corners[outer], sides[outer], inverses[outer])[i]
    look(np.flatnonzero(leaves), away - 2 * (away * normal).sum(axis=1, keepdims=True) * normal)
    return Reflections(nodes.reshape(2, -1, dim), weights.reshape(2, -1, dim),
                       leaves.reshape(2, -1))
