/* The scheme M du/dt + L u + N(u) = g of an operator. */
#include "scheme/scheme.h"

#include "base/calls.h"
#include "base/memory.h"
#include "fem/boundary.h"
#include "fem/sampling.h"
#include "scheme/operator_cells.h"

#include <float.h>
#include <string.h>

/* These hold the Dirichlet rows too. */
typedef struct operator_terms {
    afc_matrix matrix; /* L */
    double *load;      /* g */
    afc_matrix mass;   /* M; only in time. If it is lumped, its `ij` and `ji` are zeros */
    afc_matrix stable; /* L plus the plugin's stand-in for N; only if there is an N */
} operator_terms;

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

/* The plugin cannot see these terms, and their entries off the diagonal would cost it the DMP. */
static bool add_lumped_robin_terms(const afc_system *system, afc_matrix *sum, afc_error *error) {
    if (!(afc_problem_describe(system->problem)->features & AFC_HAS_ROBIN)) {
        return true;
    }
    afc_matrix robin = afc_matrix_create(&system->graph);
    const bool ok = afc_add_robin_terms(system, &robin, error);
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        sum->row_sum[i] += robin.row_sum[i];
    }
    afc_matrix_free(&robin);
    return ok;
}

static bool keep_galerkin_matrix(afc_scheme *scheme, afc_error *error) {
    operator_terms *op = scheme->state;
    static const struct {
        afc_matrix_kind kind;
        afc_problem_field field;
        uint32_t replaced, lumped;
    } parts[] = {
        {AFC_MATRIX_DIFFUSION, AFC_FIELD_DIFFUSION, AFC_REPLACES_DIFFUSION, 0},
        {AFC_MATRIX_CONVECTION, AFC_FIELD_CONVECTION, AFC_REPLACES_CONVECTION, 0},
        {AFC_MATRIX_REACTION, AFC_FIELD_REACTION, AFC_REPLACES_REACTION, AFC_LUMPS_REACTION},
    };
    afc_system *system = scheme->system;
    const uint32_t flags = scheme->method->cell_operator.flags;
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
    return !(flags & AFC_REPLACES_REACTION) || add_lumped_robin_terms(system, &op->matrix, error);
}

static bool keep_galerkin_load(afc_scheme *scheme, afc_error *error) {
    operator_terms *op = scheme->state;
    const size_t bytes = (size_t)scheme->system->graph.n_nodes * sizeof *op->load;
    if (scheme->method->cell_operator.flags & AFC_REPLACES_SOURCE) {
        memset(op->load, 0, bytes);
        return afc_add_neumann_data(scheme->system, op->load, error);
    }
    memcpy(op->load, scheme->system->load, bytes);
    return true;
}

static bool keep_galerkin_mass(afc_scheme *scheme, afc_error *error) {
    operator_terms *op = scheme->state;
    if (!op->mass.row_sum) {
        return true;
    }
    afc_matrix_clear(&scheme->system->graph, &op->mass);
    return add_part(scheme->system, AFC_MATRIX_MASS,
                    scheme->method->cell_operator.flags & AFC_LUMPS_MASS, &op->mass, error);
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

static void note_source(const afc_scheme *scheme, const afc_cell *cell) {
    afc_range range = AFC_EMPTY_RANGE;
    for (int32_t q = 0; q < cell->n_points; q++) {
        range = afc_range_join(range, (afc_range){cell->points[q].source, cell->points[q].source});
    }
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        afc_range *of_node = &scheme->sampled_source[cell->nodes[k]];
        *of_node = afc_range_join(*of_node, range);
    }
}

/* A source that is singular at a node has no such samples, for the plugin either. */
static void note_source_at_nodes(const afc_scheme *scheme) {
    const afc_system *system = scheme->system;
    double *g = afc_node_array(&system->graph);
    afc_error ignored;
    const bool known = afc_system_interpolate(system, AFC_FIELD_SOURCE, system->time, g, &ignored);
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        afc_range range = known ? (afc_range){g[i], g[i]} : AFC_EMPTY_RANGE;
        AFC_FOR_NEIGHBOURS (&system->graph, i, slot) {
            const double g_j = g[system->graph.neighbour[slot]];
            range = known ? afc_range_join(range, (afc_range){g_j, g_j}) : range;
        }
        scheme->sampled_source[i] = range;
    }
    afc_free(g);
}

static bool assemble_cell(void *data, const afc_cell *cell, afc_error *error) {
    const afc_scheme *scheme = data;
    operator_terms *op = scheme->state;
    const afc_graph *graph = &scheme->system->graph;
    afc_operator_terms terms = {0};
    if (scheme->sampled_source) {
        note_source(scheme, cell);
    }
    scheme->method->cell_operator.assemble(afc_instance_context(scheme->instance), cell, &terms);
    bool finite = scatter(graph, cell, terms.matrix, &op->matrix) &&
                  scatter(graph, cell, terms.mass, &op->mass) &&
                  scatter(graph, cell, terms.likeness, &op->stable);
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        op->load[cell->nodes[k]] += terms.load[k];
        finite &= isfinite(terms.load[k]) != 0;
    }
    return finite || AFC_FAIL(error, AFC_FAILED, "the plugin assembled NaN or infinity on cell %d",
                              cell->index);
}

