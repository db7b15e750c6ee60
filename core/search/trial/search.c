#include "search/trial/search.h"

#include "base/checksum.h"
#include "base/memory.h"
#include "search/conditions.h"
#include "search/trial/offer.h"

#include <string.h>

/* A specimen of up to this many nodes gets all of a test's states, and a larger one fewer. It still
 * needs several, since most faults hide in a good third of all states. */
enum { SMALL_NODES = 150, LEAST_STATES = 8 };
/* --effort makes the largest meshes no more than this many times larger. */
enum { MOST_GROWTH = 8 };
/* A claim is to hold this often in each situation, and gets so many tries for each time. A line has
 * few edges for a fault to show on, so there it is to hold more often. */
enum { LEAST_IN_SITUATION = 3, LEAST_ON_LINES = 16, TRIES_FOR_EACH = 4 };

/* All that decides a specimen. */
typedef struct recipe {
    afc_wishes wishes;
    afc_random random[AFC_PARTS];
} recipe;

typedef struct searcher {
    const afc_test *test;
    const afc_inquiry *inquiry;
    afc_search_result *result;
    afc_random seeds;
    afc_schedule *schedules; /* that without conditions, and then one per claim */
    int32_t index;           /* of the next specimen */
    recipe closest;          /* that of the smallest margin so far */
    double least_margin;
} searcher;

static int32_t n_specimens_of(const searcher *s) {
    return s->inquiry->subject->program ? s->test->n_for_program : s->test->n_specimens;
}

static size_t count_claims(const afc_subject *subject) {
    size_t count = 0;
    while (subject->claims[count].property != AFC_PROPERTY_NONE) {
        count++;
    }
    return count;
}

#define EACH_TESTED_CLAIM(claim, s)                                                                \
    AFC_EACH_CLAIM(claim, (s)->inquiry->subject, (s)->test->property)                              \
    if (afc_test_bears_on((s)->test, claim))

void afc_search_free(afc_search_result *result) {
    afc_specimen_free(&result->counterexample.specimen);
    afc_free(result->claims);
    result->claims = NULL;
}

static void count(afc_evidence *evidence, const afc_trial *trial, afc_outcome outcome,
                  uint32_t situations) {
    if (outcome == AFC_UNDECIDED) {
        const afc_program *program = trial->inquiry ? trial->inquiry->subject->program : NULL;
        ++*(trial->declined ? &evidence->tally.declined : &evidence->tally.undecided);
        evidence->obstacle = trial->witness;
        evidence->failed_runs += program && program->gave_up && !trial->declined;
    }
    evidence->tally.judged += outcome == AFC_HOLDS;
    for (int32_t place = 0; outcome == AFC_HOLDS && place < AFC_SITUATIONS; place++) {
        const int32_t applies = (int32_t)(situations >> place & 1U);
        evidence->held_in[place] += applies;
        evidence->held_on_lines[place] += situations & AFC_LINE ? applies : 0;
    }
}

/* The conditions that the trial meets, of those in the claims of the test's property. Where the
 * matrix depends on u, they are those of the specimen's state, and time steps leave that. */
static uint32_t conditions_met(const searcher *s, const afc_trial *trial) {
    afc_system *system = trial->assembly.system;
    uint32_t asked = 0;
    EACH_TESTED_CLAIM(claim, s) { asked |= claim->conditions; }
    if (system->state && asked & AFC_IF_ONE_NONPOSITIVE) {
        bool changed = false;
        afc_error ignored;
        afc_system_update(system, system->time, trial->specimen->u, &changed, &ignored);
        asked &= s->test->map ? asked : ~(uint32_t)AFC_IF_ONE_NONPOSITIVE;
    }
    return afc_conditions_met(system, asked);
}

static bool meets_a_claim(const searcher *s, uint32_t met) {
    EACH_TESTED_CLAIM(claim, s) {
        if (!(claim->conditions & ~met)) {
            return true;
        }
    }
    return false;
}

