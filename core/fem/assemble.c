#include "fem/assemble.h"

#include "afcbench/plugin/kernel.h"
#include "base/memory.h"
#include "fem/batch.h"
#include "fem/boundary.h"
#include "mesh/cell.h"
#include "problem/components.h"

#include <string.h>

typedef struct matrix_pass {
    const afc_system *system;
    uint32_t terms;
    bool tensor;
    bool lumped;
    afc_matrix *matrix;
} matrix_pass;

/* The mass and gradient matrices are a reaction and a convection with unit coefficients. */
typedef struct coefficients {
    int32_t count;
    double diffusion[6 * AFC_BATCH_POINTS];
    double convection[3 * AFC_BATCH_POINTS];
    double reaction[AFC_BATCH_POINTS];
} coefficients;

/* A fixed number, so that the loops over a cell's nodes become vector instructions. */
enum { NODES_AT_ONCE = 4 };

typedef struct local_matrix {
    double column[AFC_MAX_CELL_NODES][AFC_MAX_CELL_NODES];
    double row_sum[AFC_MAX_CELL_NODES];
} local_matrix;

static void fill(double *values, int32_t count, double value) {
    for (int32_t p = 0; p < count; p++) {
        values[p] = value;
    }
}

static bool evaluate(const matrix_pass *pass, const afc_batch *batch, coefficients *at,
                     afc_error *error) {
    const afc_system *system = pass->system;
    const int32_t count = at->count = batch->n_cells * batch->n_points;
    double u[AFC_BATCH_POINTS];
    if (system->state) {
        afc_batch_interpolate(batch, system->state, u);
    }
    const afc_points points = {batch->mesh->dim, count, batch->x, system->time,
                               system->state ? u : NULL};
    fill(at->diffusion, (pass->tensor ? 6 : 1) * count, 0);
    fill(at->reaction, count, pass->terms & AFC_TERM(AFC_MATRIX_MASS) ? 1 : 0);
    for (int32_t axis = 0; axis < 3; axis++) {
        fill(at->convection + axis * count, count,
             pass->terms & AFC_TERM(AFC_MATRIX_GRADIENT_X + axis) ? 1 : 0);
    }
    const afc_problem *problem = system->problem;
    return (!(pass->terms & AFC_TERM(AFC_MATRIX_DIFFUSION)) ||
            afc_problem_evaluate(problem, AFC_FIELD_DIFFUSION, &points, at->diffusion, error)) &&
           (!(pass->terms & AFC_TERM(AFC_MATRIX_CONVECTION)) ||
            afc_problem_evaluate(problem, AFC_FIELD_CONVECTION, &points, at->convection, error)) &&
           (!(pass->terms & AFC_TERM(AFC_MATRIX_REACTION)) ||
            afc_problem_evaluate(problem, AFC_FIELD_REACTION, &points, at->reaction, error));
}

/* D times each gradient, at point p. */
static inline void diffuse(bool tensor, const coefficients *at, int32_t p, const afc_gradients *g,
                           afc_gradients *restrict flux) {
    for (int32_t j = 0; j < AFC_MAX_CELL_NODES; j++) {
        const afc_vector own =
            afc_diffusive_flux(tensor, at->diffusion, at->count, p, afc_gradient_of(g, j));
        flux->x[j] = own.x, flux->y[j] = own.y, flux->z[j] = own.z;
    }
}

