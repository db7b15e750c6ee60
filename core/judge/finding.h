/* A finding is what some evidence says of one property. One rule turns it, with what is demanded of
 * the property, into the status of a check. */
#ifndef AFC_JUDGE_FINDING_H
#define AFC_JUDGE_FINDING_H

#include "base/json.h"

#include <stdint.h>

typedef enum afc_outcome { AFC_UNDECIDED, AFC_PROVED, AFC_HOLDS, AFC_VIOLATED } afc_outcome;

/* Why a finding is undecided. */
typedef enum afc_obstacle {
    AFC_INAPPLICABLE, /* the question does not arise, so nothing is lacking */
    AFC_INCONCLUSIVE, /* this evidence cannot tell, and other evidence may stand in for it */
    AFC_UNFOUNDED,    /* the evidence is missing, or does not bear on the stated problem */
} afc_obstacle;

/* Counts trials: the specimens of a search, or the series of a gate. */
typedef struct afc_tally {
    int32_t judged;
    int32_t declined; /* by the plugin */
    int32_t undecided;
} afc_tally;

/* Borrows its texts. */
typedef struct afc_finding {
    const char *property;
    const char *scope; /* may be NULL */
    afc_outcome outcome;
    afc_obstacle obstacle;
    const char *stopped_by; /* "convergence" or "timeout" if a solve did not finish; else NULL */
    bool claimed;           /* the subject claims the property where it was decided */
    afc_tally tally;
    char detail[1536];
} afc_finding;

typedef enum afc_demand {
    AFC_DEMAND_NOTHING,
    AFC_DEMAND_EVIDENCE,  /* a gate measures what nobody claims */
    AFC_DEMAND_VIOLATION, /* a known finding */
    AFC_DEMAND_PROPERTY,  /* it is claimed, required or gated */
} afc_demand;

/* From the least to the most telling. */
typedef enum afc_grade {
    AFC_GRADE_SKIP,
    AFC_GRADE_PASS,
    AFC_GRADE_XFAIL,
    AFC_GRADE_FAIL,
    AFC_GRADES
} afc_grade;

extern const char *const afc_grade_names[AFC_GRADES];

afc_grade afc_grade_of(const afc_finding *finding, afc_demand demand);

/* That of a check record. An unknown status is a failure. */
afc_grade afc_check_grade(const json_t *check);

afc_finding afc_found(afc_outcome outcome, const char *format, ...) AFC_PRINTF(2);
afc_finding afc_undecided(afc_obstacle obstacle, const char *format, ...) AFC_PRINTF(2);

/* Adds to the detail. */
void afc_say(afc_finding *finding, const char *format, ...) AFC_PRINTF(2);

static inline bool afc_is_blocked(const afc_finding *finding, afc_obstacle obstacle) {
    return finding->outcome == AFC_UNDECIDED && finding->obstacle == obstacle;
}

static inline int32_t afc_tally_total(afc_tally tally) {
    return tally.judged + tally.declined + tally.undecided;
}

/* Most trials must have been judged, and at least `least` of them. */
static inline bool afc_tally_suffices(afc_tally tally, int32_t least) {
    return tally.judged >= least && tally.judged > tally.declined + tally.undecided;
}

/* Whether so many solves may fail, and leave the others to decide: one, or a quarter. */
static inline bool afc_are_few(int32_t failed, afc_tally tally) {
    return failed <= 1 || 4 * failed <= afc_tally_total(tally);
}

/* Appends the check record of docs/results.md, which stays owned by `checks`. */
json_t *afc_add_check(json_t *checks, const afc_finding *finding, afc_demand demand);

/* The `properties` of a run. One that the run lacks is inapplicable. */
void afc_record_finding(json_t *run, const char *property, const afc_finding *finding);
afc_finding afc_recorded_finding(const json_t *run, const char *property);

/* What a doubt leaves without evidence. */
#define AFC_DOUBT_ALL "all"
#define AFC_DOUBT_ERRORS "errors"
#define AFC_DOUBT_ORDERS "orders"

/* Notes why the run does not bear on its problem, and what to do. The first doubt stands. With
 * AFC_DOUBT_ALL, no property of the run holds any longer. */
void afc_doubt(json_t *run, const char *about, const char *format, ...) AFC_PRINTF(3);

/* NULL if there is none. */
const char *afc_doubt_of(const json_t *run, const char *about);

#endif
