#include "search/trial/test.h"

#include "base/memory.h"
#include "search/conditions.h"
#include "search/trial/offer.h"
#include "solve/transient/transient.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const double most_slack = 1e-6;

afc_states afc_states_of(const afc_specimen *specimen) {
    afc_random random = {specimen->salt};
    afc_states states = {specimen->u, specimen->v, specimen->previous,
                         .unscaled = specimen->dt == 0, .given = specimen->given};
    states.strength = afc_draw_scale(&random, 0.03, 30);
    states.alignment = afc_random_real(&random, 0, 1);
    states.dt = afc_draw_scale(&random, 1e-5, 100);
    if (specimen->dt > 0) {
        states.dt = specimen->dt;
        states.strength = specimen->strength;
    }
    return states;
}

void afc_draw_states(afc_random *random, const afc_flux_map_ops *map, afc_specimen *specimen) {
    afc_draw_state(random, specimen, specimen->u);
    afc_draw_state(random, specimen, specimen->v);
    if (map != &afc_limiter_map) {
        return;
    }
    specimen->dt = afc_draw_scale(random, 1e-9, 1e4) / specimen->units.rate;
    specimen->strength = afc_draw_chance(random, 0.7) ? afc_draw_scale(random, 0.03, 30)
                                                      : afc_draw_scale(random, 1e-9, 1e9);
    afc_draw_state(random, specimen, specimen->previous);
    const double lag = afc_draw_chance(random, 0.3) ? 0 : afc_draw_up_to(random, 1e-3, 1);
    for (int32_t i = 0; i < specimen->mesh->n_nodes; i++) {
        specimen->previous[i] = specimen->u[i] + lag * (specimen->previous[i] - specimen->u[i]);
    }
}

void afc_draw_no_states(afc_random *random, afc_trial *trial) { (void)random, (void)trial; }

afc_flux_map *afc_open_map(const afc_flux_map_ops *ops, const afc_subject *subject,
                           const afc_specimen *specimen, const afc_assembly *assembly,
                           double arrival, afc_error *error) {
    const afc_states states = afc_states_of(specimen);
    afc_flux_map *map = afc_flux_map_open(ops, subject->method, assembly->system, &states, error);
    if (map && arrival > 0) {
        afc_flux_map_advance(map, arrival / 2);
        afc_flux_map_advance(map, arrival);
    }
    if (map && !afc_flux_map_is_sound(map)) {
        *error = map->failure;
        afc_flux_map_close(map);
        return NULL;
    }
    return map;
}

static bool is_taken(const afc_trial *trial, afc_error *refusal) {
    const afc_method *method = trial->inquiry->subject->method;
    const afc_specimen *specimen = trial->specimen;
    return method ? afc_method_supports(method, specimen->mesh->cell_types, refusal) &&
                        (!afc_is_law(specimen) || afc_law_supports(method, refusal))
                  : afc_may_offer(specimen, trial->assembly.system, refusal);
}

bool afc_trial_begin(afc_trial *trial, const afc_test *test, const afc_inquiry *inquiry,
                     afc_specimen *specimen, afc_error *error) {
    *trial = (afc_trial){.inquiry = inquiry, .specimen = specimen, .margin = HUGE_VAL};
    const afc_subject *subject = inquiry->subject;
    const bool has_map = test->map && !test->opens_map && subject->method;
    afc_frame frame = afc_plain_frame;
    frame.arrival = has_map ? specimen->time : 0;
    if (!afc_assemble_specimen(specimen, &frame, &trial->assembly, error)) {
        return false;
    }
    afc_error refusal;
    if (!is_taken(trial, &refusal) ||
        (has_map && !(trial->map = afc_open_map(test->map, subject, specimen, &trial->assembly,
                                                frame.arrival, &refusal)))) {
        afc_trial_declined(trial, &refusal);
    }
    return true;
}

/* Nothing holds on a file that is in doubt, and a violation comes with the doubt. Values that are
 * not finite violate all that one run can show. */
static afc_outcome judge_program(afc_trial *trial, const afc_test *test) {
    afc_program *program = trial->inquiry->subject->program;
    char *doubt = program->doubt, *text = trial->witness.text;
    *doubt = '\0';
    program->blew_up = program->gave_up = false;
    const afc_outcome found = test->judge(trial);
    const afc_outcome outcome = program->blew_up && !test->runs_twice ? AFC_VIOLATED : found;
    if (*doubt && outcome == AFC_VIOLATED) {
        snprintf(text + strlen(text), sizeof trial->witness.text - strlen(text), "; %s", doubt);
    }
    return *doubt && outcome == AFC_HOLDS ? afc_trial_undecided(trial, doubt) : outcome;
}

