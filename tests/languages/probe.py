"""a probe

It is the low-order scheme, and asserts what the bridge promises of its arguments.
"""
import numpy as np

from afcbench import Option, limited_ratio, swap

options = {
    "mu": Option(1.0, "a real", minimum=0, maximum=10),
    "power": 2,
    "weights": Option("unit", choices=["unit", "linear"]),
    "smooth": True,
}
cells = ["triangle", "quadrilateral"]
needs = ["mass", "diffusion", "convection", "reaction", "coefficients", "data_bounds"]
flags = ["linear"]
log = open("probe.log", "a")


def claims(options):
    return ["dmp if no_reaction and simplices"] + ([] if options["smooth"] else ["upwind"])


def update(graph):
    print("printed by the probe")
    log.write("written by the probe\n")
    assert graph.options == {"mu": 2.5, "power": 3, "weights": "linear", "smooth": False}
    assert graph.dim == 2 and graph.points.shape == (81, 3) and graph.i.shape == (2, 208)
    assert len(graph.cell_start) == 129 and len(graph.cell_nodes) == 3 * 128
    assert graph.is_dirichlet.sum() == graph.on_boundary.sum() == 32
    assert np.isclose(graph.matrix("mass").row_sum.sum(), 1)
    parts = sum(graph.matrix(name).ij for name in ("diffusion", "convection", "reaction"))
    assert np.allclose(parts, graph.a.ij) and (swap(graph.a.ij) == graph.a.ji).all()
    assert (graph.coefficients.convection == [3, 2, 0]).all()  # those of example1
    assert graph.data_bounds[0] <= 0 <= graph.data_bounds[1] and graph.flux is None

    x = graph.a.ij
    for i in range(graph.n_nodes):
        own = x[graph.i == i]
        assert np.isclose(graph.sum(x)[i], own.sum())
        assert (graph.min(x)[i], graph.max(x)[i]) == (own.min(), own.max())
    ratios = limited_ratio(np.array([0, 1, -1, 1e300]), np.array([0, 0, -4, 1e-300]))
    assert ratios.tolist() == [1, 1, 0.25, 1]
    graph.state.b = -np.maximum(np.maximum(graph.a.ij, graph.a.ji), 0)


def strongest(graph):
    return graph.d


def antidiffusion_bound(graph):
    return np.zeros(graph.n_nodes)


def edge_diffusion(graph, u):
    for view in u, graph.i, graph.j, graph.a.ij, graph.a.ji, graph.d, graph.load, graph.points:
        assert not view.flags.writeable and not view.flags.owndata
    assert u.shape == (81,) and (graph.state.b == graph.d).all()
    return graph.state.b[0]
