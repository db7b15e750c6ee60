#include "verify/record.h"

#include "base/memory.h"
#include "mesh/cell.h"
#include "verify/conditions.h"
#include "verify/search/call.h"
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

static void add_tally(json_t *record, afc_tally tally) {
    json_object_set_new(record, "trials", afc_json_of_tally(tally));
}

/* Marks a failure that is no violation. */
static void mark_undecided(json_t *record) {
    json_object_set_new(record, "undecided", json_true());
}

static void say_witness(sentence *s, const afc_counterexample *found) {
    const afc_mesh *mesh = found->specimen.mesh;
    const afc_place place = found->witness.place;
    say(s, "%s", found->witness.text);
    if (place.node >= 0) {
        say(s, "; i is node %d at %s", place.node,
            afc_point_text_of(mesh->dim, mesh->points[place.node]).text);
    }
    if (place.neighbour >= 0) {
        say(s, " and j is node %d", place.neighbour);
    }
    if (found->specimen.time > 0) {
        say(s, ", at t = %g", found->specimen.time);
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
    json_t *object = afc_json_of_patch(&found->specimen, witness->place);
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
    json_t *inputs = afc_json_of_call(test, options, &found->specimen);
    char *text = afc_saved_write(&(afc_saved){test->id, plugin, detail.text, required,
                                              found->specimen, inputs, found->witness.place});
    json_decref(inputs);
    if (!required && !found->claimed && outcome->n_claimed > 0) {
        say(&detail, "; it held in all %d trials that meet the conditions of the claim",
            outcome->n_claimed);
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

static void say_claim(sentence *s, const afc_claim *claim) {
    afc_names phrases = {0};
    afc_conditions_describe(claim->conditions, &phrases);
    char *joined = afc_names_join(&phrases, " and ");
    say(s, "%s%s%s", afc_property_name(claim->property), *joined ? " with " : "", joined);
    afc_free(joined);
    afc_names_free(&phrases);
}

static void say_shortfall(sentence *s, const afc_evidence *evidence) {
    const afc_tally tally = evidence->tally;
    if (afc_tally_total(tally) == 0) {
        say(s, "no trial met these conditions");
        return;
    }
    say(s, "only %d of %d trials could be judged", tally.judged, afc_tally_total(tally));
    if (tally.declined + tally.undecided > 0) {
        say(s, ", since the plugin declined %d and %d were undecided (%s)", tally.declined,
            tally.undecided, evidence->obstacle.text);
    }
}

json_t *afc_record_untested(json_t *checks, const afc_method *method, const afc_claim *claim,
                            const char *scope, const char *reason) {
    const char *name = afc_property_name(claim->property);
    sentence detail = {0};
    if (name) {
        say(&detail, "the claim of ");
        say_claim(&detail, claim);
    } else {
        say(&detail, "the claim of property %d", (int)claim->property);
    }
    say(&detail, " could not be tested: %s", reason);
    json_t *record =
        afc_check_record(checks, method, name ? name : "claims", scope, "fail", detail.text);
    json_object_set_new(record, "claimed", json_true());
    mark_undecided(record);
    return record;
}

/* Solves that do not converge say nothing about the property, so the record is not named for it. */
static void name_shortfall(json_t *record, const afc_test *test, const afc_evidence *evidence) {
    const bool unconverged =
        evidence->obstacle.unconverged && evidence->tally.undecided > evidence->tally.declined;
    json_object_set_new(record, "name", json_string(unconverged ? "convergence" : test->check));
    json_object_set_new(record, "property", json_string(afc_property_name(test->property)));
    add_tally(record, evidence->tally);
}

/* What every plugin must meet is no claim about all problems, so declining some is allowed. */
static bool all_suffice(const afc_test *test, const afc_outcome *outcome) {
    afc_tally tally = outcome->all.tally;
    tally.declined = test->property == AFC_PROPERTY_NONE ? 0 : tally.declined;
    return afc_tally_suffices(tally, AFC_LEAST_TRIALS);
}

static void record_no_violation(json_t *checks, const afc_test *test,
                                const afc_check_options *options, const afc_outcome *outcome) {
    const afc_evidence *all = &outcome->all;
    const bool required = afc_is_required(options, test->property);
    /* A plugin may decline all that lies outside its claims, which have had enough trials. */
    const bool passes = all_suffice(test, outcome) || (!required && outcome->n_claimed > 0);
    sentence detail = {0};
    if (passes) {
        say(&detail, "%s in %d trials", test->statement, all->tally.judged);
        if (afc_tally_total(all->tally) > all->tally.judged) {
            say(&detail, "; %d more could not be judged (%s)",
                all->tally.declined + all->tally.undecided, all->obstacle.text);
        }
    } else {
        say_shortfall(&detail, all);
    }
    json_t *record = record_test(checks, test, options->method,
                                 passes     ? "pass"
                                 : required ? "fail"
                                            : "skip",
                                 &detail, outcome->n_claimed > 0);
    add_tally(record, all->tally);
    if (passes) {
        json_object_set_new(record, "covered", afc_json_of_covered(&outcome->covered));
    } else if (required) {
        name_shortfall(record, test, all);
        mark_undecided(record);
    }
}

bool afc_record_search(json_t *checks, const afc_test *test, const afc_check_options *options,
                       const afc_outcome *outcome) {
    const afc_method *method = options->method;
    const afc_counterexample *found = &outcome->counterexample;
    if (found->specimen.mesh && (found->claimed || afc_is_required(options, test->property))) {
        record_violation(checks, test, options, outcome);
        return false;
    }
    AFC_EACH_CLAIM(claim, method, test->property) {
        const afc_evidence *evidence = &outcome->claims[claim - method->claims];
        if (!afc_tally_suffices(evidence->tally, AFC_LEAST_TRIALS)) {
            sentence reason = {0};
            say_shortfall(&reason, evidence);
            name_shortfall(afc_record_untested(checks, method, claim, test->scope, reason.text),
                           test, evidence);
            return false;
        }
    }
    if (found->specimen.mesh) {
        record_violation(checks, test, options, outcome);
    } else {
        record_no_violation(checks, test, options, outcome);
    }
    return true;
}

void afc_record_replay(json_t *checks, const afc_test *test, const afc_check_options *options,
                       const afc_outcome *outcome) {
    if (outcome->counterexample.specimen.mesh) {
        record_violation(checks, test, options, outcome);
        return;
    }
    sentence detail = {0};
    const bool held = outcome->all.tally.judged > 0;
    if (held) {
        say(&detail, "the saved case shows no violation; run --check to search again");
    } else {
        say(&detail, "the saved case could not be judged: %s", outcome->all.obstacle.text);
    }
    json_t *record = record_test(checks, test, options->method, held ? "pass" : "fail", &detail,
                                 outcome->n_claimed > 0);
    if (!held) {
        name_shortfall(record, test, &outcome->all);
        mark_undecided(record);
    }
}

void afc_record_conditional(json_t *checks, const afc_method *method, afc_property property,
                            int32_t n_trials) {
    sentence detail = {0};
    say(&detail, "no violation in %d trials of", n_trials);
    const char *separator = " ";
    AFC_EACH_CLAIM(claim, method, property) {
        say(&detail, "%s", separator);
        say_claim(&detail, claim);
        separator = ", or ";
    }
    json_t *record = afc_check_record(checks, method, afc_property_name(property), "where claimed",
                                      "pass", detail.text);
    json_object_set_new(record, "claimed", json_true());
}
