/* Two plugins, flux by flux. */
#include "search/tests/tests.h"

#include "base/calls.h"
#include "base/memory.h"
#include "fem/rows.h"

/* Of a flux, against the row's terms. */
static const double tolerance = 1e-10;

static const char *flux_scheme_name(const afc_method *method) {
    static const char *const names[] = {"nonlinear FCT",  "linearised FCT", "linearised-low FCT",
                                        "linear FCT",     "iterative FCT",  "a limited mass",
                                        "no flux limiter"};
    const size_t scheme = (size_t)afc_flux_scheme_of(method);
    return scheme < AFC_COUNT(names) ? names[scheme] : "an unknown scheme";
}

static const char *steps_name(const afc_method *method) {
    const afc_scheme_ops *ops = afc_scheme_ops_of(method);
    return !ops ? "no steady scheme"
           : ops->prefers_explicit_steps && ops->prefers_explicit_steps(method)
               ? "a scheme that prefers explicit steps"
               : "a steady scheme";
}

afc_finding afc_compare_kinds(const afc_subject *one, const afc_subject *other) {
    static const char *(*const traits[])(const afc_method *) = {steps_name, flux_scheme_name};
    for (size_t k = 0; k < AFC_COUNT(traits); k++) {
        const char *own = traits[k](one->method), *its = traits[k](other->method);
        if (strcmp(own, its) != 0) {
            return afc_found(AFC_VIOLATED, "they solve other equations: %s has %s, and %s has %s",
                             one->choice, own, other->choice, its);
        }
    }
    return one->situations & other->situations & AFC_IN_CELLS
               ? (afc_finding){.outcome = AFC_HOLDS}
               : afc_found(AFC_UNDECIDED, "they support no type of cell in common");
}

/* What is compared: values per edge or per node, and the size of each if u varies by 1. */
typedef struct reading {
    const char *name;
    bool on_edges;
    int32_t count;
    double *values, *weight;
    bool has_load;
} reading;

/* Schemes of different kinds have only their rows in common. */
typedef enum gauge { FLUXES, ROWS, SOLUTION, MASS } gauge;

/* Leaves the passes run. The caller frees the arrays. */
static reading read_map(afc_flux_map *map, gauge what) {
    const afc_graph *graph = &map->system->graph;
    const double *u = map->input.predictor;
    afc_flux_map_run(map);
    if (what == FLUXES) {
        const bool diffuses = map->scheme && map->scheme->b;
        const reading r = {diffuses ? "b_ij (u_i - u_j)" : map->flux_name,
                           true,
                           map->n_fluxes,
                           afc_flux_array(map),
                           AFC_COPY(double, map->weight, map->n_fluxes),
                           true};
        for (int32_t e = 0; e < r.count; e++) { /* into node i of the place */
            const bool is_turned = afc_flux_map_place(map, e).node != graph->edge_i[e];
            r.values[e] = (diffuses != is_turned ? -1 : 1) * map->flux[e];
        }
        return r;
    }
    if (what == MASS) {
        reading r = {"(M u)_i", false, 0, afc_node_array(graph), afc_node_array(graph), false};
        r.count = afc_apply_own_mass(map, r.values, r.weight) ? graph->n_nodes : 0;
        return r;
    }
    const reading r = {what == ROWS ? "the residual of row i" : "the solution w_i",
                       false,
                       graph->n_nodes,
                       AFC_COPY(double, u, graph->n_padded),
                       afc_node_array(graph),
                       what == ROWS};
    const afc_scheme *scheme = map->scheme;
    if (what == ROWS) {
        scheme->ops->residual(scheme, scheme->matrix, scheme->load, u, r.values);
    } else if (map->method->plugin.solution) {
        AFC_CALL_PLUGIN(
            map->method->plugin.solution(afc_instance_context(map->instance), u, r.values));
    }
    for (int32_t i = 0; i < r.count; i++) {
        r.weight[i] = what == SOLUTION ? 1
                                       : afc_row_size(map->system, i) +
                                             afc_matrix_row_size(graph, scheme->stable_matrix, i);
    }
    return r;
}

static void free_reading(const reading *r) {
    afc_free(r->values);
    afc_free(r->weight);
}

/* Raises `moved` to what noise in u does to each value, which at a jump is much. */
static void add_noise(afc_flux_map *map, gauge what, const reading *exact, double noise,
                      double *moved) {
    enum { TRIES = 16 };
    double *state = afc_node_array(&map->system->graph);
    afc_random random = {0};
    for (int attempt = 0; attempt < TRIES; attempt++) {
        for (int32_t i = 0; i < map->system->graph.n_nodes; i++) {
            state[i] = map->states.u[i] + afc_random_real(&random, -noise, noise);
        }
        afc_flux_map_load_state(map, state);
        const reading noisy = read_map(map, what);
        for (int32_t k = 0; k < exact->count; k++) {
            moved[k] = afc_max(fabs(noisy.values[k] - exact->values[k]), moved[k]);
        }
        free_reading(&noisy);
    }
    afc_flux_map_load(map, 0);
    afc_free(state);
}

