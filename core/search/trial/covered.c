#include "search/trial/covered.h"

#include "base/memory.h"
#include "fem/rows.h"

static void include(afc_covered *covered, afc_measure measure, double value) {
    const bool seen = covered->ranges[measure].seen;
    covered->ranges[measure].low = seen ? afc_min(covered->ranges[measure].low, value) : value;
    covered->ranges[measure].high = seen ? afc_max(covered->ranges[measure].high, value) : value;
    covered->ranges[measure].seen = true;
}

static void include_node(afc_covered *covered, const afc_system *system, int32_t i) {
    double shortest = HUGE_VAL, longest = 0;
    AFC_FOR_NEIGHBOURS (&system->graph, i, slot) {
        const double length =
            afc_length(afc_mesh_offset(system->mesh, i, system->graph.neighbour[slot]));
        shortest = afc_min(shortest, length);
        longest = afc_max(longest, length);
    }
    include(covered, AFC_MEASURE_NEIGHBOURS, afc_count_neighbours(&system->graph, i));
    include(covered, AFC_MEASURE_EDGE_LENGTH, shortest);
    include(covered, AFC_MEASURE_EDGE_LENGTH, longest);
    include(covered, AFC_MEASURE_EDGE_RATIO, longest / shortest);
    include(covered, AFC_MEASURE_ROW_SIZE, afc_row_size(system, i));
}

void afc_covered_add(afc_covered *covered, const afc_trial *trial) {
    const afc_system *system = trial->assembly.system;
    covered->cell_types |= system->mesh->cell_types;
    covered->features |= afc_problem_describe(system->problem)->features;
    include(covered, AFC_MEASURE_NODES, system->graph.n_nodes);
    include(covered, AFC_MEASURE_AMPLITUDE, trial->specimen->units.amplitude);
    include(covered, AFC_MEASURE_TIME, trial->specimen->time);
    if (trial->specimen->dt > 0) {
        include(covered, AFC_MEASURE_STEP, trial->specimen->dt);
    }
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        if (!system->is_dirichlet[i]) {
            include_node(covered, system, i);
        }
    }
}

json_t *afc_json_of_covered(const afc_covered *covered) {
    static const char *const cells[] = {"triangles", "quadrilaterals", "tetrahedra", "hexahedra",
                                        "lines"};
    static const char *const names[AFC_MEASURES] = {
        "nodes",         "neighbours", "edge length", "longest / shortest edge",
        "size of a row", "size of u",  "time",        "time step"};
    json_t *types = json_array();
    for (size_t k = 0; k < AFC_COUNT(cells); k++) {
        if (covered->cell_types >> k & 1U) {
            json_array_append_new(types, json_string(cells[k]));
        }
    }
    json_t *features = json_array();
    for (uint32_t left = covered->features; left; left &= left - 1) {
        json_array_append_new(features, json_string(afc_feature_name(left)));
    }
    json_t *object = json_pack("{soso}", "cells", types, "with", features);
    for (afc_measure k = 0; k < AFC_MEASURES; k++) {
        if (covered->ranges[k].seen) {
            json_object_set_new(object, names[k],
                                json_pack("[ff]", covered->ranges[k].low, covered->ranges[k].high));
        }
    }
    return object;
}
