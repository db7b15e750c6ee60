/* The edge diffusion of Barrenechea, Burman and Karakatsani, switched by a smoothness indicator.
 * The equations are those of the survey by Barrenechea, John and Knobloch. */
#include <afcbench/plugin.h>

enum { OPTION_P, OPTION_GAMMA0, OPTION_WEIGHTS };
enum { WEIGHTS_UNIT, WEIGHTS_LINEAR };

typedef struct bbk {
    const double *full; /* per edge: b_ij where the indicator is 1 */
    double *beta;       /* per slot; NULL for unit weights */
    double *is_free;    /* per node: 1, or 0 at a Dirichlet node */
    double *xi_to_p;    /* per node */
} bbk;

/* Positive weights with sum_j beta_ij (x_j - x_i) = 0. Each x_i - x_j is a nonnegative combination
 * of the sides of one cell, so each neighbour gets 1 and its share in those combinations. */
static double *linearity_preserving_weights(afc_context *context) {
    const afc_mesh_view *mesh = context->mesh;
    const afc_graph *graph = context->graph;
    const afc_table *node_cells = context->host->node_cells(context);
    afc_corner *corners = afc_corner_buffer(context, node_cells);
    double *beta = afc_per_slot(context);
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        const int32_t count = afc_corners_around(mesh, node_cells, i, corners);
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const afc_vector away = afc_edge_vector(mesh, graph->neighbour[slot], i);
            double share[3];
            const afc_corner *corner = afc_corner_towards(corners, count, mesh->dim, away, share);
            beta[slot] += 1;
            for (int32_t k = 0; corner && k < mesh->dim; k++) {
                beta[afc_slot_of(graph, i, corner->node[k])] += share[k];
            }
        }
    }
    return beta;
}

/* -gamma_0 h_E^(d-1) of (6.53). */
static double *original_diffusion(afc_context *context, double gamma0) {
    const afc_graph *graph = context->graph;
    double *full = afc_per_edge(context);
    for (int32_t e = 0; e < graph->n_edges; e++) {
        const double h =
            afc_length(afc_edge_vector(context->mesh, graph->edge_i[e], graph->edge_j[e]));
        full[e] = -gamma0 * pow(h, context->mesh->dim - 1);
    }
    return full;
}

static afc_failure setup(afc_context *context) {
    bbk *state = context->state = context->host->allocate(context, 1, sizeof *state);
    const double gamma0 = context->options[OPTION_GAMMA0].real;
    state->full = gamma0 > 0 ? original_diffusion(context, gamma0) : context->d;
    if (context->options[OPTION_WEIGHTS].choice == WEIGHTS_LINEAR) {
        state->beta = linearity_preserving_weights(context);
    }
    state->is_free = afc_per_node(context, 1);
    for (int32_t i = 0; i < context->graph->n_nodes; i++) {
        state->is_free[i] = !context->is_dirichlet[i];
    }
    state->xi_to_p = afc_per_node(context, 1);
    return NULL;
}

/* power = base^p in each lane. The whole part of p goes by repeated squaring, which vectorises. */
static inline void raise_lanes(double base[AFC_LANES], double p, double power[AFC_LANES]) {
    const unsigned whole = (unsigned)p;
    for (int lane = 0; lane < AFC_LANES; lane++) {
        power[lane] = 1;
    }
    for (int lane = 0; p > whole && lane < AFC_LANES; lane++) {
        power[lane] = pow(base[lane], p - whole);
    }
    for (unsigned bits = whole; bits > 0; bits /= 2) {
        const double odd = bits % 2;
        AFC_FOR_LANES (lane) {
            power[lane] *= odd * base[lane] + (1 - odd);
            base[lane] *= base[lane];
        }
    }
}

