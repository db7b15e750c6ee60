#include "solve/operator/operator.h"

#include "base/memory.h"
#include "base/threads.h"
#include "fem/boundary.h"
#include "solve/operator/cells.h"

#include <float.h>
#include <string.h>

typedef double local_matrix[AFC_MAX_CELL_NODES][AFC_MAX_CELL_NODES];

static bool add_part(afc_system *system, afc_matrix_kind kind, bool lumped, afc_matrix *sum,
                     afc_error *error) {
    const afc_matrix *part = afc_system_part(system, kind, error);
    if (part && !lumped) {
        afc_matrix_add(&system->graph, 1, part, sum);
    }
    for (int32_t i = 0; part && lumped && i < system->graph.n_nodes; i++) {
        sum->row_sum[i] += part->row_sum[i];
    }
    return part != NULL;
}

static bool keep_galerkin_matrix(afc_operator *op, afc_error *error) {
    static const struct {
        afc_matrix_kind kind;
        afc_field field;
        uint32_t replaced, lumped;
    } parts[] = {
        {AFC_MATRIX_DIFFUSION, AFC_FIELD_DIFFUSION, AFC_REPLACES_DIFFUSION, 0},
        {AFC_MATRIX_CONVECTION, AFC_FIELD_CONVECTION, AFC_REPLACES_CONVECTION, 0},
        {AFC_MATRIX_REACTION, AFC_FIELD_REACTION, AFC_REPLACES_REACTION, AFC_LUMPS_REACTION},
    };
    afc_system *system = op->system;
    const uint32_t flags = op->method->cell_operator.flags;
    uint32_t present = 0;
    bool changed = false;
    for (size_t k = 0; k < AFC_COUNT(parts); k++) {
        if (afc_problem_field_traits(system->problem, parts[k].field) != 0) {
            present |= parts[k].replaced;
            changed |= (flags & (parts[k].replaced | parts[k].lumped)) != 0;
        }
    }
    afc_matrix_clear(&system->graph, &op->matrix);
    if (!changed) { /* the parts would cost memory */
        afc_matrix_add(&system->graph, 1, &system->a, &op->matrix);
        return true;
    }
    for (size_t k = 0; k < AFC_COUNT(parts); k++) {
        if ((present & ~flags & parts[k].replaced) &&
            !add_part(system, parts[k].kind, flags & parts[k].lumped, &op->matrix, error)) {
            return false;
        }
    }
    return true;
}

static bool keep_galerkin_load(afc_operator *op, afc_error *error) {
    const size_t bytes = (size_t)op->system->graph.n_nodes * sizeof *op->load;
    if (op->method->cell_operator.flags & AFC_REPLACES_SOURCE) {
        memset(op->load, 0, bytes);
        return afc_add_neumann_data(op->system, op->load, error);
    }
    memcpy(op->load, op->system->load, bytes);
    return true;
}

static bool keep_galerkin_mass(afc_operator *op, afc_error *error) {
    if (!op->mass.row_sum) {
        return true;
    }
    afc_matrix_clear(&op->system->graph, &op->mass);
    return add_part(op->system, AFC_MATRIX_MASS, op->method->cell_operator.flags & AFC_LUMPS_MASS,
                    &op->mass, error);
}

/* A row sum at round-off counts as 0, so that constants stay exact solutions. Returns false if an
 * entry is not finite. */
static bool scatter(const afc_graph *graph, const afc_cell *cell, local_matrix local,
                    afc_matrix *matrix) {
    const int32_t *nodes = cell->nodes;
    double total = 0;
    for (int32_t k = 0; matrix->row_sum && k < cell->n_nodes; k++) {
        double sum = 0, size = 0;
        for (int32_t l = 0; l < cell->n_nodes; l++) {
            sum += local[k][l];
            size += fabs(local[k][l]);
            if (nodes[k] < nodes[l]) {
                const int32_t e = afc_graph_find_edge(graph, nodes[k], nodes[l]);
                matrix->ij[e] += local[k][l];
                matrix->ji[e] += local[l][k];
            }
        }
        matrix->row_sum[nodes[k]] += fabs(sum) > 16 * DBL_EPSILON * size ? sum : 0;
        total += size;
    }
    return isfinite(total);
}

