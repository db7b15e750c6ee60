/* The monotone local projection method of Barrenechea, Burman and Karakatsani. The equations are
 * those of the survey by Barrenechea, John and Knobloch. */
#include <afcbench/plugin.h>

enum { OPTION_C0, OPTION_GAMMA0, OPTION_P };

/* On a mesh that is not strictly acute. */
static const double default_c0 = 0.3;
/* A node counts as flat if u varies around it by less than this share of its range on omega_F. */
static const double flat_share = 0.1;

typedef struct facet {
    afc_behind behind;
    double tau;
    double gamma; /* times the share of the cell behind in omega_F */
} facet;

typedef struct indicator {
    double xi_to_p;
    double variation; /* the sum of |u_i - u_j|; infinite at a Dirichlet node */
} indicator;

typedef struct lps {
    double c0;
    afc_simplex *simplices;
    facet *facets;          /* like the mesh's cell_nodes */
    afc_vector *gradient;   /* per cell: of u */
    indicator *indicators;  /* per node */
    afc_vector *convection; /* per node */
} lps;

/* With all switches on, a cell has the diffusion c_0 |b| times the sum of h_F over its facets. */
static double c0_from_mesh(const afc_mesh_view *mesh, const lps *state) {
    double c0 = 0;
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        double lengths = 0;
        for (int32_t k = 0; k <= mesh->dim; k++) {
            const bool inner = state->facets[mesh->cell_start[cell] + k].behind.cell >= 0;
            lengths += inner ? afc_longest_edge(mesh, cell, k) : 0;
        }
        const double needed = afc_monotone_diffusion(&state->simplices[cell], mesh->dim);
        c0 = afc_max(c0, lengths > 0 ? needed / lengths : 0);
    }
    return isfinite(c0) ? c0 : default_c0;
}

static afc_failure setup(afc_context *context) {
    const afc_mesh_view *mesh = context->mesh;
    const afc_host *host = context->host;
    lps *state = context->state = host->allocate(context, 1, sizeof *state);
    state->simplices = host->allocate(context, (size_t)mesh->n_cells, sizeof(afc_simplex));
    state->facets = host->allocate(context, (size_t)mesh->cell_start[mesh->n_cells], sizeof(facet));
    state->gradient = host->allocate(context, (size_t)mesh->n_cells, sizeof(afc_vector));
    state->indicators = host->allocate(context, (size_t)mesh->n_nodes, sizeof(indicator));
    state->convection = afc_vector_per_node(context);
    const afc_table *node_cells = host->node_cells(context);
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        state->simplices[cell] = afc_simplex_of(mesh, cell);
        for (int32_t k = 0; k <= mesh->dim; k++) {
            state->facets[mesh->cell_start[cell] + k].behind =
                afc_behind_facet(mesh, node_cells, cell, k);
        }
    }
    const double given = context->options[OPTION_C0].real;
    state->c0 = given > 0 ? given : c0_from_mesh(mesh, state);
    return NULL;
}

static afc_failure update(afc_context *context) {
    context->host->interpolate(context, ((const lps *)context->state)->convection, NULL, NULL);
    return NULL;
}

/* (6.55), with |b|^2 h^2 / eps in gamma, so that both of its branches are diffusions. */
static void assemble(const afc_context *context, const afc_cell *cell, afc_operator_terms *terms) {
    const lps *state = context->state;
    double speed = cell->speed, all_on = 0;
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        speed = afc_max(speed, afc_length(state->convection[cell->nodes[k]]));
    }
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        facet *f = &state->facets[context->mesh->cell_start[cell->index] + k];
        if (f->behind.cell < 0) {
            continue;
        }
        const double b_h = afc_max(speed, afc_length(state->convection[f->behind.node])) *
                           afc_longest_edge(context->mesh, cell->index, k);
        const double behind = state->simplices[f->behind.cell].measure;
        f->tau = state->c0 * b_h;
        f->gamma = context->options[OPTION_GAMMA0].real * b_h *
                   afc_limited_ratio(b_h, cell->diffusion) * behind / (cell->measure + behind);
        all_on += afc_max(f->tau, f->gamma);
    }
    afc_add_laplacian(cell, all_on, terms->likeness);
    /* A cell without neighbours has no facet to carry the diffusion that the DMP needs. */
    const double needed =
        all_on > 0 ? 0 : afc_monotone_diffusion(&state->simplices[cell->index], context->mesh->dim);
    if (needed > 0 && isfinite(needed) && context->options[OPTION_C0].real == 0) {
        afc_add_laplacian(cell, needed * speed, terms->matrix);
    }
}

