/* A conservation law's flux F, tabulated over a range of u. It gives what the expression cannot:
 * an antiderivative, and the extremes of F' between two values. Private to solve/transient/. */
#ifndef AFC_SOLVE_TRANSIENT_FLUX_TABLE_H
#define AFC_SOLVE_TRANSIENT_FLUX_TABLE_H

#include "problem/problem.h"
#include "solve/transient/vectors.h"

enum { AFC_FLUX_INTERVALS = 1024, AFC_FLUX_LEVELS = 11 };

typedef struct afc_flux_component {
    double value[AFC_FLUX_INTERVALS + 1];
    double potential[AFC_FLUX_INTERVALS + 1];
    /* Of F' over the 2^level samples from each one on. */
    afc_range speeds[AFC_FLUX_LEVELS][AFC_FLUX_INTERVALS + 1];
    double noise; /* the round-off in a difference of F */
} afc_flux_component;

typedef struct afc_flux_table {
    afc_range range;
    double step;
    afc_flux_component components[3];
} afc_flux_table;

/* F and F' at `count` values of u, each as three components in turn. */
bool afc_evaluate_flux(const afc_problem *problem, int32_t dim, int32_t count, const double *u,
                       double *flux, double *speed, afc_error *error);

bool afc_flux_table_fill(afc_flux_table *table, const afc_problem *problem, int32_t dim,
                         afc_range range, afc_error *error);

/* The last sample that is not above u, or the first one. */
static inline int32_t afc_flux_sample(const afc_flux_table *table, double u) {
    const double place = table->step > 0 ? (u - table->range.low) / table->step : 0;
    return (int32_t)afc_min(afc_max(place, 0), AFC_FLUX_INTERVALS);
}

/* The antiderivative of component k at u, where it has that value and that slope. */
double afc_flux_potential(const afc_flux_table *table, int32_t k, double u, double value,
                          double speed);

/* The range of F' over the samples first to last, which must not be empty. */
static inline afc_range afc_flux_speeds(const afc_flux_component *component, int32_t first,
                                        int32_t last) {
    const int32_t level = 31 - __builtin_clz((unsigned)(last - first + 1));
    return afc_range_join(component->speeds[level][first],
                          component->speeds[level][last + 1 - (1 << level)]);
}

#endif