/* (6.52) with the weights beta_ij, and xi = 0 at Dirichlet nodes. */
AFC_VECTORISED static void nodes(const afc_context *context, const double *u, int32_t begin,
                                 int32_t end) {
    static const double unit[AFC_LANES] = {1, 1, 1, 1, 1, 1, 1, 1};
    const bbk *state = context->state;
    const afc_graph *graph = context->graph;
    for (int32_t first = begin; first < end; first += AFC_LANES) {
        double sum[AFC_LANES] = {0}, variation[AFC_LANES] = {0};
        AFC_FOR_ROWS (graph, first, row) {
            double difference[AFC_LANES];
            afc_differences(graph, u, first, row, difference);
            const double *beta = state->beta ? state->beta + row : unit;
            AFC_FOR_LANES (lane) {
                const double term = beta[lane] * difference[lane];
                sum[lane] += term;
                variation[lane] += fabs(term);
            }
        }
        double xi[AFC_LANES];
        const double *is_free = state->is_free + first;
        AFC_FOR_LANES (lane) {
            xi[lane] =
                is_free[lane] * fabs(sum[lane]) / (variation[lane] > 0 ? variation[lane] : 1);
        }
        raise_lanes(xi, context->options[OPTION_P].real, state->xi_to_p + first);
    }
}

/* (6.53), by default with d_ij in place of -gamma_0 h_E^(d-1). */
AFC_VECTORISED static void edges(const afc_context *context, const double *u, int32_t begin,
                                 int32_t end, double *b) {
    (void)u;
    const bbk state = *(const bbk *)context->state;
    const afc_graph graph = *context->graph;
#pragma omp simd
    for (int32_t e = begin; e < end; e++) {
        b[e] =
            state.full[e] * afc_max(state.xi_to_p[graph.edge_i[e]], state.xi_to_p[graph.edge_j[e]]);
    }
}

static void strongest(const afc_context *context, double *b) {
    const bbk *state = context->state;
    for (int32_t e = 0; e < context->graph->n_edges; e++) {
        b[e] = afc_min(state->full[e], context->d[e]);
    }
}

static const afc_edge_diffusion_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = setup},
    .nodes = nodes,
    .edges = edges,
    .strongest = strongest,
};

static const afc_option options[] = {
    [OPTION_P] = {"p", AFC_OPTION_REAL, "10", "the exponent of the smoothness indicator",
                  .minimum = 1, .maximum = 1000},
    [OPTION_GAMMA0] = {"gamma0", AFC_OPTION_REAL, "0",
                       "if positive, the original diffusion gamma0 h^(d-1) in place of |d_ij|",
                       .minimum = 0, .maximum = HUGE_VAL},
    [OPTION_WEIGHTS] = {"weights", AFC_OPTION_CHOICE, "unit",
                        "the indicator's weights: 1, or preserving linear functions on any mesh",
                        .choices = "unit|linear"},
    {0},
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_LINEARITY, AFC_IF_SYMMETRIC_PATCHES | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim claims_of_linear_weights[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_LINEARITY, AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

/* gamma0 is a velocity that the user must fit to the data, so the DMP and invariance fall away. */
static const afc_claim claims_of_gamma0[] = {
    {AFC_PROPERTY_LINEARITY, AFC_IF_SYMMETRIC_PATCHES | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim claims_of_gamma0_and_linear_weights[] = {
    {AFC_PROPERTY_LINEARITY, AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim *claims_for(const afc_option_value *values) {
    const bool linear = values[OPTION_WEIGHTS].choice == WEIGHTS_LINEAR;
    if (values[OPTION_GAMMA0].real > 0) {
        return linear ? claims_of_gamma0_and_linear_weights : claims_of_gamma0;
    }
    return linear ? claims_of_linear_weights : claims;
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "bbk",
    .summary = "smoothness-based edge diffusion of Barrenechea, Burman and Karakatsani",
    .reference = "Barrenechea, John and Knobloch, arXiv:2204.07480, (6.52) and (6.53)",
    .options = options,
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .edge_diffusion = &ops,
    .claims_for = claims_for,
};
