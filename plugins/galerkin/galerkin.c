/* No stabilisation: b_ij = 0. */
#include <afcbench/plugin.h>

static void edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *b) {
    (void)context, (void)u;
    for (int32_t e = begin; e < end; e++) {
        b[e] = 0;
    }
}

static const afc_edge_diffusion_ops ops = {.size = sizeof ops, .flags = AFC_LINEAR, .edges = edges};

static const afc_claim claims[] = {
    {AFC_PROPERTY_LINEARITY, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "galerkin",
    .summary = "the Galerkin method, without stabilisation",
    .reference = "Knobloch, Numer. Algorithms (2023), (8)",
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .edge_diffusion = &ops,
};
