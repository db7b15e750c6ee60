/* Zalesak's limiter with one mistake, chosen by the option `fault`. It claims what the sound one
 * has. */
#include <afcbench/plugin.h>

enum {
    NONE,
    UNLIMITED,
    SWAPPED,     /* R^+ and R^- */
    NO_LOWER,    /* R^- = 1 */
    SLACK,       /* Q is a millionth too large */
    NO_STEP,     /* Q lacks 1 / dt */
    UNCAPPED,    /* R = Q / P */
    QUOTIENT,    /* alpha = limited flux / flux */
    CLIPPING,    /* repairs the predictor in place */
    SWITCH,      /* drops a flux that it would have to halve */
    REGULARISED, /* P + 1e-14 */
    TIMID,       /* alpha <= 0.8 */
    LAGGING,     /* alpha <= 1 - dt */
    REMEMBERING, /* R only ever falls */
    OVERRUNNING, /* one edge too many */
    LATE,        /* Q is too large once t > 1 */
    FAR_NODES,   /* and beyond node 100,000 */
    TINY_STEP,   /* and for dt < 1e-7 */
    CROWDED,     /* P has room for 32 neighbours */
    PREVIOUS,    /* Q is measured from the previous solution */
};

enum { OPTION_FAULT, OPTION_SCHEME };

static afc_failure setup(afc_context *context) {
    double *r = context->state = afc_per_node(context, 2);
    for (int32_t k = 0; k < 2 * context->graph->n_nodes; k++) {
        r[k] = 1;
    }
    return NULL;
}

static double ratio(int64_t fault, double q, double p, double before) {
    switch (fault) {
    case SLACK:
        return afc_limited_ratio(1.000001 * q, p);
    case UNCAPPED:
        return p != 0 ? q / p : 1;
    case REGULARISED:
        return afc_min(fabs(q) / (fabs(p) + 1e-14), 1);
    case REMEMBERING:
        return afc_min(afc_limited_ratio(q, p), before);
    default:
        return afc_limited_ratio(q, p);
    }
}

static bool is_slack(int64_t fault, const afc_context *context, const afc_fluxes *fluxes,
                     int32_t i) {
    return (fault == LATE && context->time > 1) || (fault == FAR_NODES && i > 100000) ||
           (fault == TINY_STEP && fluxes->dt < 1e-7);
}

static void nodes(const afc_context *context, const afc_fluxes *fluxes, int32_t begin,
                  int32_t end) {
    const afc_graph *graph = context->graph;
    const int64_t fault = context->options[OPTION_FAULT].choice;
    const double *u = fluxes->predictor;
    for (int32_t i = begin; i < end; i++) {
        if (context->is_dirichlet[i]) {
            continue;
        }
        if (fault == CLIPPING && u[i] < 0) {
            ((double *)u)[i] = 0;
        }
        double p_plus = 0, p_minus = 0, above = 0, below = 0;
        const double u_i = fault == PREVIOUS ? fluxes->previous[i] : u[i];
        int32_t room = fault == CROWDED ? 32 : INT32_MAX;
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            if (room-- == 0) {
                break;
            }
            p_plus += afc_max(afc_flux_into(graph, fluxes->f, i, slot), 0);
            p_minus += afc_min(afc_flux_into(graph, fluxes->f, i, slot), 0);
            above = afc_max(above, u[graph->neighbour[slot]] - u_i);
            below = afc_min(below, u[graph->neighbour[slot]] - u_i);
        }
        const double q = (is_slack(fault, context, fluxes, i) ? 1.01 : 1) * fluxes->mass[i] /
                         (fault == NO_STEP ? 1 : fluxes->dt);
        double *r = (double *)context->state + 2 * i;
        const double r_plus = ratio(fault, q * above, p_plus, r[0]);
        const double r_minus = fault == NO_LOWER ? 1 : ratio(fault, q * below, p_minus, r[1]);
        r[0] = fault == SWAPPED ? r_minus : r_plus;
        r[1] = fault == SWAPPED ? r_plus : r_minus;
    }
}

static double spoil(int64_t fault, double alpha, double f, double dt) {
    switch (fault) {
    case UNLIMITED:
        return 1;
    case QUOTIENT:
        return alpha * f / f;
    case SWITCH:
        return alpha < 0.5 ? 0 : alpha;
    case TIMID:
        return afc_min(alpha, 0.8);
    case LAGGING:
        return alpha * afc_max(1 - dt, 0);
    default:
        return alpha;
    }
}

static void edges(const afc_context *context, const afc_fluxes *fluxes, int32_t begin, int32_t end,
                  double *alpha) {
    const int64_t fault = context->options[OPTION_FAULT].choice;
    for (int32_t e = begin; e < end; e++) {
        const double f = fluxes->f[e];
        const double least = afc_min(afc_by_sign(context->state, context->graph->edge_i[e], f),
                                     afc_by_sign(context->state, context->graph->edge_j[e], -f));
        alpha[e] = spoil(fault, least, f, fluxes->dt);
    }
    if (fault == OVERRUNNING) {
        alpha[end] = 0;
    }
}

static afc_flux_scheme scheme(const afc_option_value *values) {
    return (afc_flux_scheme)values[OPTION_SCHEME].choice;
}

static const afc_flux_limiter_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = setup},
    .nodes = nodes,
    .edges = edges,
    .scheme = scheme,
};

static const afc_option options[] = {
    [OPTION_FAULT] = {"fault", AFC_OPTION_CHOICE, "none", "the mistake",
                      .choices =
                          "none|unlimited|swapped|no-lower|slack|no-step|uncapped|quotient|"
                          "clipping|switch|regularised|timid|lagging|remembering|overrunning|"
                          "late|far-nodes|tiny-step|crowded|previous"},
    [OPTION_SCHEME] = AFC_FCT_SCHEME_OPTION("nonlinear"),
    {0},
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_BOUNDS, AFC_ALWAYS},     {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS}, {AFC_PROPERTY_ORDER, AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD, .name = "faulty", .options = options, .claims = claims, .flux_limiter = &ops,
};
