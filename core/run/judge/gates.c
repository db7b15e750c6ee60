#include "run/judge/gates.h"

#include "base/memory.h"
#include "run/json.h"
#include "run/judge/coverage.h"
#include "run/judge/ruling.h"
#include "verify/conditions.h"

#include <math.h>
#include <string.h>

/* From best to worst. */
typedef enum status { SKIP, PASS, XFAIL, FAIL } status;
static const char *const status_names[] = {"skip", "pass", "xfail", "fail"};

typedef struct bench {
    const afc_plan *plan;
    const afc_gate *gate;
    json_t *checks;
} bench;

/* The property that the gate tests, if any. */
static afc_property property_of(const afc_gate *gate) {
    afc_error ignored;
    return gate->kind == AFC_GATE_PROPERTY ? afc_property_parse(gate->check, &ignored)
                                           : gate->claim;
}

static bool is_required(const afc_gate *gate, const afc_series *series) {
    return series->study->required >> property_of(gate) & 1U;
}

static bool expects_violation(const afc_gate *gate, const afc_series *series) {
    return gate->expects_violation && !is_required(gate, series);
}

/* Before `expect` has its say on a gate that holds. */
static status status_of(const afc_gate *gate, const afc_series *series, const afc_ruling *ruling) {
    if (ruling->kind != AFC_RULING_VIOLATED) {
        return ruling->kind == AFC_RULING_SKIP    ? SKIP
               : ruling->kind == AFC_RULING_HOLDS ? PASS
                                                  : FAIL;
    }
    const bool excusable = gate->expects_violation || gate->claim != AFC_PROPERTY_NONE;
    return excusable && !ruling->claimed && !is_required(gate, series) ? XFAIL : FAIL;
}

/* A gate's verdict may depend on all levels, so its own suite repeats it. */
static json_t *command_of(const bench *in, const afc_series *series) {
    const afc_invocation *invocation = in->plan->invocation;
    static const char *const dropped[] = {"--plugin", "--study",    "--out",
                                          "--junit",  "--format",   "--jobs",
                                          "--resume", "--baseline", "--pdf"};
    json_t *command = json_array();
    for (size_t k = 0; k < invocation->arguments.count; k++) {
        const char *argument = invocation->arguments.items[k];
        bool kept = true;
        for (size_t d = 0; d < AFC_COUNT(dropped); d++) {
            kept = kept && strncmp(argument, dropped[d], strlen(dropped[d])) != 0;
        }
        if (kept) {
            json_array_append_new(command, afc_json_string(argument));
        }
    }
    if (invocation->suite) {
        afc_json_add_flag(command, "study", series->study->name);
    }
    afc_json_add_flag(command, "plugin", series->plugin->choice);
    return command;
}

static json_t *add_check(const bench *in, const afc_series *series, const afc_ruling *ruling) {
    const afc_gate *gate = in->gate;
    const bool unexpected = ruling->kind == AFC_RULING_HOLDS && expects_violation(gate, series);
    json_t *check = json_pack("{ss}", "name", gate->check);
    afc_entrant_sign(series->plugin, check);
    afc_json_put(check, "status",
                 status_names[unexpected ? FAIL : status_of(gate, series, ruling)]);
    afc_json_format(check, "detail", "%s%s", unexpected ? "a violation was expected; " : "",
                    ruling->detail);
    if (strcmp(gate->name, gate->check) == 0) {
        afc_json_put(check, "scope", series->name);
    } else {
        afc_json_format(check, "scope", "%s; %s", gate->name, series->name);
    }
    afc_json_put(check, "series", series->name);
    afc_json_put(check, "gate", gate->name);
    afc_json_put(check, "property", afc_property_name(property_of(gate)));
    if (gate->claim != AFC_PROPERTY_NONE) {
        json_object_set_new(check, "claimed", json_boolean(ruling->claimed));
    }
    json_object_set_new(check, "command", command_of(in, series));
    json_array_append_new(in->checks, check);
    return check;
}

static bool is_gated(const bench *in, const afc_series *series) {
    const afc_suite *suite = &in->plan->suite;
    for (const afc_gate *gate = suite->gates; gate < suite->gates + suite->n_gates; gate++) {
        if (!gate->implicit && gate->kind == AFC_GATE_PROPERTY &&
            strcmp(gate->check, in->gate->check) == 0 &&
            afc_series_is_selected(series, &gate->selector)) {
            return true;
        }
    }
    return false;
}

/* In a suite, an implicit gate speaks only of a broken claim or of a property that is required. */
static bool is_silent(const bench *in, const afc_series *series, const afc_ruling *ruling) {
    if (!in->gate->implicit) {
        return false;
    }
    if (is_gated(in, series)) {
        return true;
    }
    /* A step above the positivity limit must not leave the impression that nothing was wrong. */
    const bool undecided_in_time = in->gate->claim == AFC_PROPERTY_BOUNDS &&
                                   json_object_get(json_array_get(series->runs, 0), "time");
    return !is_required(in->gate, series) &&
           ((ruling->kind == AFC_RULING_SKIP && !undecided_in_time) ||
            ruling->kind == AFC_RULING_BROKEN ||
            (in->plan->suite.path && status_of(in->gate, series, ruling) != FAIL));
}

