/* Another control. It adds g - c u, or g alone, to Q. That breaks (A2) and keeps the DMP, and with
 * g alone a solution may exceed g / c. */
#include "limiter.h"

static sums gather(const afc_context *context, const double *u, int32_t i) {
    sums s = sound_gather(context, u, i);
    const double reaction = context->options[0].choice ? 0 : context->a->row_sum[i] * u[i];
    const double surplus = context->load[i] - reaction;
    s.q[surplus < 0] += fabs(surplus);
    return s;
}

const limiter_steps steps = {.gather = gather};

static const afc_edge_diffusion_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = limiter_setup, .update = limiter_update},
    .nodes = limiter_nodes,
    .edges = limiter_edges,
};

static const afc_option options[] = {
    {"adds", AFC_OPTION_CHOICE, "surplus", "g - c u or g", .choices = "surplus|source"}, {0}};
static const afc_claim claims[] = {{AFC_PROPERTY_DMP, AFC_ALWAYS}, {0}};

const afc_plugin afcbench_plugin = {AFC_PLUGIN_HEAD, .name = "sound-source", .options = options,
                                    .claims = claims, .edge_diffusion = &ops};
