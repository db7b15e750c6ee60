#include "scheme/operator_cells.h"

#include "afcbench/plugin/kernel.h"
#include "base/memory.h"
#include "fem/batch.h"
#include "mesh/cell.h"
#include "problem/components.h"

/* A run of cells of one type, so that the coefficients are evaluated at many points at once. */
typedef struct cell_run {
    const afc_system *system;
    afc_quadrature rules[AFC_LINE + 1]; /* by cell type */
    afc_shape *shapes[AFC_LINE + 1];
    int32_t count; /* of the points */
    afc_cell_point points[AFC_BATCH_POINTS];
    afc_vector x[AFC_BATCH_POINTS];
    double u[AFC_BATCH_POINTS];
    double diffusion[6 * AFC_BATCH_POINTS];
    double convection[3 * AFC_BATCH_POINTS];
    double reaction[AFC_BATCH_POINTS];
    double source[AFC_BATCH_POINTS];
} cell_run;

/* Exact for the terms of the equation, tested with v or with b . grad v. */
static int32_t rule_degree(const afc_system *system) {
    const afc_problem *problem = system->problem;
    const int32_t b = afc_problem_field_degree(problem, AFC_FIELD_CONVECTION);
    const int32_t c = afc_problem_field_degree(problem, AFC_FIELD_REACTION);
    int32_t trial = afc_degree_of_sum(b, c < 0 ? c : c + 1);
    trial = afc_degree_of_sum(trial, afc_problem_field_degree(problem, AFC_FIELD_SOURCE));
    trial = afc_degree_of_sum(trial, afc_problem_field_degree(problem, AFC_FIELD_DIFFUSION));
    const int32_t test = b > 1 ? b : 1;
    return afc_quadrature_degree(system->mesh, trial < 0 ? trial : trial + test - 2, 2);
}

static void tabulate(cell_run *run, afc_cell_type type) {
    const afc_quadrature rule = afc_quadrature_create((int)type, rule_degree(run->system));
    run->rules[type] = rule;
    run->shapes[type] = AFC_NEW(afc_shape, rule.count);
    for (int32_t q = 0; q < rule.count; q++) {
        run->shapes[type][q] = afc_shape_at(type, rule.points[q]);
    }
}

AFC_VECTORISED static void add_points(cell_run *run, int32_t cell, afc_cell_type type) {
    const afc_system *system = run->system;
    const int32_t *nodes = afc_cell_nodes(system->mesh, cell);
    afc_vertices vertices;
    afc_vertices_load(system->mesh, cell, &vertices);
    afc_gradients gradients;
    double jacobian = 0;
    for (int32_t q = 0; q < run->rules[type].count; q++, run->count++) {
        const afc_shape *shape = &run->shapes[type][q];
        if (q == 0 || !afc_are_simplices(type)) {
            jacobian = afc_vertices_gradients(&vertices, shape, &gradients);
        }
        afc_cell_point *point = &run->points[run->count];
        point->x = run->x[run->count] = afc_vertices_point(&vertices, shape);
        point->weight = run->rules[type].weights[q] * jacobian;
        run->u[run->count] = 0;
        for (int32_t k = 0; k < shape->count; k++) {
            point->value[k] = shape->value[k];
            point->gradient[k] = afc_gradient_of(&gradients, k);
            run->u[run->count] += system->state ? shape->value[k] * system->state[nodes[k]] : 0;
        }
    }
}

