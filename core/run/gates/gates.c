#include "run/gates/gates.h"

#include "base/memory.h"
#include "run/gates/coverage.h"
#include "run/gates/series.h"
#include "run/gates/situations.h"
#include "run/plan/claims.h"
#include "search/conditions.h"
#include "subject/situation.h"

#include <math.h>
#include <string.h>

/* One gate, applied to a plan's series. */
typedef struct judgement {
    const afc_plan *plan;
    const afc_gate *gate;
    json_t *checks;
    uint32_t *tested; /* per plugin: the properties on which a gate has a verdict */
} judgement;

/* A series, and what the gate found there. */
typedef struct witness {
    const afc_series *series;
    afc_finding finding;
    uint32_t situations; /* if the finding bears on a property that is demanded */
} witness;

/* The series of one plugin, or of all. */
typedef struct pool {
    witness deciding, open;
    int rank; /* of the deciding one */
    afc_tally all, demanded;
    int32_t n_series, n_holding, n_stalled, n_claims_holding;
    int32_t held_in[AFC_SITUATIONS];
    json_t *violated_in;
} pool;

static bool is_required(const afc_gate *gate, const afc_series *series) {
    return series->study->required >> afc_gate_property(gate) & 1U;
}

static afc_demand demand_on(const afc_gate *gate, const witness *w) {
    if (is_required(gate, w->series)) {
        return AFC_DEMAND_PROPERTY;
    }
    if (gate->implicit) { /* it holds a plugin to its claims only where a run breaks one */
        return w->finding.claimed && w->finding.outcome == AFC_VIOLATED ? AFC_DEMAND_PROPERTY
                                                                        : AFC_DEMAND_NOTHING;
    }
    if (gate->expects_violation && !(w->finding.claimed && w->finding.outcome == AFC_VIOLATED)) {
        return AFC_DEMAND_VIOLATION;
    }
    return w->finding.claimed || !gate->claim ? AFC_DEMAND_PROPERTY : AFC_DEMAND_EVIDENCE;
}

/* The pool decides whether the others can stand in for a series that is inconclusive. */
static afc_demand demand_on_member(const afc_gate *gate, const witness *w) {
    return afc_is_blocked(&w->finding, AFC_INCONCLUSIVE) ? AFC_DEMAND_NOTHING : demand_on(gate, w);
}

static void count_situations(const witness *w, int32_t held_in[AFC_SITUATIONS]) {
    for (int32_t place = 0; w->finding.outcome == AFC_HOLDS && place < AFC_SITUATIONS; place++) {
        held_in[place] += (int32_t)(w->situations >> place & 1U);
    }
}

/* `scope` is NULL for the series' own. */
static json_t *add_check(const judgement *in, witness w, afc_demand demand, const char *scope) {
    const afc_gate *gate = in->gate;
    char *own_scope = strcmp(gate->name, gate->check) == 0
                          ? afc_strdup(w.series->name)
                          : afc_format("%s; %s", gate->name, w.series->name);
    w.finding.property = gate->check;
    w.finding.scope = scope ? scope : own_scope;
    json_t *check = afc_add_check(in->checks, &w.finding, demand);
    afc_free(own_scope);
    if (w.finding.outcome == AFC_HOLDS && demand == AFC_DEMAND_VIOLATION) {
        afc_json_format(check, "detail", "a violation was expected; %s", w.finding.detail);
    }
    afc_entrant_sign(w.series->plugin, check);
    afc_json_put(check, "series", scope && !gate->any_series ? NULL : w.series->name);
    afc_json_put(check, "gate", gate->name);
    afc_json_put(check, "property", afc_property_name(afc_gate_property(gate)));
    if (gate->claim != AFC_PROPERTY_NONE) {
        json_object_set_new(check, "claimed", json_boolean(w.finding.claimed));
    }
    if (w.situations && w.finding.outcome == AFC_VIOLATED) {
        json_object_set_new(check, "violated_with", afc_names_of_situations(w.situations));
    } else if (w.situations && !scope) {
        int32_t held_in[AFC_SITUATIONS] = {0};
        count_situations(&w, held_in);
        json_object_set_new(check, "settings", afc_json_of_situations(held_in));
    }
    json_object_set_new(check, "command", afc_series_command(in->plan, w.series));
    return check;
}

/* Whether a gate that the user wrote measures the same. */
static bool is_gated(const judgement *in, const afc_series *series) {
    const afc_suite *suite = &in->plan->suite;
    for (const afc_gate *gate = suite->gates.items; gate < suite->gates.items + suite->gates.count;
         gate++) {
        if (!gate->implicit && gate->kind == AFC_GATE_PROPERTY &&
            strcmp(gate->check, in->gate->check) == 0 && afc_gate_selects(gate, series)) {
            return true;
        }
    }
    return false;
}

