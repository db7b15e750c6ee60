#include "run/judge/series.h"

#include "run/json.h"
#include "run/judge/order.h"
#include "verify/conditions.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

AFC_PRINTF(2) static void say(afc_series_finding *finding, const char *format, ...) {
    const size_t used = strlen(finding->detail);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->detail + used, sizeof finding->detail - used, format, arguments);
    va_end(arguments);
}

/* Starts a finding, whose detail names the level. */
static afc_series_finding finding_at(const afc_gate *gate, const json_t *run,
                                     afc_series_state state) {
    const char *claim = afc_property_name(gate->claim);
    afc_series_finding finding = {
        .state = state, .claimed = claim && afc_json_lists(json_object_get(run, "claimed"), claim)};
    const char *size = afc_flag_at(run, "adaptive")     ? "dofs"
                       : json_object_get(run, "refine") ? "refine"
                       : json_object_get(run, "ne")     ? "ne"
                                                        : "dofs";
    if (json_object_get(run, size)) {
        say(&finding, "%s = %.0f: ", size, afc_number_at(run, size));
    }
    return finding;
}

static void worsen(afc_series_finding *finding, afc_series_state state) {
    finding->state = state > finding->state ? state : finding->state;
}

/* For a run that is not ok. */
static afc_series_finding examine_unsound(const afc_gate *gate, const json_t *run) {
    afc_series_finding finding = finding_at(gate, run, AFC_SERIES_BROKEN);
    finding.unsound = run;
    if (afc_text_is(run, "status", "skipped")) {
        finding.state = AFC_SERIES_EXCUSED;
    } else if (afc_flag_at(run, "tolerated")) {
        /* An order or a bound that is claimed needs a solution, and a property is left open. */
        finding.state = gate->claim == AFC_PROPERTY_NONE                    ? AFC_SERIES_EXCUSED
                        : gate->kind == AFC_GATE_PROPERTY || gate->implicit ? AFC_SERIES_UNDECIDED
                                                                            : AFC_SERIES_VIOLATED;
    }
    say(&finding, "%s", afc_text_at(run, "failure"));
    return finding;
}

static void compare(afc_series_finding *finding, const afc_condition *condition, double value,
                    double tolerance, const char *format) {
    if (isnan(value)) {
        worsen(finding, AFC_SERIES_BROKEN);
        say(finding, "is missing or not a number");
        return;
    }
    const bool holds = condition->is_upper ? value <= condition->bound + tolerance
                                           : value >= condition->bound - tolerance;
    worsen(finding, holds ? AFC_SERIES_HOLDS : AFC_SERIES_VIOLATED);
    say(finding, format, value);
    say(finding, " (%s %s %g", holds ? "limit" : "not",
        condition->is_upper ? "<=" : ">=", condition->bound);
    if (tolerance > 0) {
        say(finding, " within %g", tolerance);
    }
    if (!holds && fabs(value - condition->bound) < 1e-4 * fabs(condition->bound)) {
        say(finding, ", by %.2g", fabs(value - condition->bound));
    }
    say(finding, ")");
}

/* Bounds must hold at all times, and not only at the end. */
static const char *key_of(const afc_gate *gate, const afc_condition *condition, const json_t *run) {
    const char *over_time = condition->is_upper ? "max_over_time" : "min_over_time";
    return gate->kind == AFC_GATE_BOUNDS && !isnan(afc_shown_value(run, over_time))
               ? over_time
               : condition->key;
}

static afc_series_finding examine_limits(const afc_gate *gate, const json_t *run) {
    afc_series_finding finding = finding_at(gate, run, AFC_SERIES_HOLDS);
    /* Values from a file are known only to the digits that it has. */
    const double noise = gate->kind == AFC_GATE_BOUNDS
                             ? json_number_value(json_object_get(run, "dmp_tolerance"))
                             : 0;
    for (size_t k = 0; k < gate->n_conditions; k++) {
        const char *key = key_of(gate, &gate->conditions[k], run);
        say(&finding, "%s%s ", k > 0 ? ", " : "", key);
        compare(&finding, &gate->conditions[k], afc_shown_value(run, key),
                fmax(gate->absolute_tolerance, noise), "%.6g");
    }
    return finding;
}

static afc_series_finding examine_orders(const afc_gate *gate, const json_t *runs, size_t first,
                                         size_t count) {
    const json_t *finest = json_array_get(runs, first + count - 1);
    afc_series_finding finding = finding_at(gate, finest, AFC_SERIES_HOLDS);
    for (size_t k = 0; k < gate->n_conditions; k++) {
        const afc_condition *condition = &gate->conditions[k];
        say(&finding, "%s%s ", k > 0 ? ", " : "", condition->key);
        if (afc_shown_exact(finest, condition->key)) {
            worsen(&finding, condition->is_upper ? AFC_SERIES_VIOLATED : AFC_SERIES_HOLDS);
            say(&finding, "exact");
        } else {
            double order = afc_fitted_order(runs, first, count, condition->key);
            if (isnan(order) && !json_object_get(finest, "settled_errors")) {
                /* Without errors, there may be orders from differences. */
                order = afc_number_at(json_object_get(finest, "orders"), condition->key);
            }
            say(&finding, count > 2 ? "fitted order " : "order ");
            compare(&finding, condition, isfinite(order) ? order : NAN, 0, "%.3f");
        }
    }
    return finding;
}