static bool evaluate(cell_run *run, afc_error *error) {
    const afc_system *system = run->system;
    const afc_problem *problem = system->problem;
    const afc_points at = {system->mesh->dim, run->count, run->x, system->time, run->u};
    if (!afc_problem_evaluate(problem, AFC_FIELD_DIFFUSION, &at, run->diffusion, error) ||
        !afc_problem_evaluate(problem, AFC_FIELD_CONVECTION, &at, run->convection, error) ||
        !afc_problem_evaluate(problem, AFC_FIELD_REACTION, &at, run->reaction, error) ||
        !afc_problem_evaluate(problem, AFC_FIELD_SOURCE, &at, run->source, error)) {
        return false;
    }
    static const afc_vector axes[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const bool tensor = afc_problem_describe(problem)->tensor_diffusion;
    for (int32_t p = 0; p < run->count; p++) {
        afc_cell_point *point = &run->points[p];
        for (int32_t axis = 0; axis < at.dim; axis++) {
            point->diffusion[axis] =
                afc_diffusive_flux(tensor, run->diffusion, run->count, p, axes[axis]);
        }
        point->convection = afc_field_vector(run->convection, run->count, p);
        point->reaction = run->reaction[p];
        point->source = run->source[p];
    }
    return true;
}

static double mean_eigenvalue(const afc_cell_point *point, int32_t dim) {
    const double first = point->diffusion[0].x;
    const double third = dim == 3 ? point->diffusion[2].z - first : 0;
    const double second = dim > 1 ? point->diffusion[1].y - first : 0;
    return first + (second + third) / dim;
}

/* Summing the departures from the first point keeps the mean of a constant exact. */
static void take_means(afc_cell *cell, int32_t dim) {
    for (int32_t q = 0; q < cell->n_points; q++) {
        cell->measure += cell->points[q].weight;
    }
    const afc_cell_point *first = cell->points;
    const double first_diffusion = mean_eigenvalue(first, dim);
    const double first_square = afc_dot(first->convection, first->convection);
    double square = first_square;
    cell->diffusion = first_diffusion;
    cell->convection = first->convection;
    cell->reaction = first->reaction;
    cell->source = first->source;
    for (const afc_cell_point *point = first + 1; point < first + cell->n_points; point++) {
        const double share = point->weight / cell->measure;
        const afc_vector b = point->convection;
        cell->diffusion += share * (mean_eigenvalue(point, dim) - first_diffusion);
        cell->convection =
            afc_add(cell->convection, afc_scale(share, afc_sub(b, first->convection)));
        square += share * (afc_dot(b, b) - first_square);
        cell->reaction += share * (point->reaction - first->reaction);
        cell->source += share * (point->source - first->source);
    }
    cell->speed = sqrt(fmax(square, 0)); /* subnormal terms can round to a negative sum */
}

/* Takes the cells from *next on, as far as they are of one type and fit. */
static bool visit_run(cell_run *run, int32_t *next, afc_cell_visitor *visit, void *data,
                      afc_error *error) {
    const afc_mesh *mesh = run->system->mesh;
    const int32_t begin = *next;
    const afc_cell_type type = afc_cell_type_of(mesh, begin);
    if (!run->shapes[type]) {
        tabulate(run, type);
    }
    const int32_t n_points = run->rules[type].count;
    run->count = 0;
    while (*next < mesh->n_cells && afc_cell_type_of(mesh, *next) == type &&
           run->count + n_points <= AFC_BATCH_POINTS) {
        add_points(run, (*next)++, type);
    }
    bool ok = evaluate(run, error);
    for (int32_t c = begin; ok && c < *next; c++) {
        afc_cell cell = {
            .size = sizeof cell,
            .index = c,
            .n_nodes = afc_cell_size(mesh, c),
            .n_points = n_points,
            .nodes = afc_cell_nodes(mesh, c),
            .points = run->points + (c - begin) * n_points,
            .diameter = afc_cell_diameter(mesh, c),
        };
        take_means(&cell, mesh->dim);
        ok = visit(data, &cell, error);
    }
    return ok;
}

bool afc_operator_visit_cells(const afc_system *system, afc_cell_visitor *visit, void *data,
                              afc_error *error) {
    cell_run *run = AFC_NEW(cell_run, 1);
    run->system = system;
    bool ok = true;
    for (int32_t next = 0; ok && next < system->mesh->n_cells;) {
        ok = visit_run(run, &next, visit, data, error);
    }
    for (size_t type = 0; type < AFC_COUNT(run->rules); type++) {
        afc_quadrature_free(&run->rules[type]);
        afc_free(run->shapes[type]);
    }
    afc_free(run);
    return ok;
}
