#include "verify/search/search.h"

#include "base/checksum.h"
#include "verify/conditions.h"

#include <string.h>

static void count(afc_tally *tally, const afc_trial *trial, afc_finding finding) {
    if (finding == AFC_FINDING_HOLDS) {
        tally->held++;
        tally->cell_types |= trial->specimen->mesh->cell_types;
    } else if (trial->refused) {
        tally->refused++;
    } else {
        tally->undecided++;
    }
}

/* A violation takes over the trial's specimen. */
static void take_in(afc_outcome *outcome, afc_trial *trial, afc_finding finding, bool claimed) {
    if (finding == AFC_FINDING_VIOLATED) {
        afc_specimen_free(&outcome->counterexample.specimen);
        outcome->counterexample = (afc_counterexample){*trial->specimen, trial->witness, claimed};
        *trial->specimen = (afc_specimen){0};
        return;
    }
    count(&outcome->all, trial, finding);
    if (claimed) {
        count(&outcome->claimed, trial, finding);
    }
    if (finding == AFC_FINDING_UNDECIDED) {
        outcome->obstacle = trial->witness;
    }
}

static bool is_claimed(const afc_test *test, const afc_trial *trial) {
    return afc_is_claimed(trial->options->method, test->property, trial->bench.system);
}

bool afc_examine(const afc_test *test, const afc_check_options *options,
                 const afc_specimen *specimen, afc_outcome *outcome, afc_error *error) {
    *outcome = (afc_outcome){0};
    afc_specimen copy = {0};
    if (!afc_specimen_part(specimen, NULL, &copy)) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "the cells make no mesh");
    }
    afc_trial trial;
    const bool begun = afc_trial_begin(&trial, test, options, &copy, error);
    if (begun) {
        const bool claimed = is_claimed(test, &trial);
        const afc_finding finding = trial.refused ? AFC_FINDING_UNDECIDED : test->judge(&trial);
        take_in(outcome, &trial, finding, claimed);
        afc_trial_end(&trial);
    }
    afc_specimen_free(&copy);
    return begun;
}

/* One of the method's claims of the property, at random, or NULL. */
static const afc_claim *draw_claim(afc_random *random, const afc_method *method,
                                   afc_property property) {
    const afc_claim *chosen = NULL;
    int32_t seen = 0;
    for (const afc_claim *claim = method->claims; claim->property != AFC_PROPERTY_NONE; claim++) {
        if (claim->property == property && afc_random_below(random, ++seen) == 0) {
            chosen = claim;
        }
    }
    return chosen;
}

/* Every second specimen aims at the conditions of a claim. The first few are plane triangles, for
 * the sake of counterexamples that can be drawn. */
static afc_wishes make_wishes(const afc_test *test, const afc_method *method, int32_t index,
                              const afc_claim *claim) {
    const uint32_t supported = method->plugin.cells & AFC_ALL_CELLS;
    afc_wishes wishes = {.cells = supported ? supported : AFC_ALL_CELLS, .most_stretch = 1000};
    if (index < test->n_specimens / 8 && (wishes.cells & AFC_TRIANGLE)) {
        wishes.cells = AFC_TRIANGLE;
    }
    if (claim && index % 2 == 1) {
        wishes.conditions = claim->conditions;
    }
    if ((wishes.conditions & AFC_IF_ONE_NONPOSITIVE) && index % 4 == 1) {
        wishes.conditions |= AFC_IF_XU_ZIKATANOV | AFC_IF_LUMPED_REACTION | AFC_IF_SCALAR_DIFFUSION;
    }
    if (test->wish) {
        test->wish(index, &wishes);
    }
    return wishes;
}

static afc_finding judge_states(const afc_test *test, afc_random *random, afc_trial *trial) {
    afc_finding result = AFC_FINDING_UNDECIDED;
    for (int32_t k = 0; k < test->n_states && !trial->refused; k++) {
        if (test->draw_states) {
            test->draw_states(random, trial);
        } else {
            afc_draw_state(random, trial->specimen->mesh, trial->specimen->u);
            afc_draw_state(random, trial->specimen->mesh, trial->specimen->v);
        }
        const afc_finding finding = test->judge(trial);
        if (finding == AFC_FINDING_VIOLATED) {
            return finding;
        }
        result = finding == AFC_FINDING_HOLDS ? finding : result;
    }
    return result;
}

static bool try_specimen(const afc_test *test, const afc_check_options *options,
                         const afc_wishes *wishes, afc_random *random, afc_outcome *outcome,
                         afc_error *error) {
    afc_specimen specimen = {0};
    if (!afc_draw_mesh(random, wishes, &specimen, error)) {
        return false;
    }
    afc_draw_operator(random, wishes, &specimen);
    if (test->draw_data) {
        test->draw_data(random, &specimen);
    }
    afc_trial trial;
    const bool begun = afc_trial_begin(&trial, test, options, &specimen, error);
    if (begun) {
        const bool claimed = is_claimed(test, &trial);
        if (claimed || !outcome->counterexample.specimen.mesh) {
            take_in(outcome, &trial, judge_states(test, random, &trial), claimed);
        }
        afc_trial_end(&trial);
    }
    afc_specimen_free(&specimen);
    return begun;
}

bool afc_search(const afc_test *test, const afc_check_options *options, afc_outcome *outcome,
                afc_error *error) {
    *outcome = (afc_outcome){0};
    afc_counterexample *found = &outcome->counterexample;
    afc_random seeds = {options->seed ^
                        afc_checksum_add(AFC_CHECKSUM_START, test->id, strlen(test->id))};
    for (int32_t index = 0; index < test->n_specimens; index++) {
        afc_random random = {afc_random_bits(&seeds)};
        const afc_claim *claim = draw_claim(&seeds, options->method, test->property);
        if (found->specimen.mesh &&
            (found->claimed || !claim || afc_is_required(options, test->property))) {
            break;
        }
        const afc_wishes wishes = make_wishes(test, options->method, index, claim);
        if (!try_specimen(test, options, &wishes, &random, outcome, error)) {
            afc_specimen_free(&found->specimen);
            return false;
        }
    }
    if (found->specimen.mesh) {
        afc_shrink(test, options, found);
    }
    return true;
}
