// A steady limiter to start from: MUAS, (31) to (36) of Knobloch (2023). It gives each edge a
// diffusion b_ij <= 0 for the scheme  sum_j a_ij u_j + sum_j b_ij(u) (u_j - u_i) = g_i.
#include <afcbench/plugin.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace {

// One object per mesh. An exception fails the case with its message.
class Limiter {
  public:
    explicit Limiter(afc_context &context)
        : context(context), graph(*context.graph), r_plus(graph.n_nodes), r_minus(graph.n_nodes) {}

    // The first pass. Other threads have other ranges, so it writes for its own nodes only.
    void nodes(const double *u, int32_t begin, int32_t end) {
        for (int32_t i = begin; i < end; i++) {
            double p_plus = 0, p_minus = 0, q_plus = 0, q_minus = 0;
            AFC_FOR_NEIGHBOURS (&graph, i, slot) {
                const double drop = u[i] - u[graph.neighbour[slot]];
                const double a_ij = afc_entry_ij(&graph, context.a, i, slot);
                const double a_ji = afc_entry_ji(&graph, context.a, i, slot);
                const double p_ij = std::max(a_ij, 0.0), s_ij = std::max(std::abs(a_ij), a_ji);
                p_plus += p_ij * std::max(drop, 0.0);
                p_minus += p_ij * std::min(drop, 0.0);
                q_plus += s_ij * std::max(-drop, 0.0);
                q_minus += s_ij * std::min(-drop, 0.0);
            }
            r_plus[i] = context.is_dirichlet[i] ? 1 : afc_limited_ratio(q_plus, p_plus);
            r_minus[i] = context.is_dirichlet[i] ? 1 : afc_limited_ratio(q_minus, p_minus);
        }
    }

    // The second pass.
    void edges(const double *u, int32_t begin, int32_t end, double *b) const {
        const auto beta = [&](int32_t i, int32_t j) {
            return u[i] > u[j] ? 1 - r_plus[i] : u[i] < u[j] ? 1 - r_minus[i] : 0;
        };
        for (int32_t e = begin; e < end; e++) {
            const int32_t i = graph.edge_i[e], j = graph.edge_j[e];
            b[e] = -std::max({beta(i, j) * context.a->ij[e], 0.0, beta(j, i) * context.a->ji[e]});
        }
    }

  private:
    const afc_context &context;
    const afc_graph &graph;
    std::vector<double> r_plus, r_minus;
};

const afc_edge_diffusion_ops ops = afc::edge_diffusion<Limiter>();

// `afcbench --check` fails if one of these is broken.
const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {},
};

} // namespace

const afc_plugin afcbench_plugin = [] {
    afc_plugin plugin = afc::plugin("@NAME@", "a new limiter", claims);
    plugin.edge_diffusion = &ops;
    // Lines and periodic meshes are opt-in; there, take x_j - x_i from afc_edge_vector.
    plugin.cells |= AFC_LINE;
    plugin.supports = AFC_SUPPORTS_PERIODIC;
    return plugin;
}();