/* In a suite, an implicit gate speaks only of a broken claim or of a property that is required. The
 * DMP's check already tells whether the global bounds hold. */
static bool is_silent(const judgement *in, const witness *w) {
    const afc_finding *finding = &w->finding;
    if (w->series->study->part_of) {
        return finding->outcome != AFC_VIOLATED || demand_on(in->gate, w) != AFC_DEMAND_PROPERTY;
    }
    if (!in->gate->implicit || demand_on(in->gate, w) == AFC_DEMAND_PROPERTY) {
        return in->gate->implicit && is_gated(in, w->series);
    }
    return in->plan->suite.path || finding->stopped_by ||
           (in->gate->claim == AFC_PROPERTY_GLOBAL_BOUNDS && !finding->claimed) ||
           (finding->outcome == AFC_UNDECIDED && finding->obstacle != AFC_INCONCLUSIVE);
}

/* With `series = any` the best series decides, and in a summary the worst. */
static void take_in(const afc_gate *gate, pool *p, const witness *w) {
    static const int ranks_of_any[] = {0, 3, 2, 1};
    const afc_finding *finding = &w->finding;
    const afc_demand demand = demand_on_member(gate, w);
    const afc_grade grade =
        finding->outcome == AFC_HOLDS ? AFC_GRADE_PASS : afc_grade_of(finding, demand);
    const int rank = gate->any_series ? ranks_of_any[grade] : (int)grade;
    if (p->n_series++ == 0 || rank > p->rank) {
        p->rank = rank;
        p->deciding = *w;
    }
    count_situations(w, p->held_in);
    p->n_holding += finding->outcome == AFC_HOLDS;
    p->n_claims_holding += finding->outcome == AFC_HOLDS && finding->claimed;
    if (finding->outcome == AFC_VIOLATED) {
        p->violated_in = p->violated_in ? p->violated_in : json_array();
        json_array_append_new(p->violated_in, afc_json_string(w->series->name));
    }
    if (afc_is_blocked(finding, AFC_INAPPLICABLE)) {
        return;
    }
    /* A series whose evidence is missing counts as judged, since its own check fails. */
    const bool open = afc_is_blocked(finding, AFC_INCONCLUSIVE);
    const bool demanded = demand_on(gate, w) >= AFC_DEMAND_VIOLATION;
    ++*(open ? &p->all.undecided : &p->all.judged);
    *(open ? &p->demanded.undecided : &p->demanded.judged) += demanded;
    p->n_stalled += open && demanded && finding->stopped_by;
    if (open && (demanded || !p->open.series)) {
        p->open = *w;
    }
}

static bool suffices(const afc_gate *gate, const pool *p, afc_tally tally) {
    return tally.undecided == 0 || (gate->any_series && tally.judged > 0) ||
           (afc_tally_suffices(tally, 1) && afc_are_few(p->n_stalled, tally));
}

static void add_shortfall(const judgement *in, const pool *p, afc_tally tally, afc_demand demand) {
    witness w = p->open;
    w.finding.tally = tally;
    w.finding.detail[0] = '\0';
    afc_say(&w.finding, "only %d of %d series could be judged; %s, %s", tally.judged,
            afc_tally_total(tally), w.series->setup->name, p->open.finding.detail);
    add_check(in, w, demand, in->gate->name);
}

static void add_summary(const judgement *in, const pool *p) {
    const afc_gate *gate = in->gate;
    witness w = p->deciding;
    w.finding.tally = p->all.undecided > 0 ? p->all : (afc_tally){0};
    w.finding.detail[0] = '\0';
    afc_say(&w.finding, "holds in %d of %d series; %s, %s", p->n_holding, p->n_series,
            w.series->setup->name, p->deciding.finding.detail);
    if (p->open.series && p->open.series != w.series) {
        afc_say(&w.finding, "; undecided: %s, %s", p->open.series->setup->name,
                p->open.finding.detail);
    }
    json_t *check = add_check(in, w, demand_on_member(gate, &w), gate->name);
    if (gate->claim && afc_gate_tests_property(gate)) {
        json_object_set_new(check, "settings", afc_json_of_situations(p->held_in));
    }
    if (gate->summary) {
        json_object_set_new(check, "violated_in",
                            p->violated_in ? json_incref(p->violated_in) : json_array());
    }
    if (gate->summary && afc_check_grade(check) == AFC_GRADE_XFAIL && p->n_claims_holding > 0) {
        w.finding = afc_found(AFC_HOLDS, "holds in the %d series of \"%s\" that meet a claim",
                              p->n_claims_holding, gate->name);
        w.finding.claimed = true;
        add_check(in, w, AFC_DEMAND_PROPERTY, "where claimed");
    }
}

