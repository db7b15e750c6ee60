/* Sound within some range of what a plugin can read, chosen by the option `fault`. */
#include "limiter.h"

enum {
    NEIGHBOURS,
    INDEX,
    NODES,
    SOLID,
    FACTOR,
    HEXAHEDRA,
    TIME,
    LARGE_U,
    SMALL_ROWS,
    SINK,
    LINES,
    SEAM,
    INTERIOR
};

static int64_t fault_of(const afc_context *context) { return context->options[0].choice; }

/* The weights of a reflection grow with the grading of the mesh. */
static afc_failure setup(afc_context *context) {
    const afc_mesh_view *mesh = context->mesh;
    afc_mesh_view flat = *mesh;
    flat.n_periods = 0;
    context->mesh = fault_of(context) == SEAM ? &flat : mesh;
    limiter_setup(context);
    context->mesh = mesh;
    const bool hexahedra = context->mesh->cell_types == AFC_HEXAHEDRON;
    const double cap = fault_of(context) == FACTOR                   ? 1e4
                       : fault_of(context) == HEXAHEDRA && hexahedra ? 50
                                                                     : HUGE_VAL;
    for (int32_t slot = 0; slot < context->graph->n_slots; slot++) {
        double *weight = state_of(context)->reflections[slot].weight;
        for (int k = 0; k < 3; k++) {
            weight[k] = afc_min(weight[k], cap);
        }
    }
    return NULL;
}

static sums gather(const afc_context *context, const double *u, int32_t i) {
    sums s = {0};
    int32_t room = fault_of(context) == NEIGHBOURS ? 32 : INT32_MAX;
    AFC_FOR_NEIGHBOURS (context->graph, i, slot) {
        if (room-- > 0) {
            add_neighbour(context, u, fault_of(context) == INDEX ? (uint16_t)i : i, slot,
                          state_of(context)->p[slot], state_of(context)->q[slot], &s);
        }
    }
    return s;
}

static bool is_slack(const afc_context *context, const double *u, int32_t e) {
    const int32_t i = context->graph->edge_i[e];
    switch (fault_of(context)) {
    case NODES:
        return i > 10000;
    case SOLID:
        return context->mesh->dim == 3 && e > 300000;
    case TIME:
        return context->time > 1;
    case LARGE_U:
        return fabs(u[i]) > 1e6;
    case SMALL_ROWS:
        return context->d[e] > -1e-20;
    case LINES:
        return context->mesh->dim == 1;
    case INTERIOR:
        return context->is_dirichlet[i] && !context->mesh->on_boundary[i];
    case SINK:
        return context->load[i] < 0;
    default:
        return false;
    }
}

static double diffusion(const afc_context *context, const double *u, int32_t e) {
    return (is_slack(context, u, e) ? 0.99 : 1) * sound_diffusion(context, u, e);
}

const limiter_steps steps = {.gather = gather, .diffusion = diffusion};

static const afc_edge_diffusion_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = setup, .update = limiter_update},
    .nodes = limiter_nodes,
    .edges = limiter_edges,
};

static const afc_option options[] = {
    {"fault", AFC_OPTION_CHOICE, "neighbours", "where it goes wrong",
     .choices = "neighbours|index|nodes|solid|factor|hexahedra|time|large-u|small-rows|sink|lines|"
                "seam|interior"},
    {0},
};

const afc_plugin afcbench_plugin = {AFC_PLUGIN_HEAD,
                                    .name = "ranges",
                                    .options = options,
                                    .claims = all_claims,
                                    .cells = AFC_ALL_CELLS | AFC_LINE,
                                    .edge_diffusion = &ops,
                                    .supports = AFC_SUPPORTS_PERIODIC};