/* A violation takes over the trial's specimen. */
static void take_in(const searcher *s, afc_trial *trial, afc_outcome outcome, uint32_t met) {
    afc_search_result *result = s->result;
    const bool claimed = meets_a_claim(s, met);
    const bool in_time = s->test->leaves_out & AFC_IN_STEADY || trial->specimen->time > 0;
    const uint32_t situations = afc_situations_of(trial->assembly.system, in_time) &
                                afc_situations_of_claim(s->test->property, AFC_ALWAYS);
    result->work += trial->work;
    count(&result->all, trial, outcome, situations);
    if (claimed) {
        count(&result->claimed, trial, outcome, situations);
    }
    EACH_TESTED_CLAIM(claim, s) {
        if (result->claims && !(claim->conditions & ~met)) {
            count(&result->claims[claim - s->inquiry->subject->claims], trial, outcome, situations);
        }
    }
    if (outcome == AFC_HOLDS) {
        afc_covered_add(&result->covered, trial);
    } else if (outcome == AFC_VIOLATED) {
        /* The partners across a periodic seam get their values, for the picture. */
        double *u = afc_mesh_spread(trial->assembly.mesh, trial->specimen->u);
        memcpy(trial->specimen->u, u, (size_t)trial->specimen->mesh->n_nodes * sizeof *u);
        afc_free(u);
        afc_specimen_free(&result->counterexample.specimen);
        result->counterexample =
            (afc_counterexample){*trial->specimen, trial->witness, claimed, situations};
        *trial->specimen = (afc_specimen){0};
    }
}

bool afc_examine(const afc_test *test, const afc_inquiry *inquiry, const afc_specimen *specimen,
                 afc_search_result *result, afc_error *error) {
    *result = (afc_search_result){0};
    afc_specimen copy = {0};
    if (!afc_specimen_part(specimen, NULL, &copy)) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "the cells make no mesh");
    }
    afc_trial trial;
    const bool begun = afc_trial_begin(&trial, test, inquiry, &copy, error);
    if (begun) {
        const searcher s = {.test = test, .inquiry = inquiry, .result = result};
        const afc_outcome outcome = afc_trial_judge(&trial, test);
        take_in(&s, &trial, outcome, conditions_met(&s, &trial));
        afc_trial_end(&trial);
    }
    afc_specimen_free(&copy);
    return begun;
}

static afc_outcome judge_states(const afc_test *test, afc_random *random, afc_trial *trial) {
    afc_specimen *specimen = trial->specimen;
    const int32_t cost = specimen->mesh->n_nodes * (trial->assembly.system->state ? 10 : 1);
    const int32_t affordable = LEAST_STATES + test->n_states * SMALL_NODES / cost;
    /* A line has few edges for a fault to show on. */
    const int32_t n_states =
        trial->inquiry->subject->program
            ? 1
            : test->n_states *
                  (specimen->mesh->dim == 1 && !(test->needs & AFC_GIVES_SOLUTIONS) ? 6 : 1);
    afc_outcome result = AFC_UNDECIDED;
    for (int32_t k = 0; k < n_states && k < affordable && !trial->declined; k++) {
        if (test->draw_states) {
            test->draw_states(random, trial);
        } else {
            afc_draw_states(random, test->map, specimen);
        }
        const afc_outcome outcome = afc_trial_judge(trial, test);
        if (outcome == AFC_VIOLATED) {
            return outcome;
        }
        result = outcome == AFC_HOLDS ? outcome : result;
    }
    return result;
}

static bool has_counterexample(const searcher *s) {
    return s->result->counterexample.specimen.mesh;
}

/* Whether more trials could change nothing. */
static bool is_over(const searcher *s) {
    const afc_program *program = s->inquiry->subject->program;
    if (program && program->failure.status != AFC_OK) {
        return true;
    }
    return has_counterexample(s) &&
           (s->result->counterexample.claimed || !afc_is_demanded(s->inquiry, s->test) ||
            afc_is_required(s->inquiry, s->test));
}

/* The claims take turns. A test without a property aims at all of them, in case the plugin
 * declines what it makes no claim about. NULL if there is none. */
