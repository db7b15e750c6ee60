"""the low-order scheme as an edge flux, wherever that runs"""
import numpy as np

supports = ["periodic", "conservation_laws"]


def edge_flux(graph, u):
    assert abs(graph.offsets).max() < 0.2, "an edge crosses the domain"
    if graph.flux is not None:  # of Burgers' equation
        assert np.allclose(graph.flux[:, 0], u**2 / 2)
    return graph.d * (u[graph.i] - u[graph.j])
