/* The same problem, stated in another way, must give the same fluxes. */
#include "search/tests/tests.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "search/conditions.h"
#include "search/tests/images.h"

/* Of the flux, against the row's terms. Rotating a thin cell costs its matrix some digits. */
static const double tolerance = 1e-8;

/* The image's value of the original's flux k, in the original's units. */
static double mapped_flux(const afc_flux_map *own, const afc_image *image,
                          const afc_flux_map *other, int32_t k) {
    const afc_frame *frame = &image->frame;
    const double unit = frame->rate * frame->amplitude * pow(frame->length, own->system->mesh->dim);
    if (!own->on_edges) {
        return other->flux[image->new_of_old[k]] / unit;
    }
    const int32_t i = image->new_of_old[own->system->graph.edge_i[k]];
    const int32_t j = image->new_of_old[own->system->graph.edge_j[k]];
    return (i < j ? 1 : -1) * other->flux[afc_graph_find_edge(&other->system->graph, i, j)] / unit;
}

static afc_outcome report(afc_trial *trial, const afc_image *image, afc_place place,
                          const char *name, double before, double after) {
    afc_trial_violated(trial, place, "%s changes %s from %.6g to %.6g, in the original units",
                       image->change.text, name, before + 0.0, after + 0.0);
    afc_witness_add(&trial->witness, "before", before);
    afc_witness_add(&trial->witness, "after", after);
    return AFC_VIOLATED;
}

/* Where round-off in u alone changes a flux by a good part of the gap there is a jump, which the
 * check of continuity reports; a change of frame may land on either side of it. */
static afc_outcome compare_fluxes(afc_trial *trial, const afc_image *image,
                                  const afc_flux_map *other) {
    afc_flux_map *own = trial->map;
    const int32_t n = own->system->graph.n_nodes;
    const double magnitude = afc_max(afc_magnitude(own->states.u, n),
                                     own->limiter ? afc_magnitude(own->states.v, n) : 0);
    double *moved = NULL;
    afc_outcome outcome = AFC_HOLDS;
    for (int32_t k = 0; k < own->n_fluxes && outcome == AFC_HOLDS; k++) {
        const double before = own->flux[k], after = mapped_flux(own, image, other, k);
        const double gap = fabs(after - before);
        if (gap <=
            tolerance * (own->weight[k] * magnitude + afc_flux_load(own, k) + fabs(before))) {
            continue;
        }
        moved = moved ? moved : afc_flux_sensitivity(own, 1e-12 * magnitude);
        if (!(moved[k] > 0.1 * gap)) {
            outcome =
                report(trial, image, afc_flux_map_place(own, k), own->flux_name, before, after);
        }
    }
    afc_free(moved);
    return outcome;
}

static afc_outcome compare_masses(afc_trial *trial, const afc_image *image,
                                  const afc_flux_map *other) {
    const afc_system *system = trial->map->system;
    const afc_graph *graph = &system->graph;
    double *before = afc_node_array(graph), *after = afc_node_array(graph);
    double *weight = afc_node_array(graph);
    const bool has_mass =
        afc_apply_own_mass(other, after, weight) && afc_apply_own_mass(trial->map, before, weight);
    const double unit = image->frame.amplitude * pow(image->frame.length, system->mesh->dim);
    const double magnitude = afc_magnitude(trial->map->states.u, graph->n_nodes);
    afc_outcome outcome = AFC_HOLDS;
    for (int32_t i = 0; has_mass && i < graph->n_nodes && outcome == AFC_HOLDS; i++) {
        const double mapped = after[image->new_of_old[i]] / unit;
        if (!(fabs(mapped - before[i]) <= tolerance * weight[i] * magnitude)) {
            outcome = report(trial, image, (afc_place){i, -1}, "(M u)_i", before[i], mapped);
        }
    }
    afc_free(before);
    afc_free(after);
    afc_free(weight);
    return outcome;
}

