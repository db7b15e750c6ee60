/* Kuzmin's monolithic convex limiter, as in (9) and (10) of Ahmed and Jha. */
#include <afcbench/plugin.h>

enum { OPTION_DIRICHLET, OPTION_MATRIX };
enum { DIRICHLET_FREE, DIRICHLET_LIMIT };
enum { MATRIX_FULL, MATRIX_CONVECTION };

typedef struct mc {
    const afc_matrix_view *a; /* the matrix of the bar states */
    double *convective_d;     /* per edge; NULL if that matrix is A */
    double *least_room;       /* per node: infinite if the node limits nothing, else 0 */
    double *room;             /* per node: u_i^max - u_i and u_i - u_i^min */
} mc;

static afc_failure setup(afc_context *context) {
    mc *state = context->state = context->host->allocate(context, 1, sizeof *state);
    state->a = context->a;
    if (context->options[OPTION_MATRIX].choice == MATRIX_CONVECTION) {
        state->a = context->host->matrix(context, AFC_MATRIX_CONVECTION);
        state->convective_d = afc_per_edge(context);
    }
    state->least_room = afc_per_node(context, 1);
    if (context->options[OPTION_DIRICHLET].choice == DIRICHLET_FREE) {
        for (int32_t i = 0; i < context->graph->n_nodes; i++) {
            state->least_room[i] = context->is_dirichlet[i] ? HUGE_VAL : 0;
        }
    }
    state->room = afc_per_node(context, 2);
    return NULL;
}

static afc_failure update(afc_context *context) {
    const mc *state = context->state;
    for (int32_t e = 0; state->convective_d && e < context->graph->n_edges; e++) {
        state->convective_d[e] = -afc_max(fabs(state->a->ij[e]), fabs(state->a->ji[e]));
    }
    return NULL;
}

static const double *diffusion(const afc_context *context) {
    const mc *state = context->state;
    return state->convective_d ? state->convective_d : context->d;
}

/* (10) */
AFC_VECTORISED static void nodes(const afc_context *context, const double *u, int32_t begin,
                                 int32_t end) {
    const mc state = *(const mc *)context->state;
    const afc_graph *graph = context->graph;
    for (int32_t first = begin; first < end; first += AFC_LANES) {
        double above[AFC_LANES] = {0}, below[AFC_LANES] = {0};
        AFC_FOR_ROWS (graph, first, row) {
            double difference[AFC_LANES];
            afc_differences(graph, u, first, row, difference);
            AFC_FOR_LANES (lane) {
                above[lane] = afc_max(above[lane], difference[lane]);
                below[lane] = afc_max(below[lane], -difference[lane]);
            }
        }
        AFC_FOR_LANES (lane) {
            const int32_t i = first + lane;
            state.room[2 * i] = above[lane] + state.least_room[i];
            state.room[2 * i + 1] = below[lane] + state.least_room[i];
        }
    }
}

/* (9). With the bar state 2 d_ij ubar_ij = d_ij (u_i + u_j) + a_ij (u_j - u_i) put in, the bound
 * of node i reads alpha_ij <= 1 + a_ij / d_ij + rho_i, where rho_i = 2 room_i / |u_j - u_i|. So
 * (1 - alpha_ij) d_ij = -max(0, a_ij + rho_i d_ij, a_ji + rho_j d_ij), with no division by d_ij. */
AFC_VECTORISED static void edges(const afc_context *context, const double *u, int32_t begin,
                                 int32_t end, double *b) {
    const mc *state = context->state;
    const afc_graph graph = *context->graph;
    const afc_matrix_view a = *state->a;
    const double *d = diffusion(context), *room = state->room;
    for (int32_t first = begin; first < end; first += AFC_RUN_LENGTH) {
        afc_ends ends;
        afc_read_ends(&graph, u, room, first, end, &ends);
#pragma omp simd
        for (int32_t k = 0; k < ends.count; k++) {
            const int32_t e = first + k;
            const double drop = ends.drop[k];
            const double rho_i = afc_limited_ratio(2 * ends.at_i[k], drop);
            const double rho_j = afc_limited_ratio(2 * ends.at_j[k], drop);
            const double needed = afc_max(a.ij[e] + rho_i * d[e], a.ji[e] + rho_j * d[e]);
            b[e] = afc_min(-needed, (drop == 0 ? 1.0 : 0.0) * d[e]); /* alpha = 0 where u_i = u_j */
        }
    }
}

static void strongest(const afc_context *context, double *b) {
    const double *d = diffusion(context);
    for (int32_t e = 0; e < context->graph->n_edges; e++) {
        b[e] = afc_min(d[e], context->d[e]);
    }
}

static const afc_edge_diffusion_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = setup, .update = update},
    .nodes = nodes,
    .edges = edges,
    .strongest = strongest,
};

static const afc_option options[] = {
    [OPTION_DIRICHLET] = {"dirichlet", AFC_OPTION_CHOICE, "free",
                          "whether the bounds at a Dirichlet node limit its edges",
                          .choices = "free|limit"},
    [OPTION_MATRIX] = {"matrix", AFC_OPTION_CHOICE, "full",
                       "the matrix of the bar states: A, or its convective part",
                       .choices = "full|convection"},
    {0},
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim claims_of_convection_matrix[] = {
    {AFC_PROPERTY_DMP, AFC_IF_LUMPED_REACTION | AFC_IF_XU_ZIKATANOV | AFC_IF_SCALAR_DIFFUSION |
                           AFC_IF_CONSTANT_COEFFICIENTS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim *claims_for(const afc_option_value *values) {
    return values[OPTION_MATRIX].choice == MATRIX_FULL ? claims : claims_of_convection_matrix;
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "mc",
    .summary = "Kuzmin's monolithic convex limiter",
    .reference = "Ahmed and Jha, (9) and (10)",
    .options = options,
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .edge_diffusion = &ops,
    .claims_for = claims_for,
};