static afc_series_state state_of_property(const afc_gate *gate, const json_t *property) {
    if (!property) {
        return AFC_SERIES_ABSENT;
    }
    if (!afc_text_is(property, "finding", "undecided")) {
        return afc_text_is(property, "finding", "holds") ? AFC_SERIES_HOLDS : AFC_SERIES_VIOLATED;
    }
    /* Only a method that limits no flux leaves alpha undecided. */
    return strcmp(gate->check, "alpha") == 0 ? AFC_SERIES_EXCUSED : AFC_SERIES_UNDECIDED;
}

static afc_series_finding examine_property(const afc_gate *gate, const json_t *run) {
    const json_t *property = json_object_get(json_object_get(run, "properties"), gate->check);
    afc_series_finding finding = finding_at(gate, run, state_of_property(gate, property));
    say(&finding, "%s",
        property ? afc_text_at(property, "detail") : "not a property of this kind of problem");
    return finding;
}

/* The worst level decides. A violation that breaks a claim outweighs one that does not. */
static int weight(const afc_series_finding *finding) {
    return 2 * (int)finding->state + (finding->state == AFC_SERIES_VIOLATED && finding->claimed);
}

static afc_series_finding examine_levels(const afc_gate *gate, const json_t *levels) {
    const size_t count = json_array_size(levels);
    const bool orders = gate->kind == AFC_GATE_ORDER;
    afc_gate_levels which = gate->levels;
    if (which == AFC_LEVELS_DEFAULT && orders) {
        which = afc_flag_at(afc_json_last(levels), "adaptive") ? AFC_LEVELS_FIT : AFC_LEVELS_LAST;
    }
    if (which == AFC_LEVELS_FIT) {
        return examine_orders(gate, levels, 0, count);
    }
    const size_t first = which == AFC_LEVELS_LAST ? count - 1 : orders;
    afc_series_finding worst = {.state = AFC_SERIES_EXCUSED};
    for (size_t k = first; k < count; k++) {
        const json_t *run = json_array_get(levels, k);
        const afc_series_finding finding = orders ? examine_orders(gate, levels, k - 1, 2)
                                           : gate->kind == AFC_GATE_PROPERTY
                                               ? examine_property(gate, run)
                                               : examine_limits(gate, run);
        worst = weight(&finding) >= weight(&worst) ? finding : worst;
    }
    if (worst.state == AFC_SERIES_HOLDS && count - first > 1) {
        say(&worst, "; it holds on all %zu levels", count);
    }
    return worst;
}

bool afc_gate_takes_level(const afc_gate *gate, const json_t *run) {
    const double ne = (double)json_integer_value(json_object_get(run, "ne"));
    return ne >= gate->min_ne && (gate->max_ne == 0 || ne <= gate->max_ne) &&
           !(afc_number_at(run, "dofs") < gate->min_dofs);
}

/* A claimed order is judged by the errors of a solve to the default tolerance, if the run's was
 * much looser. Returns a new reference. */
static json_t *level_of(const afc_gate *gate, json_t *run) {
    json_t *settled = json_object_get(run, "settled_errors");
    if (!settled || gate->kind != AFC_GATE_ORDER || gate->claim != AFC_PROPERTY_ORDER) {
        return json_incref(run);
    }
    json_t *level = json_copy(run);
    json_object_set(level, "errors", settled);
    json_object_del(level, "exact");
    return level;
}

afc_series_finding afc_examine_series(const afc_gate *gate, const json_t *runs) {
    afc_series_finding finding = {.state = AFC_SERIES_EXCUSED};
    json_t *levels = json_array();
    AFC_EACH (run, runs) {
        if (!afc_shown_ok(run) && finding.state != AFC_SERIES_BROKEN) {
            finding = examine_unsound(gate, run);
        } else if (afc_gate_takes_level(gate, run)) {
            json_array_append_new(levels, level_of(gate, json_array_get(runs, run_index)));
        }
    }
    const size_t needed = gate->kind == AFC_GATE_ORDER ? 2 : 1;
    if (!finding.unsound && json_array_size(levels) < needed) {
        finding.state = gate->skips_if_short ? AFC_SERIES_EXCUSED : AFC_SERIES_BROKEN;
        say(&finding, "too few levels: the gate needs %zu and has %zu", needed,
            json_array_size(levels));
    } else if (!finding.unsound) {
        finding = examine_levels(gate, levels);
    }
    json_decref(levels);
    return finding;
}

afc_series_finding afc_examine_reference(const afc_gate *gate, const afc_reference_row *row,
                                         const json_t *run) {
    if (!afc_shown_ok(run)) {
        return examine_unsound(gate, run);
    }
    afc_series_finding finding = finding_at(gate, run, AFC_SERIES_HOLDS);
    for (size_t k = 0; k < row->n_values; k++) {
        const afc_reference_value *expected = &row->values[k];
        const double value = afc_shown_value(run, expected->key);
        const double distance = fabs(value - expected->value);
        const bool agrees =
            distance <= gate->tolerance * fabs(expected->value) + gate->absolute_tolerance;
        say(&finding, "%s%s ", k > 0 ? ", " : "", expected->key);
        if (isnan(value)) {
            worsen(&finding, AFC_SERIES_BROKEN);
            say(&finding, "is missing or not a number");
            continue;
        }
        worsen(&finding, agrees ? AFC_SERIES_HOLDS : AFC_SERIES_VIOLATED);
        say(&finding, "%.6g against %.6g", value, expected->value);
        if (expected->value != 0) {
            say(&finding, " (%.2g%%%s)", 100 * distance / fabs(expected->value),
                agrees ? "" : ", too far");
        }
    }
    say(&finding, "; %s", row->source);
    return finding;
}
