#include "fem/batch.h"

#include "afcbench/plugin/kernel.h"
#include "base/memory.h"
#include "base/threads.h"

enum {
    CELLS_PER_SUM = 1024,
    MAX_TYPES = 2, /* triangles and quadrilaterals */
    /* The highest degrees used. Their error is of order h^6 relative to a discretisation error. */
    PLANE_DEGREE = 9,
    SOLID_DEGREE = 7,
};

typedef struct tabulated_rule {
    afc_cell_type type;
    afc_quadrature rule;
    afc_shape *shapes;
} tabulated_rule;

typedef struct cell_loop {
    const afc_mesh *mesh;
    afc_batch_visitor *visit;
    const void *data;
    tabulated_rule rules[MAX_TYPES];
    int32_t n_rules;
    int32_t failed_part; /* the first part of the work that failed, or INT32_MAX */
    afc_error *error;
    const afc_rough_cells *rough; /* NULL if there are none */
} cell_loop;

int32_t afc_quadrature_degree(const afc_mesh *mesh, int32_t degree, int32_t n_values) {
    const int32_t highest = mesh->dim < 3 ? PLANE_DEGREE : SOLID_DEGREE;
    /* On other cells a gradient counts like a value, and the Jacobian is a polynomial too. */
    const int32_t basis = !afc_are_simplices(mesh->cell_types) ? 1 + mesh->dim : n_values;
    return degree < 0 || degree > highest - basis ? highest : degree + basis;
}

static cell_loop begin_loop(const afc_mesh *mesh, int32_t degree, afc_batch_visitor *visit,
                            const void *data, afc_error *error) {
    cell_loop loop = {mesh, visit, data, .failed_part = INT32_MAX, .error = error};
    for (uint32_t type = AFC_TRIANGLE; type <= AFC_LINE; type <<= 1) {
        if (mesh->cell_types & type) {
            tabulated_rule *table = &loop.rules[loop.n_rules++];
            table->type = (afc_cell_type)type;
            table->rule = afc_quadrature_create((int)table->type, degree);
            table->shapes = AFC_NEW(afc_shape, table->rule.count);
            for (int32_t q = 0; q < table->rule.count; q++) {
                table->shapes[q] = afc_shape_at(table->type, table->rule.points[q]);
            }
        }
    }
    return loop;
}

static bool end_loop(cell_loop *loop) {
    for (int32_t k = 0; k < loop->n_rules; k++) {
        afc_quadrature_free(&loop->rules[k].rule);
        afc_free(loop->rules[k].shapes);
    }
    return loop->failed_part == INT32_MAX;
}

static void add_simplex(afc_batch *batch, const afc_quadrature *rule, int32_t cell) {
    const afc_mesh *mesh = afc_open_mesh(batch->mesh);
    const int32_t *nodes = afc_cell_nodes(mesh, cell);
    const afc_vector origin = mesh->points[nodes[0]];
    const afc_vector a = afc_sub(mesh->points[nodes[1]], origin);
    const afc_vector b =
        mesh->dim > 1 ? afc_sub(mesh->points[nodes[2]], origin) : (afc_vector){0, 1, 0};
    const afc_vector c =
        mesh->dim == 3 ? afc_sub(mesh->points[nodes[3]], origin) : (afc_vector){0, 0, 1};
    const double jacobian = afc_dot(a, afc_cross(b, c));
    const size_t count = (size_t)rule->count;
    const afc_vector *restrict p = rule->points;
    const double *restrict weights = rule->weights;
    afc_vector *restrict x = batch->x + (size_t)batch->n_cells * count;
    double *restrict weight = batch->weight + (size_t)batch->n_cells * count;
    for (size_t q = 0; q < count; q++) {
        weight[q] = weights[q] * jacobian;
    }
    if (mesh->dim < 3) {
        for (size_t q = 0; q < count; q++) {
            x[q] = (afc_vector){origin.x + (p[q].x * a.x + p[q].y * b.x),
                                origin.y + (p[q].x * a.y + p[q].y * b.y), 0};
        }
        return;
    }
    for (size_t q = 0; q < count; q++) {
        const afc_vector offset = afc_add(afc_scale(p[q].x, a), afc_scale(p[q].y, b));
        x[q] = afc_add(origin, afc_add(offset, afc_scale(p[q].z, c)));
    }
}

AFC_VECTORISED static void add_box(afc_batch *batch, const afc_quadrature *rule, int32_t cell) {
    const int32_t first = batch->n_cells * rule->count;
    afc_vertices vertices;
    afc_vertices_load(batch->mesh, cell, &vertices);
    for (int32_t q = 0; q < rule->count; q++) {
        afc_vector along[3];
        batch->weight[first + q] =
            rule->weights[q] * afc_vertices_jacobian(&vertices, &batch->shapes[q], along);
        batch->x[first + q] = afc_vertices_point(&vertices, &batch->shapes[q]);
    }
}

static bool touches(const afc_batch *batch, int32_t cell) {
    const afc_mesh *mesh = batch->mesh;
    for (int32_t k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        if (afc_batch_owns(batch, mesh->cell_nodes[k])) {
            return true;
        }
    }
    return false;
}

static bool is_rough(const cell_loop *loop, int32_t cell) {
    return loop->rough && afc_cell_is_rough(loop->rough, cell);
}

