#include "run/judge/coverage.h"

#include "run/json.h"
#include "run/judge/series.h"
#include "verify/conditions.h"
#include "verify/tally.h"

/* `plugin` may be NULL. The caller adds the detail. */
static json_t *add_failure(json_t *checks, const afc_entrant *plugin, const char *name) {
    json_t *check = json_pack("{sssssb}", "name", name, "status", "fail", "undecided", true);
    if (plugin) {
        afc_entrant_sign(plugin, check);
    }
    json_array_append_new(checks, check);
    return check;
}

static void name_gate(json_t *check, const afc_gate *gate) {
    afc_json_put(check, "scope", gate->name);
    afc_json_put(check, "gate", gate->name);
    afc_json_put(check, "property", afc_property_name(afc_gate_property(gate)));
}

/* What a gate found in the series that it selects. */
typedef struct evidence {
    afc_tally demanded; /* the series in which a violation would fail the run */
    afc_series_finding last_undecided;
    int32_t n_absent;
    int32_t n_others;
} evidence;

/* `plugin` may be NULL for all. A broken series counts as judged, since its own check fails. */
static evidence evidence_of(const afc_plan *plan, const afc_gate *gate, const afc_entrant *plugin) {
    evidence found = {0};
    AFC_EACH_SERIES(series, plan) {
        if ((plugin && series->plugin != plugin) || series->skipped ||
            !afc_series_is_selected(series, &gate->selector)) {
            continue;
        }
        const afc_series_finding finding = afc_examine_series(gate, series->runs);
        const bool demanded = (series->study->required >> afc_gate_property(gate) & 1U) ||
                              (!gate->implicit && (finding.claimed || !gate->claim));
        found.n_absent += finding.state == AFC_SERIES_ABSENT;
        found.n_others += finding.state != AFC_SERIES_ABSENT;
        if (demanded && finding.state == AFC_SERIES_UNDECIDED) {
            found.demanded.undecided++;
            found.last_undecided = finding;
        } else if (demanded && finding.state >= AFC_SERIES_HOLDS) {
            found.demanded.judged++;
        }
    }
    return found;
}

static bool examines_series(const afc_gate *gate) {
    return gate->kind != AFC_GATE_REFERENCE && gate->kind != AFC_GATE_CLAIMS;
}

/* Returns whether the gate has a verdict on the plugin, be it a failure for lack of evidence. */
static bool check_tally(const afc_plan *plan, const afc_gate *gate, const afc_entrant *plugin,
                        json_t *checks) {
    const evidence found = evidence_of(plan, gate, plugin);
    const afc_tally tally = found.demanded;
    if (tally.undecided > 0 && !afc_tally_suffices(tally, 1) &&
        !(gate->any_series && tally.judged > 0)) {
        const bool unconverged = afc_text_is(found.last_undecided.unsound, "status", "unconverged");
        json_t *check = add_failure(checks, plugin, unconverged ? "convergence" : gate->check);
        name_gate(check, gate);
        afc_json_format(check, "detail", "only %d of %d series could be judged; %s", tally.judged,
                        afc_tally_total(tally), found.last_undecided.detail);
        json_object_set_new(check, "trials", afc_json_of_tally(tally));
    }
    return afc_tally_total(tally) > 0;
}

/* Whether some check has a verdict. `plugin` may be NULL for any. */
static bool has_verdict(const json_t *checks, const afc_entrant *plugin) {
    AFC_EACH (check, checks) {
        if (!afc_text_is(check, "status", "skip") &&
            (!plugin || afc_text_is(check, "plugin_label", afc_entrant_label(plugin)))) {
            return true;
        }
    }
    return false;
}

/* Whether a property check has a verdict on it. Those keep their own tallies. */
static bool is_checked(const json_t *checks, const afc_entrant *plugin, const char *property) {
    AFC_EACH (check, checks) {
        if (!afc_text_is(check, "status", "skip") && !json_object_get(check, "gate") &&
            afc_text_is(check, "plugin_label", afc_entrant_label(plugin)) &&
            (afc_text_is(check, "name", property) || afc_text_is(check, "property", property))) {
            return true;
        }
    }
    return false;
}

static bool solved(const afc_plan *plan, const afc_entrant *plugin) {
    AFC_EACH_SERIES(series, plan) {
        if ((!plugin || series->plugin == plugin) && series->setup && !series->skipped) {
            return true;
        }
    }
    return false;
}

static uint32_t required_of(const afc_plan *plan, const afc_entrant *plugin) {
    uint32_t required = 0;
    AFC_EACH_SERIES(series, plan) {
        required |= series->plugin == plugin ? series->study->required : 0;
    }
    return required;
}

static void check_plugin(const afc_plan *plan, const afc_entrant *plugin, json_t *checks) {
    if (plan->invocation->given.plugins.count > 0 && !solved(plan, plugin) &&
        !has_verdict(checks, plugin)) {
        afc_json_put(add_failure(checks, plugin, "coverage"), "detail",
                     "no check applied to this plugin, and it solved nothing");
    }
    const uint32_t required = required_of(plan, plugin);
    const json_t *claims = json_object_get(plugin->about, "claims");
    uint32_t gated = 0;
    const afc_suite *suite = &plan->suite;
    for (const afc_gate *gate = suite->gates; gate < suite->gates + suite->n_gates; gate++) {
        if (examines_series(gate) && check_tally(plan, gate, plugin, checks) &&
            afc_gate_tests_property(gate)) {
            gated |= 1U << afc_gate_property(gate);
        }
        if (gate->kind == AFC_GATE_CLAIMS && claims && json_array_size(claims) == 0 && !required) {
            json_t *check = add_failure(checks, plugin, gate->check);
            name_gate(check, gate);
            afc_json_put(check, "detail",
                         "the plugin claims nothing and nothing is required, so a pass would mean "
                         "nothing; give it claims, or use --require");
        }
    }
    for (afc_property property = AFC_PROPERTY_DMP; afc_property_name(property); property++) {
        const char *name = afc_property_name(property);
        if ((required & ~gated) >> property & 1U && !is_checked(checks, plugin, name)) {
            afc_json_put(add_failure(checks, plugin, name), "detail",
                         "the property is required, but no check of this run tested it; use "
                         "--check, or a gate that measures it");
        }
    }
}

/* --study may leave a gate only those of its series that lack the property. */
static void check_applies(const afc_plan *plan, const afc_gate *gate, json_t *checks) {
    if (gate->implicit || gate->kind != AFC_GATE_PROPERTY || plan->invocation->studies.count > 0) {
        return;
    }
    const evidence found = evidence_of(plan, gate, NULL);
    if (found.n_absent > 0 && found.n_others == 0) {
        json_t *check = add_failure(checks, NULL, "coverage");
        name_gate(check, gate);
        afc_json_format(check, "detail",
                        "the gate cannot apply: %s is no property of the problems that it selects",
                        gate->check);
    }
}

void afc_check_coverage(const afc_plan *plan, json_t *checks) {
    for (size_t k = 0; k < plan->plugins.count; k++) {
        check_plugin(plan, plan->plugins.items[k], checks);
    }
    bool gating = !solved(plan, NULL);
    for (size_t k = 0; k < plan->suite.n_gates; k++) {
        check_applies(plan, &plan->suite.gates[k], checks);
        gating = gating || afc_gate_judges(&plan->suite.gates[k]);
    }
    if (gating && !has_verdict(checks, NULL)) {
        afc_json_put(add_failure(checks, NULL, "coverage"), "detail",
                     "no check applied, so this run shows nothing");
    }
}
