#include "run/work/history.h"

#include "fem/piecewise.h"
#include "run/json.h"
#include "run/work/execution.h"

enum {
    SAMPLES_PER_STEP = 16, /* of data that change between the steps of the file */
    MAX_RECORDED = 1000,
};

/* Of a row's entries: a row sum or a load below this is zero. */
static const double row_noise = 1e-11;

void afc_history_add(afc_history *history, const afc_mesh_data *data, double tolerance) {
    if (data->new_mesh) {
        afc_free(history->masses);
        history->masses = afc_piecewise_masses(data);
    }
    afc_history_step step = {data->time, INFINITY, -INFINITY, 0};
    double scale = 0;
    for (int32_t i = 0; i < data->mesh->n_nodes; i++) {
        step.min = fmin(step.min, data->values[i]);
        step.max = fmax(step.max, data->values[i]);
        step.mass += history->masses[i] * data->values[i];
        scale += fabs(history->masses[i] * data->values[i]);
    }
    const bool first = history->steps.count == 0;
    history->min = first ? step.min : fmin(history->min, step.min);
    history->max = first ? step.max : fmax(history->max, step.max);
    history->tolerance = fmax(history->tolerance, tolerance);
    history->mass_scale = fmax(history->mass_scale, scale);
    *AFC_PUSH(history->steps) = step;
}

static void include(afc_history *history, double value) {
    history->sides[0].bound = fmax(history->sides[0].bound, value);
    history->sides[1].bound = fmax(history->sides[1].bound, -value);
}

/* A constant M bounds u as long as c M >= g in every row. */
static void include_rows(afc_history *history, const afc_system *system) {
    const afc_graph *graph = &system->graph;
    double *sizes = afc_node_array(graph);
    for (int32_t e = 0; e < graph->n_edges; e++) {
        sizes[graph->edge_i[e]] += fabs(system->a.ij[e]);
        sizes[graph->edge_j[e]] += fabs(system->a.ji[e]);
    }
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        const double noise = row_noise * sizes[i];
        const double reaction = system->a.row_sum[i];
        for (int k = 0; k < 2 && !system->is_dirichlet[i]; k++) {
            double *bound = &history->sides[k].bound;
            const double load = k == 0 ? system->load[i] : -system->load[i];
            if (load - reaction * *bound > noise * fabs(*bound)) {
                *bound = reaction > noise ? load / reaction : INFINITY;
            }
        }
    }
    afc_free(sizes);
}

static bool include_data(afc_history *history, const afc_solution *solution, double time,
                         afc_error *error) {
    afc_system *system = solution->system;
    double *data = afc_node_array(&system->graph);
    bool changed = false;
    const bool ok = afc_system_update(system, time, solution->u, &changed, error) &&
                    afc_system_impose_dirichlet(system, time, data, error);
    for (int32_t i = 0; ok && i < system->graph.n_nodes; i++) {
        if (system->is_dirichlet[i]) {
            include(history, data[i]);
        }
    }
    include_rows(history, system);
    afc_free(data);
    return ok;
}

/* A problem without initial values takes the file's first step for them. */
static bool begin(afc_history *history, const afc_solution *solution, afc_error *error) {
    const afc_system *system = solution->system;
    const bool given =
        !(afc_problem_field_traits(system->problem, AFC_FIELD_INITIAL) & AFC_FIELD_ABSENT);
    double *initial = afc_node_array(&system->graph);
    const bool ok = !given || afc_system_initial_values(system, initial, error);
    history->sides[0].bound = history->sides[1].bound = -INFINITY;
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        include(history, given ? initial[i] : solution->u[i]);
    }
    history->judged = true;
    history->time = afc_problem_describe(system->problem)->start;
    afc_free(initial);
    return ok;
}

static bool data_change(const afc_problem *problem) {
    uint32_t traits = afc_problem_field_traits(problem, AFC_FIELD_SOURCE) |
                      afc_problem_field_traits(problem, AFC_FIELD_REACTION);
    for (int32_t section = 0; section < afc_problem_boundary_count(problem); section++) {
        traits |= afc_problem_boundary_traits(problem, section);
    }
    return traits & AFC_FIELD_USES_TIME;
}

