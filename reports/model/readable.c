#include "reports/model/readable.h"

#include "base/memory.h"
#include "reports/model/problem.h"
#include "reports/records.h"

#include <math.h>
#include <string.h>

static const double round_off = 1e-12;

double afc_without_round_off(double value, double size) {
    return fabs(value) <= round_off * size ? 0 : value;
}

double afc_distance(double value, double target) {
    return afc_without_round_off(fabs(value - target), fabs(target));
}

bool afc_has_unit_of_u(const json_t *problem, const char *key) {
    static const char *const values[] = {
        "min",     "max",     "min_over_time", "max_over_time", "undershoot",  "overshoot",
        "minimum", "maximum", "oscillation",   "value",         "nodal-error", NULL};
    const json_t *quantity = afc_quantity_definition(problem, key);
    return afc_is_among(quantity ? afc_text_at(quantity, "kind") : key, values);
}

static void clear_round_off(json_t *object, const char *key, double size) {
    if (afc_without_round_off(afc_number_at(object, key), size) == 0) {
        json_object_set_new(object, key, json_real(0));
    }
}

static void clear_run(json_t *run, const json_t *problem) {
    static const char *const estimators[] = {"eta", "eta1", "eta2", "eta3", NULL};
    json_t *errors = json_object_get(run, "errors"), *values = json_object_get(run, "quantities");
    const double size = fmax(fabs(afc_number_at(run, "min")), fabs(afc_number_at(run, "max")));
    const bool exact = afc_shown_exact(run, "h1");
    clear_round_off(run, "min", size);
    clear_round_off(run, "max", size);
    AFC_EACH (key, afc_shown_ok(run) ? json_object_get(run, "exact") : NULL) {
        clear_round_off(errors, afc_json_text(key), INFINITY);
    }
    AFC_EACH_KEY (key, values) {
        if (afc_has_unit_of_u(problem, key)) {
            clear_round_off(values, key, size);
        } else if (afc_is_among(key, estimators)) {
            clear_round_off(values, key, exact ? INFINITY : afc_number_at(values, "eta"));
        }
    }
    clear_round_off(values, "mass_defect", 1); /* it is relative */
    if (exact) {
        json_object_del(values, "effectivity");
    }
}

/* Turns "NAME, NAME" into "NAME" in every text but those of commands. */
static void name_once(json_t *value, const char *name) {
    AFC_EACH (item, value) {
        name_once((json_t *)item, name);
    }
    AFC_EACH_KEY (key, value) {
        if (strcmp(key, "command") != 0) {
            name_once(json_object_get(value, key), name);
        }
    }
    const char *text = afc_json_text(value);
    const size_t length = strlen(name);
    for (const char *at = text; (at = strstr(at, name)); at++) {
        if (strncmp(at + length, ", ", 2) == 0 && strncmp(at + length + 2, name, length) == 0) {
            char *shorter = afc_format("%.*s%s", (int)(at - text), text, at + length + 2);
            json_string_set(value, shorter);
            afc_free(shorter);
            return;
        }
    }
}

json_t *afc_readable_results(const json_t *results) {
    json_t *copy = json_deep_copy(results);
    afc_names repeated = {0};
    AFC_EACH (run, json_object_get(copy, "runs")) {
        const char *name = afc_text_at(run, "problem");
        clear_run((json_t *)run, afc_problem_of(copy, run));
        if (*name && afc_text_is(run, "mesh", name) && !afc_names_contain(&repeated, name)) {
            afc_names_add(&repeated, name);
        }
    }
    for (size_t k = 0; k < repeated.count; k++) {
        name_once(copy, repeated.items[k]);
    }
    afc_names_free(&repeated);
    return copy;
}