/* (6.52) */
static void nodes(const afc_context *context, const double *u, int32_t begin, int32_t end) {
    const lps *state = context->state;
    const afc_graph *graph = context->graph;
    for (int32_t i = begin; i < end; i++) {
        double sum = 0, variation = 0;
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            sum += u[i] - u[graph->neighbour[slot]];
            variation += fabs(u[i] - u[graph->neighbour[slot]]);
        }
        const double xi = afc_limited_ratio(fabs(sum), variation);
        state->indicators[i] =
            context->is_dirichlet[i]
                ? (indicator){0, HUGE_VAL}
                : (indicator){pow(xi, context->options[OPTION_P].real), variation};
    }
}

static void prepare(const afc_context *context, const double *u, int32_t begin, int32_t end) {
    const lps *state = context->state;
    for (int32_t cell = begin; cell < end; cell++) {
        const int32_t *at = afc_nodes_of(context->mesh, cell);
        afc_vector gradient = {0, 0, 0};
        for (int32_t k = 1; k <= context->mesh->dim; k++) {
            gradient = afc_add(gradient,
                               afc_scale(u[at[k]] - u[at[0]], state->simplices[cell].gradient[k]));
        }
        state->gradient[cell] = gradient;
    }
}

/* The extremes over some nodes. */
typedef struct extremes {
    double xi_to_p, variation, low, high;
} extremes;

static inline extremes with_node(extremes e, const indicator *at, double u) {
    return (extremes){afc_max(e.xi_to_p, at->xi_to_p), afc_min(e.variation, at->variation),
                      afc_min(e.low, u), afc_max(e.high, u)};
}

/* alpha_F from the nodes of omega_F. xi has no limit as u becomes flat around a node, but the
 * second term then tends to 1, and so keeps the switch continuous. */
static inline double facet_switch(extremes e) {
    return afc_max(e.xi_to_p, 1 - afc_limited_ratio(e.variation, flat_share * (e.high - e.low)));
}

/* (6.56). On a cell, grad u - G_F grad u is the jump of the gradient times the other's share. */
static void cells(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *n) {
    const lps *state = context->state;
    const afc_mesh_view *mesh = context->mesh;
    for (int32_t cell = begin; cell < end; cell++) {
        const int32_t first = mesh->cell_start[cell], *at = mesh->cell_nodes + first;
        extremes own = {0, HUGE_VAL, HUGE_VAL, -HUGE_VAL};
        for (int32_t k = 0; k <= mesh->dim; k++) {
            own = with_node(own, &state->indicators[at[k]], u[at[k]]);
        }
        const afc_vector gradient = state->gradient[cell];
        afc_vector flux = {0, 0, 0};
        for (const facet *f = state->facets + first; f <= state->facets + first + mesh->dim; f++) {
            const int32_t far = f->behind.node;
            if (far >= 0) {
                const double alpha = facet_switch(with_node(own, &state->indicators[far], u[far]));
                const afc_vector jump = afc_sub(gradient, state->gradient[f->behind.cell]);
                flux = afc_add(flux, afc_add(afc_scale(f->tau * alpha, gradient),
                                             afc_scale(f->gamma * (1 - alpha), jump)));
            }
        }
        const afc_simplex *simplex = &state->simplices[cell];
        for (int32_t k = 0; k <= mesh->dim; k++) {
            n[first + k] = simplex->measure * afc_dot(flux, simplex->gradient[k]);
        }
    }
}

static const afc_operator_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = setup, .update = update},
    .assemble = assemble,
    .nodes = nodes,
    .prepare = prepare,
    .cells = cells,
    .reach = 3,
};

static const afc_option options[] = {
    [OPTION_C0] = {"c0", AFC_OPTION_REAL, "0",
                   "the artificial diffusion of (6.55); 0 takes it from the mesh", .minimum = 0,
                   .maximum = 1e6},
    [OPTION_GAMMA0] = {"gamma0", AFC_OPTION_REAL, "0.05", "the local projection term of (6.55)",
                       .minimum = 0, .maximum = 1e6},
    [OPTION_P] = {"p", AFC_OPTION_REAL, "4", "the exponent of the smoothness indicator",
                  .minimum = 1, .maximum = 1000},
    {0},
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_IF_STRICTLY_ACUTE | AFC_IF_LUMPED_REACTION | AFC_IF_SCALAR_DIFFUSION},
    {AFC_PROPERTY_LINEARITY, AFC_IF_SYMMETRIC_PATCHES | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

/* A c0 that the user gives may be too small for the mesh. */
static const afc_claim claims_of_given_c0[] = {
    {AFC_PROPERTY_LINEARITY, AFC_IF_SYMMETRIC_PATCHES | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim *claims_for(const afc_option_value *values) {
    return values[OPTION_C0].real == 0 ? claims : claims_of_given_c0;
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "monotone-lps",
    .summary = "local projection stabilisation that turns into artificial diffusion at extrema",
    .reference = "Barrenechea, John and Knobloch, arXiv:2204.07480, (6.54)-(6.56)",
    .options = options,
    .claims = claims,
    .cells = AFC_SIMPLICES,
    .supports = AFC_SUPPORTS_PERIODIC,
    .cell_operator = &ops,
    .claims_for = claims_for,
};
