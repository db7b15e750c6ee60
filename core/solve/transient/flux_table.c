#include "solve/transient/flux_table.h"

#include "base/memory.h"

#include <float.h>

enum { SAMPLES = AFC_FLUX_INTERVALS + 1 };

bool afc_evaluate_flux(const afc_problem *problem, int32_t dim, int32_t count, const double *u,
                       double *flux, double *speed, afc_error *error) {
    afc_vector *anywhere = AFC_NEW(afc_vector, count);
    const afc_points points = {.dim = dim, .count = count, .x = anywhere, .u = u};
    const bool ok = afc_problem_evaluate(problem, AFC_FIELD_FLUX, &points, flux, error) &&
                    afc_problem_evaluate(problem, AFC_FIELD_CONVECTION, &points, speed, error);
    afc_free(anywhere);
    return ok;
}

/* From sample k to a point at the distance h, by the trapezoidal rule with its end correction. */
static double integral(const afc_flux_component *c, int32_t k, double h, double value,
                       double speed) {
    return h / 2 * (c->value[k] + value) + h * h / 12 * (c->speeds[0][k].low - speed);
}

static void fill_component(const afc_flux_table *table, const double *value, const double *speed,
                           afc_flux_component *c) {
    for (int32_t k = 0; k < SAMPLES; k++) {
        c->value[k] = value[k];
        c->speeds[0][k] = (afc_range){speed[k], speed[k]};
        c->potential[k] =
            k > 0 ? c->potential[k - 1] + integral(c, k - 1, table->step, value[k], speed[k]) : 0;
    }
    for (int32_t level = 1; level < AFC_FLUX_LEVELS; level++) {
        const afc_range *halves = c->speeds[level - 1];
        for (int32_t k = 0; k + (1 << level) <= SAMPLES; k++) {
            c->speeds[level][k] = afc_range_join(halves[k], halves[k + (1 << (level - 1))]);
        }
    }
    const double fastest = afc_range_magnitude(afc_range_of(SAMPLES, speed));
    c->noise = 16 * DBL_EPSILON *
               (afc_range_magnitude(afc_range_of(SAMPLES, value)) +
                fastest * afc_range_magnitude(table->range));
}

bool afc_flux_table_fill(afc_flux_table *table, const afc_problem *problem, int32_t dim,
                         afc_range range, afc_error *error) {
    double u[SAMPLES], value[3 * SAMPLES], speed[3 * SAMPLES];
    table->range = range;
    table->step = (range.high - range.low) / AFC_FLUX_INTERVALS;
    for (int32_t k = 0; k < SAMPLES; k++) {
        u[k] = afc_min(range.low + k * table->step, range.high);
    }
    if (!afc_evaluate_flux(problem, dim, SAMPLES, u, value, speed, error)) {
        return false;
    }
    for (int32_t k = 0; k < dim; k++) {
        fill_component(table, value + k * SAMPLES, speed + k * SAMPLES, &table->components[k]);
    }
    return true;
}

double afc_flux_potential(const afc_flux_table *table, int32_t k, double u, double value,
                          double speed) {
    const afc_flux_component *c = &table->components[k];
    const int32_t sample = afc_flux_sample(table, u);
    const double distance = u - (table->range.low + sample * table->step);
    return c->potential[sample] + integral(c, sample, distance, value, speed);
}
