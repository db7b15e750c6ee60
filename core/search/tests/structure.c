/* What the plugin header asks of every scheme and flux limiter, whatever it claims. */
#include "search/tests/tests.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "judge/watch.h"
#include "search/conditions.h"
#include "search/tests/inputs.h"
#include "search/tests/passes.h"

#include <string.h>

/* Threads overlap only on a mesh of some size. */
enum { THREADED_NODES = 1000, THREADED_ROUNDS = 6, LONG_RUN = 1200 };

/* Not 0, since a compiler may round the vector and the scalar part of a loop differently. */
static const double tolerance = 1e-12;

typedef struct bench {
    afc_trial *trial;
    afc_flux_map *map;
    double *state; /* any other than u */
    double *first; /* the output of the first call at u */
    double *output;
} bench;

/* A value in which they differ, or -1. */
static int32_t find_difference(const double *a, const double *b, int32_t count, double floor) {
    const double allowed = tolerance * (afc_magnitude(a, count) + floor);
    for (int32_t k = 0; k < count; k++) {
        if (!(fabs(a[k] - b[k]) <= allowed)) {
            return k;
        }
    }
    return -1;
}

static afc_outcome report_change(const bench *b, afc_place place, const char *name,
                                 const char *cause, double before, double after) {
    afc_trial_violated(b->trial, place, "%s changes from %.6g to %.6g %s", name, before + 0.0,
                       after + 0.0, cause);
    afc_witness_add(&b->trial->witness, "before", before);
    afc_witness_add(&b->trial->witness, "after", after);
    return AFC_VIOLATED;
}

/* b_ij has the size of a weight, alpha_ij that of 1, and any other output is a flux. */
static double size_of_output(const afc_flux_map *map) {
    const double weight = afc_magnitude(map->weight, map->n_fluxes);
    return map->limiter     ? 1
           : map->scheme->b ? weight
                            : weight * afc_magnitude(map->states.u, map->system->graph.n_nodes);
}

static afc_outcome expect_first_output(const bench *b, const char *cause) {
    const int32_t k =
        find_difference(b->first, b->output, b->map->n_outputs, size_of_output(b->map));
    return k < 0 ? AFC_HOLDS
                 : report_change(b, afc_output_place(b->map, k), b->map->output_name, cause,
                                 b->first[k], b->output[k]);
}

/* NULL if the value has none. */
static const char *flaw_of(const afc_flux_map *map, int32_t k, double value) {
    if (!isfinite(value)) {
        return "is not finite, or was not set";
    }
    if (map->limiter) {
        return afc_is_valid_factor(value) ? NULL : "is not in [0, 1]";
    }
    return map->scheme->b && value > AFC_ROUND_OFF * afc_max(map->weight[k], -map->system->d[k])
               ? "is positive"
               : NULL;
}

/* Runs the passes on what is loaded. */
static afc_outcome judge_values(const bench *b, double *output, const char *state) {
    afc_run_passes(b->map, output);
    for (int32_t k = 0; k < b->map->n_outputs; k++) {
        const char *flaw = flaw_of(b->map, k, output[k]);
        if (flaw) {
            afc_trial_violated(b->trial, afc_output_place(b->map, k), "%s = %.*g %s%s",
                               b->map->output_name, b->map->limiter ? 15 : 6, output[k], flaw,
                               state);
            afc_witness_add(&b->trial->witness, b->map->limiter ? "alpha_ij" : "value", output[k]);
            return AFC_VIOLATED;
        }
    }
    return AFC_HOLDS;
}

static afc_outcome judge_inputs(afc_trial *trial, const afc_inputs *before, const afc_flux_map *map,
                                afc_outcome outcome) {
    const afc_inputs after = afc_inputs_of(trial->assembly.system, map);
    const char *changed = afc_changed_input(before, &after);
    return changed ? afc_trial_violated(trial, (afc_place){-1, -1},
                                        "the plugin writes to %s, which is read-only", changed)
                   : outcome;
}

static afc_outcome first_call(const bench *b) {
    const afc_inputs before = afc_inputs_of(b->map->system, b->map);
    return judge_inputs(b->trial, &before, b->map, judge_values(b, b->first, ""));
}

