"""a new limiter

One to start from: MUAS, (31) to (36) of Knobloch (2023). It gives each pair of neighbours a
diffusion b_ij = b_ji <= 0 for the scheme  sum_j a_ij u_j + sum_j b_ij(u) (u_j - u_i) = g_i.

An array such as a_ij or u[j] holds all pairs (i, j) at once, and swap(x_ij) is x_ji.
"""
import numpy as np

from afcbench import Array, Graph, Option, limited_ratio, negative_part, positive_part, swap

# `afcbench --check` fails if one of these is broken. With conditions: "dmp if no_reaction".
claims = ["dmp", "continuity", "invariance"]

# --plugin=@NAME@.py:mu=2 sets it.
options = {"mu": Option(1.0, "the factor of Q", minimum=0)}

# This holds as long as x_j - x_i comes from graph.offsets, and not from graph.points.
supports = ["periodic"]


def edge_diffusion(graph: Graph, u: Array) -> Array:
    i, j, a_ij, a_ji = graph.i, graph.j, graph.a.ij, graph.a.ji
    drop = u[i] - u[j]

    p_ij = positive_part(a_ij)
    s_ij = graph.options["mu"] * np.maximum(abs(a_ij), a_ji)
    p_plus = graph.sum(p_ij * positive_part(drop))
    p_minus = graph.sum(p_ij * negative_part(drop))
    q_plus = graph.sum(s_ij * positive_part(-drop))
    q_minus = graph.sum(s_ij * negative_part(-drop))

    r_plus = np.where(graph.is_dirichlet, 1, limited_ratio(q_plus, p_plus))
    r_minus = np.where(graph.is_dirichlet, 1, limited_ratio(q_minus, p_minus))
    beta_ij = np.where(drop > 0, 1 - r_plus[i], np.where(drop < 0, 1 - r_minus[i], 0))
    return -positive_part(np.maximum(beta_ij * a_ij, swap(beta_ij) * a_ji))