static const afc_claim *claim_in_turn(const searcher *s, int32_t turn) {
    const afc_subject *subject = s->inquiry->subject;
    if (s->test->property == AFC_PROPERTY_NONE) {
        const size_t count = count_claims(subject);
        return count > 0 ? &subject->claims[(size_t)turn % count] : NULL;
    }
    int32_t count = 0;
    EACH_TESTED_CLAIM(claim, s) { count++; }
    turn %= count > 0 ? count : 1;
    EACH_TESTED_CLAIM(claim, s) {
        if (turn-- == 0) {
            return claim;
        }
    }
    return NULL;
}

static bool draw_specimen(const afc_test *test, recipe *r, afc_specimen *specimen,
                          afc_error *error) {
    if (!afc_draw_mesh(r->random, &r->wishes, specimen, error)) {
        return false;
    }
    afc_draw_units(&r->random[AFC_PART_UNITS], &r->wishes, specimen);
    afc_draw_operator(&r->random[AFC_PART_PROBLEM], &r->wishes, specimen);
    /* A program starts its time steps from the boundary data, which must not be flat. */
    if (r->wishes.functions_only && test->needs & AFC_GIVES_STEPS) {
        afc_draw_data(&r->random[AFC_PART_PROBLEM], specimen);
    } else if (test->draw_data) {
        test->draw_data(&r->random[AFC_PART_PROBLEM], specimen);
    }
    if (r->wishes.functions_only) {
        afc_limit_data(&r->random[AFC_PART_PROBLEM], specimen);
    }
    return true;
}

static void try_recipe(searcher *s, recipe given) {
    const afc_test *test = s->test;
    recipe r = given;
    if (s->inquiry->subject->program) {
        afc_limit_wishes(&s->inquiry->subject->program->takes, &r.wishes);
    }
    afc_specimen specimen = {0};
    afc_trial trial = {0};
    afc_error error;
    if (!draw_specimen(test, &r, &specimen, &error) ||
        !afc_trial_begin(&trial, test, s->inquiry, &specimen, &error)) {
        /* An extreme draw that gives no valid problem is not the plugin's fault. */
        afc_error_prefix(&error, "the specimen is invalid");
        count(&s->result->all, &trial, afc_trial_undecided(&trial, error.message), 0);
        afc_specimen_free(&specimen);
        return;
    }
    uint32_t met = conditions_met(s, &trial);
    if (meets_a_claim(s, met) || !(has_counterexample(s) || test->only_claims_in)) {
        const afc_outcome outcome = judge_states(test, &r.random[AFC_PART_STATES], &trial);
        met = trial.assembly.system->state ? conditions_met(s, &trial) : met;
        take_in(s, &trial, outcome, met);
    }
    if (trial.margin < s->least_margin && (meets_a_claim(s, met) || !claim_in_turn(s, 0))) {
        s->least_margin = trial.margin;
        s->closest = given;
    }
    afc_trial_end(&trial);
    afc_specimen_free(&specimen);
}

/* Those that the subjects take, and that the test and the claim leave open. A steady property is
 * tested at later times too, since its passes serve the time steps. `claim` may be NULL. */
static uint32_t open_situations(const searcher *s, const afc_claim *claim) {
    const afc_inquiry *inquiry = s->inquiry;
    return inquiry->subject->situations &
           (inquiry->other ? inquiry->other->situations : AFC_IN_ALL) & ~s->test->leaves_out &
           (afc_situations_of_claim(s->test->property, claim ? claim->conditions : 0) |
            AFC_IN_TIME);
}

/* It aims at one of the situations `wanted`, unless that is 0, and at none that is `shunned`. The
 * first specimens are plain triangles, for the sake of counterexamples that are easy to read. */
