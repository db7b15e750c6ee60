/* No flux jumps along the line of a flux map. For a scheme this is Knobloch's (2023) assumption
 * (A1), and for a flux limiter that of John and Knobloch (2020), Theorem 2. Both are about given
 * matrices, so a convection that depends on u stays that of the line's start. */
#include "search/tests/tests.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "search/trial/jump.h"

/* Of the flux, against the row's terms, while u changes by a few units of its last place. */
static const double least_jump = 1e-7;

static void evaluate(void *data, double t, double *fluxes) {
    afc_flux_map *map = data;
    afc_flux_map_load(map, t);
    memcpy(fluxes, afc_flux_map_run(map), (size_t)map->n_fluxes * sizeof *fluxes);
}

/* Leaves u and v close on either side of the jump, so that a reader sees where it is. A jump at u
 * itself, where values are tied, keeps u. */
static void close_in(afc_specimen *specimen, const afc_jump *jump, double distance,
                     double magnitude) {
    const double margin = 1e-7 * magnitude / distance;
    const double from = afc_max(jump->from - margin, 0), to = afc_min(jump->to + 2 * margin, 1);
    for (int32_t i = 0; i < specimen->mesh->n_nodes; i++) {
        const double change = specimen->v[i] - specimen->u[i];
        specimen->v[i] = specimen->u[i] + to * change;
        specimen->u[i] += from * change;
    }
}

static afc_outcome report(afc_trial *trial, const afc_jump *jump, double distance) {
    const afc_flux_map *map = trial->map;
    const afc_phrase meanwhile = map->moves_u
                                     ? afc_phrase_of("no value of u changes by more than %.1e",
                                                     (jump->to - jump->from) * distance)
                                     : afc_phrase_of("the fluxes change by round-off only");
    afc_trial_violated(trial, afc_flux_map_place(map, jump->index),
                       "%s jumps by %.4g, from %.6g, while %s", map->flux_name,
                       jump->after - jump->before, jump->before + 0.0, meanwhile.text);
    afc_witness_add(&trial->witness, "before", jump->before);
    afc_witness_add(&trial->witness, "after", jump->after);
    return AFC_VIOLATED;
}

static afc_outcome judge(afc_trial *trial) {
    afc_specimen *specimen = trial->specimen;
    afc_flux_map *map = trial->map;
    const int32_t n = map->system->graph.n_nodes;
    const double magnitude = afc_max(afc_magnitude(specimen->u, n), afc_magnitude(specimen->v, n));
    double distance = 0;
    for (int32_t i = 0; i < n; i++) {
        distance = afc_max(distance, fabs(specimen->v[i] - specimen->u[i]));
    }
    if (distance == 0) {
        return afc_trial_undecided(trial, "u and v are equal");
    }
    /* A law's F has the round-off of its own size, however close to 0 all of u is. */
    const double size = afc_max(magnitude, map->law ? specimen->units.amplitude : 0);
    double *least = afc_flux_array(map);
    for (int32_t k = 0; k < map->n_fluxes; k++) {
        least[k] =
            least_jump * map->weight[k] * size + AFC_ROUND_OFF * afc_flux_load(map, k) + DBL_MIN;
    }
    map->frozen = true;
    const afc_path path = {evaluate, map, map->n_fluxes, least,
                           16 * DBL_EPSILON * magnitude / distance};
    afc_jump jump;
    const afc_outcome outcome =
        afc_find_jump(&path, &jump) ? report(trial, &jump, distance) : AFC_HOLDS;
    if (outcome == AFC_VIOLATED && map->moves_u && !map->system->state) {
        close_in(specimen, &jump, distance, magnitude);
    }
    afc_free(least);
    return outcome;
}

/* Long lines cross many switches, and short ones show small jumps. */
static void draw_states(afc_random *random, afc_trial *trial) {
    afc_specimen *specimen = trial->specimen;
    afc_draw_states(random, trial->map->ops, specimen);
    if (afc_draw_chance(random, 0.3)) {
        afc_draw_extrema(random, trial->assembly.system, specimen->units.amplitude, specimen->u);
    }
    if (trial->map->limiter && afc_draw_chance(random, 0.5)) { /* so that it has work to do */
        specimen->strength = afc_draw_scale(random, 2, 100);
    }
    const double length = trial->map->moves_u ? afc_draw_scale(random, 0.01, 1) : 1;
    for (int32_t i = 0; i < specimen->mesh->n_nodes; i++) {
        specimen->v[i] = specimen->u[i] + length * (specimen->v[i] - specimen->u[i]);
    }
}

/* On thinner cells a gradient turns round-off in u into as much as a jump. */
static void wish(int32_t index, afc_wishes *wishes) {
    (void)index;
    wishes->most_stretch = fmin(wishes->most_stretch, 1e4);
}

#define CONTINUITY_TEST                                                                            \
    .check = "continuity", .statement = "no flux jumps", .property = AFC_PROPERTY_CONTINUITY,      \
    .n_specimens = 160, .n_states = 3, .most_nodes = 5000, .wish = wish,                           \
    .draw_states = draw_states, .judge = judge

const afc_test afc_test_continuity = {.id = "continuity", CONTINUITY_TEST, AFC_OF_SCHEME};

const afc_test afc_test_flux_continuity = {
    .id = "flux-continuity", .scope = "flux limiter", CONTINUITY_TEST, AFC_OF_LIMITER};
