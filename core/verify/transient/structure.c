/* What the plugin header asks of every flux limiter, whatever it claims. */
#include "verify/transient/tests.h"

#include "base/checksum.h"
#include "base/memory.h"
#include "verify/properties/inputs.h"
#include "verify/transient/rig.h"

enum { N_SPECIMENS = 60, THREADED_NODES = 1000, THREADED_ROUNDS = 12 };

static uint64_t checksum_of_fluxes(const afc_rig *rig) {
    const size_t nodal = (size_t)rig->graph->n_padded * sizeof(double);
    uint64_t sum = afc_checksum_add(AFC_CHECKSUM_START, rig->mass, nodal);
    sum = afc_checksum_add(sum, rig->previous, nodal);
    sum = afc_checksum_add(sum, rig->predictor, nodal);
    return afc_checksum_add(sum, rig->f, ((size_t)rig->graph->n_edges + 1) * sizeof(double));
}

static afc_finding expect(const afc_rig *rig, const double *first, const char *cause) {
    for (int32_t e = 0; e < rig->graph->n_edges; e++) {
        const double alpha = rig->limiter->alpha[e];
        if (!(fabs(alpha - first[e]) <= 1e-12)) {
            return afc_trial_violated(rig->trial, afc_rig_place(rig, e),
                                      "alpha_ij changes from %.6g to %.6g %s", first[e], alpha,
                                      cause);
        }
    }
    return AFC_FINDING_HOLDS;
}

/* Leaves the plugin's state as other data make it, and the rig loaded as before. */
static void disturb(afc_rig *rig) {
    const afc_specimen *specimen = rig->trial->specimen;
    const double dt = rig->fluxes.dt;
    rig->fluxes.dt *= 3;
    afc_rig_load(rig, specimen->v, specimen->u);
    afc_rig_run(rig);
    rig->fluxes.dt = dt;
    afc_rig_load(rig, specimen->u, specimen->v);
}

/* Runs the last range of each pass first. Returns whether the edge pass kept to its ranges. */
static bool run_in_pieces(const afc_rig *rig) {
    enum { PIECE = 13 };
    const afc_flux_limiter_ops *ops = &rig->limiter->method->flux_limiter;
    const afc_context *context = afc_instance_context(rig->limiter->instance);
    const afc_graph *graph = rig->graph;
    for (int32_t first = graph->n_padded - AFC_LANES; ops->nodes && first >= 0;
         first -= AFC_LANES) {
        const int32_t end = first + AFC_LANES;
        ops->nodes(context, &rig->fluxes, first, end < graph->n_nodes ? end : graph->n_nodes);
    }
    double *piece = afc_edge_array(graph);
    const int32_t size = graph->n_edges < THREADED_NODES ? PIECE : graph->n_edges / PIECE;
    bool kept = true;
    for (int32_t end = graph->n_edges; end > 0; end -= size) {
        const int32_t begin = end > size ? end - size : 0;
        for (int32_t e = 0; e <= graph->n_edges; e++) {
            piece[e] = NAN;
        }
        ops->edges(context, &rig->fluxes, begin, end, piece);
        for (int32_t e = 0; e <= graph->n_edges; e++) {
            if (begin <= e && e < end) {
                rig->limiter->alpha[e] = piece[e];
            } else {
                kept = kept && isnan(piece[e]);
            }
        }
    }
    afc_free(piece);
    return kept;
}

static afc_finding judge_repetitions(afc_rig *rig, const double *first) {
    disturb(rig);
    afc_rig_run(rig);
    afc_finding finding = expect(rig, first, "when the call is repeated after one with other data");
    if (finding != AFC_FINDING_HOLDS) {
        return finding;
    }
    disturb(rig);
    if (!run_in_pieces(rig)) {
        return afc_trial_violated(rig->trial, (afc_place){-1, -1},
                                  "a pass writes alpha_ij outside its range");
    }
    finding = expect(rig, first, "when the passes are cut into ranges, as for several threads");
    const int rounds = rig->graph->n_nodes >= THREADED_NODES ? THREADED_ROUNDS : 0;
    for (int round = 0; round < rounds && finding == AFC_FINDING_HOLDS; round++) {
        rig->limiter->threads = 2 + round % 3;
        afc_rig_run(rig);
        finding = expect(rig, first, afc_phrase_of("on %d threads", rig->limiter->threads).text);
    }
    return finding;
}

static afc_finding judge_on(afc_rig *rig) {
    const afc_specimen *specimen = rig->trial->specimen;
    const afc_inputs before = afc_inputs_of(rig->limiter->system, specimen->u);
    const uint64_t fluxes_before = checksum_of_fluxes(rig);
    const bool finite = afc_rig_run(rig);
    const afc_inputs after = afc_inputs_of(rig->limiter->system, specimen->u);
    const char *changed = checksum_of_fluxes(rig) != fluxes_before
                              ? "an array of afc_fluxes"
                              : afc_changed_input(&before, &after);
    if (changed) {
        return afc_trial_violated(rig->trial, (afc_place){-1, -1},
                                  "the plugin writes to %s, which is read-only", changed);
    }
    if (!finite) {
        return afc_rig_not_finite(rig);
    }
    double *first = AFC_COPY(double, rig->limiter->alpha, rig->graph->n_edges);
    const afc_finding finding = judge_repetitions(rig, first);
    afc_free(first);
    return finding;
}

static afc_finding judge(afc_trial *trial) { return afc_judge_on_rig(trial, judge_on); }

static void wish(int32_t index, afc_wishes *wishes) {
    if (index == N_SPECIMENS - 1) {
        wishes->extent = AFC_EXTENT_THREADED;
    }
}

const afc_test afc_test_flux_structure = {
    .id = "flux-structure",
    .check = "structure",
    .scope = "flux limiter",
    .statement =
        "the inputs are untouched, and alpha_ij depends on neither earlier calls nor threads",
    .applies = afc_limits_fluxes,
    .n_specimens = N_SPECIMENS,
    .n_states = 2,
    .wish = wish,
    .judge = judge,
};
