/* Linearity preservation. A linear function has extrema on a Neumann boundary, where the DMP needs
 * the stabilisation, so there it is tested only if it is claimed. */
#include "search/tests/tests.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "mesh/cell.h"

/* Of the flux, against the row's terms. */
static const double tolerance = 1e-11;

static afc_outcome report(afc_trial *trial, int32_t k, double flux) {
    const afc_scheme *scheme = trial->map->scheme;
    const afc_phrase function = afc_phrase_of(
        "u = %s", afc_linear_phrase(trial->specimen, trial->specimen->slope, (afc_vector){0}).text);
    const afc_place place = afc_flux_place(scheme, k);
    if (!scheme->b) {
        afc_trial_violated(trial, place, "the exact solution %s leaves %s = %.4g", function.text,
                           scheme->ops->flux_name, flux);
    } else {
        afc_trial_violated(trial, place, "%s gives b_ij = %.4g in place of 0, where d_ij = %.4g",
                           function.text, scheme->b[k], scheme->system->d[k]);
        afc_witness_add(&trial->witness, "b_ij", scheme->b[k]);
        afc_witness_add(&trial->witness, "d_ij", scheme->system->d[k]);
    }
    trial->witness.size = fabs(flux) / trial->map->weight[k];
    afc_witness_add(&trial->witness, "flux", flux);
    return AFC_VIOLATED;
}

/* A plugin's geometric factors lose the digits by which a cell is thinner than its coordinates. A
 * whole row also has the error of assembly, which loses them once for each thin direction. */
static double tolerance_on(const afc_trial *trial) {
    const afc_mesh *mesh = trial->specimen->mesh;
    const afc_box box = afc_mesh_box(mesh);
    const bool twice = !trial->map->scheme->ops->fluxes_on_edges && mesh->dim == 3;
    return tolerance +
           afc_error_of_shapes(mesh) *
               (twice ? afc_length(afc_sub(box.high, box.low)) / afc_least_height(mesh) : 1);
}

/* Sets u to the linear function. On a periodic mesh it is linear across the seams, and jumps half
 * a period away. */
static void set_linear(const afc_trial *trial) {
    const afc_specimen *specimen = trial->specimen;
    const afc_mesh *mesh = trial->assembly.mesh;
    const uint8_t *on_seam = memchr(specimen->is_marked, true, (size_t)mesh->n_nodes);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        const int32_t from = (int32_t)(mesh->gluing ? on_seam - specimen->is_marked : i);
        specimen->u[i] = specimen->v[i] =
            afc_dot(specimen->slope, afc_add(mesh->points[from], afc_mesh_offset(mesh, from, i)));
    }
}

/* Flags the nodes whose rows can see such a jump. The caller frees the flags. */
static uint8_t *find_spoilt(const afc_trial *trial) {
    const afc_mesh *mesh = trial->assembly.mesh;
    const afc_graph *graph = &trial->assembly.system->graph;
    const double *u = trial->specimen->u;
    uint8_t *rounds = AFC_NEW(uint8_t, graph->n_nodes); /* in which each was reached, from 1 */
    const int32_t reach = mesh->gluing ? (int32_t)fmax(trial->map->scheme->reach, 2) : 0;
    const double least_jump = 1e-10 * afc_magnitude(u, graph->n_nodes);
    for (int32_t round = 1; round <= reach; round++) {
        for (int32_t e = 0; e < graph->n_edges; e++) {
            const int32_t i = graph->edge_i[e], j = graph->edge_j[e];
            const double rise = afc_dot(trial->specimen->slope, afc_mesh_offset(mesh, i, j));
            if (round == 1 ? fabs(u[j] - u[i] - rise) > least_jump
                           : rounds[i] == round - 1 || rounds[j] == round - 1) {
                rounds[i] = rounds[i] ? rounds[i] : (uint8_t)round;
                rounds[j] = rounds[j] ? rounds[j] : (uint8_t)round;
            }
        }
    }
    return rounds;
}

/* Runs the map, and clears the fluxes that a jump spoils. Returns NULL if none is left; the caller
 * frees the others. */
static double *find_fluxes(afc_trial *trial) {
    afc_flux_map *map = trial->map;
    double *fluxes = AFC_COPY(double, afc_flux_map_run(map), map->n_fluxes);
    uint8_t *spoilt = find_spoilt(trial);
    bool any = false;
    for (int32_t k = 0; k < map->n_fluxes; k++) {
        const afc_place place = afc_flux_map_place(map, k);
        const bool counts = !spoilt[place.node] && !(map->on_edges && spoilt[place.neighbour]);
        fluxes[k] = counts ? fluxes[k] : 0;
        any |= counts && !map->system->is_dirichlet[place.node];
    }
    afc_free(spoilt);
    if (!any) {
        afc_free(fluxes);
    }
    return any ? fluxes : NULL;
}

/* The largest flux beyond its tolerance, or -1. `round_off` adds to that, and may be NULL. */
static int32_t find_worst(const afc_trial *trial, const double *fluxes, double magnitude,
                          const double *round_off) {
    const afc_flux_map *map = trial->map;
    const double share = round_off ? tolerance_on(trial) : tolerance;
    int32_t worst = -1;
    for (int32_t k = 0; k < map->n_fluxes; k++) {
        const double allowed = share * magnitude * map->weight[k];
        /* Noise in u may add up to 1e-6. What a jump adds is no round-off. */
        const double more =
            round_off ? afc_min(round_off[k], 1e-6 * magnitude * map->weight[k]) : 0;
        if (!(fabs(fluxes[k]) <= allowed + more) &&
            (worst < 0 || fabs(fluxes[k]) > fabs(fluxes[worst]))) {
            worst = k;
        }
    }
    return worst;
}

