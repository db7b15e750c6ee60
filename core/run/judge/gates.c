#include "run/judge/gates.h"

#include "base/memory.h"
#include "run/json.h"
#include "run/judge/coverage.h"
#include "run/judge/series.h"
#include "verify/conditions.h"

#include <math.h>
#include <string.h>

typedef enum verdict { SKIP, PASS, XFAIL, FAIL } verdict;
static const char *const verdict_names[] = {"skip", "pass", "xfail", "fail"};

/* One gate, applied to a plan's series. */
typedef struct judgement {
    const afc_plan *plan;
    const afc_gate *gate;
    json_t *checks;
} judgement;

static bool is_required(const afc_gate *gate, const afc_series *series) {
    return series->study->required >> afc_gate_property(gate) & 1U;
}

static bool expects_violation(const afc_gate *gate, const afc_series *series) {
    return gate->expects_violation && !is_required(gate, series);
}

/* Does not yet turn a pass into a failure where a violation was expected. */
static verdict verdict_of(const afc_gate *gate, const afc_series *series,
                          const afc_series_finding *finding) {
    if (finding->state != AFC_SERIES_VIOLATED) {
        return finding->state == AFC_SERIES_BROKEN  ? FAIL
               : finding->state == AFC_SERIES_HOLDS ? PASS
                                                    : SKIP;
    }
    const bool excusable = gate->expects_violation || gate->claim != AFC_PROPERTY_NONE;
    return excusable && !finding->claimed && !is_required(gate, series) ? XFAIL : FAIL;
}

/* A solve that did not finish says nothing about a property, so its check is not named for one. */
static const char *name_of(const afc_gate *gate, const afc_series_finding *finding) {
    if (finding->state != AFC_SERIES_BROKEN ||
        (gate->kind != AFC_GATE_PROPERTY && gate->claim == AFC_PROPERTY_NONE)) {
        return gate->check;
    }
    return afc_text_is(finding->unsound, "status", "timeout")       ? "timeout"
           : afc_text_is(finding->unsound, "status", "unconverged") ? "convergence"
                                                                    : gate->check;
}

/* A gate's verdict may depend on all levels, so its own suite repeats it. */
static json_t *command_of(const judgement *in, const afc_series *series) {
    const afc_invocation *invocation = in->plan->invocation;
    static const char *const dropped[] = {"--plugin", "--study", "--out",    "--junit",
                                          "--format", "--jobs",  "--resume", "--baseline",
                                          "--pdf",    "--with"};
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
    if (!series->plugin->is_outside) {
        afc_json_add_flag(command, "plugin", series->plugin->choice);
    }
    return command;
}

static json_t *add_check(const judgement *in, const afc_series *series,
                         const afc_series_finding *finding) {
    const afc_gate *gate = in->gate;
    const bool unexpected = finding->state == AFC_SERIES_HOLDS && expects_violation(gate, series);
    json_t *check = json_pack("{ss}", "name", name_of(gate, finding));
    afc_entrant_sign(series->plugin, check);
    afc_json_put(check, "status",
                 verdict_names[unexpected ? FAIL : verdict_of(gate, series, finding)]);
    afc_json_format(check, "detail", "%s%s", unexpected ? "a violation was expected; " : "",
                    finding->detail);
    if (strcmp(gate->name, gate->check) == 0) {
        afc_json_put(check, "scope", series->name);
    } else {
        afc_json_format(check, "scope", "%s; %s", gate->name, series->name);
    }
    afc_json_put(check, "series", series->name);
    afc_json_put(check, "gate", gate->name);
    afc_json_put(check, "property", afc_property_name(afc_gate_property(gate)));
    if (gate->claim != AFC_PROPERTY_NONE) {
        json_object_set_new(check, "claimed", json_boolean(finding->claimed));
    }
    if (finding->state == AFC_SERIES_BROKEN) {
        json_object_set_new(check, "undecided", json_true());
    }
    json_object_set_new(check, "command", command_of(in, series));
    json_array_append_new(in->checks, check);
    return check;
}