afc_outcome afc_trial_judge(afc_trial *trial, const afc_test *test) {
    afc_flux_map *map = trial->map;
    if (map) {
        const afc_states states = afc_states_of(trial->specimen);
        afc_flux_map_set(map, &states);
    }
    const bool runs = !trial->declined && (!map || afc_flux_map_is_sound(map));
    const afc_outcome outcome = !runs                              ? AFC_UNDECIDED
                                : trial->inquiry->subject->program ? judge_program(trial, test)
                                                                   : test->judge(trial);
    return map && !afc_flux_map_is_sound(map) ? afc_trial_declined(trial, &map->failure) : outcome;
}

/* Small problems can afford a tight solve, and with it a tight tolerance for the DMP. */
afc_solver_options afc_tight_solver(const afc_inquiry *inquiry) {
    afc_solver_options solver = inquiry->solver;
    solver.tolerance = 0;
    if (solver.relative_tolerance <= 0 || solver.relative_tolerance > 1e-12) {
        solver.relative_tolerance = 1e-12;
    }
    if (solver.max_iterations <= 0) {
        solver.max_iterations = 1000;
    }
    return solver;
}

bool afc_trial_solve(afc_trial *trial, const afc_assembly *assembly, afc_answer *answer) {
    afc_solver_options solver = afc_tight_solver(trial->inquiry);
    if (assembly->system->state && trial->inquiry->solver.max_iterations <= 0) {
        solver.max_iterations /= 4; /* each iteration assembles */
    }
    afc_error error;
    if (!afc_subject_solve(trial->inquiry->subject, assembly->mesh, assembly->problem, &solver,
                           answer, &error)) {
        afc_trial_undecided(trial, error.message);
        return false;
    }
    trial->work += answer->work;
    return true;
}

void afc_trial_show(afc_trial *trial, const afc_answer *answer, int32_t site, double size) {
    afc_witness *witness = &trial->witness;
    witness->place.node =
        afc_answer_at_nodes(answer, trial->specimen->mesh, site, trial->specimen->u);
    witness->is_near = !answer->is_nodal;
    witness->size = size;
}

static void release(afc_trial *trial) {
    afc_flux_map_close(trial->map);
    afc_assembly_free(&trial->assembly);
}

void afc_trial_end(afc_trial *trial) {
    release(trial);
    if (trial->twin) {
        release(trial->twin);
        afc_free(trial->twin);
    }
}

afc_outcome afc_trial_violated(afc_trial *trial, afc_place place, const char *format, ...) {
    trial->witness = (afc_witness){.place = place};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(trial->witness.text, sizeof trial->witness.text, format, arguments);
    va_end(arguments);
    return AFC_VIOLATED;
}

afc_outcome afc_trial_undecided(afc_trial *trial, const char *reason) {
    afc_trial_violated(trial, (afc_place){-1, -1}, "%.500s", reason);
    return AFC_UNDECIDED;
}

afc_outcome afc_trial_declined(afc_trial *trial, const afc_error *error) {
    trial->declined = true;
    return afc_trial_undecided(trial, error->message);
}

void afc_witness_add(afc_witness *witness, const char *name, double value) {
    for (int k = 0; k < AFC_MAX_WITNESS_NUMBERS; k++) {
        if (!witness->numbers[k].name) {
            witness->numbers[k].name = name;
            witness->numbers[k].value = value;
            return;
        }
    }
}

double afc_trial_slack(const afc_trial *trial) {
    return fmin(afc_error_of_shapes(trial->specimen->mesh), most_slack);
}

bool afc_is_required(const afc_inquiry *inquiry, const afc_test *test) {
    return test->property == AFC_PROPERTY_NONE
               ? !test->informs
               : !test->only_claims_in && inquiry->required >> test->property & 1U;
}

bool afc_test_bears_on(const afc_test *test, const afc_claim *claim) {
    return !test->only_claims_in ||
           test->only_claims_in & afc_situations_of_claim(claim->property, claim->conditions);
}

bool afc_is_demanded(const afc_inquiry *inquiry, const afc_test *test) {
    bool demanded = afc_is_required(inquiry, test);
    AFC_EACH_CLAIM(claim, inquiry->subject, test->property) {
        demanded |= afc_test_bears_on(test, claim);
    }
    return demanded;
}
