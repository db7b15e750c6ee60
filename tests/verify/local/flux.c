/* The bundled mcl, spoilt as where.h says. */
#include "where.h"

#define afcbench_plugin sound_plugin
#include "../../../plugins/mcl/mcl.c" /* NOLINT(bugprone-suspicious-include) */
#undef afcbench_plugin

enum { LAX, JUMPING, SCALED, UNFIXED, FED, HALF_FIXED };

static afc_failure set_up(afc_context *context) {
    setup(context);
    wrap(context);
    return NULL;
}

static afc_failure bring_up(afc_context *context) {
    note_update(history_of(context), context);
    afc_context inner = unwrapped(context);
    return update(&inner);
}

/* FED: a sink makes more room above than it takes away, and a source below. */
static void spoilt_nodes(const afc_context *context, const double *u, int32_t begin, int32_t end) {
    const afc_context inner = unwrapped(context);
    nodes(&inner, u, begin, end);
    for (int32_t i = begin; fault_of(context) == FED && i < end; i++) {
        const double scale = afc_entry_scale(context->graph, context->a, i);
        if (!context->is_dirichlet[i] && scale > 0 &&
            is_at_node(context, context->options[OPTION_WHERE].choice, i)) {
            ((const mcl *)inner.state)->room[2 * i + (context->load[i] > 0)] +=
                fabs(context->load[i]) / scale;
        }
    }
}

static void spoilt_edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                         double *f) {
    afc_context inner = unwrapped(context);
    /* The fix on the other edges would make up for its lack on a seam alone. */
    const bool spreads =
        fault_of(context) == UNFIXED && context->options[OPTION_WHERE].choice == LAW_SEAM;
    bool everywhere = false;
    for (int32_t e = 0; spreads && !everywhere && e < context->graph->n_edges; e++) {
        everywhere = is_spoilt(context, history_of(context), e);
    }
    for (int32_t e = begin; e < end; e++) {
        const bool is_faulty = everywhere || is_spoilt(context, history_of(context), e);
        const double drop = u[context->graph->edge_i[e]] - u[context->graph->edge_j[e]];
        const bool lacks_fix =
            fault_of(context) == UNFIXED || (fault_of(context) == HALF_FIXED && drop > 0);
        inner.flux = is_faulty && lacks_fix ? NULL : context->flux;
        edges(&inner, u, e, e + 1, f);
        const double low = context->d[e] * drop;
        const double spoilt[] = {[LAX] = f[e] - 0.02 * low,
                                 [JUMPING] = fabs(f[e] - low) < 0.5 * fabs(low) ? low : f[e],
                                 [SCALED] = low + regularised(drop) * (f[e] - low),
                                 [UNFIXED] = f[e],
                                 [FED] = f[e],
                                 [HALF_FIXED] = f[e]};
        f[e] = is_faulty ? spoilt[fault_of(context)] : f[e];
    }
}

static const afc_claim *claims_of_fault(const afc_option_value *values) {
    static const afc_claim of_fault[][2] = {
        [LAX] = {{AFC_PROPERTY_BOUNDS, AFC_ALWAYS}},
        [JUMPING] = {{AFC_PROPERTY_CONTINUITY, AFC_ALWAYS}},
        [SCALED] = {{AFC_PROPERTY_INVARIANCE, AFC_ALWAYS}},
        [UNFIXED] = {{AFC_PROPERTY_ENTROPY, AFC_ALWAYS}},
        [FED] = {{AFC_PROPERTY_BOUNDS, AFC_ALWAYS}},
        [HALF_FIXED] = {{AFC_PROPERTY_ENTROPY, AFC_ALWAYS}},
    };
    return of_fault[values[OPTION_FAULT].choice];
}

static const afc_edge_flux_ops spoilt_ops = {
    sizeof spoilt_ops, AFC_EXPLICIT, {.setup = set_up, .update = bring_up},
    spoilt_nodes,      spoilt_edges, .antidiffusion_bound = antidiffusion_bound};

static const afc_option spoilt_options[] = {
    {"entropy", AFC_OPTION_CHOICE, "yes", "as for mcl", .choices = "yes|no"},
    UNUSED_OPTION("second"),
    {"fault", AFC_OPTION_CHOICE, "lax", "the mistake",
     .choices = "lax|jumping|scaled|unfixed|fed|half-fixed"},
    WHERE_OPTION,
    {0}};

const afc_plugin afcbench_plugin = {AFC_PLUGIN_HEAD,
                                    .name = "flux",
                                    .options = spoilt_options,
                                    .cells = AFC_ALL_CELLS | AFC_LINE,
                                    .claims_for = claims_of_fault,
                                    .supports =
                                        AFC_SUPPORTS_PERIODIC | AFC_SUPPORTS_CONSERVATION_LAWS,
                                    .edge_flux = &spoilt_ops};