static bool is_gated(const judgement *in, const afc_series *series) {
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
static bool is_silent(const judgement *in, const afc_series *series,
                      const afc_series_finding *finding) {
    if (!in->gate->implicit) {
        return false;
    }
    if (is_gated(in, series)) {
        return true;
    }
    /* A step above the positivity limit must not leave the impression that nothing was wrong. */
    const bool undecided_in_time =
        finding->state == AFC_SERIES_UNDECIDED && in->gate->claim == AFC_PROPERTY_BOUNDS;
    const verdict found = verdict_of(in->gate, series, finding);
    /* The DMP's check already tells whether the global bounds hold. */
    const bool repeats = in->gate->claim == AFC_PROPERTY_GLOBAL_BOUNDS && !finding->claimed;
    return !is_required(in->gate, series) &&
           (repeats || (found == SKIP && !undecided_in_time) ||
            finding->state == AFC_SERIES_BROKEN || (in->plan->suite.path && found != FAIL));
}

static void judge_each(const judgement *in) {
    AFC_EACH_SERIES(series, in->plan) {
        if (afc_series_is_selected(series, &in->gate->selector)) {
            const afc_series_finding finding = afc_examine_series(in->gate, series->runs);
            if (!is_silent(in, series, &finding)) {
                add_check(in, series, &finding);
            }
        }
    }
}

/* With `series = any` the best series decides. In a summary the worst does, and one that is
 * undecided keeps the others from passing. */
static int rank_of(const afc_gate *gate, const afc_series *series,
                   const afc_series_finding *finding) {
    static const int any[] = {[SKIP] = 0, [FAIL] = 1, [XFAIL] = 2, [PASS] = 3};
    static const int summary[] = {[SKIP] = 0, [PASS] = 1, [XFAIL] = 3, [FAIL] = 4};
    const verdict found = verdict_of(gate, series, finding);
    return gate->any_series                         ? any[found]
           : finding->state == AFC_SERIES_UNDECIDED ? 2
                                                    : summary[found];
}

/* One check for the series of a plugin, or of all if that is NULL. */
static void judge_together(const judgement *in, const afc_entrant *plugin) {
    const afc_series *deciding = NULL;
    afc_series_finding decision = {.state = AFC_SERIES_EXCUSED};
    json_t *violated_in = json_array();
    int highest = -1;
    size_t n_series = 0;
    size_t n_holding = 0;
    AFC_EACH_SERIES(series, in->plan) {
        if ((plugin && series->plugin != plugin) ||
            !afc_series_is_selected(series, &in->gate->selector)) {
            continue;
        }
        const afc_series_finding finding = afc_examine_series(in->gate, series->runs);
        const int rank = rank_of(in->gate, series, &finding);
        n_series++;
        n_holding += finding.state == AFC_SERIES_HOLDS;
        if (finding.state == AFC_SERIES_VIOLATED) {
            json_array_append_new(violated_in, afc_json_string(series->name));
        }
        if (rank > highest) {
            highest = rank;
            deciding = series;
            decision = finding;
        }
    }
    if (deciding) {
        json_t *check = add_check(in, deciding, &decision);
        afc_json_format(check, "detail", "holds in %zu of %zu series; %s, %s", n_holding, n_series,
                        deciding->setup->name, afc_text_at(check, "detail"));
        afc_json_put(check, "scope", in->gate->name);
        if (plugin) {
            json_object_del(check, "series");
            json_object_set(check, "violated_in", violated_in);
        }
    }
    json_decref(violated_in);
}

static void judge_row(const judgement *in, const afc_series *series, const afc_reference_row *row) {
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
            const afc_series_finding finding = afc_examine_reference(in->gate, row, run);
            add_check(in, series, &finding);
        }
    }
}

static void judge_reference(const judgement *in) {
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

static void judge_gate(const judgement *in) {
    if (in->gate->kind == AFC_GATE_CLAIMS) {
        return; /* it is about the plugins and not about their runs: see coverage.c */
    }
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
        judge_gate(&(judgement){plan, gate, checks});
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
