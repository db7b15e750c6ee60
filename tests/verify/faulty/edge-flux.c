/* The low-order scheme as an edge flux, with the mistake that the option `fault` chooses. */
#include "limiter.h"

enum { LEAKING, JUMPING };

static void edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *f) {
    for (int32_t e = begin; e < end; e++) {
        const double u_i = u[context->graph->edge_i[e]], u_j = u[context->graph->edge_j[e]];
        const double share = context->options[0].choice == LEAKING ? 0.9 : u_i * u_j > 0 ? 2 : 1;
        f[e] = share * context->d[e] * (u_i - u_j);
    }
}

const limiter_steps steps = {0};

static const afc_edge_flux_ops ops = {sizeof ops, .edges = edges};
static const afc_option options[] = {
    {"fault", AFC_OPTION_CHOICE, "leaking", "the mistake", .choices = "leaking|jumping"}, {0}};
static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS}, {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS}, {0}};

const afc_plugin afcbench_plugin = {AFC_PLUGIN_HEAD, .name = "edge-flux", .options = options,
                                    .claims = claims, .edge_flux = &ops};