static void judge_each(const bench *in) {
    AFC_EACH_SERIES(series, in->plan) {
        if (afc_series_is_selected(series, &in->gate->selector)) {
            const afc_ruling ruling = afc_rule_series(in->gate, series->runs);
            if (!is_silent(in, series, &ruling)) {
                add_check(in, series, &ruling);
            }
        }
    }
}

/* With `series = any` the best series decides. In a summary the worst does, and one that could not
 * be judged keeps the others from passing. */
static int rank_of(const afc_gate *gate, status found) {
    static const int any[] = {[SKIP] = 0, [FAIL] = 1, [XFAIL] = 2, [PASS] = 3};
    static const int summary[] = {[PASS] = 0, [SKIP] = 1, [XFAIL] = 2, [FAIL] = 3};
    return gate->any_series ? any[found] : summary[found];
}

/* One check for the series of a plugin, or of all if that is NULL. */
static void judge_together(const bench *in, const afc_entrant *plugin) {
    const afc_series *deciding = NULL;
    afc_ruling decision = {.kind = AFC_RULING_SKIP};
    int highest = -1;
    size_t n_series = 0;
    size_t n_holding = 0;
    AFC_EACH_SERIES(series, in->plan) {
        if ((plugin && series->plugin != plugin) ||
            !afc_series_is_selected(series, &in->gate->selector)) {
            continue;
        }
        const afc_ruling ruling = afc_rule_series(in->gate, series->runs);
        const int rank = rank_of(in->gate, status_of(in->gate, series, &ruling));
        n_series++;
        n_holding += ruling.kind == AFC_RULING_HOLDS;
        if (rank > highest) {
            highest = rank;
            deciding = series;
            decision = ruling;
        }
    }
    if (deciding) {
        json_t *check = add_check(in, deciding, &decision);
        afc_json_format(check, "detail", "holds in %zu of %zu series; %s, %s", n_holding, n_series,
                        deciding->setup->name, afc_text_at(check, "detail"));
        afc_json_put(check, "scope", in->gate->name);
        if (plugin) {
            json_object_del(check, "series");
        }
    }
}

static void judge_row(const bench *in, const afc_series *series, const afc_reference_row *row) {
    for (size_t k = 0; k < json_array_size(series->runs); k++) {
        json_t *run = json_array_get(series->runs, k);
        const int32_t ne = (int32_t)json_integer_value(json_object_get(run, "ne"));
        const int32_t refine = (int32_t)json_integer_value(json_object_get(run, "refine"));
        if (!afc_row_is_for(row, ne, refine) || !afc_gate_takes_level(in->gate, run)) {
            continue;
        }
        for (size_t v = 0; v < row->n_values; v++) {
            json_object_set_new(afc_json_object_at(run, "reference"), row->values[v].key,
                                json_real(row->values[v].value));
        }
        afc_json_put(run, "reference_source", row->source);
        if (!isnan(in->gate->tolerance)) {
            const afc_ruling ruling = afc_rule_reference(in->gate, row, run);
            add_check(in, series, &ruling);
        }
    }
}

static void judge_reference(const bench *in) {
    const afc_reference *reference = &in->gate->reference;
    AFC_EACH_SERIES(series, in->plan) {
        const bool selected = afc_series_is_selected(series, &in->gate->selector);
        for (size_t k = 0; selected && k < reference->n_rows; k++) {
            if (afc_series_is_selected(series, &reference->rows[k].selector)) {
                judge_row(in, series, &reference->rows[k]);
            }
        }
    }
}

static void judge_gate(const bench *in) {
    if (in->gate->kind == AFC_GATE_REFERENCE) {
        judge_reference(in);
    } else if (in->gate->summary) {
        for (size_t k = 0; k < in->plan->plugins.count; k++) {
            judge_together(in, in->plan->plugins.items[k]);
        }
    } else if (in->gate->any_series) {
        judge_together(in, NULL);
    } else {
        judge_each(in);
    }
}

void afc_judge(const afc_plan *plan, json_t *checks) {
    const afc_suite *suite = &plan->suite;
    for (const afc_gate *gate = suite->gates; gate < suite->gates + suite->n_gates; gate++) {
        const size_t before = json_array_size(checks);
        judge_gate(&(bench){plan, gate, checks});
        if (json_array_size(checks) == before && afc_gate_judges(gate)) {
            json_t *check = json_pack("{ssssss}", "name", gate->check, "status", "skip", "detail",
                                      "none of its series or levels was run");
            afc_json_put(check, "scope", gate->name);
            afc_json_put(check, "gate", gate->name);
            json_array_append_new(checks, check);
        }
    }
    afc_check_coverage(plan, checks);
}