static bool visit_rough_cell(const cell_loop *loop, int32_t cell, afc_batch *batch,
                             afc_error *error) {
    const afc_cell_type type = afc_cell_type_of(loop->mesh, cell);
    afc_quadrature rule = afc_rough_cell_rule(loop->rough, cell);
    afc_shape *shapes = AFC_NEW(afc_shape, AFC_BATCH_POINTS);
    batch->affine = afc_are_simplices(type);
    batch->shapes = shapes;
    batch->cells[0] = cell;
    bool ok = true;
    for (int32_t first = 0; ok && first < rule.count; first += AFC_BATCH_POINTS) {
        const int32_t left = rule.count - first;
        const afc_quadrature part = {left < AFC_BATCH_POINTS ? left : AFC_BATCH_POINTS,
                                     rule.points + first, rule.weights + first};
        for (int32_t q = 0; q < part.count; q++) {
            shapes[q] = afc_shape_at(type, part.points[q]);
        }
        batch->n_points = part.count;
        batch->n_cells = 0;
        (batch->affine ? add_simplex : add_box)(batch, &part, cell);
        batch->n_cells = 1;
        ok = loop->visit(loop->data, batch, error);
    }
    afc_free(shapes);
    afc_quadrature_free(&rule);
    return ok;
}

static bool visit_type(const cell_loop *loop, const tabulated_rule *table, int32_t begin,
                       int32_t end, afc_batch *batch, afc_error *error) {
    batch->affine = afc_are_simplices(table->type);
    batch->n_points = table->rule.count;
    batch->shapes = table->shapes;
    batch->n_cells = 0;
    for (int32_t cell = begin; cell < end; cell++) {
        if (afc_cell_type_of(loop->mesh, cell) != table->type || !touches(batch, cell) ||
            is_rough(loop, cell)) {
            continue;
        }
        (batch->affine ? add_simplex : add_box)(batch, &table->rule, cell);
        batch->cells[batch->n_cells++] = cell;
        if ((batch->n_cells + 1) * batch->n_points > AFC_BATCH_POINTS) {
            if (!loop->visit(loop->data, batch, error)) {
                return false;
            }
            batch->n_cells = 0;
        }
    }
    return batch->n_cells == 0 || loop->visit(loop->data, batch, error);
}

static void record_failure(cell_loop *loop, int32_t part, const afc_error *error) {
#pragma omp critical(afc_cell_loop)
    if (part < loop->failed_part) {
        loop->failed_part = part;
        *loop->error = *error;
    }
}

static void visit_part(cell_loop *loop, int32_t part, int32_t begin, int32_t end,
                       afc_batch *batch) {
    afc_error error;
    bool ok = true;
    for (int32_t k = 0; ok && k < loop->n_rules; k++) {
        ok = visit_type(loop, &loop->rules[k], begin, end, batch, &error);
    }
    for (int32_t cell = begin; ok && loop->rough && cell < end; cell++) {
        ok = !is_rough(loop, cell) || !touches(batch, cell) ||
             visit_rough_cell(loop, cell, batch, &error);
    }
    if (!ok) {
        record_failure(loop, part, &error);
    }
}

bool afc_visit_cells(const afc_mesh *mesh, int32_t degree, afc_batch_visitor *visit,
                     const void *data, afc_error *error) {
    return afc_visit_cells_with(mesh, degree, NULL, visit, data, error);
}

bool afc_visit_cells_with(const afc_mesh *mesh, int32_t degree, const afc_rough_cells *rough,
                          afc_batch_visitor *visit, const void *data, afc_error *error) {
    cell_loop loop = begin_loop(mesh, degree, visit, data, error);
    loop.rough = rough;
#pragma omp parallel num_threads(afc_threads_for(mesh->n_cells))
    {
        afc_batch *batch = AFC_NEW(afc_batch, 1);
        batch->mesh = mesh;
        afc_thread_range(mesh->n_nodes, 1, &batch->node_begin, &batch->node_end);
        visit_part(&loop, batch->node_begin, 0, mesh->n_cells, batch);
        afc_free(batch);
    }
    return end_loop(&loop);
}

bool afc_sum_over_cells(const afc_mesh *mesh, int32_t degree, afc_batch_visitor *visit,
                        const void *data, int32_t n_sums, double *sums, afc_error *error) {
    cell_loop loop = begin_loop(mesh, degree, visit, data, error);
    const int32_t n_parts = (mesh->n_cells + CELLS_PER_SUM - 1) / CELLS_PER_SUM;
    double *part_sums = AFC_NEW(double, n_parts *n_sums);
#pragma omp parallel num_threads(afc_threads_for(mesh->n_cells))
    {
        afc_batch *batch = AFC_NEW(afc_batch, 1);
        batch->mesh = mesh;
        batch->node_end = mesh->n_nodes;
#pragma omp for schedule(dynamic, 4)
        for (int32_t part = 0; part < n_parts; part++) {
            const int32_t begin = part * CELLS_PER_SUM;
            batch->sums = part_sums + part * n_sums;
            visit_part(&loop, part, begin,
                       part + 1 < n_parts ? begin + CELLS_PER_SUM : mesh->n_cells, batch);
        }
        afc_free(batch);
    }
    for (int32_t k = 0; k < n_sums; k++) {
        sums[k] = 0;
        for (int32_t part = 0; part < n_parts; part++) {
            sums[k] += part_sums[part * n_sums + k];
        }
    }
    afc_free(part_sums);
    return end_loop(&loop);
}

void afc_batch_interpolate(const afc_batch *batch, const double *u, double *values) {
    for (int32_t k = 0; k < batch->n_cells; k++) {
        const int32_t *nodes = afc_cell_nodes(batch->mesh, batch->cells[k]);
        for (int32_t q = 0; q < batch->n_points; q++) {
            const afc_shape *shape = &batch->shapes[q];
            double value = 0;
            for (int32_t i = 0; i < shape->count; i++) {
                value += shape->value[i] * u[nodes[i]];
            }
            values[k * batch->n_points + q] = value;
        }
    }
}
