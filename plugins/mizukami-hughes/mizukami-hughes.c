/* The nonlinear Petrov-Galerkin method of Mizukami and Hughes. The equations are those of the
 * survey by Barrenechea, John and Knobloch. Here w_k = 1/3 + C_k is node k's share of the residual
 * b . grad u + c u - g on a triangle. docs/survey.md says which choices are ours. */
#include <afcbench/plugin.h>

enum { OPTION_DIRICHLET };
enum { DIRICHLET_DROP, DIRICHLET_KEEP };

/* A triangle in which b points into an edge zone, so that the shares depend on u. */
typedef struct edge_zone {
    double flow[2];  /* |K| b . grad phi of the two nodes after the upwind one; 0 in other cells */
    double reaction; /* integrals over the cell */
    double source;
    int32_t upwind; /* the place of the node that the survey calls x_1 */
} edge_zone;

static afc_failure setup(afc_context *context) {
    context->state =
        context->host->allocate(context, (size_t)context->mesh->n_cells, sizeof(edge_zone));
    return NULL;
}

/* Fills |K| b . grad phi_k, and counts those that are positive. The border of two zones belongs to
 * the vertex zone, so round-off must not decide a sign. */
static int32_t find_flow(const afc_cell *cell, double flow[3]) {
    int32_t n_downwind = 0;
    for (int32_t k = 0; k < 3; k++) {
        const afc_vector gradient = cell->points[0].gradient[k];
        const double slope = afc_dot(cell->convection, gradient);
        const double round_off = AFC_ENTRY_TOLERANCE * cell->speed * afc_length(gradient);
        flow[k] = fabs(slope) > round_off ? cell->measure * slope : 0;
        n_downwind += flow[k] > 0;
    }
    return n_downwind;
}

static void share_source(const afc_cell *cell, int32_t k, double w, afc_operator_terms *terms) {
    terms->matrix[k][k] += w * cell->measure * cell->reaction;
    terms->load[k] += w * cell->measure * cell->source;
}

/* (6.4): the one downwind node takes everything. Its reaction acts on the mean of u as far as that
 * leaves no positive entry, and is lumped beyond. */
static void assemble_vertex_zone(const afc_cell *cell, const double flow[3],
                                 afc_operator_terms *terms) {
    const int32_t k = flow[0] > 0 ? 0 : flow[1] > 0 ? 1 : 2;
    for (int32_t step = 1; step < 3; step++) {
        const int32_t l = (k + step) % 3;
        terms->matrix[k][l] = afc_min(flow[l] + cell->measure * cell->reaction / 3, 0);
        terms->matrix[k][k] -= terms->matrix[k][l];
    }
    share_source(cell, k, 1, terms);
}

/* The reaction and the source are halved as in (6.9); `cells` adds the departure from that. */
static edge_zone assemble_edge_zone(const afc_cell *cell, const double flow[3],
                                    afc_operator_terms *terms) {
    edge_zone zone = {
        .reaction = cell->measure * cell->reaction,
        .source = cell->measure * cell->source,
        .upwind = flow[0] <= 0   ? 0
                  : flow[1] <= 0 ? 1
                                 : 2,
    };
    for (int32_t m = 0; m < 2; m++) {
        const int32_t k = (zone.upwind + 1 + m) % 3;
        zone.flow[m] = flow[k];
        terms->likeness[k][k] = flow[k];
        terms->likeness[k][zone.upwind] = -flow[k];
        share_source(cell, k, 0.5, terms);
    }
    return zone;
}

/* (6.8), which is for boundary layers. Without diffusion it could leave a node no equation. */
static bool is_dropped(const afc_context *context, const afc_cell *cell) {
    const uint8_t *fixed = context->is_dirichlet;
    return context->options[OPTION_DIRICHLET].choice == DIRICHLET_DROP && cell->diffusion > 0 &&
           (fixed[cell->nodes[0]] || fixed[cell->nodes[1]] || fixed[cell->nodes[2]]);
}