AFC_VECTORISED static void integrate_cell(const matrix_pass *pass, const afc_batch *batch,
                                          int32_t k, const coefficients *at,
                                          local_matrix *restrict local) {
    const int32_t n = batch->shapes[0].count;
    afc_vertices vertices;
    afc_vertices_load(batch->mesh, batch->cells[k], &vertices);
    afc_gradients g;
    for (int32_t q = 0; q < batch->n_points; q++) {
        if (q == 0 || !batch->affine) {
            afc_vertices_gradients(&vertices, &batch->shapes[q], &g);
        }
        const int32_t p = k * batch->n_points + q;
        const double *phi = batch->shapes[q].value;
        const double w = batch->weight[p], reaction = at->reaction[p];
        const afc_vector b = afc_field_vector(at->convection, at->count, p);
        const double consistent_reaction = pass->lumped ? 0 : reaction;
        afc_gradients flux;
        diffuse(pass->tensor, at, p, &g, &flux);
        double transport[AFC_MAX_CELL_NODES];
#pragma omp simd
        for (int32_t j = 0; j < AFC_MAX_CELL_NODES; j++) {
            flux.x[j] *= w, flux.y[j] *= w, flux.z[j] *= w;
            transport[j] =
                w * (b.x * g.x[j] + b.y * g.y[j] + b.z * g.z[j] + consistent_reaction * phi[j]);
            local->row_sum[j] += w * reaction * phi[j];
        }
        for (int32_t j = 0; j < n; j++) {
#pragma omp simd
            for (int32_t i = 0; i < AFC_MAX_CELL_NODES; i++) {
                local->column[j][i] += flux.x[j] * g.x[i] + flux.y[j] * g.y[i] +
                                       flux.z[j] * g.z[i] + transport[j] * phi[i];
            }
        }
    }
}

/* An edge belongs to the thread that owns its lower node. */
static void scatter(const matrix_pass *pass, const afc_batch *batch, int32_t cell,
                    const local_matrix *local) {
    const int32_t *nodes = afc_cell_nodes(batch->mesh, cell);
    const int32_t n = afc_cell_size(batch->mesh, cell);
    for (int32_t i = 0; i < n; i++) {
        if (!afc_batch_owns(batch, nodes[i])) {
            continue;
        }
        pass->matrix->row_sum[nodes[i]] += local->row_sum[i];
        for (int32_t j = 0; j < n; j++) {
            if (nodes[i] < nodes[j]) {
                const int32_t e = afc_graph_find_edge(&pass->system->graph, nodes[i], nodes[j]);
                pass->matrix->ij[e] += local->column[j][i];
                pass->matrix->ji[e] += local->column[i][j];
            }
        }
    }
}

static bool visit_for_matrix(const void *data, const afc_batch *batch, afc_error *error) {
    const matrix_pass *pass = data;
    coefficients at;
    if (!evaluate(pass, batch, &at, error)) {
        return false;
    }
    for (int32_t k = 0; k < batch->n_cells; k++) {
        local_matrix local = {0};
        integrate_cell(pass, batch, k, &at, &local);
        scatter(pass, batch, batch->cells[k], &local);
    }
    return true;
}

static const struct {
    afc_matrix_kind kind;
    afc_problem_field field;
    int32_t n_values;
} integrands[] = {
    {AFC_MATRIX_DIFFUSION, AFC_FIELD_DIFFUSION, 0},
    {AFC_MATRIX_CONVECTION, AFC_FIELD_CONVECTION, 1},
    {AFC_MATRIX_REACTION, AFC_FIELD_REACTION, 2},
};

/* Whether all cells are parallelepipeds, up to the round-off in their coordinates. */
static bool has_affine_hexahedra(const afc_mesh *mesh) {
    static const uint8_t faces[][4] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}};
    mesh = afc_open_mesh(mesh);
    bool affine = mesh->cell_types == AFC_HEXAHEDRON;
    for (int32_t cell = 0; affine && cell < mesh->n_cells; cell++) {
        const int32_t *nodes = afc_cell_nodes(mesh, cell);
        const double round_off = 1e-13 * afc_cell_shortest_edge(mesh, cell);
        for (size_t f = 0; f < AFC_COUNT(faces); f++) {
            const afc_vector *x = mesh->points;
            const afc_vector near = afc_sub(x[nodes[faces[f][1]]], x[nodes[faces[f][0]]]);
            const afc_vector far = afc_sub(x[nodes[faces[f][2]]], x[nodes[faces[f][3]]]);
            affine &= afc_length(afc_sub(far, near)) <= round_off;
        }
    }
    return affine;
}

static int32_t matrix_degree(const afc_system *system, uint32_t terms) {
    int32_t degree = afc_quadrature_degree(system->mesh, 0, 2);
    bool constant = true;
    for (size_t k = 0; k < AFC_COUNT(integrands); k++) {
        if (terms & AFC_TERM(integrands[k].kind)) {
            const int32_t own = afc_problem_field_degree(system->problem, integrands[k].field);
            constant &= own == 0;
            degree = afc_degree_of_sum(
                degree, afc_quadrature_degree(system->mesh, own, integrands[k].n_values));
        }
    }
    /* A constant Jacobian takes 8 points in place of 27. */
    return constant && has_affine_hexahedra(system->mesh) ? 2 : degree;
}

