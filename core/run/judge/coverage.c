#include "run/judge/coverage.h"

#include "run/json.h"
#include "verify/conditions.h"

/* `plugin` and `property` may be NULL for any. A gate says which property it tests, if any. */
static bool applied(const json_t *checks, const afc_entrant *plugin, const char *property) {
    AFC_EACH (check, checks) {
        const char *tested = json_object_get(check, "gate") ? "property" : "name";
        if (!afc_text_is(check, "status", "skip") &&
            (!plugin || afc_text_is(check, "plugin_label", afc_entrant_label(plugin))) &&
            (!property || afc_text_is(check, tested, property))) {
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

static void fail(json_t *checks, const afc_entrant *plugin, const char *name, const char *detail) {
    json_t *check = json_pack("{ssssss}", "name", name, "status", "fail", "detail", detail);
    if (plugin) {
        afc_entrant_sign(plugin, check);
    }
    json_array_append_new(checks, check);
}

static void check_plugin(const afc_plan *plan, const afc_entrant *plugin, json_t *checks) {
    uint32_t required = 0;
    AFC_EACH_SERIES(series, plan) {
        required |= series->plugin == plugin ? series->study->required : 0;
    }
    if (plan->invocation->given.plugins.count > 0 && !solved(plan, plugin) &&
        !applied(checks, plugin, NULL)) {
        fail(checks, plugin, "coverage", "no check applied to this plugin, and it solved nothing");
    }
    for (afc_property property = AFC_PROPERTY_DMP; afc_property_name(property); property++) {
        if (required >> property & 1U && !applied(checks, plugin, afc_property_name(property))) {
            fail(checks, plugin, afc_property_name(property),
                 "the property is required, but no check of this run tested it; use --check, or a "
                 "gate with this claim");
        }
    }
}

void afc_check_coverage(const afc_plan *plan, json_t *checks) {
    for (size_t k = 0; k < plan->plugins.count; k++) {
        check_plugin(plan, plan->plugins.items[k], checks);
    }
    bool gating = !solved(plan, NULL);
    for (size_t k = 0; k < plan->suite.n_gates; k++) {
        gating = gating || afc_gate_judges(&plan->suite.gates[k]);
    }
    if (gating && !applied(checks, NULL, NULL)) {
        fail(checks, NULL, "coverage", "no check applied, so this run shows nothing");
    }
}