static afc_outcome solution_values(const bench *b) {
    const afc_flux_map *map = b->map;
    if (!map->scheme || !map->method->plugin.solution) {
        return AFC_HOLDS;
    }
    const int32_t n = map->system->graph.n_nodes;
    for (int32_t i = 0; i < n; i++) {
        b->state[i] = NAN;
    }
    map->method->plugin.solution(afc_instance_context(map->instance), map->input.predictor,
                                 b->state);
    int32_t i = 0;
    while (i < n && isfinite(b->state[i])) {
        i++;
    }
    return i == n ? AFC_HOLDS
                  : afc_trial_violated(b->trial, (afc_place){i, -1},
                                       "the solution w_i is not finite, or was not set");
}

/* Without a reaction or a source, constants must also solve the equations. */
static afc_outcome judge_constant_rows(const bench *b, double constant) {
    afc_flux_map *map = b->map;
    const uint32_t needed = AFC_IF_NO_REACTION | AFC_IF_CONSTANT_CONVECTION;
    if (!map->scheme || map->scheme->b || map->method->plugin.solution ||
        afc_magnitude(map->system->load, map->system->graph.n_nodes) > 0 ||
        afc_problem_field_traits(map->system->problem, AFC_FIELD_SOURCE) ||
        afc_conditions_met(map->system, needed) != needed) {
        return AFC_HOLDS;
    }
    const double *rows = afc_flux_map_run(map);
    for (int32_t k = 0; k < map->n_fluxes; k++) {
        if (!(fabs(rows[k]) <= 1e-9 * map->weight[k])) {
            return afc_trial_violated(b->trial, afc_flux_map_place(map, k),
                                      "u = %g leaves %s = %.4g, with no reaction and no source",
                                      constant, map->flux_name, rows[k]);
        }
    }
    return AFC_HOLDS;
}

/* For a flux limiter they also mean no fluxes. */
static afc_outcome constants(const bench *b) {
    const afc_states given = b->map->states;
    afc_states constant = given;
    constant.u = constant.v = constant.previous = b->state;
    afc_outcome outcome = AFC_HOLDS;
    for (int value = 0; value <= 1 && outcome == AFC_HOLDS; value++) {
        for (int32_t i = 0; i < b->map->system->graph.n_nodes; i++) {
            b->state[i] = value;
        }
        afc_flux_map_set(b->map, &constant);
        outcome = judge_values(b, b->output, " for a constant u");
        outcome = outcome == AFC_HOLDS ? judge_constant_rows(b, value) : outcome;
    }
    afc_flux_map_set(b->map, &given);
    return outcome;
}

/* Now and then as many as a solve takes, which a limiter that freezes would notice. */
static afc_outcome other_states(const bench *b) {
    afc_specimen *specimen = b->trial->specimen;
    afc_flux_map *map = b->map;
    const int32_t n = map->system->graph.n_nodes;
    const bool is_fixed = !map->law && !map->system->state;
    const bool many = specimen->salt % 16 == 0 && n < 100 && !map->system->state;
    const afc_states given = map->states;
    afc_states other = given;
    other.u = other.previous = b->state;
    other.dt *= 3;
    afc_random random = {specimen->salt};
    afc_outcome outcome = AFC_HOLDS;
    for (int call = 0; call < (many                 ? LONG_RUN
                               : n < THREADED_NODES ? 12
                                                    : 2) &&
                       outcome == AFC_HOLDS;
         call++) {
        afc_draw_state(&random, specimen, b->state);
        if (call % 2 == 1) {
            afc_draw_extrema(&random, map->system, specimen->units.amplitude, b->state);
        }
        if (call % 4 == 3) {
            afc_flux_map_set(map, &other);
        } else {
            afc_flux_map_load_state(map, b->state);
        }
        outcome = judge_values(b, b->output, "");
        if (outcome != AFC_HOLDS && map->scheme) {
            memcpy(specimen->u, map->input.predictor, (size_t)n * sizeof *specimen->u);
        } else if (is_fixed && map->scheme && map->scheme->linear) {
            outcome = expect_first_output(b, "with u, although the flag AFC_LINEAR is set");
        }
    }
    afc_flux_map_set(map, &given);
    return outcome;
}

