/* When there is enough evidence for a pass. The searches and the gates share this rule. */
#ifndef AFC_VERIFY_TALLY_H
#define AFC_VERIFY_TALLY_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/* Counts trials: the specimens of a search, or the series of a gate. */
typedef struct afc_tally {
    int32_t judged;
    int32_t declined; /* by the plugin */
    int32_t undecided;
} afc_tally;

static inline int32_t afc_tally_total(afc_tally tally) {
    return tally.judged + tally.declined + tally.undecided;
}

/* Most trials must have been judged, and at least `least` of them. */
static inline bool afc_tally_suffices(afc_tally tally, int32_t least) {
    return tally.judged >= least && tally.judged > tally.declined + tally.undecided;
}

/* The `trials` of docs/results.md. */
static inline json_t *afc_json_of_tally(afc_tally tally) {
    return json_pack("{sisisi}", "judged", tally.judged, "declined", tally.declined, "undecided",
                     tally.undecided);
}

#endif
