#include "run/judge/ruling.h"

#include "run/json.h"
#include "run/results/orders.h"
#include "verify/conditions.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

AFC_PRINTF(2) static void say(afc_ruling *ruling, const char *format, ...) {
    const size_t used = strlen(ruling->detail);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(ruling->detail + used, sizeof ruling->detail - used, format, arguments);
    va_end(arguments);
}

/* Starts a ruling, whose detail names the level. */
static afc_ruling ruling_at(const afc_gate *gate, const json_t *run, afc_ruling_kind kind) {
    const char *claim = afc_property_name(gate->claim);
    afc_ruling ruling = {.kind = kind,
                         .claimed = claim && afc_json_lists(json_object_get(run, "claimed"), claim),
                         .run = run};
    const char *size = afc_flag_at(run, "adaptive")     ? "dofs"
                       : json_object_get(run, "refine") ? "refine"
                                                        : "ne";
    if (json_object_get(run, size)) {
        say(&ruling, "%s = %.0f: ", size, afc_number_at(run, size));
    }
    return ruling;
}

static void worsen(afc_ruling *ruling, afc_ruling_kind kind) {
    ruling->kind = kind > ruling->kind ? kind : ruling->kind;
}

/* For a run that is not ok. */
static afc_ruling rule_unsound(const afc_gate *gate, const json_t *run) {
    afc_ruling_kind kind =
        afc_text_is(run, "status", "skipped") ? AFC_RULING_SKIP : AFC_RULING_BROKEN;
    if (afc_flag_at(run, "tolerated")) {
        /* Without a solution, a claim is not met. */
        kind = gate->claim != AFC_PROPERTY_NONE && !gate->implicit ? AFC_RULING_VIOLATED
                                                                   : AFC_RULING_SKIP;
    }
    afc_ruling ruling = ruling_at(gate, run, kind);
    say(&ruling, "%s", afc_text_at(run, "failure"));
    return ruling;
}

static void compare(afc_ruling *ruling, const afc_condition *condition, double value,
                    double tolerance, const char *format) {
    if (isnan(value)) {
        worsen(ruling, AFC_RULING_BROKEN);
        say(ruling, "is missing or not a number");
        return;
    }
    const bool holds = condition->is_upper ? value <= condition->bound + tolerance
                                           : value >= condition->bound - tolerance;
    worsen(ruling, holds ? AFC_RULING_HOLDS : AFC_RULING_VIOLATED);
    say(ruling, format, value);
    say(ruling, " (%s %s %g", holds ? "limit" : "not",
        condition->is_upper ? "<=" : ">=", condition->bound);
    if (tolerance > 0) {
        say(ruling, " within %g", tolerance);
    }
    if (!holds && fabs(value - condition->bound) < 1e-4 * fabs(condition->bound)) {
        say(ruling, ", by %.2g", fabs(value - condition->bound));
    }
    say(ruling, ")");
}

static afc_ruling rule_limits(const afc_gate *gate, const json_t *run) {
    afc_ruling ruling = ruling_at(gate, run, AFC_RULING_HOLDS);
    for (size_t k = 0; k < gate->n_conditions; k++) {
        const afc_condition *condition = &gate->conditions[k];
        say(&ruling, "%s%s ", k > 0 ? ", " : "", condition->key);
        compare(&ruling, condition, afc_shown_value(run, condition->key), gate->absolute_tolerance,
                "%.6g");
    }
    return ruling;
}

static afc_ruling rule_orders(const afc_gate *gate, const json_t *runs, size_t first,
                              size_t count) {
    const json_t *finest = json_array_get(runs, first + count - 1);
    afc_ruling ruling = ruling_at(gate, finest, AFC_RULING_HOLDS);
    for (size_t k = 0; k < gate->n_conditions; k++) {
        const afc_condition *condition = &gate->conditions[k];
        say(&ruling, "%s%s ", k > 0 ? ", " : "", condition->key);
        if (afc_shown_exact(finest, condition->key)) {
            worsen(&ruling, condition->is_upper ? AFC_RULING_VIOLATED : AFC_RULING_HOLDS);
            say(&ruling, "exact");
        } else {
            const double order = afc_order_of(runs, first, count, condition->key);
            say(&ruling, count > 2 ? "fitted order " : "order ");
            compare(&ruling, condition, isfinite(order) ? order : NAN, 0, "%.3f");
        }
    }
    return ruling;
}

static afc_ruling rule_property(const afc_gate *gate, const json_t *run) {
    const json_t *property = json_object_get(json_object_get(run, "properties"), gate->check);
    afc_ruling ruling =
        ruling_at(gate, run,
                  afc_text_is(property, "finding", "holds")      ? AFC_RULING_HOLDS
                  : afc_text_is(property, "finding", "violated") ? AFC_RULING_VIOLATED
                                                                 : AFC_RULING_SKIP);
    say(&ruling, "%s",
        property ? afc_text_at(property, "detail") : "not a property of this kind of problem");
    return ruling;
}