static afc_outcome compare(afc_trial *trial, const afc_image *image) {
    afc_assembly assembly;
    afc_error error;
    if (!image->specimen.mesh) {
        return afc_trial_undecided(trial, "the cells make no mesh");
    }
    if (!afc_assemble_specimen(&image->specimen, &image->frame, &assembly, &error)) {
        return afc_trial_undecided(trial, error.message);
    }
    afc_flux_map *other = afc_open_map(trial->map->ops, trial->inquiry->subject, &image->specimen,
                                       &assembly, image->frame.arrival, &error);
    if (other) {
        afc_flux_map_run(other);
    }
    afc_outcome outcome =
        other ? compare_fluxes(trial, image, other)
              : afc_trial_violated(trial, (afc_place){-1, -1}, "after %.100s, %.300s",
                                   image->change.text, error.message);
    outcome = outcome == AFC_HOLDS ? compare_masses(trial, image, other) : outcome;
    afc_flux_map_close(other);
    afc_assembly_free(&assembly);
    return outcome;
}

static afc_outcome judge_overflow(afc_trial *trial, const double *u) {
    afc_flux_map *map = trial->map;
    afc_flux_map_load_state(map, u);
    afc_flux_map_run(map);
    /* (A1) also wants b_ij bounded, which a negative power of such differences is not. */
    const bool by_output = map->limiter || map->scheme->b;
    for (int32_t k = 0; k < map->n_fluxes; k++) {
        const double value = by_output ? map->output[k] : map->flux[k];
        if (!(fabs(value) < 1e30)) {
            afc_trial_violated(trial, afc_flux_map_place(map, k),
                               "differences of u near 1e-307 give %s = %g",
                               by_output ? map->output_name : map->flux_name, value);
            afc_witness_add(&trial->witness, "value", value);
            return AFC_VIOLATED;
        }
    }
    return AFC_HOLDS;
}

/* First everywhere, and then only where v is positive, so that they meet differences of size 1. */
static afc_outcome shrink_differences(afc_trial *trial) {
    const afc_specimen *specimen = trial->specimen;
    const afc_graph *graph = &trial->assembly.system->graph;
    double *u = afc_node_array(graph);
    trial->map->frozen = true;
    afc_outcome outcome = AFC_HOLDS;
    for (int mixed = 0; mixed < 2 && outcome == AFC_HOLDS; mixed++) {
        for (int32_t i = 0; i < graph->n_nodes; i++) {
            u[i] = specimen->u[i] * (mixed && specimen->v[i] <= 0 ? 1 : 1e-307);
        }
        outcome = judge_overflow(trial, u);
    }
    afc_free(u);
    return outcome;
}

static afc_outcome judge(afc_trial *trial) {
    const afc_flux_map *map = trial->map;
    /* The points at which a jump of the source, or an operator's coefficient, is sampled turn with
     * the cell. */
    const bool turn_cells =
        !strchr(trial->specimen->coefficients.source.text, '?') &&
        (map->on_edges || afc_conditions_met(map->system, AFC_IF_CONSTANT_COEFFICIENTS));
    afc_flux_map_run(trial->map);
    afc_random random = {trial->specimen->salt};
    afc_outcome outcome = AFC_HOLDS;
    /* A threshold is mostly against what is small, so the large units take turns. */
    const afc_change enlarged = (afc_change)(AFC_OTHER_LENGTH + trial->specimen->salt % 3);
    for (afc_change change = 0; change <= AFC_CHANGES && outcome == AFC_HOLDS; change++) {
        afc_image image = change < AFC_CHANGES
                              ? afc_image_of(trial, change, -100, turn_cells, &random)
                              : afc_image_of(trial, enlarged, 100, turn_cells, &random);
        outcome = compare(trial, &image);
        afc_image_free(&image);
    }
    return outcome == AFC_HOLDS ? shrink_differences(trial) : outcome;
}

static void wish(int32_t index, afc_wishes *wishes) {
    (void)index;
    wishes->most_stretch = 30;
    wishes->plain = true; /* the test changes the units itself */
}

#define INVARIANCE_TEST                                                                            \
    .check = "invariance", .statement = "numbering, rotation, units and scale change no flux",     \
    .property = AFC_PROPERTY_INVARIANCE, .n_specimens = 200, .n_states = 1, .most_nodes = 3000,    \
    .wish = wish, .judge = judge

const afc_test afc_test_invariance = {.id = "invariance", INVARIANCE_TEST, AFC_OF_SCHEME};

const afc_test afc_test_flux_invariance = {
    .id = "flux-invariance", .scope = "flux limiter", INVARIANCE_TEST, AFC_OF_LIMITER};
