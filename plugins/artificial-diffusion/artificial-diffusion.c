/* Isotropic linear artificial diffusion. The equations are those of the survey by Barrenechea, John
 * and Knobloch. */
#include <afcbench/plugin.h>

enum { OPTION_FACTOR };

typedef struct artificial_diffusion {
    double factor;          /* c_0 / tan(delta / 2) */
    double speed;           /* the largest |b| at the nodes */
    afc_vector *convection; /* per node */
} artificial_diffusion;

/* On a mesh that is not strictly acute this is (5.15) for equal cells, with delta = pi / 2. */
static double factor_from_mesh(const afc_mesh_view *mesh) {
    double factor = mesh->cell_types & ~(uint32_t)AFC_SIMPLICES ? HUGE_VAL : 0;
    for (int32_t cell = 0; cell < mesh->n_cells && isfinite(factor); cell++) {
        const afc_simplex simplex = afc_simplex_of(mesh, cell);
        factor = afc_max(factor, afc_monotone_diffusion(&simplex, mesh->dim) /
                                     afc_longest_edge(mesh, cell, -1));
    }
    return isfinite(factor) ? factor : 2.0 / 3;
}

static afc_failure setup(afc_context *context) {
    artificial_diffusion *state = context->state =
        context->host->allocate(context, 1, sizeof *state);
    const double given = context->options[OPTION_FACTOR].real;
    state->factor = given > 0 ? given : factor_from_mesh(context->mesh);
    state->convection = afc_vector_per_node(context);
    return NULL;
}

static afc_failure update(afc_context *context) {
    artificial_diffusion *state = context->state;
    context->host->interpolate(context, state->convection, NULL, NULL);
    state->speed = 0;
    for (int32_t i = 0; i < context->mesh->n_nodes; i++) {
        state->speed = afc_max(state->speed, afc_length(state->convection[i]));
    }
    return NULL;
}

/* (5.13) */
static void assemble(const afc_context *context, const afc_cell *cell, afc_operator_terms *terms) {
    const artificial_diffusion *state = context->state;
    const double total = state->factor * cell->diameter * afc_max(state->speed, cell->speed);
    afc_add_laplacian(cell, afc_max(total - cell->diffusion, 0), terms->matrix);
}

static const afc_operator_ops ops = {
    .size = sizeof ops,
    .flags = AFC_LUMPS_REACTION | AFC_LUMPS_MASS,
    .lifecycle = {.setup = setup, .update = update},
    .assemble = assemble,
};

static const afc_option options[] = {
    [OPTION_FACTOR] = {"factor", AFC_OPTION_REAL, "0",
                       "c_0 / tan(delta / 2) of (5.13); 0 takes it from the mesh", .minimum = 0,
                       .maximum = 1e6},
    {0},
};

enum { ACUTE = AFC_IF_STRICTLY_ACUTE | AFC_IF_SCALAR_DIFFUSION };

static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, ACUTE},
    {AFC_PROPERTY_BOUNDS, ACUTE},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

/* A factor that the user gives may be too small for the mesh. */
static const afc_claim claims_of_given_factor[] = {
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim *claims_for(const afc_option_value *values) {
    return values[OPTION_FACTOR].real == 0 ? claims : claims_of_given_factor;
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "artificial-diffusion",
    .summary = "isotropic linear artificial diffusion",
    .reference = "Barrenechea, John and Knobloch, arXiv:2204.07480, (5.11)-(5.13)",
    .options = options,
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .cell_operator = &ops,
    .claims_for = claims_for,
};
