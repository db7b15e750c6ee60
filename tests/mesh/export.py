"""Checks the result folders that export.sh has made in the current folder."""

import json
from pathlib import Path

import meshio
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal


def read_matrix(path):
    banner, *lines = path.read_text().splitlines()
    mark, kind, layout, field, symmetry = banner.split()
    assert (mark, kind, field) == ("%%MatrixMarket", "matrix", "real")
    size, *rows = [line.split() for line in lines if not line.startswith("%")]
    shape = int(size[0]), int(size[1])
    if layout == "array":
        return np.array(rows, dtype=float).reshape(shape, order="F")
    assert len(rows) == int(size[2]) == len({(i, j) for i, j, _ in rows})
    matrix = np.zeros(shape)
    for i, j, value in rows:
        matrix[int(i) - 1, int(j) - 1] = float(value)
    if symmetry == "symmetric":
        assert not np.triu(matrix, 1).any()
        matrix += np.tril(matrix, -1).T
    return matrix


def load(folder, cells):
    run = json.loads(Path(folder, "results.json").read_text())["runs"][0]
    files = {key: Path(folder, name) for key, name in run["files"].items()}
    mesh = meshio.read(files["vtu"])
    assert {block.type for block in mesh.cells} == cells
    assert sum(len(block.data) for block in mesh.cells) == run["cells"]
    assert mesh.point_data["u"].max() == run["max"]
    return run, files, mesh


def check_equations(files, mesh):
    keys = "matrix", "diffusion", "rhs", "nodes"
    a, b, g, nodes = (read_matrix(files[key]) for key in keys)
    u, free = nodes[:, 4], nodes[:, 3] == 0
    assert_array_equal(nodes[:, :3], mesh.points)
    assert_array_equal(u, mesh.point_data["u"])
    assert free.any() and b.any()
    assert_allclose(((a + b) @ u)[free], g[free, 0], rtol=0, atol=1e-11)
    assert_allclose(b.sum(axis=1), 0, atol=1e-15)
    assert_allclose(np.diag(b), mesh.point_data["artificial_diffusion"], atol=1e-15)
    d = np.maximum(np.maximum(a, a.T), 0)
    assert_allclose(d.sum(axis=1) - np.diag(d), mesh.point_data["low_order_diffusion"], atol=1e-15)
    for block in mesh.cells:  # the cells use the matrix's numbering
        assert all((a != 0)[cell[0], cell[1]] or (a != 0)[cell[1], cell[0]] for cell in block.data)


def check_solution(folder, cells, exact):
    run, files, mesh = load(folder, cells)
    check_equations(files, mesh)
    fields = mesh.point_data
    assert_allclose(fields["exact"], exact(*mesh.points.T), atol=1e-15)
    assert_array_equal(fields["error"], fields["exact"] - fields["u"])
    assert_allclose(abs(fields["error"]).max(), run["errors"]["max"], rtol=1e-12)
    assert not fields["dmp_violation"].any()
    return mesh


def plane(x, y, z):
    return np.sin(3 * x) * y**2


def cube(x, y, z):
    return x * y * z * (1 - x) * (1 - y) * (1 - z)


check_solution("tet", {"tetra"}, cube)
check_solution("hex", {"hexahedron"}, cube)

# The solver numbers nodes downwind; the files must not.
grid = check_solution("grid", {"triangle"}, plane)
assert_allclose(grid.points[:, :2], [(i / 6, j / 6) for j in range(7) for i in range(7)])
mixed = check_solution("mixed", {"triangle", "quad"}, plane)
assert_array_equal(mixed.points[:6, :2], [(x, y) for y in range(2) for x in range(3)])

_, _, wiggles = load("wiggles", {"triangle"})
assert "error" not in wiggles.point_data
assert wiggles.point_data["dmp_violation"][wiggles.point_data["u"].argmax()] > 0
