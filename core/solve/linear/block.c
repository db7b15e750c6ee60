#include "solve/linear/block.h"

#include "base/random.h"
#include "solve/multilevel/coarsen.h"
#include "solve/multilevel/multilevel.h"
#include "solve/sparse/dense.h"
#include "solve/sparse/lu.h"

#include <math.h>
#include <string.h>

enum {
    /* Up to these sizes an LU is the faster. */
    SMALL_2D = 8000,
    SMALL_3D = 1000,
    /* Beyond this an LU takes minutes: its time grows with the square of the size. */
    MAX_LU_ROWS_3D = 250000,
    TRIAL_CYCLES = 4,
};

/* Has an LU, a cycle, or else the inverse. An adapted mesh has thousands of tiny blocks. */
struct afc_block_solver {
    afc_lu *lu;
    afc_multilevel *multilevel;
    int32_t n;
    double inverse[]; /* by columns */
};

static afc_block_solver *invert(const afc_csr *matrix, afc_error *error) {
    const size_t n = (size_t)matrix->n;
    afc_block_solver *solver = afc_allocate(1, sizeof *solver + n * n * sizeof(double));
    solver->n = matrix->n;
    for (int32_t i = 0; i < matrix->n; i++) {
        AFC_FOR_ENTRIES(matrix, i, k) {
            solver->inverse[matrix->column[k] * matrix->n + i] = matrix->value[k];
        }
    }
    int32_t swaps[AFC_DENSE_PANEL];
    double scratch[AFC_DENSE_PANEL * AFC_DENSE_PANEL];
    if (afc_dense_eliminate(matrix->n, 0, solver->inverse, NULL, NULL, swaps, scratch) == 0) {
        afc_free(solver);
        afc_error_set(error, AFC_SINGULAR, "the discrete problem is singular");
        return NULL;
    }
    return solver;
}

static bool is_dominant(const afc_csr *matrix) {
    for (int32_t i = 0; i < matrix->n; i++) {
        if (!afc_row_is_dominant(matrix, i)) {
            return false;
        }
    }
    return true;
}

/* The sizes are fitted to UMFPACK's factors on structured meshes. */
static bool lu_is_affordable(int32_t n, int32_t dim) {
    const double bytes = dim == 2 ? 100 * n * log2(n) : 320 * pow(n, 4.0 / 3);
    return (dim == 2 || n <= MAX_LU_ROWS_3D) && bytes <= afc_memory_limit() / 2;
}

/* Applies a cycle to the error e, and returns the square of its norm. */
static double reduce_error(afc_multilevel *multilevel, const afc_csr *matrix, double *e,
                           double *work) {
    double *product = work;
    double *correction = work + matrix->n;
    for (int32_t i = 0; i < matrix->n; i++) {
        product[i] = afc_csr_row_product(matrix, i, e);
    }
    afc_multilevel_apply(multilevel, product, correction);
    double squares = 0;
    for (int32_t i = 0; i < matrix->n; i++) {
        e[i] -= correction[i];
        squares += e[i] * e[i];
    }
    return squares;
}

/* Tries the cycle on an error with a smooth and a rough part, whose mean square is 1. */
static bool converges(afc_multilevel *multilevel, const afc_csr *matrix) {
    double *e = AFC_NEW(double, 3 * (size_t)matrix->n);
    afc_random random = {1};
    for (int32_t i = 0; i < matrix->n; i++) {
        e[i] = afc_random_real(&random, 0, sqrt(3));
    }
    double before = 0;
    double after = 0;
    for (int k = 0; k < TRIAL_CYCLES; k++) {
        before = after;
        after = reduce_error(multilevel, matrix, e, e + matrix->n) / matrix->n;
    }
    afc_free(e);
    const double NEGLIGIBLE = 1e-20;
    return after < NEGLIGIBLE || (after < before && after < 0.5);
}

/* NULL if an LU is to be used. */
static afc_multilevel *try_multilevel(afc_csr *matrix, int32_t dim) {
    afc_error ignored;
    if (is_dominant(matrix)) {
        return afc_multilevel_create(matrix, &ignored);
    }
    if (matrix->n <= (dim == 2 ? SMALL_2D : SMALL_3D)) {
        return NULL;
    }
    afc_multilevel *multilevel = afc_multilevel_create(matrix, &ignored);
    if (multilevel && converges(multilevel, matrix)) {
        return multilevel;
    }
    afc_multilevel_free(multilevel);
    if (lu_is_affordable(matrix->n, dim)) {
        return NULL;
    }
    /* Slow to converge if convection dominates, but it needs no more memory. */
    afc_csr_add_upwinding(matrix);
    return afc_multilevel_create(matrix, &ignored);
}

afc_block_solver *afc_block_solver_create(afc_csr *matrix, int32_t dim, afc_linear_method method,
                                          afc_error *error) {
    if (matrix->n <= AFC_DENSE_PANEL && method != AFC_LINEAR_UMFPACK) {
        return invert(matrix, error);
    }
    afc_block_solver solver = {
        .multilevel = method == AFC_LINEAR_FASTEST ? try_multilevel(matrix, dim) : NULL};
    if (!solver.multilevel) {
        solver.lu = afc_lu_create(
            matrix, method == AFC_LINEAR_UMFPACK ? AFC_LU_UMFPACK : AFC_LU_BY_SIZE, error);
    }
    return solver.multilevel || solver.lu ? AFC_COPY(afc_block_solver, &solver, 1) : NULL;
}

void afc_block_solver_free(afc_block_solver *solver) {
    if (solver) {
        afc_lu_free(solver->lu);
        afc_multilevel_free(solver->multilevel);
    }
    afc_free(solver);
}

void afc_block_solve(afc_block_solver *solver, const double *rhs, double *x) {
    if (solver->lu) {
        afc_lu_solve(solver->lu, rhs, x);
    } else if (solver->multilevel) {
        afc_multilevel_apply(solver->multilevel, rhs, x);
    } else {
        memset(x, 0, (size_t)solver->n * sizeof *x);
        afc_dense_add_product(solver->n, solver->n, solver->inverse, solver->n, rhs, x);
    }
}