static afc_outcome repeated_call(const bench *b) {
    afc_run_passes(b->map, b->output);
    return expect_first_output(b, "when the call is repeated after calls with other u");
}

static afc_outcome ranges(const bench *b) {
    afc_random random = {b->trial->specimen->salt};
    afc_flux_map_load(b->map, 1);
    afc_run_passes(b->map, b->output);
    afc_flux_map_load(b->map, 0);
    const int32_t stray = afc_run_passes_in_pieces(b->map, &random, b->output);
    if (stray >= 0) {
        return afc_trial_violated(b->trial, afc_output_place(b->map, stray),
                                  "a pass writes %s outside its range, which threads cannot share",
                                  b->map->output_name);
    }
    return expect_first_output(b, "when the passes are cut into ranges, as for several threads");
}

static afc_outcome threads(const bench *b) {
    const int rounds = b->map->system->graph.n_nodes >= THREADED_NODES ? THREADED_ROUNDS : 0;
    afc_outcome outcome = AFC_HOLDS;
    for (int round = 0; round < rounds && outcome == AFC_HOLDS; round++) {
        const int count = 2 + round % 3;
        afc_run_passes_threaded(b->map, count, b->output);
        outcome = expect_first_output(b, afc_phrase_of("on %d threads", count).text);
    }
    return outcome;
}

/* A further context, on an assembly of its own. */
typedef struct context {
    afc_assembly assembly;
    afc_flux_map *map; /* NULL if the plugin declines */
} context;

/* One that is `fresh` is set up with the specimen's coefficients and state. Any other starts from
 * v and t = 0, and gets there by `update`. */
static context open_context(const bench *b, const afc_frame *frame, bool fresh) {
    afc_specimen start = *b->trial->specimen;
    start.u = fresh ? start.u : start.v;
    start.previous = fresh ? start.previous : start.v;
    context c = {0};
    afc_error ignored;
    bool changed = false;
    if (afc_assemble_specimen(&start, frame, &c.assembly, &ignored) &&
        (!fresh ||
         afc_system_update(c.assembly.system, frame->arrival, NULL, &changed, &ignored))) {
        c.map = afc_open_map(b->map->ops, b->trial->inquiry->subject, &start, &c.assembly,
                             fresh ? 0 : frame->arrival, &ignored);
    }
    if (c.map && !fresh) {
        afc_flux_map_run(c.map);
        afc_flux_map_set(c.map, &b->map->states);
    }
    return c;
}

static void close_context(context *c) {
    afc_flux_map_close(c->map);
    afc_assembly_free(&c->assembly);
}

static afc_outcome expect_fluxes_of(const bench *b, afc_flux_map *fresh, afc_flux_map *updated) {
    const double *expected = afc_flux_map_run(fresh), *fluxes = afc_flux_map_run(updated);
    const double size = afc_magnitude(fresh->weight, fresh->n_fluxes) *
                        afc_magnitude(fresh->states.u, fresh->system->graph.n_nodes);
    const int32_t k = afc_flux_map_is_sound(updated)
                          ? find_difference(expected, fluxes, fresh->n_fluxes, size)
                          : -1;
    return k < 0 ? AFC_HOLDS
                 : report_change(b, afc_flux_map_place(fresh, k), fresh->flux_name,
                                 "when new coefficients reach the plugin through `update`, and "
                                 "not through a new `setup`",
                                 expected[k], fluxes[k]);
}

/* Time goes on, and as in a Runge-Kutta step also back. A plugin may decline the coefficients. */
static afc_outcome other_contexts(const bench *b) {
    afc_frame frame = afc_plain_frame;
    frame.length = 2;
    frame.arrival = fmax(1, b->trial->specimen->time);
    context updated = open_context(b, &frame, false);
    afc_run_passes(b->map, b->output);
    afc_outcome outcome =
        expect_first_output(b, "once the plugin is also set up for another problem");
    context fresh = open_context(b, &frame, true);
    for (int round = 0; round < 2 && outcome == AFC_HOLDS && updated.map && fresh.map; round++) {
        outcome = expect_fluxes_of(b, fresh.map, updated.map);
        if (round == 0) {
            afc_flux_map_advance(updated.map, 2 * frame.arrival);
            afc_flux_map_advance(updated.map, frame.arrival);
        }
    }
    close_context(&fresh);
    close_context(&updated);
    return outcome;
}

