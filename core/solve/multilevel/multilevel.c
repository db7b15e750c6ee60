/* A W-cycle of aggregation multigrid. Each level has at most a quarter of the rows of the one above
 * and is visited twice as often, so a cycle costs about twice the work on the finest. */
#include "solve/multilevel/multilevel.h"

#include "solve/multilevel/coarsen.h"
#include "solve/multilevel/smoother.h"
#include "solve/sparse/lu.h"

#include <string.h>

enum { MAX_COARSEST_ROWS = 400 };

/* Piecewise constant corrections come out too small. Stretching them by a fixed factor converges as
 * fast as a Krylov method on each level would, and keeps the cycle linear. */
static const double STRETCH = 1.3;

/* A level and those below it. It has either `lu` or the rest. */
struct afc_multilevel {
    int32_t n;
    afc_lu *lu;
    afc_smoother smoother;
    afc_multilevel *coarse; /* NULL if the smoother needs no help */
    int32_t *aggregate;
    double *residual;
    /* The coarse level's right-hand side, and the results of its two visits. */
    double *coarse_rhs;
    double *first;
    double *second;
};

static bool add_coarse_level(afc_multilevel *level, const afc_csr *matrix, afc_error *error) {
    level->aggregate = AFC_NEW(int32_t, level->n);
    afc_csr coarse = afc_coarsen(matrix, level->aggregate);
    const int32_t n_coarse = coarse.n;
    if (n_coarse > 0) {
        level->coarse = afc_multilevel_create(&coarse, error);
        level->residual = AFC_NEW(double, level->n);
        level->coarse_rhs = AFC_NEW(double, n_coarse);
        level->first = AFC_NEW(double, n_coarse);
        level->second = AFC_NEW(double, n_coarse);
    }
    afc_csr_free(&coarse);
    return n_coarse == 0 || level->coarse;
}

afc_multilevel *afc_multilevel_create(const afc_csr *matrix, afc_error *error) {
    afc_multilevel *level = AFC_NEW(afc_multilevel, 1);
    level->n = matrix->n;
    if (matrix->n <= MAX_COARSEST_ROWS) {
        level->lu = afc_lu_create(matrix, AFC_LU_BY_SIZE, error);
        if (level->lu) {
            return level;
        }
    } else if (add_coarse_level(level, matrix, error)) {
        level->smoother = afc_smoother_create(matrix);
        return level;
    }
    afc_multilevel_free(level);
    return NULL;
}

void afc_multilevel_free(afc_multilevel *multilevel) {
    if (!multilevel) {
        return;
    }
    afc_multilevel_free(multilevel->coarse);
    afc_lu_free(multilevel->lu);
    afc_smoother_free(&multilevel->smoother);
    afc_free(multilevel->aggregate);
    afc_free(multilevel->residual);
    afc_free(multilevel->coarse_rhs);
    afc_free(multilevel->first);
    afc_free(multilevel->second);
    afc_free(multilevel);
}

static void cycle(afc_multilevel *level, const double *rhs, double *x, double *residual);

/* Two stretched steps from 0, into `first`. One is enough on the last level. */
static void solve_coarse(afc_multilevel *level) {
    afc_multilevel *coarse = level->coarse;
    double *rhs = level->coarse_rhs;
    if (!coarse->coarse) {
        cycle(coarse, rhs, level->first, NULL);
        return;
    }
    cycle(coarse, rhs, level->first, coarse->residual);
    for (int32_t i = 0; i < coarse->n; i++) {
        rhs[i] -= STRETCH * (rhs[i] - coarse->residual[i]);
    }
    cycle(coarse, rhs, level->second, NULL);
    for (int32_t i = 0; i < coarse->n; i++) {
        level->first[i] = STRETCH * (level->first[i] + level->second[i]);
    }
}

static void correct(afc_multilevel *level, double *x) {
    const int32_t *aggregate = level->aggregate;
    memset(level->coarse_rhs, 0, (size_t)level->coarse->n * sizeof *level->coarse_rhs);
    for (int32_t i = 0; i < level->n; i++) {
        if (aggregate[i] != AFC_NO_AGGREGATE) {
            level->coarse_rhs[aggregate[i]] += level->residual[i];
        }
    }
    solve_coarse(level);
    for (int32_t i = 0; i < level->n; i++) {
        if (aggregate[i] != AFC_NO_AGGREGATE) {
            x[i] += STRETCH * level->first[aggregate[i]];
        }
    }
}

/* `residual` is NULL on a level with an LU, and may be so on any. */
static void cycle(afc_multilevel *level, const double *rhs, double *x, double *residual) {
    if (level->lu) {
        afc_lu_solve(level->lu, rhs, x);
        return;
    }
    afc_smoother_start(&level->smoother, rhs, x, level->residual);
    if (level->coarse) {
        correct(level, x);
    }
    afc_smoother_improve(&level->smoother, rhs, x, residual);
}

void afc_multilevel_apply(afc_multilevel *multilevel, const double *rhs, double *x) {
    cycle(multilevel, rhs, x, NULL);
}
