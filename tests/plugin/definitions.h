/* The steady limiters as the papers write them: dense matrices, one pair of nodes at a time, and
 * nothing shared with the plugins. Equations without a source are Knobloch's (2023). */
#ifndef AFC_TESTS_PLUGIN_DEFINITIONS_H
#define AFC_TESTS_PLUGIN_DEFINITIONS_H

#include "fem/system.h"

enum { MAX_DENSE_NODES = 128 };

typedef struct dense {
    const afc_system *system;
    int32_t n;
    bool joined[MAX_DENSE_NODES][MAX_DENSE_NODES];
    double a[MAX_DENSE_NODES][MAX_DENSE_NODES];
    double convection[MAX_DENSE_NODES][MAX_DENSE_NODES];
    double hull_mu[MAX_DENSE_NODES]; /* (30) */
    const double *u;
} dense;

/* The caller sets `u`, and frees the result. */
dense *dense_create(afc_system *system);

/* What the options select. {0} is each limiter's default, but for `mu` and `p`. */
typedef struct variant {
    double mu, p, gamma0;
    bool all_in_p, unit_weights, muas_at_neumann, linear_weights, dirichlet_limits, convective;
} variant;

typedef double definition(const dense *s, const variant *v, int32_t i, int32_t j);

definition galerkin_b, low_order_b, kuzmin_b, bjk_b, muas_b, smuas_b, bbk_b, mc_b;

#endif
