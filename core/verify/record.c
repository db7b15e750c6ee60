#include "verify/record.h"

#include "base/memory.h"
#include "mesh/cell.h"
#include "verify/conditions.h"
#include "verify/search/saved.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct sentence {
    char text[1536];
} sentence;

AFC_PRINTF(2) static void say(sentence *s, const char *format, ...) {
    const size_t used = strlen(s->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(s->text + used, sizeof s->text - used, format, arguments);
    va_end(arguments);
}

json_t *afc_check_record(json_t *checks, const afc_method *method, const char *name,
                         const char *scope, const char *status, const char *detail) {
    json_t *record = json_pack("{ss so so ss ss* so}", "name", name, "plugin",
                               afc_json_of_any_text(method->plugin.name), "plugin_label",
                               afc_json_of_any_text(method->label), "status", status, "scope",
                               scope, "detail", afc_json_of_any_text(detail));
    if (json_array_append_new(checks, record) != 0) {
        afc_out_of_memory();
    }
    return record;
}

static json_t *record_test(json_t *checks, const afc_test *test, const afc_method *method,
                           const char *status, const sentence *detail, bool claimed) {
    json_t *record =
        afc_check_record(checks, method, test->check, test->scope, status, detail->text);
    if (test->property != AFC_PROPERTY_NONE) {
        json_object_set_new(record, "claimed", json_boolean(claimed));
    }
    return record;
}

static void say_witness(sentence *s, const afc_counterexample *found) {
    const afc_mesh *mesh = found->specimen.mesh;
    const afc_place place = found->witness.place;
    say(s, "%s", found->witness.text);
    if (place.node >= 0) {
        const afc_vector x = mesh->points[place.node];
        say(s, "; i is node %d at (%.4g, %.4g", place.node, x.x, x.y);
        say(s, mesh->dim == 3 ? ", %.4g)" : ")", x.z);
    }
    if (place.neighbour >= 0) {
        say(s, " and j is node %d", place.neighbour);
    }
    say(s, "%s a patch of %d cell%s (%s)", place.node >= 0 ? ", in" : "; on", mesh->n_cells,
        mesh->n_cells == 1 ? "" : "s", found->specimen.origin.text);
}

/* By its name only if that leads to the same file. The caller frees it. */
static char *choice_of(const afc_method *method) {
    afc_error error;
    char *path = afc_method_locate(method->label, &error);
    const bool by_name = path && strcmp(path, method->path) == 0;
    afc_free(path);
    return by_name ? afc_strdup(method->label)
                   : afc_format("%s%s", method->path, method->label + strlen(method->plugin.name));
}

static json_t *json_of_counterexample(const afc_counterexample *found) {
    const afc_witness *witness = &found->witness;
    json_t *object = afc_json_of_patch(&found->specimen);
    if (witness->place.node >= 0) {
        json_object_set_new(object, "node", json_integer(witness->place.node));
    }
    if (witness->place.neighbour >= 0) {
        json_object_set_new(object, "neighbour", json_integer(witness->place.neighbour));
    }
    for (int k = 0; k < AFC_MAX_WITNESS_NUMBERS && witness->numbers[k].name; k++) {
        const double value = witness->numbers[k].value;
        json_object_set_new(object, witness->numbers[k].name,
                            isfinite(value) ? json_real(value) : json_null());
    }
    return object;
}

static void record_violation(json_t *checks, const afc_test *test, const afc_check_options *options,
                             const afc_outcome *outcome) {
    const afc_counterexample *found = &outcome->counterexample;
    const bool required = afc_is_required(options, test->property);
    sentence detail = {0};
    say_witness(&detail, found);
    char *plugin = choice_of(options->method);
    char *text =
        afc_saved_write(&(afc_saved){test->id, plugin, detail.text, required, found->specimen});
    if (!required && !found->claimed && outcome->claimed.held > 0) {
        say(&detail, "; it held in all %d trials that meet the conditions of the claim",
            outcome->claimed.held);
    }
    json_t *record =
        record_test(checks, test, options->method, required || found->claimed ? "fail" : "xfail",
                    &detail, found->claimed);
    json_t *counterexample = json_of_counterexample(found);
    json_object_set_new(counterexample, "text", json_string(text));
    json_object_set_new(record, "counterexample", counterexample);
    afc_free(text);
    afc_free(plugin);
}

static void say_trials(sentence *s, int32_t held, uint32_t cell_types) {
    static const char *const plurals[] = {"triangles", "quadrilaterals", "tetrahedra", "hexahedra"};
    say(s, " in %d trials", held);
    const char *separator = " on ";
    for (size_t k = 0; k < AFC_COUNT(plurals); k++) {
        if (cell_types & (1U << k)) {
            say(s, "%s%s", separator, plurals[k]);
            separator = ", ";
        }
    }
}

static bool is_conclusive(const afc_tally *tally) { return tally->held > tally->undecided; }

void afc_record_search(json_t *checks, const afc_test *test, const afc_check_options *options,
                       const afc_outcome *outcome) {
    if (outcome->counterexample.specimen.mesh) {
        record_violation(checks, test, options, outcome);
        return;
    }
    const afc_tally *all = &outcome->all;
    const afc_tally *claimed = &outcome->claimed;
    sentence detail = {0};
    const char *status = "pass";
    if (is_conclusive(all)) {
        say(&detail, "%s", test->statement);
    } else {
        status = afc_is_required(options, test->property) ? "fail" : "skip";
        say(&detail, "too few trials could be judged; there was no violation");
    }
    say_trials(&detail, all->held, all->cell_types);
    if (all->undecided + all->refused > 0) {
        say(&detail, "; %d more could not be judged (%s)", all->undecided + all->refused,
            outcome->obstacle.text);
    }
    record_test(checks, test, options->method, status, &detail,
                claimed->held + claimed->undecided + claimed->refused > 0);
}

void afc_record_replay(json_t *checks, const afc_test *test, const afc_check_options *options,
                       const afc_outcome *outcome) {
    if (outcome->counterexample.specimen.mesh) {
        record_violation(checks, test, options, outcome);
        return;
    }
    sentence detail = {0};
    const bool held = outcome->all.held > 0;
    if (held) {
        say(&detail, "the saved case shows no violation; run --check to search again");
    } else {
        say(&detail, "the saved case could not be judged: %s", outcome->obstacle.text);
    }
    const afc_tally *claimed = &outcome->claimed;
    record_test(checks, test, options->method, held ? "pass" : "fail", &detail,
                claimed->held + claimed->undecided + claimed->refused > 0);
}

static void say_conditions(sentence *s, const afc_method *method, afc_property property) {
    const char *separator = "";
    for (const afc_claim *claim = method->claims; claim->property != AFC_PROPERTY_NONE; claim++) {
        if (claim->property == property) {
            afc_names phrases = {0};
            afc_conditions_describe(claim->conditions, &phrases);
            char *joined = afc_names_join(&phrases, " and ");
            say(s, "%s%s", separator, joined);
            separator = ", or with ";
            afc_free(joined);
            afc_names_free(&phrases);
        }
    }
}

void afc_record_conditional(json_t *checks, const afc_method *method, afc_property property,
                            const afc_tally *fewest, int32_t held) {
    const bool conclusive = is_conclusive(fewest);
    sentence detail = {0};
    say(&detail, "%s with ", conclusive ? "no violation" : "too few trials could be judged");
    say_conditions(&detail, method, property);
    if (conclusive) {
        say(&detail, ",");
        say_trials(&detail, held, fewest->cell_types);
    }
    json_t *record = afc_check_record(checks, method, afc_property_name(property), "where claimed",
                                      conclusive ? "pass" : "skip", detail.text);
    json_object_set_new(record, "claimed", json_true());
}
