/* An operator to start from: discrete upwinding within each cell. It assembles the cell's Galerkin
 * matrix and adds the least symmetric diffusion that leaves no positive entry off the diagonal. */
#include <afcbench/plugin.h>

/* a(phi_l, phi_k) on the cell, without the reaction. */
static double galerkin_entry(const afc_cell *cell, int32_t k, int32_t l) {
    double entry = 0;
    for (int32_t q = 0; q < cell->n_points; q++) {
        const afc_cell_point *point = &cell->points[q];
        const afc_vector gradient = point->gradient[l];
        const afc_vector flux = {afc_dot(point->diffusion[0], gradient),
                                 afc_dot(point->diffusion[1], gradient),
                                 afc_dot(point->diffusion[2], gradient)};
        entry += point->weight * (afc_dot(flux, point->gradient[k]) +
                                  afc_dot(point->convection, gradient) * point->value[k]);
    }
    return entry;
}

static void assemble(const afc_context *context, const afc_cell *cell, afc_operator_terms *terms) {
    (void)context;
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        for (int32_t l = 0; l < k; l++) {
            const double a_kl = galerkin_entry(cell, k, l), a_lk = galerkin_entry(cell, l, k);
            const double d = -afc_max(afc_max(a_kl, a_lk), 0);
            terms->matrix[k][l] = a_kl + d;
            terms->matrix[l][k] = a_lk + d;
            terms->matrix[k][k] -= a_kl + d;
            terms->matrix[l][l] -= a_lk + d;
        }
    }
}

/* afcbench keeps the Galerkin terms that are not named here. */
static const afc_operator_ops ops = {
    .size = sizeof ops,
    .flags = AFC_REPLACES_DIFFUSION | AFC_REPLACES_CONVECTION | AFC_LUMPS_REACTION | AFC_LUMPS_MASS,
    .assemble = assemble,
};

/* `afcbench --check` fails if one of these is broken. */
static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

/* Lines and periodic meshes are opt-in. */
const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "@NAME@",
    .summary = "a new operator",
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .cell_operator = &ops,
};