bool afc_history_judge(afc_history *history, const afc_solution *solution, double time,
                       double tolerance, afc_error *error) {
    if (!history->judged && !begin(history, solution, error)) {
        return false;
    }
    const int n_samples = data_change(solution->system->problem) ? SAMPLES_PER_STEP : 1;
    for (int k = 1; k <= n_samples; k++) {
        const double share = (double)k / n_samples;
        if (!include_data(history, solution, (1 - share) * history->time + share * time, error)) {
            return false;
        }
    }
    history->time = time;
    afc_free(history->violation);
    history->violation = afc_node_array(&solution->system->graph);
    bool violated = false;
    for (int k = 0; k < 2; k++) {
        afc_history_side *side = &history->sides[k];
        side->tested = isfinite(side->bound);
        for (int32_t i = 0; i < solution->system->graph.n_nodes; i++) {
            const double excess = (k == 0 ? solution->u[i] : -solution->u[i]) - side->bound;
            if (excess > tolerance) {
                violated = true;
                history->violation[i] = excess;
                side->time = excess > side->excess ? time : side->time;
                side->excess = fmax(side->excess, excess);
            }
        }
    }
    history->n_violations += violated;
    return true;
}

static void record_bounds(const afc_history *history, json_t *record) {
    const afc_history_side *upper = &history->sides[0];
    const afc_history_side *lower = &history->sides[1];
    const afc_history_side *worst = upper->excess >= lower->excess ? upper : lower;
    char *range = afc_format(
        "u is in [%.6g, %.6g], and the data allow [%.6g, %.6g]; tolerance %.2g", history->min + 0.0,
        history->max + 0.0, 0.0 - lower->bound, upper->bound + 0.0, history->tolerance);
    char *detail =
        history->n_violations == 0
            ? afc_format("in the file's %zu step%s %s", history->steps.count,
                         history->steps.count == 1 ? "" : "s", range)
            : afc_format("u %s its bound by %.3g at t = %.6g, and %d of %zu steps fail; %s",
                         worst == upper ? "rises above" : "falls below", worst->excess, worst->time,
                         history->n_violations, history->steps.count, range);
    afc_record_property(record, "bounds",
                        history->n_violations > 0        ? AFC_FINDING_VIOLATED
                        : upper->tested || lower->tested ? AFC_FINDING_HOLDS
                                                         : AFC_FINDING_UNDECIDED,
                        detail);
    afc_record_property(record, "positivity",
                        lower->bound > 0                      ? AFC_FINDING_UNDECIDED
                        : history->min >= -history->tolerance ? AFC_FINDING_HOLDS
                                                              : AFC_FINDING_VIOLATED,
                        range);
    afc_free(detail);
    afc_free(range);
}

void afc_history_record(const afc_history *history, double end, json_t *record) {
    const afc_history_step *steps = history->steps.items;
    const size_t count = history->steps.count;
    if (count == 1 && !history->judged) {
        return;
    }
    json_t *time = afc_json_object_at(record, "time");
    afc_record_number(time, NULL, "end", end);
    json_object_set_new(time, "steps", json_integer((json_int_t)count));
    double change = 0;
    for (size_t k = 0; k < count; k++) {
        change = fmax(change, fabs(steps[k].mass - steps[0].mass));
        if (count > 1 && (k % (count / MAX_RECORDED + 1) == 0 || k + 1 == count)) {
            json_array_append_new(afc_json_array_at(time, "history"),
                                  json_pack("[ffff]",
                                            isnan(steps[k].time) ? (double)k : steps[k].time,
                                            steps[k].min, steps[k].max, steps[k].mass));
        }
    }
    afc_record_number(record, "quantities", "min_over_time", history->min);
    afc_record_number(record, "quantities", "max_over_time", history->max);
    afc_record_number(record, "quantities", "mass", steps[count - 1].mass);
    if (count > 1) {
        afc_record_number(record, "quantities", "mass_change",
                          change > 0 ? change / history->mass_scale : 0);
    }
    if (history->judged) {
        record_bounds(history, record);
    }
}

void afc_history_free(afc_history *history) {
    afc_free(history->steps.items);
    afc_free(history->masses);
    afc_free(history->violation);
}
