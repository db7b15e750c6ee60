/* A test judges one property on one specimen. The search, the shrinking, the record and the replay
 * are the same for all tests, whatever subject they run on. */
#ifndef AFC_SEARCH_TRIAL_TEST_H
#define AFC_SEARCH_TRIAL_TEST_H

#include "judge/finding.h"
#include "search/trial/assembly.h"
#include "search/trial/draw.h"
#include "solve/nonlinear/nonlinear.h"
#include "subject/answer.h"
#include "subject/flux_map.h"
#include "subject/subject.h"

enum { AFC_MAX_WITNESS_NUMBERS = 6 };

/* What is asked about a subject. */
typedef struct afc_inquiry {
    const afc_subject *subject;
    const afc_subject *other; /* to compare it with, or NULL */
    uint64_t seed;
    uint32_t required;         /* bit p demands the afc_property p, whatever is claimed */
    afc_solver_options solver; /* its tolerances count only where they are tighter than a test's */
    int32_t effort;            /* multiplies the number of trials; 0 stands for 1 */
    bool explains;             /* a judge may spend more runs to name the cause of a violation */
} afc_inquiry;

/* Where a property is violated, and by what numbers. */
typedef struct afc_witness {
    afc_place place;
    char text[512];
    double size;      /* optional: of the violation, most of which shrinking then keeps */
    bool unconverged; /* the trial is undecided because a solve did not converge */
    bool is_near;     /* the violation is not at the node of its place, but near it */
    struct {
        const char *name; /* NULL ends the list */
        double value;
    } numbers[AFC_MAX_WITNESS_NUMBERS];
} afc_witness;

typedef struct afc_trial {
    const afc_inquiry *inquiry;
    afc_specimen *specimen; /* a judge may replace the states by those that show the violation */
    afc_assembly assembly;
    afc_flux_map *map; /* if the test asks for one; set to the specimen's states for each judge */
    struct afc_trial
        *twin; /* optional: a judge's trial of the other subject, which this one owns */
    afc_witness witness;
    double margin;   /* optional: by how little the property held, relative to its terms */
    double work;     /* optional: the nodes that its solves have visited */
    int32_t detours; /* for a judge to count what it should not do for each state */
    bool declined;   /* the plugin declined this mesh or problem, for the reason in the witness */
} afc_trial;

typedef struct afc_test {
    const char *id;        /* names it in saved counterexamples, so it never changes */
    const char *check;     /* the name of its record, and of the case that runs it */
    const char *scope;     /* of its record; may be NULL */
    const char *statement; /* what a pass says */
    afc_property property; /* AFC_PROPERTY_NONE: demanded of every subject, unless it `informs` */
    bool informs;
    uint32_t needs;         /* AFC_GIVES_ bits; a subject without them gets no record */
    uint32_t stands_in_for; /* nor does one with these, which a sharper test needs */
    /* Optional: whether a subject gets one although the property is not demanded. */
    bool (*concerns)(const afc_inquiry *inquiry);
    /* Optional: why that record is a skip, or NULL. */
    const char *(*obstacle)(const afc_inquiry *inquiry);
    const afc_flux_map_ops *map; /* may be NULL */
    bool opens_map;              /* the judge does that itself */
    uint32_t leaves_out;         /* situations */
    uint32_t only_claims_in;     /* unless 0: it judges claims alone, and in these situations */
    int32_t n_specimens;
    int32_t n_for_program; /* fewer, since each costs a run */
    bool runs_twice;
    int32_t n_states;   /* per specimen */
    int32_t most_nodes; /* of a few more in the plane, and twice that of those in space; may be 0 */
    /* Optional: changes the wishes for the specimen of that index. */
    void (*wish)(int32_t index, afc_wishes *wishes);
    /* Optional: adds to the specimen, after its mesh and operator. */
    void (*draw_data)(afc_random *random, afc_specimen *specimen);
    /* Optional: replaces afc_draw_states. */
    void (*draw_states)(afc_random *random, afc_trial *trial);
    /* Must depend on the specimen alone. */
    afc_outcome (*judge)(afc_trial *trial);
} afc_test;

/* Assembles the specimen, which the trial borrows. If the plugin declines it, that is no error and
 * sets `declined`. On failure there is nothing to end. */
bool afc_trial_begin(afc_trial *trial, const afc_test *test, const afc_inquiry *inquiry,
                     afc_specimen *specimen, afc_error *error);
void afc_trial_end(afc_trial *trial);

/* The test's judge, on the specimen's states. */
afc_outcome afc_trial_judge(afc_trial *trial, const afc_test *test);

/* Solves the assembly's problem, tightly. On failure the witness says why, and there is nothing to
 * free. */
bool afc_trial_solve(afc_trial *trial, const afc_assembly *assembly, afc_answer *answer);

/* The options of such a solve. */
afc_solver_options afc_tight_solver(const afc_inquiry *inquiry);

/* For a violation that a solution shows at that site, which may be -1: makes the solution the
 * specimen's u, and gives the witness its place and size. */
void afc_trial_show(afc_trial *trial, const afc_answer *answer, int32_t site, double size);

/* They borrow from the specimen. */
afc_states afc_states_of(const afc_specimen *specimen);

/* Opens a map for the specimen's states on an assembly, which the caller closes and frees. If the
 * frame has an arrival, `update` takes the plugin there. */
afc_flux_map *afc_open_map(const afc_flux_map_ops *ops, const afc_subject *subject,
                           const afc_specimen *specimen, const afc_assembly *assembly,
                           double arrival, afc_error *error);

/* Draws u and v, and for a flux limiter the rest of its input. */
void afc_draw_states(afc_random *random, const afc_flux_map_ops *map, afc_specimen *specimen);

/* The `draw_states` of a test that only solves. */
void afc_draw_no_states(afc_random *random, afc_trial *trial);

/* For a judge to return. They start the witness, to which afc_witness_add then adds numbers. */
afc_outcome afc_trial_violated(afc_trial *trial, afc_place place, const char *format, ...)
    AFC_PRINTF(3);
afc_outcome afc_trial_undecided(afc_trial *trial, const char *reason);
afc_outcome afc_trial_declined(afc_trial *trial, const afc_error *error);

/* Notes a margin. The search tries more specimens like the one that had the smallest. */
static inline void afc_trial_margin(afc_trial *trial, double margin) {
    trial->margin = margin < trial->margin ? margin : trial->margin;
}

/* On far or thin cells, rounded coordinates make a right angle obtuse, and leave the parts of A not
 * quite its sum. This is the share of the differences of u by which a bound may then be missed. */
double afc_trial_slack(const afc_trial *trial);

/* `name` must be a literal. */
void afc_witness_add(afc_witness *witness, const char *name, double value);

/* Whether the test's property is demanded whatever is claimed; and whether it is in any way. */
bool afc_is_required(const afc_inquiry *inquiry, const afc_test *test);
bool afc_is_demanded(const afc_inquiry *inquiry, const afc_test *test);

/* Whether the test is to judge this claim, which is one of its property. */
bool afc_test_bears_on(const afc_test *test, const afc_claim *claim);

#endif