static bool assemble_cell(void *data, const afc_cell *cell, afc_error *error) {
    afc_operator *op = data;
    const afc_graph *graph = &op->system->graph;
    afc_operator_terms terms = {0};
    op->method->cell_operator.assemble(afc_instance_context(op->instance), cell, &terms);
    bool finite = scatter(graph, cell, terms.matrix, &op->matrix) &&
                  scatter(graph, cell, terms.mass, &op->mass) &&
                  scatter(graph, cell, terms.likeness, &op->likeness);
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        op->load[cell->nodes[k]] += terms.load[k];
        finite &= isfinite(terms.load[k]) != 0;
    }
    return finite || AFC_FAIL(error, AFC_FAILED, "the plugin assembled NaN or infinity on cell %d",
                              cell->index);
}

static bool assemble(afc_operator *op, afc_error *error) {
    const afc_graph *graph = &op->system->graph;
    if (op->cell_terms) {
        afc_matrix_clear(graph, &op->likeness);
    }
    if (!keep_galerkin_matrix(op, error) || !keep_galerkin_load(op, error) ||
        !keep_galerkin_mass(op, error) ||
        (op->method->cell_operator.assemble &&
         !afc_operator_visit_cells(op->system, assemble_cell, op, error))) {
        return false;
    }
    if (op->cell_terms) {
        afc_matrix_add(graph, 1, &op->matrix, &op->likeness);
    }
    return true;
}

afc_operator *afc_operator_create(const afc_method *method, afc_system *system,
                                  afc_operator_use use, afc_error *error) {
    if (use == AFC_OPERATOR_IN_TIME && !afc_operator_is_linear(method)) {
        afc_error_set(error, AFC_BAD_INPUT,
                      "plugin '%s' is a nonlinear operator, and only linear ones run in time",
                      method->label);
        return NULL;
    }
    afc_operator *op = AFC_NEW(afc_operator, 1);
    op->method = method;
    op->system = system;
    op->matrix = afc_matrix_create(&system->graph);
    op->load = afc_node_array(&system->graph);
    if (use == AFC_OPERATOR_IN_TIME) {
        op->mass = afc_matrix_create(&system->graph);
    }
    if (!afc_operator_is_linear(method)) {
        op->likeness = afc_matrix_create(&system->graph);
        op->cell_terms = AFC_NEW(double, system->mesh->cell_start[system->mesh->n_cells]);
    }
    op->instance = afc_instance_create(method, &method->cell_operator.lifecycle, system, error);
    if (!op->instance || !assemble(op, error)) {
        afc_operator_free(op);
        return NULL;
    }
    return op;
}

void afc_operator_free(afc_operator *op) {
    if (!op) {
        return;
    }
    afc_instance_free(op->instance);
    afc_matrix_free(&op->matrix);
    afc_matrix_free(&op->mass);
    afc_matrix_free(&op->likeness);
    afc_free(op->load);
    afc_free(op->cell_terms);
    afc_free(op);
}

bool afc_operator_update(afc_operator *op, afc_error *error) {
    return afc_instance_update(op->instance, error) && assemble(op, error);
}

void afc_operator_run_passes(const afc_operator *op, const double *u) {
    const afc_operator_ops *ops = &op->method->cell_operator;
    const afc_context *context = afc_instance_context(op->instance);
    const afc_mesh *mesh = op->system->mesh;
#pragma omp parallel num_threads(afc_threads_for(mesh->n_cells))
    {
        int32_t begin = 0;
        int32_t end = 0;
        afc_thread_range(mesh->n_nodes, AFC_LANES, &begin, &end);
        if (ops->nodes && begin < end) {
            ops->nodes(context, u, begin, end);
        }
#pragma omp barrier
        afc_thread_range(mesh->n_cells, AFC_LANES, &begin, &end);
        if (ops->prepare && begin < end) {
            ops->prepare(context, u, begin, end);
        }
#pragma omp barrier
        if (ops->cells && begin < end) {
            ops->cells(context, u, begin, end, op->cell_terms);
        }
    }
}

void afc_operator_residual(const afc_operator *op, const double *u, double *r) {
    const afc_mesh *mesh = op->system->mesh;
    afc_matrix_apply(&op->system->graph, &op->matrix, u, r);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        r[i] = op->load[i] - r[i];
    }
    if (op->cell_terms) {
        afc_operator_run_passes(op, u);
        for (int32_t k = 0; k < mesh->cell_start[mesh->n_cells]; k++) {
            r[mesh->cell_nodes[k]] -= op->cell_terms[k];
        }
    }
}