static bool add_terms(const afc_system *system, uint32_t terms, const afc_rough_cells *rough,
                      afc_matrix *matrix, afc_error *error) {
    const afc_problem_info *info = afc_problem_describe(system->problem);
    const matrix_pass pass = {
        .system = system,
        .terms = terms,
        .tensor = info->tensor_diffusion,
        .lumped = info->lumped_reaction && (terms & AFC_TERM(AFC_MATRIX_REACTION)),
        .matrix = matrix,
    };
    return afc_visit_cells_with(system->mesh, matrix_degree(system, terms), rough, visit_for_matrix,
                                &pass, error);
}

/* A rule follows one coefficient, so a term with a rough one takes a pass of its own. */
bool afc_assemble_matrix(const afc_system *system, uint32_t terms, afc_matrix *matrix,
                         afc_error *error) {
    afc_matrix_clear(&system->graph, matrix);
    uint32_t smooth = terms;
    bool ok = true;
    for (size_t k = 0; ok && k < AFC_COUNT(integrands); k++) {
        const uint32_t term = terms & AFC_TERM(integrands[k].kind);
        const afc_datum datum = afc_field_datum(system->problem, integrands[k].field);
        afc_rough_cells *rough =
            term ? afc_rough_cells_find(system->mesh, datum, system->time) : NULL;
        if (rough) {
            smooth &= ~term;
            ok = add_terms(system, term, rough, matrix, error);
        }
        afc_rough_cells_free(rough);
    }
    return ok && (!smooth || add_terms(system, smooth, NULL, matrix, error)) &&
           (!(terms & AFC_TERM(AFC_MATRIX_REACTION)) || afc_add_robin_terms(system, matrix, error));
}

typedef struct source_pass {
    const afc_system *system;
    double *load;
} source_pass;

static void integrate_source(const afc_batch *batch, int32_t k, const double *g, int32_t first,
                             double *restrict sums) {
    for (int32_t q = 0; q < batch->n_points; q++) {
        const int32_t p = k * batch->n_points + q;
        for (int32_t i = 0; i < NODES_AT_ONCE; i++) {
            sums[i] += batch->weight[p] * g[p] * batch->shapes[q].value[first + i];
        }
    }
}

static bool visit_for_source(const void *data, const afc_batch *batch, afc_error *error) {
    const source_pass *pass = data;
    const afc_points points = {batch->mesh->dim, batch->n_cells * batch->n_points, batch->x,
                               pass->system->time, NULL};
    double g[AFC_BATCH_POINTS];
    if (!afc_problem_evaluate(pass->system->problem, AFC_FIELD_SOURCE, &points, g, error)) {
        return false;
    }
    for (int32_t k = 0; k < batch->n_cells; k++) {
        double local[AFC_MAX_CELL_NODES] = {0};
        for (int32_t first = 0; first < batch->shapes[0].count; first += NODES_AT_ONCE) {
            integrate_source(batch, k, g, first, local + first);
        }
        const int32_t *nodes = afc_cell_nodes(batch->mesh, batch->cells[k]);
        for (int32_t i = 0; i < batch->shapes[0].count; i++) {
            if (afc_batch_owns(batch, nodes[i])) {
                pass->load[nodes[i]] += local[i];
            }
        }
    }
    return true;
}

bool afc_assemble_source(const afc_system *system, double *load, afc_error *error) {
    memset(load, 0, (size_t)system->graph.n_nodes * sizeof *load);
    if (afc_problem_field_traits(system->problem, AFC_FIELD_SOURCE) == 0) {
        return true;
    }
    const int32_t degree = afc_problem_field_degree(system->problem, AFC_FIELD_SOURCE);
    const source_pass pass = {system, load};
    afc_rough_cells *rough = afc_rough_cells_find(
        system->mesh, afc_field_datum(system->problem, AFC_FIELD_SOURCE), system->time);
    const bool ok =
        afc_visit_cells_with(system->mesh, afc_quadrature_degree(system->mesh, degree, 1), rough,
                             visit_for_source, &pass, error);
    afc_rough_cells_free(rough);
    return ok;
}
