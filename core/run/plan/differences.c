#include "run/plan/differences.h"

#include "base/memory.h"
#include "run/json.h"
#include "run/pool/worker.h"
#include "run/work/execution.h"

#include <math.h>

enum { BISECTIONS = 60 };

static const double largest_order = 20;

double afc_observed_order(const double h[3], double ratio) {
    if (!(h[0] > h[1] && h[1] > h[2] && ratio > 0 && isfinite(ratio))) {
        return NAN;
    }
    double low = -largest_order;
    double high = largest_order + 1; /* so that no midpoint is 0 */
    for (int k = 0; k < BISECTIONS; k++) {
        const double p = (low + high) / 2;
        const double found = expm1(p * log(h[0] / h[1])) / -expm1(p * log(h[2] / h[1]));
        *(found < ratio ? &low : &high) = p;
    }
    return fabs(low) < largest_order ? low : NAN;
}

/* NULL if the case has failed. */
static json_t *run_of(const afc_case *spec) {
    return json_array_get(json_object_get(spec->outcome, "runs"), 0);
}

/* Those that failed come last. */
static double size_of(const afc_case *spec) {
    return run_of(spec) ? afc_number_at(run_of(spec), "dofs") : INFINITY;
}

static void sort_files(const afc_series *series) {
    afc_case **cases = series->cases;
    for (size_t k = 1; k < series->n_cases; k++) {
        for (size_t at = k; at > 0 && size_of(cases[at]) < size_of(cases[at - 1]); at--) {
            afc_case *smaller = cases[at];
            cases[at] = cases[at - 1];
            cases[at - 1] = smaller;
        }
    }
    const afc_levels *ne = &series->study->ne;
    for (size_t k = 0; ne->count == series->n_cases && k < ne->count && run_of(cases[k]); k++) {
        json_object_set_new(run_of(cases[k]), "ne", json_integer(ne->items[k]));
    }
}

static const char *file_of(const json_t *run) {
    return afc_text_at(json_object_get(run, "solution"), "file");
}

static double end_of(const json_t *run) {
    return json_number_value(json_object_get(json_object_get(run, "time"), "end"));
}

static void add_difference(const afc_case *spec, const json_t *coarse, json_t *fine) {
    if (fabs(end_of(fine) - end_of(coarse)) > 1e-5 * fabs(end_of(fine))) {
        afc_warn("%s and %s end at different times, so they give no order", file_of(coarse),
                 file_of(fine));
        return;
    }
    const afc_case difference = {.kind = AFC_CASE_DIFFERENCE,
                                 .solution = file_of(fine),
                                 .coarser = file_of(coarse),
                                 .field = spec->field,
                                 .timeout = spec->timeout,
                                 .threads = 1};
    json_t *outcome = afc_worker_run(&difference, NULL);
    if (afc_outcome_failed(outcome)) {
        afc_warn("no order from %s: %s", file_of(fine), afc_text_at(outcome, "failure"));
    }
    afc_record_number(fine, "quantities", "l2_difference", afc_number_at(outcome, "l2"));
    afc_record_number(fine, "quantities", "h1_difference", afc_number_at(outcome, "h1"));
    json_decref(outcome);
}

static void add_orders(json_t *const runs[3]) {
    static const char *const keys[][3] = {{"l2", "l2_difference", "l2_order"},
                                          {"h1", "h1_difference", "h1_order"}};
    const double h[3] = {afc_number_at(runs[0], "h"), afc_number_at(runs[1], "h"),
                         afc_number_at(runs[2], "h")};
    for (size_t k = 0; k < AFC_COUNT(keys); k++) {
        const double order = afc_observed_order(h, afc_shown_value(runs[1], keys[k][1]) /
                                                       afc_shown_value(runs[2], keys[k][1]));
        if (isfinite(order)) {
            afc_record_number(runs[2], "orders", keys[k][0], order);
            afc_record_number(runs[2], "quantities", keys[k][2], order);
        }
    }
}

static void relate(const afc_series *series) {
    json_t *runs[3] = {NULL, NULL, NULL};
    for (size_t k = 0; series->n_cases >= 3 && k < series->n_cases; k++) {
        runs[0] = runs[1];
        runs[1] = runs[2];
        runs[2] = run_of(series->cases[k]);
        if (runs[1] && runs[2] && isnan(afc_shown_value(runs[2], "l2"))) {
            add_difference(series->cases[k], runs[1], runs[2]);
            if (runs[0]) {
                add_orders(runs);
            }
        }
    }
}

void afc_plan_relate_levels(const afc_plan *plan) {
    AFC_EACH_SERIES(series, plan) {
        if (series->n_cases > 0 && series->cases[0]->solution) {
            sort_files(series);
        }
        if (series->plugin->is_outside) {
            relate(series);
        }
    }
}