/* A level that could not be decided keeps the series from passing, and a violation that breaks a
 * claim outweighs one that does not. */
static int weight(const afc_ruling *ruling) {
    static const int weights[] = {[AFC_RULING_HOLDS] = 0,
                                  [AFC_RULING_SKIP] = 1,
                                  [AFC_RULING_VIOLATED] = 2,
                                  [AFC_RULING_BROKEN] = 4};
    return weights[ruling->kind] + (ruling->kind == AFC_RULING_VIOLATED && ruling->claimed);
}

static afc_ruling rule_levels(const afc_gate *gate, const json_t *levels) {
    const size_t count = json_array_size(levels);
    const bool orders = gate->kind == AFC_GATE_ORDER;
    afc_gate_levels which = gate->levels;
    if (which == AFC_LEVELS_DEFAULT && orders) {
        which = afc_flag_at(afc_json_last(levels), "adaptive") ? AFC_LEVELS_FIT : AFC_LEVELS_LAST;
    }
    if (which == AFC_LEVELS_FIT) {
        return rule_orders(gate, levels, 0, count);
    }
    const size_t first = which == AFC_LEVELS_LAST ? count - 1 : orders;
    afc_ruling worst = {.kind = AFC_RULING_HOLDS};
    for (size_t k = first; k < count; k++) {
        const json_t *run = json_array_get(levels, k);
        const afc_ruling ruling = orders ? rule_orders(gate, levels, k - 1, 2)
                                  : gate->kind == AFC_GATE_PROPERTY ? rule_property(gate, run)
                                                                    : rule_limits(gate, run);
        worst = weight(&ruling) >= weight(&worst) ? ruling : worst;
    }
    if (worst.kind == AFC_RULING_HOLDS && count - first > 1) {
        say(&worst, "; it holds on all %zu levels", count);
    }
    return worst;
}

bool afc_gate_takes_level(const afc_gate *gate, const json_t *run) {
    const double ne = (double)json_integer_value(json_object_get(run, "ne"));
    return ne >= gate->min_ne && (gate->max_ne == 0 || ne <= gate->max_ne) &&
           !(afc_number_at(run, "dofs") < gate->min_dofs);
}

afc_ruling afc_rule_series(const afc_gate *gate, const json_t *runs) {
    afc_ruling ruling = {.kind = AFC_RULING_SKIP};
    json_t *levels = json_array();
    AFC_EACH (run, runs) {
        if (!afc_shown_ok(run) && ruling.kind != AFC_RULING_BROKEN) {
            ruling = rule_unsound(gate, run);
        } else if (afc_gate_takes_level(gate, run)) {
            json_array_append(levels, json_array_get(runs, run_index));
        }
    }
    const size_t needed = gate->kind == AFC_GATE_ORDER ? 2 : 1;
    if (!ruling.run && json_array_size(levels) < needed) {
        ruling.kind = gate->skips_if_short ? AFC_RULING_SKIP : AFC_RULING_BROKEN;
        say(&ruling, "too few levels: the gate needs %zu and has %zu", needed,
            json_array_size(levels));
    } else if (!ruling.run) {
        ruling = rule_levels(gate, levels);
    }
    json_decref(levels);
    return ruling;
}

afc_ruling afc_rule_reference(const afc_gate *gate, const afc_reference_row *row,
                              const json_t *run) {
    if (!afc_shown_ok(run)) {
        return rule_unsound(gate, run);
    }
    afc_ruling ruling = ruling_at(gate, run, AFC_RULING_HOLDS);
    for (size_t k = 0; k < row->n_values; k++) {
        const afc_reference_value *expected = &row->values[k];
        const double value = afc_shown_value(run, expected->key);
        const double distance = fabs(value - expected->value);
        const bool agrees =
            distance <= gate->tolerance * fabs(expected->value) + gate->absolute_tolerance;
        say(&ruling, "%s%s ", k > 0 ? ", " : "", expected->key);
        if (isnan(value)) {
            worsen(&ruling, AFC_RULING_BROKEN);
            say(&ruling, "is missing or not a number");
            continue;
        }
        worsen(&ruling, agrees ? AFC_RULING_HOLDS : AFC_RULING_VIOLATED);
        say(&ruling, "%.6g against %.6g", value, expected->value);
        if (expected->value != 0) {
            say(&ruling, " (%.2g%%%s)", 100 * distance / fabs(expected->value),
                agrees ? "" : ", too far");
        }
    }
    say(&ruling, "; %s", row->source);
    return ruling;
}