/* The largest difference beyond round-off, against its weight, or -1. `moved` may be NULL. */
static int32_t find_worst(const afc_trial *trial, const reading both[2], double magnitude,
                          const double *moved) {
    const afc_flux_map *map = trial->map;
    const double share = tolerance + afc_trial_slack(trial);
    int32_t worst = -1;
    double largest = 0;
    for (int32_t k = 0; k < both[0].count && k < both[1].count; k++) {
        const double load = !both->has_load  ? 0
                            : both->on_edges ? afc_flux_load(map, k)
                                             : afc_load_near(map->system, k);
        const double size = both->weight[k] * magnitude + load + DBL_MIN;
        const double gap = fabs(both[0].values[k] - both[1].values[k]);
        const double excess = isnan(gap) ? HUGE_VAL : gap / size;
        if (excess > afc_max(share, largest) && !(moved && moved[k] > 0.1 * gap)) {
            largest = excess;
            worst = k;
        }
    }
    return worst;
}

static afc_outcome compare(afc_trial *trial, afc_flux_map *other, gauge what) {
    afc_flux_map *own = trial->map;
    const int32_t n = own->system->graph.n_nodes;
    const double magnitude = afc_max(afc_magnitude(own->states.u, n),
                                     own->limiter ? afc_magnitude(own->states.v, n) : 0);
    const reading both[2] = {read_map(own, what), read_map(other, what)};
    int32_t k = find_worst(trial, both, magnitude, NULL);
    if (k >= 0) {
        double *moved = AFC_NEW(double, both->count);
        add_noise(own, what, &both[0], 1e-13 * magnitude, moved);
        add_noise(other, what, &both[1], 1e-13 * magnitude, moved);
        k = find_worst(trial, both, magnitude, moved);
        afc_free(moved);
    }
    if (k >= 0) {
        const double mine = both[0].values[k] + 0.0, its = both[1].values[k] + 0.0;
        const int digits = fabs(mine - its) < 1e-4 * fabs(mine) ? 12 : 6;
        afc_trial_violated(trial, both->on_edges ? afc_flux_map_place(own, k) : (afc_place){k, -1},
                           "%s is %.*g, and %.*g in %.200s", both->name, digits, mine, digits, its,
                           trial->inquiry->other->choice);
        trial->witness.size = fmin(fabs(mine - its) / (both->weight[k] * magnitude + DBL_MIN), 1);
        afc_witness_add(&trial->witness, "value", mine);
        afc_witness_add(&trial->witness, "other", its);
    }
    free_reading(&both[0]);
    free_reading(&both[1]);
    return k < 0 ? AFC_HOLDS : AFC_VIOLATED;
}

/* The other plugin is set up once for all states of a specimen. NULL if it cannot take this one. */
static afc_flux_map *other_map(afc_trial *trial, afc_error *error) {
    if (trial->twin && trial->twin->map) {
        afc_flux_map_set(trial->twin->map, &trial->map->states);
    } else if (!trial->twin) {
        const afc_inquiry of_other = {.subject = trial->inquiry->other};
        afc_trial twin;
        if (!afc_trial_begin(&twin, trial->map->scheme ? &afc_test_same : &afc_test_flux_same,
                             &of_other, trial->specimen, error)) {
            return NULL;
        }
        twin.inquiry = NULL;
        trial->twin = AFC_COPY(afc_trial, &twin, 1);
    }
    afc_flux_map *map = trial->twin->map;
    if (map && afc_flux_map_is_sound(map)) {
        return map;
    }
    afc_error_set(error, AFC_FAILED, "%s", map ? map->failure.message : trial->twin->witness.text);
    return NULL;
}

static afc_outcome judge(afc_trial *trial) {
    const afc_flux_map *own = trial->map;
    afc_error error;
    afc_flux_map *other = other_map(trial, &error);
    if (!other) {
        return afc_trial_undecided(trial, error.message);
    }
    afc_outcome outcome = compare(trial, other, own->on_edges && other->on_edges ? FLUXES : ROWS);
    if (outcome == AFC_HOLDS && own->scheme &&
        (own->method->plugin.solution || other->method->plugin.solution)) {
        outcome = compare(trial, other, SOLUTION);
    }
    return outcome == AFC_HOLDS && !own->on_edges ? compare(trial, other, MASS) : outcome;
}

static void draw_states(afc_random *random, afc_trial *trial) {
    afc_specimen *specimen = trial->specimen;
    afc_draw_states(random, trial->map->ops, specimen);
    if (afc_draw_chance(random, 0.3)) {
        afc_draw_extrema(random, trial->assembly.system, specimen->units.amplitude, specimen->u);
    }
}

static void wish(int32_t index, afc_wishes *wishes) {
    (void)index;
    wishes->most_stretch = fmin(wishes->most_stretch, 1e4);
}

#define SAME_TEST                                                                                  \
    .check = "same", .statement = "the two plugins give the same fluxes", .n_specimens = 800,      \
    .n_states = 1, .most_nodes = 70000, .wish = wish, .draw_data = afc_draw_data,                  \
    .draw_states = draw_states, .judge = judge

const afc_test afc_test_same = {.id = "same", SAME_TEST, AFC_OF_SCHEME};

const afc_test afc_test_flux_same = {
    .id = "flux-same", .scope = "flux limiter", SAME_TEST, AFC_OF_LIMITER};
