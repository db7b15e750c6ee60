/* Tabata's upwind method. The equations are those of the survey by Barrenechea, John and Knobloch.
 */
#include <afcbench/plugin.h>

typedef struct tabata {
    const double *mass;     /* per node: |D_i| */
    afc_vector *convection; /* per node */
    double *reaction;       /* per node */
    double *source;         /* per node */
    int32_t *upwind_cell;   /* per node; -1 where -b leaves the domain, or vanishes */
} tabata;

static afc_failure setup(afc_context *context) {
    tabata *state = context->state = context->host->allocate(context, 1, sizeof *state);
    state->convection = afc_vector_per_node(context);
    state->reaction = afc_per_node(context, 1);
    state->source = afc_per_node(context, 1);
    state->upwind_cell =
        context->host->allocate(context, (size_t)context->mesh->n_nodes, sizeof(int32_t));
    state->mass = context->host->matrix(context, AFC_MATRIX_MASS)->row_sum;
    return NULL;
}

/* Whether -b(x_i) enters the corner. Then b . grad u_h = sum_m weight[m] (u_i - u[node[m]]). */
static bool is_upwind(const afc_context *context, const afc_corner *corner, int32_t i,
                      double weight[3]) {
    const afc_vector upstream = afc_scale(-1, ((const tabata *)context->state)->convection[i]);
    return afc_corner_towards(corner, 1, context->mesh->dim, upstream, weight) != NULL;
}

/* If -b runs along a facet, the cells on both sides give the same derivative. */
static afc_failure update(afc_context *context) {
    const tabata *state = context->state;
    const afc_mesh_view *mesh = context->mesh;
    context->host->interpolate(context, state->convection, state->reaction, state->source);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        state->upwind_cell[i] = -1;
    }
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        for (int32_t at = mesh->cell_start[cell]; at < mesh->cell_start[cell + 1]; at++) {
            const int32_t i = mesh->cell_nodes[at];
            if (state->upwind_cell[i] < 0) {
                const afc_corner corner = afc_corner_of(mesh, cell, i);
                double weight[3];
                state->upwind_cell[i] = is_upwind(context, &corner, i, weight) ? cell : -1;
            }
        }
    }
    return NULL;
}

/* |D_i| b(x_i) . grad u_h on the upwind cell of its k-th node. */
static void add_convection(const afc_context *context, const afc_cell *cell, int32_t k,
                           afc_operator_terms *terms) {
    const int32_t i = cell->nodes[k];
    const double mass = ((const tabata *)context->state)->mass[i];
    const afc_corner corner = afc_corner_of(context->mesh, cell->index, i);
    double weight[3] = {0};
    is_upwind(context, &corner, i, weight);
    for (int32_t m = 0; m < context->mesh->dim; m++) {
        for (int32_t l = 0; l < cell->n_nodes; l++) {
            terms->matrix[k][l] -= cell->nodes[l] == corner.node[m] ? mass * weight[m] : 0;
        }
        terms->matrix[k][k] += mass * weight[m];
    }
}

/* (5.17) */
static void assemble(const afc_context *context, const afc_cell *cell, afc_operator_terms *terms) {
    const tabata *state = context->state;
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        const int32_t i = cell->nodes[k];
        if (state->upwind_cell[i] == cell->index) {
            add_convection(context, cell, k, terms);
        }
        double share = 0; /* of D_i */
        for (int32_t q = 0; q < cell->n_points; q++) {
            share += cell->points[q].weight * cell->points[q].value[k];
        }
        terms->matrix[k][k] += share * state->reaction[i];
        terms->load[k] += share * state->source[i];
    }
}

static const afc_operator_ops ops = {
    .size = sizeof ops,
    .flags = AFC_REPLACES_CONVECTION | AFC_REPLACES_SOURCE | AFC_REPLACES_REACTION | AFC_LUMPS_MASS,
    .lifecycle = {.setup = setup, .update = update},
    .assemble = assemble,
};

/* Either leaves the diffusion matrix without a positive entry off its diagonal. */
enum {
    DELAUNAY = AFC_IF_XU_ZIKATANOV | AFC_IF_SCALAR_DIFFUSION | AFC_IF_CONSTANT_DIFFUSION,
    ACUTE = AFC_IF_WEAKLY_ACUTE | AFC_IF_SCALAR_DIFFUSION,
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, DELAUNAY},          {AFC_PROPERTY_DMP, ACUTE},
    {AFC_PROPERTY_BOUNDS, DELAUNAY},       {AFC_PROPERTY_BOUNDS, ACUTE},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS}, {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "tabata",
    .summary = "Tabata's linear upwind method",
    .reference = "Barrenechea, John and Knobloch, arXiv:2204.07480, (5.17)",
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .cell_operator = &ops,
};