static recipe next_recipe(searcher *s, const afc_claim *claim, uint32_t wanted, uint32_t shunned) {
    const int32_t index = s->index++;
    const bool plain = index < n_specimens_of(s) / (s->inquiry->subject->program ? 4 : 8);
    const uint32_t open = open_situations(s, claim), conditions = claim ? claim->conditions : 0;
    if (plain) {
        shunned |= AFC_IN_PERIODIC | AFC_IN_NONLINEAR | AFC_IN_TIME | AFC_IN_LAWS |
                   (open & AFC_TRIANGLE ? AFC_IN_CELLS & ~AFC_TRIANGLE : 0);
    }
    afc_schedule *schedule =
        &s->schedules[conditions ? 1 + claim - s->inquiry->subject->claims : 0];
    recipe r = {.wishes = {.aim = afc_schedule_next(schedule, &s->seeds, open & ~shunned,
                                                    wanted ? wanted : s->test->only_claims_in),
                           .cells = s->inquiry->subject->situations & AFC_IN_CELLS,
                           .conditions = conditions,
                           .most_stretch = plain || index % 3 == 0 ? 100 : 1e8,
                           .in_time = !plain && s->test->leaves_out & AFC_IN_STEADY,
                           .plain = plain}};
    /* This condition cannot be drawn, but follows from these. */
    if ((conditions & AFC_IF_ONE_NONPOSITIVE) && index % 4 < 2) {
        r.wishes.conditions |=
            AFC_IF_XU_ZIKATANOV | AFC_IF_LUMPED_REACTION | AFC_IF_SCALAR_DIFFUSION;
    }
    if (plain && s->inquiry->subject->program) { /* it has few runs to spare for shrinking */
        r.wishes.nodes = open & AFC_TRIANGLE ? 16 : 0;
    }
    if (s->test->wish) {
        s->test->wish(index, &r.wishes);
    }
    for (afc_part part = 0; part < AFC_PARTS; part++) {
        r.random[part].state = afc_random_bits(&s->seeds);
    }
    return r;
}

static int32_t effort_of(const searcher *s) {
    return s->inquiry->effort > 1 ? s->inquiry->effort : 1;
}

static int32_t count_specimens(const searcher *s) { return effort_of(s) * n_specimens_of(s); }

/* Every second specimen aims at the conditions of a claim, and all do once only those matter. */
static void explore(searcher *s) {
    for (int32_t k = 0; k < count_specimens(s) && !is_over(s); k++) {
        const bool aims = k % 2 == 1 || has_counterexample(s) || s->test->only_claims_in;
        try_recipe(s, next_recipe(s, aims ? claim_in_turn(s, k / 2) : NULL, 0, 0));
    }
}

/* Aims at each of the situations `wanted`, until its count in `held` has reached `least`. */
static void visit_situations(searcher *s, const afc_claim *claim, uint32_t wanted, uint32_t shunned,
                             const int32_t *held, int32_t least) {
    for (int32_t place = 0; place < AFC_SITUATIONS; place++) {
        for (int32_t k = 0; wanted >> place & 1U && k < least * TRIES_FOR_EACH &&
                            held[place] < least && !is_over(s);
             k++) {
            try_recipe(s, next_recipe(s, claim, 1U << place, shunned));
        }
    }
}

/* Aims at what the trials so far have missed. `claim` is NULL for what is required. */
static void fill_up(searcher *s, const afc_claim *claim, const afc_evidence *evidence) {
    for (int32_t k = 0;
         k < n_specimens_of(s) && evidence->tally.judged < AFC_LEAST_TRIALS && !is_over(s); k++) {
        try_recipe(s, next_recipe(s, claim, 0, 0));
    }
    const uint32_t open =
        evidence->tally.judged > 0 && !s->test->only_claims_in
            ? open_situations(s, claim) & afc_situations_of_claim(s->test->property, AFC_ALWAYS)
            : 0;
    const bool is_dear = s->inquiry->subject->program;
    visit_situations(s, claim, open, 0, evidence->held_in, is_dear ? 1 : LEAST_IN_SITUATION);
    if (!is_dear && open & AFC_LINE) {
        const uint32_t elsewhere = (AFC_IN_CELLS & ~AFC_LINE) | AFC_IN_LAW_Y | AFC_IN_LAW_Z;
        visit_situations(s, claim, open & ~elsewhere, elsewhere, evidence->held_on_lines,
                         LEAST_ON_LINES);
    }
}

