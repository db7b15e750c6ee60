/* The search for a counterexample to one test. */
#ifndef AFC_VERIFY_SEARCH_SEARCH_H
#define AFC_VERIFY_SEARCH_SEARCH_H

#include "verify/search/test.h"

/* Owns its specimen. It exists if that has a mesh. */
typedef struct afc_counterexample {
    afc_specimen specimen;
    afc_witness witness;
    bool claimed; /* the method claims the property on this specimen */
} afc_counterexample;

/* Counts of specimens. */
typedef struct afc_tally {
    int32_t held;
    int32_t undecided;
    int32_t refused;
    uint32_t cell_types; /* of those that held */
} afc_tally;

typedef struct afc_outcome {
    afc_counterexample counterexample;
    afc_tally all;
    afc_tally claimed;
    afc_witness obstacle; /* why the last specimen that was undecided or refused was so */
} afc_outcome;

/* Stops at a violation of what is claimed or required. After any other violation, it goes on with
 * the specimens on which the property is claimed. The caller frees the counterexample's specimen.
 */
bool afc_search(const afc_test *test, const afc_check_options *options, afc_outcome *outcome,
                afc_error *error);

/* The outcome of one specimen as it stands, of which a counterexample is a copy. */
bool afc_examine(const afc_test *test, const afc_check_options *options,
                 const afc_specimen *specimen, afc_outcome *outcome, afc_error *error);

/* Makes the counterexample smaller and its values rounder, as long as it stays one. */
void afc_shrink(const afc_test *test, const afc_check_options *options,
                afc_counterexample *counterexample);

#endif