static afc_outcome judge(afc_trial *trial) {
    afc_flux_map *map = trial->map;
    set_linear(trial);
    afc_flux_map_set(map, &map->states);
    double *fluxes = find_fluxes(trial);
    if (!fluxes) {
        return afc_trial_undecided(trial, "no free node sees a linear function");
    }
    const double magnitude = afc_magnitude(trial->specimen->u, map->system->graph.n_nodes);
    int32_t worst = find_worst(trial, fluxes, magnitude, NULL);
    for (int32_t k = 0; k < map->n_fluxes; k++) {
        afc_trial_margin(trial, tolerance - fabs(fluxes[k]) / (magnitude * map->weight[k]));
    }
    const bool suspect = worst >= 0;
    if (suspect) { /* gradients on very thin cells magnify the round-off in u */
        double *round_off = afc_flux_sensitivity(map, 1e-13 * magnitude);
        worst = find_worst(trial, fluxes, magnitude, round_off);
        afc_free(round_off);
    }
    afc_outcome outcome = worst < 0 ? AFC_HOLDS : report(trial, worst, fluxes[worst]);
    if (suspect && worst < 0 && tolerance_on(trial) > 1e-6) {
        outcome =
            afc_trial_undecided(trial, "the cells are too thin to tell a flux from round-off");
    }
    afc_free(fluxes);
    return outcome;
}

/* An operator's stabilisation may hold the source, so u must be the problem's solution. It is none
 * where the diffusion jumps, and no rule integrates it with a rough flow. Only a source that does
 * not depend on u suits both sides of a seam. */
static void draw_data(afc_random *random, afc_specimen *specimen) {
    afc_coefficients *c = &specimen->coefficients;
    specimen->slope = afc_draw_direction(random, specimen->mesh->dim);
    c->exact = afc_linear_phrase(specimen, specimen->slope, (afc_vector){0});
    c->marked_data = afc_phrase_of("exact");
    c->source = c->region = (afc_phrase){0};
    c->point_rate = 0;
    c->speed = AFC_SPEED_UNUSED;
    c->lumped_reaction = false;
    if (c->marked == AFC_MARKED_PERIODIC) {
        c->reaction = (afc_phrase){0};
    }
}

/* Limiters come closest to acting where a level line runs along an edge. */
static void draw_states(afc_random *random, afc_trial *trial) {
    const afc_graph *graph = &trial->assembly.system->graph;
    const afc_mesh *mesh = trial->assembly.mesh;
    if (!trial->map->scheme->b) {
        return;
    }
    afc_vector slope = afc_draw_direction(random, mesh->dim);
    const int32_t e = afc_random_below(random, graph->n_edges);
    const afc_vector edge = afc_mesh_offset(mesh, graph->edge_i[e], graph->edge_j[e]);
    const afc_vector across = afc_cross(edge, mesh->dim == 2 ? (afc_vector){0, 0, 1} : slope);
    if (afc_draw_chance(random, 0.5) && afc_length(across) > 0) {
        slope = afc_scale((afc_draw_chance(random, 0.5) ? 1 : -1) / afc_length(across), across);
    }
    trial->specimen->slope = slope;
}

/* Beyond this stretch, the plugin header's AFC_GEOMETRY_TOLERANCE takes thin patches for flat ones.
 * A function of u is drawn for states of the specimen's size, which a linear one has only in plain
 * units. */
static void wish_any(int32_t index, afc_wishes *wishes) {
    wishes->most_stretch = fmin(wishes->most_stretch, 1e6);
    wishes->least_ne = 8;
    if (wishes->aim.equation >= AFC_AIM_NONLINEAR && afc_aims_at_periods(wishes->aim)) {
        wishes->aim.equation = AFC_AIM_LINEAR;
    }
    wishes->plain |= wishes->aim.equation >= AFC_AIM_NONLINEAR;
    if (index < 16) { /* so that a counterexample blames the mesh, if one can */
        wishes->conditions |= AFC_IF_CONSTANT_COEFFICIENTS;
    }
}

static void wish_symmetric(int32_t index, afc_wishes *wishes) {
    wish_any(index, wishes);
    wishes->conditions |= AFC_IF_SYMMETRIC_PATCHES | AFC_IF_CONSTANT_COEFFICIENTS;
}

#define LINEARITY_TEST                                                                             \
    .check = "linearity", .statement = "linear functions are preserved",                           \
    .property = AFC_PROPERTY_LINEARITY, AFC_OF_SCHEME, .n_states = 12, .draw_data = draw_data,     \
    .draw_states = draw_states, .judge = judge

const afc_test afc_test_symmetric_linearity = {
    .id = "symmetric-linearity",
    .scope = "symmetric meshes",
    .leaves_out = AFC_IN_FREE_BOUNDARY | AFC_IN_NONLINEAR | AFC_IN_LAWS,
    .n_specimens = 120,
    .wish = wish_symmetric,
    LINEARITY_TEST,
};

const afc_test afc_test_general_linearity = {
    .id = "general-linearity",
    .scope = "general meshes",
    .leaves_out = AFC_IN_FREE_BOUNDARY,
    .n_specimens = 420,
    .most_nodes = 70000,
    .wish = wish_any,
    LINEARITY_TEST,
};

const afc_test afc_test_neumann_linearity = {
    .id = "neumann-linearity",
    .scope = "Neumann nodes",
    .concerns = afc_concerns_nobody,
    .only_claims_in = AFC_IN_FREE_BOUNDARY,
    .n_specimens = 420,
    .wish = wish_any,
    LINEARITY_TEST,
};
