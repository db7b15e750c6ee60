/* The edge-averaged finite element method of Xu and Zikatanov. The equations are those of the
 * survey by Barrenechea, John and Knobloch. */
#include <afcbench/plugin.h>

static afc_failure setup(afc_context *context) {
    context->state = afc_vector_per_node(context);
    return NULL;
}

static afc_failure update(afc_context *context) {
    context->host->interpolate(context, context->state, NULL, NULL);
    return NULL;
}

/* eps B(beta / eps) with the Bernoulli function B(t) = t / (e^t - 1), for any eps >= 0. */
static double fitted_diffusion(double eps, double beta) {
    if (fabs(beta) >= 700 * eps) {
        return afc_max(-beta, 0);
    }
    return fabs(beta) < 1e-8 * eps ? eps - beta / 2 : beta / expm1(beta / eps);
}

/* The part of a tensor that is not a multiple of the identity stays a Galerkin term. */
static double anisotropic_entry(const afc_cell *cell, int32_t dim, int32_t k, int32_t l) {
    double entry = 0;
    for (int32_t q = 0; q < cell->n_points; q++) {
        const afc_cell_point *point = &cell->points[q];
        const afc_vector *d = point->diffusion, g = point->gradient[l];
        const double mean =
            d[0].x + ((dim > 1 ? d[1].y - d[0].x : 0) + (dim == 3 ? d[2].z - d[0].x : 0)) / dim;
        const afc_vector flux = {afc_dot(d[0], g), afc_dot(d[1], g), afc_dot(d[2], g)};
        entry += point->weight * afc_dot(afc_sub(flux, afc_scale(mean, g)), point->gradient[k]);
    }
    return entry;
}

/* (5.22), with b at the edge's midpoint. (5.21) discretises div(b u) with no flux through the
 * boundary, so (b, grad phi_k) u_k is added to get b . grad u. In the sum over the cells that term
 * vanishes at inner nodes if div b = 0. With it, a row adds up to sum_l ell_kl (b_K - b_E) . e. */
static void assemble(const afc_context *context, const afc_cell *cell, afc_operator_terms *terms) {
    const afc_vector *b = context->state;
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        double row_sum = 0, off_diagonal = 0;
        for (int32_t step = 1; step < cell->n_nodes; step++) {
            const int32_t l = (k + step) % cell->n_nodes;
            const int32_t i = cell->nodes[k], j = cell->nodes[l];
            const afc_vector edge = afc_edge_vector(context->mesh, i, j);
            const afc_vector b_edge = afc_scale(0.5, afc_add(b[i], b[j]));
            const double ell = afc_cell_laplacian(cell, k, l);
            terms->matrix[k][l] = ell * fitted_diffusion(cell->diffusion, afc_dot(b_edge, edge)) +
                                  anisotropic_entry(cell, context->mesh->dim, k, l);
            off_diagonal += terms->matrix[k][l];
            row_sum += ell * afc_dot(afc_sub(cell->convection, b_edge), edge);
        }
        terms->matrix[k][k] = row_sum - off_diagonal;
    }
}

static const afc_operator_ops ops = {
    .size = sizeof ops,
    .flags = AFC_REPLACES_DIFFUSION | AFC_REPLACES_CONVECTION | AFC_LUMPS_REACTION | AFC_LUMPS_MASS,
    .lifecycle = {.setup = setup, .update = update},
    .assemble = assemble,
};

/* Remark 5.10: the rows add up to zero only for constant convection. */
enum {
    COEFFICIENTS = AFC_IF_CONSTANT_CONVECTION | AFC_IF_SCALAR_DIFFUSION,
    DELAUNAY = COEFFICIENTS | AFC_IF_XU_ZIKATANOV | AFC_IF_CONSTANT_DIFFUSION,
    ACUTE = COEFFICIENTS | AFC_IF_WEAKLY_ACUTE,
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, DELAUNAY},          {AFC_PROPERTY_DMP, ACUTE},
    {AFC_PROPERTY_BOUNDS, DELAUNAY},       {AFC_PROPERTY_BOUNDS, ACUTE},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS}, {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "xu-zikatanov",
    .summary = "the edge-averaged finite element method of Xu and Zikatanov",
    .reference = "Barrenechea, John and Knobloch, arXiv:2204.07480, (5.21)",
    .claims = claims,
    .cells = AFC_SIMPLICES | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .cell_operator = &ops,
};