static bool assemble(afc_scheme *scheme, afc_error *error) {
    operator_terms *op = scheme->state;
    const afc_graph *graph = &scheme->system->graph;
    afc_instance_share_operator(scheme->instance, &op->matrix);
    if (!scheme->linear) {
        afc_matrix_clear(graph, &op->stable);
    }
    if (scheme->sampled_source) {
        note_source_at_nodes(scheme);
    }
    if (!keep_galerkin_matrix(scheme, error) || !keep_galerkin_load(scheme, error) ||
        !keep_galerkin_mass(scheme, error) ||
        (scheme->method->cell_operator.assemble &&
         !afc_operator_visit_cells(scheme->system, assemble_cell, scheme, error))) {
        return false;
    }
    if (scheme->method->cell_operator.flags & AFC_REPLACES_SOURCE) {
        afc_compare_load(scheme->system, op->load, scheme->method->label);
    }
    if (!scheme->linear) {
        afc_matrix_add(graph, 1, &op->matrix, &op->stable);
    }
    return true;
}

static const afc_lifecycle *lifecycle(const afc_method *method) {
    return &method->cell_operator.lifecycle;
}

static bool is_linear(const afc_method *method) {
    return !method->cell_operator.cells && !method->cell_operator.rows;
}

static void create(afc_scheme *scheme) {
    const afc_operator_ops *plugin = &scheme->method->cell_operator;
    const afc_graph *graph = &scheme->system->graph;
    const afc_mesh *mesh = scheme->system->mesh;
    operator_terms *op = scheme->state = AFC_NEW(operator_terms, 1);
    op->matrix = afc_matrix_create(graph);
    scheme->matrix = scheme->stable_matrix = &op->matrix;
    scheme->load = op->load = afc_node_array(graph);
    scheme->reach = plugin->reach > 0 ? (int32_t)plugin->reach : 1;
    if (scheme->use == AFC_SCHEME_IN_TIME) {
        op->mass = afc_matrix_create(graph);
        scheme->mass = &op->mass;
    }
    if (afc_problem_field_traits(scheme->system->problem, AFC_FIELD_SOURCE) &
        AFC_FIELD_USES_SPACE) {
        scheme->sampled_source = AFC_NEW(afc_range, graph->n_nodes);
    }
    if (!scheme->linear) {
        op->stable = afc_matrix_create(graph);
        scheme->stable_matrix = &op->stable;
        for (int32_t k = 0; k < afc_count_node_passes(plugin->before_nodes); k++) {
            scheme->pass_size[k] = graph->n_nodes;
        }
        scheme->pass_size[AFC_PASS_NODES] = plugin->nodes ? graph->n_nodes : 0;
        scheme->pass_size[AFC_PASS_PREPARE] = plugin->prepare ? mesh->n_cells : 0;
        scheme->pass_size[AFC_PASS_OUTPUT] = plugin->cells ? mesh->n_cells : graph->n_nodes;
        scheme->output_start = plugin->cells ? mesh->cell_start : NULL;
        scheme->output = AFC_NEW(double, afc_output_count(scheme) + AFC_LANES);
    }
}

static void destroy(afc_scheme *scheme) {
    operator_terms *op = scheme->state;
    afc_matrix_free(&op->matrix);
    afc_matrix_free(&op->mass);
    afc_matrix_free(&op->stable);
    afc_free(op->load);
    afc_free(scheme->sampled_source);
}

static void run_pass(const afc_scheme *scheme, afc_pass pass, const double *u, int32_t begin,
                     int32_t end, double *output) {
    const afc_operator_ops *plugin = &scheme->method->cell_operator;
    const afc_context *context = afc_instance_context(scheme->instance);
    if (pass == AFC_PASS_OUTPUT) {
        AFC_CALL_PLUGIN(
            (plugin->cells ? plugin->cells : plugin->rows)(context, u, begin, end, output));
    } else if (pass < AFC_PASS_NODES) {
        AFC_CALL_PLUGIN(plugin->before_nodes[pass](context, u, begin, end));
    } else {
        AFC_CALL_PLUGIN(
            (pass == AFC_PASS_NODES ? plugin->nodes : plugin->prepare)(context, u, begin, end));
    }
}

static afc_place output_place(const afc_scheme *scheme, int32_t k) {
    return (afc_place){scheme->output_start ? scheme->system->mesh->cell_nodes[k] : k, -1};
}

static void blame(const afc_scheme *scheme, afc_error *error) {
    const int32_t *start = scheme->output_start;
    for (int32_t k = 0, cell = 0; k < afc_output_count(scheme); k++) {
        cell += start && k == start[cell + 1];
        if (!isfinite(scheme->output[k])) {
            afc_error_set(error, AFC_FAILED, "the plugin returned %s %s %d",
                          isnan(scheme->output[k]) ? "NaN" : "infinity",
                          start ? "on cell" : "at node",
                          start ? cell : afc_node_origin(scheme->system->mesh, k));
            return;
        }
    }
}

static void residual(const afc_scheme *scheme, const afc_matrix *matrix, const double *load,
                     const double *u, double *r) {
    const afc_mesh *mesh = scheme->system->mesh;
    afc_matrix_apply(&scheme->system->graph, matrix, u, r);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        r[i] = load[i] - r[i];
    }
    const int32_t count = afc_output_count(scheme);
    for (int32_t k = 0; k < count; k++) {
        r[output_place(scheme, k).node] -= scheme->output[k];
    }
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        r[i] = scheme->system->is_dirichlet[i] ? 0 : r[i];
    }
}

static void fluxes(const afc_scheme *scheme, const double *u, double *rows) {
    residual(scheme, scheme->matrix, scheme->load, u, rows);
    for (int32_t i = 0; i < scheme->system->graph.n_nodes; i++) {
        rows[i] = 0 - rows[i];
    }
}

const afc_scheme_ops afc_operator_scheme = {
    .flux_name = "(L u + N(u) - g)_i",
    .output_name = "a term of N(u)",
    .lifecycle = lifecycle,
    .is_linear = is_linear,
    .create = create,
    .update = assemble,
    .destroy = destroy,
    .pass = run_pass,
    .output_place = output_place,
    .blame = blame,
    .residual = residual,
    .fluxes = fluxes,
};
