#include "quantities/definition.h"

#include "base/memory.h"
#include "quantities/cut.h"

/* Throughout, NaN stands for a value that does not exist; fmin and fmax pass over it. */
static double of_range(const afc_quantity *quantity, const double *values, size_t count) {
    double low = NAN;
    double high = NAN;
    for (size_t k = 0; k < count; k++) {
        low = fmin(low, values[k]);
        high = fmax(high, values[k]);
    }
    const double bound = quantity->level[0];
    switch (quantity->kind) {
    case AFC_QUANTITY_MINIMUM:
        return low;
    case AFC_QUANTITY_UNDERSHOOT:
        return low >= bound ? 0 : bound - low;
    case AFC_QUANTITY_OVERSHOOT:
        return high <= bound ? 0 : high - bound;
    case AFC_QUANTITY_OSCILLATION:
        return high - low;
    default:
        return high;
    }
}

static double of_cut(const afc_quantity *quantity, const afc_profile *cut) {
    const double *level = quantity->level;
    switch (quantity->kind) {
    case AFC_QUANTITY_LAYER_WIDTH:
        return afc_profile_layer_width(cut, level[0], level[1]);
    case AFC_QUANTITY_EXTENT:
        return afc_profile_last_above(cut, level[0]) - afc_profile_first_above(cut, level[0]);
    case AFC_QUANTITY_REACH:
        return afc_profile_last_above(cut, level[0]);
    default:
        return of_range(quantity, cut->u, cut->count);
    }
}

typedef struct sample {
    const afc_problem *problem;
    const afc_mesh *mesh;
    double time;
    const double *u;
} sample;

static void warn_of_no_place(const sample *of, const afc_quantity *quantity, const char *cause) {
    afc_warn("%s:%d: quantity '%s' is left out, because %s",
             afc_problem_describe(of->problem)->file->path, quantity->line, quantity->info.name,
             cause);
}

static void measure_on_segment(const sample *of, const afc_quantity *quantity,
                               afc_measurement *result) {
    afc_profile cut = afc_cut(of->mesh, of->u, quantity->from, quantity->to);
    if (cut.count == 0) {
        warn_of_no_place(of, quantity, "it lies outside the mesh");
    } else if (quantity->info.is_profile) {
        result->profile = afc_profile_thin(&cut);
    } else {
        result->value = of_cut(quantity, &cut);
    }
    afc_profile_free(&cut);
}

/* Gathers the region's nodes and values in `x` and `u`. */
static bool select_nodes(const sample *of, const afc_quantity *quantity, afc_vector *x, double *u,
                         int32_t *count, afc_error *error) {
    const afc_mesh *mesh = of->mesh;
    double *inside = AFC_NEW(double, mesh->n_nodes);
    const bool ok =
        !quantity->where || afc_function_select(quantity->where, mesh, of->time, inside, error);
    *count = 0;
    for (int32_t i = 0; ok && i < mesh->n_nodes; i++) {
        if (!quantity->where || inside[i] != 0) {
            x[*count] = mesh->points[i];
            u[(*count)++] = of->u[i];
        }
    }
    afc_free(inside);
    return ok;
}

static bool turn_into_errors(const sample *of, const afc_points *nodes, double *u,
                             afc_error *error) {
    double *exact = AFC_NEW(double, nodes->count);
    afc_problem *bound = afc_problem_bind(of->problem, of->mesh, error);
    const bool ok = bound && afc_problem_evaluate(bound, AFC_FIELD_EXACT, nodes, exact, error);
    afc_problem_free(bound);
    for (int32_t k = 0; k < nodes->count; k++) {
        u[k] = fabs(u[k] - exact[k]);
    }
    afc_free(exact);
    return ok;
}

static bool measure_at_nodes(const sample *of, const afc_quantity *quantity, double *value,
                             afc_error *error) {
    afc_vector *x = AFC_NEW(afc_vector, of->mesh->n_nodes);
    double *u = AFC_NEW(double, of->mesh->n_nodes);
    afc_points nodes = {.dim = of->mesh->dim, .x = x, .t = of->time};
    const bool ok =
        select_nodes(of, quantity, x, u, &nodes.count, error) &&
        (quantity->kind != AFC_QUANTITY_NODAL_ERROR || turn_into_errors(of, &nodes, u, error));
    if (ok && nodes.count == 0) {
        warn_of_no_place(of, quantity, "no node meets its 'where'");
    }
    *value = of_range(quantity, u, (size_t)nodes.count);
    afc_free(x);
    afc_free(u);
    return ok;
}

static bool measure(const sample *of, const afc_quantity *quantity, afc_measurement *result,
                    afc_error *error) {
    *result = (afc_measurement){.info = &quantity->info, .value = NAN};
    if (quantity->short_point_line > 0 && of->mesh->dim > 1) {
        return AFC_INI_FAIL(afc_problem_describe(of->problem)->file, quantity->short_point_line,
                            error, "the point has one coordinate, but the mesh has %d dimensions",
                            of->mesh->dim);
    }
    if (quantity->on_segment) {
        measure_on_segment(of, quantity, result);
    } else if (!measure_at_nodes(of, quantity, &result->value, error)) {
        return false;
    }
    result->exists = !isnan(result->value) || result->profile.count > 0;
    return true;
}

bool afc_quantities_measure(const afc_quantities *quantities, const afc_mesh *mesh, double time,
                            const double *u, afc_measurements *measurements, afc_error *error) {
    double *spread = mesh->gluing ? afc_mesh_spread(mesh, u) : NULL;
    const sample of = {quantities->problem, afc_open_mesh(mesh), time, spread ? spread : u};
    *measurements =
        (afc_measurements){AFC_NEW(afc_measurement, quantities->count), quantities->count};
    bool ok = true;
    for (size_t k = 0; ok && k < quantities->count; k++) {
        ok = measure(&of, &quantities->items[k], &measurements->items[k], error);
    }
    if (!ok) {
        afc_measurements_free(measurements);
    }
    afc_free(spread);
    return ok;
}

void afc_measurements_free(afc_measurements *measurements) {
    for (size_t k = 0; k < measurements->count; k++) {
        afc_profile_free(&measurements->items[k].profile);
    }
    afc_free(measurements->items);
    *measurements = (afc_measurements){0};
}
