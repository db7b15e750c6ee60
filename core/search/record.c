#include "search/record.h"

#include "base/memory.h"
#include "mesh/cell.h"
#include "search/conditions.h"
#include "search/trial/call.h"
#include "search/trial/saved.h"

#include <string.h>

static json_t *add_check(json_t *checks, const afc_subject *subject, const afc_finding *finding,
                         afc_demand demand) {
    json_t *check = afc_add_check(checks, finding, demand);
    afc_json_put(check, "plugin", subject->name);
    afc_json_put(check, "plugin_label", subject->label);
    return check;
}

static json_t *add_record(json_t *checks, const afc_test *test, const afc_inquiry *inquiry,
                          afc_finding finding, bool demanded) {
    finding.property = test->check;
    finding.scope = test->scope;
    json_t *check = add_check(checks, inquiry->subject, &finding,
                              demanded ? AFC_DEMAND_PROPERTY : AFC_DEMAND_NOTHING);
    if (test->property != AFC_PROPERTY_NONE) {
        json_object_set_new(check, "claimed", json_boolean(finding.claimed));
        afc_json_put(check, "property", afc_property_name(test->property));
    }
    return check;
}

json_t *afc_record_test(json_t *checks, const afc_test *test, const afc_inquiry *inquiry,
                        afc_finding finding) {
    return add_record(checks, test, inquiry, finding,
                      finding.claimed || afc_is_required(inquiry, test));
}

/* A claim is shown only by the trials that meet its conditions. */
static void add_situations(json_t *record, const afc_test *test, const afc_inquiry *inquiry,
                           const afc_search_result *result) {
    const bool by_claims = afc_is_demanded(inquiry, test) && !afc_is_required(inquiry, test);
    json_object_set_new(
        record, "settings",
        afc_json_of_situations(by_claims ? result->claimed.held_in : result->all.held_in));
}

static void say_witness(afc_finding *s, const afc_counterexample *found) {
    const afc_mesh *mesh = found->specimen.mesh;
    const afc_place place = found->witness.place;
    afc_say(s, "%s", found->witness.text);
    if (place.node >= 0) {
        afc_say(s, "; %s node %d at %s", found->witness.is_near ? "near" : "i is", place.node,
                afc_point_text_of(mesh->dim, mesh->points[place.node]).text);
    }
    if (place.neighbour >= 0) {
        afc_say(s, " and j is node %d", place.neighbour);
    }
    if (found->specimen.time > 0) {
        afc_say(s, ", at t = %g", found->specimen.time);
    }
    afc_say(s, "%s a patch of %d cell%s (%s)", place.node >= 0 ? ", in" : "; on", mesh->n_cells,
            mesh->n_cells == 1 ? "" : "s", found->specimen.origin.text);
}

static json_t *json_of_counterexample(const afc_counterexample *found) {
    const afc_witness *witness = &found->witness;
    json_t *object = afc_json_of_patch(&found->specimen, witness->place);
    for (int k = 0; k < AFC_MAX_WITNESS_NUMBERS && witness->numbers[k].name; k++) {
        afc_record_number(object, NULL, witness->numbers[k].name, witness->numbers[k].value);
    }
    return object;
}

static void record_violation(json_t *checks, const afc_test *test, const afc_inquiry *inquiry,
                             const afc_search_result *result) {
    const afc_counterexample *found = &result->counterexample;
    const bool required = afc_is_required(inquiry, test);
    afc_finding detail = {.outcome = AFC_VIOLATED, .claimed = found->claimed};
    say_witness(&detail, found);
    if (inquiry->subject->program) {
        afc_say(&detail, "; its files are in %s", inquiry->subject->program->files);
    }
    json_t *inputs = afc_json_of_call(test, inquiry, &found->specimen);
    char *text = afc_saved_write(
        &(afc_saved){test->id, inquiry->subject->choice, detail.detail, required, found->specimen,
                     inputs, found->witness.place, inquiry->other ? inquiry->other->choice : NULL});
    json_decref(inputs);
    if (!required && !found->claimed && result->claimed.tally.judged > 0) {
        afc_say(&detail, "; it held in all %d trials that meet the conditions of the claim",
                result->claimed.tally.judged);
    }
    json_t *record = afc_record_test(checks, test, inquiry, detail);
    add_situations(record, test, inquiry, result);
    json_object_set_new(record, "violated_with", afc_names_of_situations(found->situations));
    json_t *counterexample = json_of_counterexample(found);
    json_object_set_new(counterexample, "text", json_string(text));
    json_object_set_new(record, "counterexample", counterexample);
    afc_free(text);
}

static void say_claim(afc_finding *s, const afc_claim *claim) {
    afc_names phrases = {0};
    afc_conditions_describe(claim->conditions, &phrases);
    char *joined = afc_names_join(&phrases, " and ");
    afc_say(s, "%s%s%s", afc_property_name(claim->property), *joined ? " with " : "", joined);
    afc_free(joined);
    afc_names_free(&phrases);
}

