#include "splitting.h"

enum { OPTION_MASS };
enum { MASS_LUMPED, MASS_CONSISTENT };

typedef struct splitting {
    const afc_matrix_view *convection;
    lp_part one_sided; /* (86) */
    lp_part symmetric; /* (87), with the positive entries of the reaction too */
    double *kept;      /* per edge: the diffusion that prelimiting (111) never takes back */
} splitting;

/* (101) */
static afc_matrix_view slope_factors(afc_context *context) {
    const afc_graph *graph = context->graph;
    const double *mass = context->host->matrix(context, AFC_MATRIX_MASS)->row_sum;
    const afc_matrix_view *c[3] = {context->host->matrix(context, AFC_MATRIX_GRADIENT_X)};
    for (int32_t k = 1; k < context->mesh->dim; k++) {
        c[k] = context->host->matrix(context, (afc_matrix_kind)(AFC_MATRIX_GRADIENT_X + k));
    }
    double *ij = afc_per_edge(context), *ji = afc_per_edge(context);
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        AFC_FOR_NEIGHBOURS (graph, i, k) {
            const afc_vector c_ik = {afc_entry_ij(graph, c[0], i, k),
                                     c[1] ? afc_entry_ij(graph, c[1], i, k) : 0,
                                     c[2] ? afc_entry_ij(graph, c[2], i, k) : 0};
            AFC_FOR_NEIGHBOURS (graph, i, slot) {
                const int32_t j = graph->neighbour[slot];
                (j > i ? ij : ji)[graph->edge[slot]] +=
                    2 / mass[i] * fabs(afc_dot(c_ik, afc_edge_vector(context->mesh, i, j)));
            }
        }
    }
    return (afc_matrix_view){.ij = ij, .ji = ji};
}

static lp_part new_part(afc_context *context, afc_matrix_view gamma) {
    return (lp_part){
        .gamma = gamma,
        .weight = afc_per_edge(context),
        .upwind = afc_per_edge(context),
        .counted = afc_per_slot(context),
        .q = afc_per_node(context, 1),
        .pairs = afc_per_node(context, 2),
    };
}

/* Fills the rest of a part from `weight` and `upwind`. `kept` may be NULL. A Dirichlet node counts
 * no flux, so it limits none. */
static void complete_part(const afc_context *context, lp_part *part, const double *kept) {
    const afc_graph *graph = context->graph;
    part->active = false;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        part->q[i] = 0;
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const int32_t e = graph->edge[slot];
            const double upwind = graph->neighbour[slot] > i ? part->upwind[e] : -part->upwind[e];
            part->counted[slot] = upwind >= 0 && !context->is_dirichlet[i] ? part->weight[e] : 0;
            part->q[i] += afc_entry_ij(graph, &part->gamma, i, slot) *
                          (part->weight[e] + (kept ? kept[e] : 0));
            part->active = part->active || part->weight[e] > 0;
        }
    }
}

static afc_failure setup(afc_context *context) {
    splitting *state = context->state = context->host->allocate(context, 1, sizeof *state);
    const afc_matrix_view gamma = slope_factors(context);
    state->convection = context->host->matrix(context, AFC_MATRIX_CONVECTION);
    state->one_sided = new_part(context, gamma);
    state->symmetric = new_part(context, gamma);
    state->kept = afc_per_edge(context);
    return NULL;
}

/* A = -K + L, where -K takes the negative entries of the symmetric rest: physical diffusion then
 * saves artificial diffusion. With a_ij = -k_ij, (37), (40), (41), and (111) with min{0, k_ji}. */
static afc_failure update(afc_context *context) {
    splitting *state = context->state;
    for (int32_t e = 0; e < context->graph->n_edges; e++) {
        const double convection_ij = state->convection->ij[e];
        const double convection_ji = state->convection->ji[e];
        const double rest =
            (context->a->ij[e] - convection_ij + (context->a->ji[e] - convection_ji)) / 2;
        const double larger = afc_max(convection_ij, convection_ji) + afc_min(rest, 0);
        const double smaller = afc_min(convection_ij, convection_ji) + afc_min(rest, 0);
        state->symmetric.weight[e] = afc_max(rest, 0);
        state->kept[e] = afc_max(smaller, 0);
        state->one_sided.weight[e] = afc_max(larger, 0) - state->kept[e];
        state->one_sided.upwind[e] = convection_ij >= convection_ji ? 1 : -1;
    }
    complete_part(context, &state->one_sided, state->kept);
    complete_part(context, &state->symmetric, NULL);
    return NULL;
}

