#include "plugin/arrays.h"

#include <stdio.h>

static const char *const matrix_names[] = {
    [AFC_MATRIX_DIFFUSION] = "diffusion",   [AFC_MATRIX_CONVECTION] = "convection",
    [AFC_MATRIX_REACTION] = "reaction",     [AFC_MATRIX_MASS] = "mass",
    [AFC_MATRIX_GRADIENT_X] = "gradient_x", [AFC_MATRIX_GRADIENT_Y] = "gradient_y",
    [AFC_MATRIX_GRADIENT_Z] = "gradient_z",
};

static afc_named_array *add(afc_named_arrays *arrays, const char *name, afc_item_type type,
                            const void *items, int64_t count) {
    afc_named_array *array = &arrays->items[arrays->count++];
    *array = (afc_named_array){.type = type, .items = items, .count = (size_t)count};
    snprintf(array->name, sizeof array->name, "%s", name);
    return array;
}

static void add_matrix(afc_named_arrays *arrays, const char *name, const afc_graph *graph,
                       const afc_matrix_view *matrix) {
    const struct {
        const char *name;
        const double *items;
        int32_t count;
    } parts[] = {{"ij", matrix->ij, graph->n_edges},
                 {"ji", matrix->ji, graph->n_edges},
                 {"row_sum", matrix->row_sum, graph->n_nodes}};
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
        afc_named_array *array = add(arrays, "", AFC_ITEM_REAL, parts[k].items, parts[k].count);
        snprintf(array->name, sizeof array->name, "%s.%s", name, parts[k].name);
    }
}

afc_named_arrays afc_arrays_of_context(afc_context *context, uint32_t needs, afc_extras *extras) {
    const afc_graph *graph = context->graph;
    const afc_mesh_view *mesh = context->mesh;
    const int64_t n = graph->n_nodes;
    afc_named_arrays arrays = {0};
    add(&arrays, "edge_i", AFC_ITEM_INDEX, graph->edge_i, graph->n_edges);
    add(&arrays, "edge_j", AFC_ITEM_INDEX, graph->edge_j, graph->n_edges);
    add_matrix(&arrays, "a", graph, context->a);
    add(&arrays, "d", AFC_ITEM_REAL, context->d, graph->n_edges);
    add(&arrays, "load", AFC_ITEM_REAL, context->load, n);
    add(&arrays, "is_dirichlet", AFC_ITEM_FLAG, context->is_dirichlet, n);
    add(&arrays, "on_boundary", AFC_ITEM_FLAG, mesh->on_boundary, n);
    add(&arrays, "points", AFC_ITEM_REAL, mesh->points, 3 * n);
    add(&arrays, "periods", AFC_ITEM_REAL, mesh->periods, 3 * mesh->n_periods);
    add(&arrays, "duals", AFC_ITEM_REAL, mesh->duals, 3 * mesh->n_periods);
    add(&arrays, "cell_start", AFC_ITEM_INDEX, mesh->cell_start, mesh->n_cells + 1);
    add(&arrays, "cell_nodes", AFC_ITEM_INDEX, mesh->cell_nodes, mesh->cell_start[mesh->n_cells]);
    for (size_t kind = 0; kind < sizeof matrix_names / sizeof *matrix_names; kind++) {
        if (needs >> kind & 1) {
            add_matrix(&arrays, matrix_names[kind], graph,
                       context->host->matrix(context, (afc_matrix_kind)kind));
        }
    }
    *extras = (afc_extras){0};
    if (needs >> AFC_NEEDS_COEFFICIENTS & 1) {
        extras->convection = afc_vector_per_node(context);
        extras->reaction = afc_per_node(context, 1);
        extras->source = afc_per_node(context, 1);
        add(&arrays, "coefficients.convection", AFC_ITEM_REAL, extras->convection, 3 * n);
        add(&arrays, "coefficients.reaction", AFC_ITEM_REAL, extras->reaction, n);
        add(&arrays, "coefficients.source", AFC_ITEM_REAL, extras->source, n);
    }
    if (needs >> AFC_NEEDS_DATA_BOUNDS & 1) {
        extras->data_bounds = context->host->allocate(context, 2, sizeof(double));
        add(&arrays, "data_bounds", AFC_ITEM_REAL, extras->data_bounds, 2);
    }
    return arrays;
}

void afc_extras_update(afc_context *context, const afc_extras *extras) {
    if (extras->convection) {
        context->host->interpolate(context, extras->convection, extras->reaction, extras->source);
    }
    if (extras->data_bounds) {
        context->host->data_bounds(context, &extras->data_bounds[0], &extras->data_bounds[1]);
    }
}

afc_named_arrays afc_arrays_of_pass(const afc_context *context, const double *u,
                                    const afc_fluxes *fluxes) {
    const int64_t n = context->graph->n_nodes;
    afc_named_arrays arrays = {0};
    if (u) {
        add(&arrays, "u", AFC_ITEM_REAL, u, n);
    }
    if (fluxes) {
        add(&arrays, "dt", AFC_ITEM_REAL, &fluxes->dt, 1);
        add(&arrays, "mass", AFC_ITEM_REAL, fluxes->mass, n);
        add(&arrays, "previous", AFC_ITEM_REAL, fluxes->previous, n);
        add(&arrays, "predictor", AFC_ITEM_REAL, fluxes->predictor, n);
        add(&arrays, "f", AFC_ITEM_REAL, fluxes->f, context->graph->n_edges);
    }
    if (context->flux) {
        add(&arrays, "flux", AFC_ITEM_REAL, context->flux, 3 * n);
    }
    if (context->potential) {
        add(&arrays, "potential", AFC_ITEM_REAL, context->potential, 3 * n);
    }
    return arrays;
}

size_t afc_array_bytes(const afc_named_array *array) {
    return array->count * (array->type == AFC_ITEM_REAL    ? sizeof(double)
                           : array->type == AFC_ITEM_INDEX ? sizeof(int32_t)
                                                           : sizeof(uint8_t));
}