static afc_finding shortfall(const afc_evidence *evidence) {
    const afc_tally tally = evidence->tally;
    afc_finding finding = afc_found(AFC_UNDECIDED, "only %d of %d trials could be judged",
                                    tally.judged, afc_tally_total(tally));
    if (afc_tally_total(tally) == 0) {
        finding = afc_found(AFC_UNDECIDED, "no trial met these conditions");
    } else if (tally.declined == 0 && tally.undecided > 0) {
        afc_say(&finding, ", since %d were undecided (%s)", tally.undecided,
                evidence->obstacle.text);
    } else if (tally.declined > 0) {
        afc_say(&finding, ", since the plugin declined %d and %d were undecided (%s)",
                tally.declined, tally.undecided, evidence->obstacle.text);
    }
    finding.tally = tally;
    finding.stopped_by =
        evidence->obstacle.unconverged && tally.undecided > tally.declined ? "convergence" : NULL;
    return finding;
}

void afc_record_untested(json_t *checks, const afc_subject *subject, const afc_claim *claim,
                         afc_finding reason) {
    const char *name = afc_property_name(claim->property);
    afc_finding finding = reason;
    finding.property = name ? name : "claims";
    finding.detail[0] = '\0';
    afc_say(&finding, "the claim of ");
    if (name) {
        say_claim(&finding, claim);
    } else {
        afc_say(&finding, "property %d", (int)claim->property);
    }
    afc_say(&finding, " could not be tested: %s", reason.detail);
    json_object_set_new(add_check(checks, subject, &finding, AFC_DEMAND_PROPERTY), "claimed",
                        json_true());
}

/* What every plugin must meet is no claim about all problems, so declining some is allowed. A
 * program may fail just where it would break the property, by a check of its own. */
static bool all_suffice(const afc_test *test, const afc_search_result *result) {
    afc_tally tally = result->all.tally;
    tally.declined = test->property == AFC_PROPERTY_NONE ? 0 : tally.declined;
    return afc_tally_suffices(tally, AFC_LEAST_TRIALS) &&
           afc_are_few(result->all.failed_runs, tally);
}

static void record_no_violation(json_t *checks, const afc_test *test, const afc_inquiry *inquiry,
                                const afc_search_result *result) {
    const afc_evidence *all = &result->all;
    /* A plugin may decline all that lies outside its claims, which have had enough trials. */
    if (!all_suffice(test, result) &&
        (afc_is_required(inquiry, test) || result->claimed.tally.judged == 0)) {
        afc_record_test(checks, test, inquiry, shortfall(all));
        return;
    }
    afc_finding finding =
        afc_found(AFC_HOLDS, "%s in %d trials", test->statement, all->tally.judged);
    if (afc_tally_total(all->tally) > all->tally.judged) {
        afc_say(&finding, "; %d more could not be judged (%s)",
                all->tally.declined + all->tally.undecided, all->obstacle.text);
    }
    finding.tally = all->tally;
    finding.claimed = result->claimed.tally.judged > 0;
    json_t *record = afc_record_test(checks, test, inquiry, finding);
    if (all->failed_runs > 0 || result->claimed.tally.declined > 0) {
        json_object_set_new(record, "partial", json_true());
    }
    json_object_set_new(record, "covered", afc_json_of_covered(&result->covered));
    add_situations(record, test, inquiry, result);
}

bool afc_record_search(json_t *checks, const afc_test *test, const afc_inquiry *inquiry,
                       const afc_search_result *result) {
    const afc_subject *subject = inquiry->subject;
    const afc_counterexample *found = &result->counterexample;
    if (found->specimen.mesh && (found->claimed || afc_is_required(inquiry, test))) {
        record_violation(checks, test, inquiry, result);
        return false;
    }
    AFC_EACH_CLAIM(claim, subject, test->property) {
        const afc_evidence *evidence = &result->claims[claim - subject->claims];
        if (afc_test_bears_on(test, claim) &&
            !afc_tally_suffices(evidence->tally, AFC_LEAST_TRIALS)) {
            afc_finding reason = shortfall(evidence);
            reason.scope = test->scope;
            afc_record_untested(checks, subject, claim, reason);
            return false;
        }
    }
    (found->specimen.mesh ? record_violation : record_no_violation)(checks, test, inquiry, result);
    return true;
}

void afc_record_replay(json_t *checks, const afc_test *test, const afc_inquiry *inquiry,
                       const afc_search_result *result) {
    if (result->counterexample.specimen.mesh) {
        record_violation(checks, test, inquiry, result);
        return;
    }
    const bool held = result->all.tally.judged > 0;
    afc_finding finding =
        held
            ? afc_found(AFC_HOLDS, "the saved case shows no violation; run --check to search again")
            : afc_found(AFC_UNDECIDED, "the saved case could not be judged: %s",
                        result->all.obstacle.text);
    finding.stopped_by = shortfall(&result->all).stopped_by;
    finding.claimed = result->claimed.tally.judged > 0;
    /* To replay a case is to ask for its verdict. */
    add_record(checks, test, inquiry, finding, true);
}

void afc_record_conditional(json_t *checks, const afc_subject *subject, afc_property property,
                            int32_t n_trials) {
    afc_finding finding = afc_found(AFC_HOLDS, "no violation in %d trials of", n_trials);
    const char *separator = " ";
    AFC_EACH_CLAIM(claim, subject, property) {
        afc_say(&finding, "%s", separator);
        say_claim(&finding, claim);
        separator = ", or ";
    }
    finding.property = afc_property_name(property);
    finding.scope = "where claimed";
    json_object_set_new(add_check(checks, subject, &finding, AFC_DEMAND_PROPERTY), "claimed",
                        json_true());
}
