#include "solve/multilevel/smoother.h"

/* As a share of the diagonal. */
static const double NEGLIGIBLE = 1e-8;

static afc_csr triangle_of(const afc_csr *matrix, bool lower) {
    size_t count = 0;
    for (int32_t i = 0; i < matrix->n; i++) {
        AFC_FOR_ENTRIES(matrix, i, k) {
            count += lower ? matrix->column[k] < i : matrix->column[k] > i;
        }
    }
    afc_csr triangle = afc_csr_create(matrix->n, count);
    for (int32_t i = 0; i < matrix->n; i++) {
        afc_csr_begin_row(&triangle, i);
        AFC_FOR_ENTRIES(matrix, i, k) {
            if (lower ? matrix->column[k] < i : matrix->column[k] > i) {
                afc_csr_append(&triangle, i, matrix->column[k], matrix->value[k]);
            }
        }
    }
    return triangle;
}

static bool has_positive_coupling(const afc_csr *matrix, int32_t i, double diagonal) {
    AFC_FOR_ENTRIES(matrix, i, k) {
        if (matrix->column[k] != i && matrix->value[k] > NEGLIGIBLE * diagonal) {
            return true;
        }
    }
    return false;
}

afc_smoother afc_smoother_create(const afc_csr *matrix) {
    const afc_smoother smoother = {
        .lower = triangle_of(matrix, true),
        .upper = triangle_of(matrix, false),
        .diagonal = AFC_NEW(double, matrix->n),
        .inverse_pivot = AFC_NEW(double, matrix->n),
        .halfway = AFC_NEW(double, matrix->n),
        .change = AFC_NEW(double, matrix->n),
    };
    for (int32_t i = 0; i < matrix->n; i++) {
        const double diagonal = afc_csr_entry(matrix, i, i);
        double pivot = diagonal;
        AFC_FOR_ENTRIES(&smoother.lower, i, k) {
            const int32_t j = smoother.lower.column[k];
            pivot -= smoother.lower.value[k] * smoother.inverse_pivot[j] *
                     afc_csr_entry(&smoother.upper, j, i);
        }
        smoother.diagonal[i] = diagonal;
        /* Only an M-matrix is sure to converge with reduced pivots. Gauss-Seidel's, E = D, do so
         * for every symmetric positive definite matrix. */
        const double least = has_positive_coupling(matrix, i, diagonal) ? 1 : NEGLIGIBLE;
        smoother.inverse_pivot[i] = 1 / (pivot > least * diagonal ? pivot : diagonal);
    }
    return smoother;
}

void afc_smoother_free(afc_smoother *smoother) {
    afc_csr_free(&smoother->lower);
    afc_csr_free(&smoother->upper);
    afc_free(smoother->diagonal);
    afc_free(smoother->inverse_pivot);
    afc_free(smoother->halfway);
    afc_free(smoother->change);
}

/* With the change y after the forward half and z after both, the residual is L (y - z) + (E - D) z.
 * `halfway` holds y - z by now. */
static void find_residual(const afc_smoother *s, const double *z, double *residual) {
    for (int32_t i = 0; residual && i < s->lower.n; i++) {
        residual[i] = afc_csr_row_product(&s->lower, i, s->halfway) +
                      (1 / s->inverse_pivot[i] - s->diagonal[i]) * z[i];
    }
}

static void sweep_backward(afc_smoother *s, double *z) {
    for (int32_t i = s->upper.n - 1; i >= 0; i--) {
        const double difference = s->inverse_pivot[i] * afc_csr_row_product(&s->upper, i, z);
        z[i] = s->halfway[i] - difference;
        s->halfway[i] = difference;
    }
}

void afc_smoother_start(afc_smoother *smoother, const double *rhs, double *x, double *residual) {
    double *y = smoother->halfway;
    for (int32_t i = 0; i < smoother->lower.n; i++) {
        y[i] = smoother->inverse_pivot[i] * (rhs[i] - afc_csr_row_product(&smoother->lower, i, y));
    }
    sweep_backward(smoother, x);
    find_residual(smoother, x, residual);
}

/* The forward half keeps x + y in `change`, so that L is read once for both. */
void afc_smoother_improve(afc_smoother *smoother, const double *rhs, double *x, double *residual) {
    const int32_t n = smoother->lower.n;
    double *z = smoother->change;
    for (int32_t i = 0; i < n; i++) {
        const double known =
            rhs[i] - smoother->diagonal[i] * x[i] - afc_csr_row_product(&smoother->upper, i, x);
        smoother->halfway[i] =
            smoother->inverse_pivot[i] * (known - afc_csr_row_product(&smoother->lower, i, z));
        z[i] = x[i] + smoother->halfway[i];
    }
    sweep_backward(smoother, z);
    for (int32_t i = 0; i < n; i++) {
        x[i] += z[i];
    }
    find_residual(smoother, z, residual);
}
