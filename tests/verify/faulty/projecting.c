/* Cuts the Galerkin solution off at its bounds, with the mistake that the option `fault` chooses.
 */
#include "limiter.h"

enum { WIDE, FIXED, UNSET };

static afc_failure update(afc_context *context) {
    double *bounds = context->state = context->host->allocate(context, 2, sizeof *bounds);
    context->host->data_bounds(context, &bounds[0], &bounds[1]);
    if (context->options[0].choice == WIDE) {
        bounds[1] += 1e-3 * fabs(bounds[1]);
    } else if (context->options[0].choice == FIXED) {
        bounds[0] = 0;
        bounds[1] = 1;
    }
    return NULL;
}

static void edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *b) {
    (void)context, (void)u;
    for (int32_t e = begin; e < end; e++) {
        b[e] = 0;
    }
}

static void solution(const afc_context *context, const double *u, double *w) {
    const double *bounds = context->state;
    for (int32_t i = context->options[0].choice == UNSET; i < context->graph->n_nodes; i++) {
        w[i] = context->is_dirichlet[i] ? u[i] : afc_max(bounds[0], afc_min(u[i], bounds[1]));
    }
}

const limiter_steps steps = {0};

static const afc_edge_diffusion_ops ops = {
    sizeof ops, AFC_LINEAR, {.update = update}, .edges = edges};
static const afc_option options[] = {
    {"fault", AFC_OPTION_CHOICE, "wide", "the mistake", .choices = "wide|fixed|unset"}, {0}};
static const afc_claim claims[] = {{AFC_PROPERTY_GLOBAL_BOUNDS, AFC_ALWAYS}, {0}};

const afc_plugin afcbench_plugin = {AFC_PLUGIN_HEAD,  .name = "projecting",   .options = options,
                                    .claims = claims, .edge_diffusion = &ops, .solution = solution};
