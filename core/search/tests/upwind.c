/* A method is of upwind type if, on an edge with a_ij > 0 > a_ji, it takes b_ij from the patch of
 * the upwind node i: Knobloch (2023), section 4.3. */
#include "search/tests/tests.h"

#include "base/memory.h"
#include "fem/rows.h"

#include <string.h>

/* Entries smaller than this, against their row, do not tell which end is upwind. */
static const double least_entry = 1e-6;
static const double tolerance = 1e-11;
enum { MOST_EDGES = 200 };

typedef struct probe {
    afc_trial *trial;
    const double *b; /* at u */
    double *state;
} probe;

static double diffusion_at_state(const probe *p, int32_t e) {
    const afc_scheme *scheme = p->trial->map->scheme;
    afc_scheme_run(scheme, p->state);
    return scheme->b[e];
}

/* Puts the values of v at the neighbours of j that are outside the patch of i. */
static afc_outcome judge_downwind_values(const probe *p, afc_place place, int32_t e) {
    const afc_specimen *specimen = p->trial->specimen;
    const afc_graph *graph = &p->trial->assembly.system->graph;
    memcpy(p->state, specimen->u, (size_t)graph->n_nodes * sizeof *p->state);
    AFC_FOR_NEIGHBOURS (graph, place.neighbour, slot) {
        const int32_t k = graph->neighbour[slot];
        if (k != place.node && afc_graph_find_edge(graph, place.node, k) < 0) {
            p->state[k] = specimen->v[k];
        }
    }
    const double before = p->b[e], after = diffusion_at_state(p, e);
    if (specimen->u[place.node] == specimen->u[place.neighbour] ||
        fabs(after - before) <= tolerance * p->trial->map->weight[e]) {
        return AFC_HOLDS;
    }
    afc_trial_violated(p->trial, place,
                       "i is upwind of j, but changing u beyond j, outside the patch of i, takes "
                       "b_ij from %.4g to %.4g",
                       before + 0.0, after + 0.0);
    afc_witness_add(&p->trial->witness, "before", before);
    afc_witness_add(&p->trial->witness, "after", after);
    return AFC_VIOLATED;
}

/* Without this, b = 0 would count as upwinding. */
static afc_outcome judge_upwind_spike(const probe *p, afc_place place, int32_t e) {
    memset(p->state, 0, (size_t)p->trial->assembly.mesh->n_nodes * sizeof *p->state);
    p->state[place.node] = p->trial->specimen->units.amplitude;
    const double b_ij = diffusion_at_state(p, e);
    if (b_ij < 0) {
        return AFC_HOLDS;
    }
    afc_trial_violated(p->trial, place,
                       "i is upwind of j, but even a spike at i gives no diffusion: b_ij = %g",
                       b_ij + 0.0);
    afc_witness_add(&p->trial->witness, "b_ij", b_ij);
    return AFC_VIOLATED;
}

static afc_outcome judge(afc_trial *trial) {
    const afc_system *system = trial->assembly.system;
    const afc_graph *graph = &system->graph;
    afc_scheme_run(trial->map->scheme, trial->specimen->u);
    double *b = AFC_COPY(double, trial->map->scheme->b, graph->n_edges);
    const probe p = {trial, b, afc_node_array(graph)};
    afc_outcome outcome =
        afc_trial_undecided(trial, "no edge between free nodes has an upwind end");
    /* Each edge costs two passes, so a large mesh is sampled. */
    const int32_t stride = 1 + graph->n_edges / MOST_EDGES;
    for (int32_t e = 0; e < graph->n_edges && outcome != AFC_VIOLATED; e += stride) {
        const int32_t i = graph->edge_i[e], j = graph->edge_j[e];
        const double a_ij = system->a.ij[e], a_ji = system->a.ji[e];
        const double least = least_entry * trial->map->weight[e];
        if (system->is_dirichlet[i] || system->is_dirichlet[j] || afc_max(a_ij, a_ji) <= least ||
            afc_min(a_ij, a_ji) >= -least) {
            continue;
        }
        const afc_place place = a_ij > 0 ? (afc_place){i, j} : (afc_place){j, i};
        outcome = judge_downwind_values(&p, place, e);
        outcome = outcome == AFC_HOLDS ? judge_upwind_spike(&p, place, e) : outcome;
    }
    afc_free(b);
    afc_free(p.state);
    return outcome;
}

static const char *obstacle(const afc_inquiry *inquiry) {
    return afc_scheme_ops_of(inquiry->subject->method) == &afc_edge_diffusion_scheme
               ? NULL
               : "it is defined for edge diffusions only";
}

static void wish(int32_t index, afc_wishes *wishes) {
    wishes->aim.regime = index % 5 == 4 ? AFC_AIM_BALANCE : AFC_AIM_CONVECTION;
    wishes->solved = index % 4 == 0; /* for a somewhat larger mesh */
}

const afc_test afc_test_upwind = {
    .id = "upwind",
    .check = "upwind",
    .statement = "the upwind end's patch decides b_ij",
    .property = AFC_PROPERTY_UPWIND,
    AFC_OF_SCHEME,
    .obstacle = obstacle,
    .n_specimens = 100,
    .n_states = 1,
    .wish = wish,
    .judge = judge,
};
