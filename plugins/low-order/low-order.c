/* Discrete upwinding: b_ij = d_ij. For a conservation law that is graph viscosity. */
#include <afcbench/plugin.h>

static void edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *b) {
    (void)u;
    for (int32_t e = begin; e < end; e++) {
        b[e] = context->d[e];
    }
}

static const afc_edge_diffusion_ops ops = {.size = sizeof ops, .flags = AFC_LINEAR, .edges = edges};

static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},        {AFC_PROPERTY_BOUNDS, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS}, {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_ENTROPY, AFC_ALWAYS},    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "low-order",
    .summary = "discrete upwinding: all of the artificial diffusion D",
    .reference = "Knobloch, Numer. Algorithms (2023), section 4.1",
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC | AFC_SUPPORTS_CONSERVATION_LAWS,
    .edge_diffusion = &ops,
};