static void nodes(const afc_context *context, const double *u, int32_t begin, int32_t end) {
    const splitting *state = context->state;
    if (state->one_sided.active) {
        lp_nodes(context, &state->one_sided, u, begin, end);
    }
    if (state->symmetric.active) {
        lp_nodes(context, &state->symmetric, u, begin, end);
    }
}

static void edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *b) {
    const splitting *state = context->state;
    for (int32_t e = begin; e < end; e++) {
        b[e] = 0 - state->kept[e];
    }
    if (state->one_sided.active) {
        lp_edges(context, &state->one_sided, u, begin, end, b);
    }
    if (state->symmetric.active) {
        lp_edges(context, &state->symmetric, u, begin, end, b);
    }
}

static void strongest(const afc_context *context, double *b) {
    const splitting *state = context->state;
    for (int32_t e = 0; e < context->graph->n_edges; e++) {
        b[e] = 0 - state->kept[e] - state->one_sided.weight[e] - state->symmetric.weight[e];
    }
}

/* (89) and (90) */
static void antidiffusion_bound(const afc_context *context, double *q) {
    const splitting *state = context->state;
    for (int32_t i = 0; i < context->graph->n_nodes; i++) {
        q[i] = state->one_sided.q[i] + state->symmetric.q[i];
    }
}

const afc_edge_diffusion_ops lp_edge_diffusion = {
    .size = sizeof lp_edge_diffusion,
    .lifecycle = {.setup = setup, .update = update},
    .nodes = nodes,
    .edges = edges,
    .strongest = strongest,
    .antidiffusion_bound = antidiffusion_bound,
};

/* (85). The passes are to give alpha_ij itself, so the weights end as 1. */
static afc_failure setup_mass(afc_context *context) {
    lp_part *part = context->state = context->host->allocate(context, 1, sizeof *part);
    const double *m_ij = context->host->matrix(context, AFC_MATRIX_MASS)->ij;
    *part = new_part(context, slope_factors(context));
    for (int32_t e = 0; e < context->graph->n_edges; e++) {
        part->weight[e] = m_ij[e];
    }
    complete_part(context, part, NULL);
    for (int32_t e = 0; e < context->graph->n_edges; e++) {
        part->weight[e] = 1;
    }
    return NULL;
}

static void mass_nodes(const afc_context *context, const afc_fluxes *fluxes, int32_t begin,
                       int32_t end) {
    lp_nodes(context, context->state, fluxes->predictor, begin, end);
}

static void mass_edges(const afc_context *context, const afc_fluxes *fluxes, int32_t begin,
                       int32_t end, double *alpha) {
    for (int32_t e = begin; e < end; e++) {
        alpha[e] = 1;
    }
    lp_edges(context, context->state, fluxes->predictor, begin, end, alpha);
}

static afc_flux_scheme mass_scheme(const afc_option_value *options) {
    return options[OPTION_MASS].choice == MASS_LUMPED ? AFC_LUMPED_MASS : AFC_LIMITED_MASS;
}

const afc_flux_limiter_ops lp_mass_limiter = {
    .size = sizeof lp_mass_limiter,
    .lifecycle = {.setup = setup_mass},
    .nodes = mass_nodes,
    .edges = mass_edges,
    .scheme = mass_scheme,
};

const afc_option lp_options[] = {
    [OPTION_MASS] = {"mass", AFC_OPTION_CHOICE, "lumped",
                     "in time; the consistent mass is more accurate, but does not keep the bounds",
                     .choices = "lumped|consistent"},
    {0},
};

/* (88) bounds du/dt and not u: at a minimum of u, the mass flux passes on a neighbour's fall.
 * The estimates (99) and (100) need u_i^max - u_i = u_i - u_i^min, and so a symmetric patch.
 * Prelimiting keeps diffusion wherever a_ij and a_ji are both positive, even for a linear u. */
static const afc_claim claims_of_lumped_mass[] = {
    {AFC_PROPERTY_BOUNDS, AFC_ALWAYS},
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_LINEARITY,
     AFC_IF_SYMMETRIC_PATCHES | AFC_IF_CONSTANT_CONVECTION | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim claims_of_limited_mass[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_LINEARITY,
     AFC_IF_SYMMETRIC_PATCHES | AFC_IF_CONSTANT_CONVECTION | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

const afc_claim *lp_claims_for(const afc_option_value *options) {
    return options[OPTION_MASS].choice == MASS_LUMPED ? claims_of_lumped_mass
                                                      : claims_of_limited_mass;
}