static void assemble(const afc_context *context, const afc_cell *cell, afc_operator_terms *terms) {
    edge_zone *zone = (edge_zone *)context->state + cell->index;
    *zone = (edge_zone){0};
    double flow[3];
    const int32_t n_downwind = find_flow(cell, flow);
    if (n_downwind == 0) {
        for (int32_t k = 0; k < 3; k++) {
            share_source(cell, k, 1.0 / 3, terms);
        }
    } else if (n_downwind == 1) {
        assemble_vertex_zone(cell, flow, terms);
    } else if (!is_dropped(context, cell)) {
        *zone = assemble_edge_zone(cell, flow, terms);
    }
}

/* The convective residual is the sum of the parts flow_k (u_k - u_1). Parts of opposite signs are
 * (6.5) and (6.6): the larger takes all. Parts of one sign are (6.7), where each keeps its own.
 * The shares jump where the sum changes sign, so for c u - g they fade into (6.9) there. The
 * reaction acts on the mean of u as far as that cannot turn the sign of a node's share. */
static void distribute(const edge_zone *zone, double u_upwind, const double u[2], double n[2]) {
    const double part[2] = {zone->flow[0] * (u[0] - u_upwind), zone->flow[1] * (u[1] - u_upwind)};
    const double total = part[0] + part[1];
    const double rest[2] = {zone->reaction * u[0] - zone->source,
                            zone->reaction * u[1] - zone->source};
    const double fade = afc_limited_ratio(2 * fabs(total), afc_max(fabs(rest[0]), fabs(rest[1])));
    for (int32_t m = 0; m < 2; m++) {
        const double convective = afc_max(afc_min(total, 0), afc_min(part[m], afc_max(total, 0)));
        const double w = total != 0 ? convective / total : 0.5;
        const double to_mean = zone->reaction * ((u_upwind - u[m]) + (u[1 - m] - u[m])) / 3;
        n[m] = convective + w * afc_max(-fabs(total), afc_min(to_mean, fabs(total))) +
               fade * (w - 0.5) * rest[m];
    }
}

static void cells(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *n) {
    for (int32_t cell = begin; cell < end; cell++) {
        const edge_zone *zone = (const edge_zone *)context->state + cell;
        const int32_t *nodes = afc_nodes_of(context->mesh, cell);
        const int32_t second = (zone->upwind + 1) % 3, third = (zone->upwind + 2) % 3;
        double shares[2] = {0, 0};
        if (zone->flow[0] > 0) {
            const double downwind[2] = {u[nodes[second]], u[nodes[third]]};
            distribute(zone, u[nodes[zone->upwind]], downwind, shares);
        }
        n[3 * cell + zone->upwind] = 0;
        n[3 * cell + second] = shares[0];
        n[3 * cell + third] = shares[1];
    }
}

static const afc_operator_ops ops = {
    .size = sizeof ops,
    .flags = AFC_REPLACES_CONVECTION | AFC_REPLACES_REACTION | AFC_REPLACES_SOURCE,
    .lifecycle = {.setup = setup},
    .assemble = assemble,
    .cells = cells,
};

static const afc_option options[] = {
    [OPTION_DIRICHLET] = {"dirichlet", AFC_OPTION_CHOICE, "drop",
                          "edge-zone cells with a Dirichlet node: left out by (6.8), or kept",
                          .choices = "drop|keep"},
    {0},
};

enum { COEFFICIENTS = AFC_IF_NO_REACTION | AFC_IF_SCALAR_DIFFUSION };

static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, COEFFICIENTS | AFC_IF_XU_ZIKATANOV | AFC_IF_CONSTANT_DIFFUSION},
    {AFC_PROPERTY_DMP, COEFFICIENTS | AFC_IF_WEAKLY_ACUTE},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "mizukami-hughes",
    .summary = "the nonlinear Petrov-Galerkin method of Mizukami and Hughes",
    .reference = "Barrenechea, John and Knobloch, arXiv:2204.07480, (6.1)-(6.9)",
    .options = options,
    .claims = claims,
    .cells = AFC_TRIANGLE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .cell_operator = &ops,
};
