/* The search for a counterexample to one test. */
#ifndef AFC_SEARCH_TRIAL_SEARCH_H
#define AFC_SEARCH_TRIAL_SEARCH_H

#include "judge/finding.h"
#include "search/trial/covered.h"

/* A search passes on no fewer judged trials than this, in all and for each claim. */
enum { AFC_LEAST_TRIALS = 10 };

/* Owns its specimen. It exists if that has a mesh. */
typedef struct afc_counterexample {
    afc_specimen specimen;
    afc_witness witness;
    bool claimed; /* the subject claims the property on this specimen */
    uint32_t situations;
} afc_counterexample;

typedef struct afc_evidence {
    afc_tally tally;
    int32_t failed_runs;             /* of a program, among the undecided */
    int32_t held_in[AFC_SITUATIONS]; /* the trials that held, by the place of the bit */
    int32_t held_on_lines[AFC_SITUATIONS];
    afc_witness obstacle; /* why the last trial that was not judged was not */
} afc_evidence;

typedef struct afc_search_result {
    afc_counterexample counterexample;
    afc_evidence all;
    afc_evidence claimed; /* the trials that meet some claim of the test's property */
    afc_evidence *claims; /* per claim of the subject: those that meet its conditions */
    afc_covered covered;
    double work; /* of all trials */
} afc_search_result;

/* Stops at a violation of what is claimed or required. After any other violation, it goes on with
 * the specimens on which the property is claimed. */
afc_search_result afc_search(const afc_test *test, const afc_inquiry *inquiry);

/* The result of one specimen as it stands, of which a counterexample is a copy. It has no
 * `claims`. */
bool afc_examine(const afc_test *test, const afc_inquiry *inquiry, const afc_specimen *specimen,
                 afc_search_result *result, afc_error *error);

void afc_search_free(afc_search_result *result);

/* Makes the counterexample smaller and its values rounder, as long as it stays one. */
void afc_shrink(const afc_test *test, const afc_inquiry *inquiry,
                afc_counterexample *counterexample);

#endif