static void conclude(const judgement *in, const pool *p) {
    const afc_gate *gate = in->gate;
    const bool pooled = p->n_series > 0 && (gate->summary || gate->any_series);
    const bool would_pass = p->deciding.finding.outcome == AFC_HOLDS;
    const bool falls_short = !suffices(gate, p, p->demanded);
    if (pooled && !(would_pass && (falls_short || !suffices(gate, p, p->all)))) {
        add_summary(in, p);
    } else if (pooled && !falls_short) {
        add_shortfall(in, p, p->all, AFC_DEMAND_EVIDENCE);
    }
    if (falls_short) {
        add_shortfall(in, p, p->demanded, AFC_DEMAND_PROPERTY);
    }
    json_decref(p->violated_in);
}

static void judge_series(const judgement *in) {
    const afc_gate *gate = in->gate;
    const size_t n_plugins = in->plan->plugins.count;
    pool *pools = AFC_NEW(pool, n_plugins);
    AFC_EACH_SERIES(series, in->plan) {
        const json_t *runs = gate->kind == AFC_GATE_ORDER ? series->levels : series->runs;
        if (!runs || !afc_gate_selects(gate, series)) {
            continue;
        }
        witness w = {series, afc_examine_series(gate, runs), 0};
        if (gate->claim && !gate->implicit && afc_gate_tests_property(gate) &&
            w.finding.outcome != AFC_UNDECIDED && demand_on(gate, &w) == AFC_DEMAND_PROPERTY) {
            w.situations =
                afc_series_situations(series) & afc_situations_of_claim(gate->claim, AFC_ALWAYS);
        }
        const size_t plugin = series->plugin->index;
        take_in(gate, &pools[gate->any_series && !gate->summary ? 0 : plugin], &w);
        if (afc_gate_tests_property(gate) && !afc_is_blocked(&w.finding, AFC_INAPPLICABLE)) {
            in->tested[plugin] |= 1U << afc_gate_property(gate);
        }
        if (!gate->summary && !gate->any_series && !is_silent(in, &w)) {
            add_check(in, w, demand_on_member(gate, &w), NULL);
        }
    }
    for (size_t k = 0; k < n_plugins; k++) {
        conclude(in, &pools[k]);
    }
    afc_free(pools);
}

static void judge_row(const judgement *in, const afc_series *series, const afc_reference_row *row) {
    AFC_EACH (run, series->runs) {
        const int32_t ne = (int32_t)json_integer_value(json_object_get(run, "ne"));
        const int32_t refine = (int32_t)json_integer_value(json_object_get(run, "refine"));
        if (!afc_row_is_for(row, ne, refine) || !afc_gate_takes_level(in->gate, run)) {
            continue;
        }
        for (size_t v = 0; v < row->n_values; v++) {
            afc_record_number(run, "reference", row->values[v].key, row->values[v].value);
        }
        afc_json_put(run, "reference_source", row->source);
        if (!isnan(in->gate->tolerance)) {
            const witness w = {series, afc_examine_reference(in->gate, row, run), 0};
            add_check(in, w, AFC_DEMAND_PROPERTY, NULL);
        }
    }
}

static void judge_reference(const judgement *in) {
    const afc_reference *reference = &in->gate->reference;
    if (reference->flaw) {
        afc_add_gate_check(
            in->checks, in->gate, NULL,
            afc_undecided(isnan(in->gate->tolerance) ? AFC_INAPPLICABLE : AFC_UNFOUNDED, "%s",
                          reference->flaw));
        return;
    }
    AFC_EACH_SERIES(series, in->plan) {
        const bool selected = afc_gate_selects(in->gate, series);
        for (size_t k = 0; selected && k < reference->n_rows; k++) {
            if (afc_series_is_selected(series, &reference->rows[k].selector)) {
                judge_row(in, series, &reference->rows[k]);
            }
        }
    }
}

void afc_judge(const afc_plan *plan, json_t *checks) {
    const afc_suite *suite = &plan->suite;
    uint32_t *tested = AFC_NEW(uint32_t, plan->plugins.count);
    for (const afc_gate *gate = suite->gates.items; gate < suite->gates.items + suite->gates.count;
         gate++) {
        const size_t before = json_array_size(checks);
        if (gate->kind != AFC_GATE_CLAIMS) { /* those are about the plugins: see coverage.c */
            (gate->kind == AFC_GATE_REFERENCE ? judge_reference : judge_series)(
                &(judgement){plan, gate, checks, tested});
        }
        if (json_array_size(checks) == before && afc_gate_judges(gate) &&
            !(gate->summary && gate->skips_if_short)) {
            afc_add_gate_check(
                checks, gate, NULL,
                afc_undecided(AFC_INAPPLICABLE, "none of its series or levels was run"));
        }
    }
    afc_check_coverage(plan, tested, checks);
    afc_tabulate_claims(plan, checks);
    afc_free(tested);
}