/* Returns whether each claim has had enough trials. */
static bool fill_up_claims(searcher *s) {
    bool enough = true;
    EACH_TESTED_CLAIM(claim, s) {
        const afc_evidence *evidence = &s->result->claims[claim - s->inquiry->subject->claims];
        fill_up(s, claim, evidence);
        enough = enough && afc_tally_suffices(evidence->tally, AFC_LEAST_TRIALS);
    }
    if (afc_is_required(s->inquiry, s->test) && s->test->property != AFC_PROPERTY_NONE) {
        fill_up(s, NULL, &s->result->all);
    }
    return enough;
}

/* Draws one part of the specimen with the smallest margin anew, again and again. */
static void close_in(searcher *s) {
    const int32_t count = isfinite(s->least_margin) ? count_specimens(s) / 5 : 0;
    for (int32_t k = 0; k < count && !is_over(s); k++) {
        recipe r = s->closest;
        r.random[k % AFC_PARTS].state = afc_random_bits(&s->seeds);
        try_recipe(s, r);
    }
}

/* The smaller come first, since they make the better counterexamples. Convection dominates, and
 * no region, fibre or source outweighs it, so that the plugin has work to do at every node. */
static void try_large_meshes(searcher *s) {
    enum { PLANE = AFC_TRIANGLE | AFC_QUADRILATERAL, SPACE = AFC_TETRAHEDRON | AFC_HEXAHEDRON };
    static const struct {
        uint32_t cells;
        int32_t share;
    } sizes[] = {{PLANE, 64}, {SPACE, 32}, {PLANE, 1}, {SPACE, 2}};
    const uint32_t shunned = AFC_IN_PERIODIC | AFC_IN_NONLINEAR | AFC_IN_TIME | AFC_IN_LAWS |
                             AFC_IN_SOURCE | AFC_IN_SINK | AFC_IN_ROBIN;
    const int32_t most = s->test->most_nodes * (int32_t)fmin(effort_of(s), MOST_GROWTH);
    for (size_t k = 0; most > 0 && k < AFC_COUNT(sizes) && !is_over(s); k++) {
        s->index += -s->index & 3; /* for the sure way to AFC_IF_ONE_NONPOSITIVE */
        recipe r = next_recipe(s, claim_in_turn(s, (int32_t)k), AFC_IN_CONVECTION, shunned);
        r.wishes.aim.cells = sizes[k].cells;
        r.wishes.nodes = most / sizes[k].share;
        r.wishes.conditions |= AFC_IF_CONSTANT_DIFFUSION | AFC_IF_SCALAR_DIFFUSION;
        r.wishes.most_stretch = 10;
        r.wishes.plain = true;
        r.wishes.in_time = false;
        if ((r.wishes.cells & sizes[k].cells) && r.wishes.nodes > SMALL_NODES) {
            try_recipe(s, r);
        }
    }
}

afc_search_result afc_search(const afc_test *test, const afc_inquiry *inquiry) {
    const size_t n_claims = count_claims(inquiry->subject);
    afc_search_result result = {.claims = AFC_NEW(afc_evidence, n_claims + 1)};
    const uint64_t name = afc_checksum_add(AFC_CHECKSUM_START, test->id, strlen(test->id));
    searcher s = {test,
                  inquiry,
                  &result,
                  {inquiry->seed ^ name},
                  AFC_NEW(afc_schedule, n_claims + 1),
                  .least_margin = HUGE_VAL};
    explore(&s);
    const bool may_pass = fill_up_claims(&s);
    close_in(&s);
    if (may_pass && afc_is_demanded(inquiry, test)) {
        try_large_meshes(&s);
    }
    if (has_counterexample(&s)) {
        afc_shrink(test, inquiry, &result.counterexample);
    }
    afc_free(s.schedules);
    return result;
}