typedef afc_outcome step(const bench *b);

/* The list ends with NULL. */
static afc_outcome run_steps(afc_trial *trial, afc_flux_map *map, step *const *steps) {
    const bench b = {trial, map, AFC_NEW(double, trial->specimen->mesh->n_nodes),
                     afc_output_array(map), afc_output_array(map)};
    afc_outcome outcome = AFC_HOLDS;
    for (; *steps && outcome == AFC_HOLDS && afc_flux_map_is_sound(map); steps++) {
        outcome = (*steps)(&b);
    }
    afc_free(b.state);
    afc_free(b.first);
    afc_free(b.output);
    return afc_flux_map_is_sound(map) ? outcome : afc_trial_declined(trial, &map->failure);
}

/* An operator whose terms are not finite fails as it is assembled, and has declined nothing. */
static afc_outcome judge_failure(afc_trial *trial, const afc_error *error) {
    const afc_method *method = trial->inquiry->subject->method;
    afc_error refusal;
    afc_instance *instance = method->plugin.cell_operator
                                 ? afc_instance_create(method, &method->cell_operator.lifecycle,
                                                       trial->assembly.system, &refusal)
                                 : NULL;
    afc_instance_free(instance);
    return instance && error->status == AFC_FAILED
               ? afc_trial_violated(trial, (afc_place){-1, -1}, "%.400s", error->message)
               : afc_trial_declined(trial, error);
}

/* `setup`, `update` and `teardown` could write to the system too, which shows unless afcbench
 * changes it itself. */
static afc_outcome judge(afc_trial *trial, const afc_flux_map_ops *ops) {
    static step *const steps[] = {first_call,   solution_values, constants,
                                  other_states, repeated_call,   ranges,
                                  threads,      other_contexts,  NULL};
    const afc_system *system = trial->assembly.system;
    const afc_inputs before = afc_inputs_of(system, NULL);
    afc_error error;
    afc_flux_map *map =
        afc_open_map(ops, trial->inquiry->subject, trial->specimen, &trial->assembly, 0, &error);
    const afc_outcome outcome = map ? run_steps(trial, map, steps) : judge_failure(trial, &error);
    afc_flux_map_close(map);
    return system->state || afc_is_law(trial->specimen)
               ? outcome
               : judge_inputs(trial, &before, NULL, outcome);
}

static afc_outcome judge_scheme(afc_trial *trial) { return judge(trial, &afc_scheme_map); }

static afc_outcome judge_limiter(afc_trial *trial) { return judge(trial, &afc_limiter_map); }

static afc_outcome factors(const bench *b) { return judge_values(b, b->first, ""); }

static afc_outcome judge_alpha(afc_trial *trial) {
    return run_steps(trial, trial->map, (step *const[]){factors, constants, NULL});
}

/* The group formulation gives row sums of both signs. */
static void draw_data(afc_random *random, afc_specimen *specimen) {
    specimen->coefficients.group_formulation = afc_draw_chance(random, 0.2);
}

#define STRUCTURE_TEST                                                                             \
    .check = "structure",                                                                          \
    .statement = "the output is valid, and depends on neither earlier calls nor threads",          \
    .opens_map = true, .n_states = 1, .most_nodes = 10000, .draw_data = draw_data

const afc_test afc_test_structure = {
    .id = "structure",
    STRUCTURE_TEST,
    AFC_OF_SCHEME,
    .n_specimens = 160,
    .judge = judge_scheme,
};

const afc_test afc_test_flux_structure = {
    .id = "flux-structure",
    .scope = "flux limiter",
    STRUCTURE_TEST,
    AFC_OF_LIMITER,
    .n_specimens = 120,
    .judge = judge_limiter,
};

const afc_test afc_test_alpha = {
    .id = "alpha",
    .check = "alpha",
    .statement = "0 <= alpha_ij <= 1",
    AFC_OF_LIMITER,
    .n_specimens = 120,
    .n_states = 6,
    .most_nodes = 10000,
    .judge = judge_alpha,
};
