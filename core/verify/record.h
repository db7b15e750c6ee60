/* The check records of docs/results.md. Each function appends one to `checks`. */
#ifndef AFC_VERIFY_RECORD_H
#define AFC_VERIFY_RECORD_H

#include "verify/search/search.h"

/* `scope` may be NULL. The record stays owned by `checks`. */
json_t *afc_check_record(json_t *checks, const afc_method *method, const char *name,
                         const char *scope, const char *status, const char *detail);

void afc_record_search(json_t *checks, const afc_test *test, const afc_check_options *options,
                       const afc_outcome *outcome);

void afc_record_replay(json_t *checks, const afc_test *test, const afc_check_options *options,
                       const afc_outcome *outcome);

/* That a claim with conditions held under them. `fewest` is the tally of the test that found the
 * fewest specimens on which it did, and `held` sums over all tests. */
void afc_record_conditional(json_t *checks, const afc_method *method, afc_property property,
                            const afc_tally *fewest, int32_t held);

#endif
