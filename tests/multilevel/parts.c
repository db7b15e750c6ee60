/* The smoother, the coarsening and the cycle, on five-point matrices. */
#include "base/random.h"
#include "solve/multilevel/coarsen.h"
#include "solve/multilevel/multilevel.h"
#include "solve/multilevel/smoother.h"
#include "tests/multilevel/topics.h"

enum { WIDTH = 48, N = WIDTH * WIDTH };

typedef struct stencil {
    double south, west, centre, east, north;
} stencil;

static const stencil SKEWED = {-1, -3, 6, -1, -1};

static afc_csr matrix_of(stencil s) {
    afc_csr matrix = afc_csr_create(N, 5 * N);
    for (int32_t i = 0; i < N; i++) {
        const int32_t columns[] = {i, i % WIDTH > 0 ? i - 1 : -1,
                                   i % WIDTH < WIDTH - 1 ? i + 1 : -1, i + WIDTH, i - WIDTH};
        const double values[] = {s.centre, s.west, s.east, s.north, s.south};
        afc_csr_begin_row(&matrix, i);
        for (int k = 0; k < 5; k++) {
            if (columns[k] >= 0 && columns[k] < N) {
                afc_csr_append(&matrix, i, columns[k], values[k]);
            }
        }
        afc_csr_sort_row(&matrix, i);
    }
    return matrix;
}

static void randomise(double *v, uint64_t seed) {
    afc_random random = {seed};
    for (int32_t i = 0; i < N; i++) {
        v[i] = afc_random_real(&random, -1, 1);
    }
}

START_TEST(the_smoother_solves_a_tridiagonal_matrix) {
    afc_csr matrix = matrix_of((stencil){0, -2, 3, -1, 0});
    afc_smoother smoother = afc_smoother_create(&matrix);
    double rhs[N];
    double x[N];
    randomise(rhs, 1);
    afc_smoother_start(&smoother, rhs, x, NULL);
    for (int32_t i = 0; i < N; i++) {
        ck_assert_double_eq_tol(afc_csr_row_product(&matrix, i, x), rhs[i], 1e-12);
    }
    afc_smoother_free(&smoother);
    afc_csr_free(&matrix);
}

START_TEST(the_smoother_reports_the_true_residual) {
    afc_csr matrix = matrix_of(SKEWED);
    afc_smoother smoother = afc_smoother_create(&matrix);
    double rhs[N];
    double x[N];
    double residual[N];
    randomise(rhs, 2);
    for (int step = 0; step < 2; step++) {
        (step == 0 ? afc_smoother_start : afc_smoother_improve)(&smoother, rhs, x, residual);
        for (int32_t i = 0; i < N; i++) {
            ck_assert_double_eq_tol(rhs[i] - afc_csr_row_product(&matrix, i, x), residual[i],
                                    1e-12);
        }
    }
    afc_smoother_free(&smoother);
    afc_csr_free(&matrix);
}

START_TEST(the_coarse_matrix_is_the_sum_over_aggregates) {
    afc_csr fine = matrix_of(SKEWED);
    int32_t aggregate[N];
    afc_csr coarse = afc_coarsen(&fine, aggregate);
    ck_assert(coarse.n <= N / 4 && coarse.n > N / 6);
    double v[N];
    double spread[N];
    double sums[N + 1] = {0};
    randomise(v, 3);
    for (int32_t i = 0; i < N; i++) {
        spread[i] = aggregate[i] == AFC_NO_AGGREGATE ? 0 : v[aggregate[i]];
    }
    for (int32_t i = 0; i < N; i++) {
        sums[1 + aggregate[i]] += afc_csr_row_product(&fine, i, spread);
    }
    for (int32_t row = 0; row < coarse.n; row++) {
        ck_assert_double_eq_tol(afc_csr_row_product(&coarse, row, v), sums[1 + row], 1e-12);
        ck_assert_double_gt(afc_csr_entry(&coarse, row, row), 0);
    }
    afc_csr_free(&coarse);
    afc_csr_free(&fine);
}

START_TEST(a_dominant_matrix_needs_no_coarse_level) {
    afc_csr fine = matrix_of((stencil){-1, -1, 9, -1, -1});
    int32_t aggregate[N];
    afc_csr coarse = afc_coarsen(&fine, aggregate);
    ck_assert_int_eq(coarse.n, 0);
    afc_csr_free(&coarse);
    afc_csr_free(&fine);
}

START_TEST(the_cycle_is_linear) {
    afc_csr matrix = matrix_of(SKEWED);
    afc_error error;
    afc_multilevel *multilevel = afc_multilevel_create(&matrix, &error);
    ASSERT_OK(multilevel, error);
    double rhs[3][N];
    double x[3][N];
    randomise(rhs[0], 4);
    randomise(rhs[1], 5);
    for (int32_t i = 0; i < N; i++) {
        rhs[2][i] = 2 * rhs[0][i] - 3 * rhs[1][i];
    }
    for (int k = 0; k < 3; k++) {
        afc_multilevel_apply(multilevel, rhs[k], x[k]);
    }
    for (int32_t i = 0; i < N; i++) {
        ck_assert_double_eq_tol(x[2][i], 2 * x[0][i] - 3 * x[1][i], 1e-11);
    }
    afc_multilevel_free(multilevel);
    afc_csr_free(&matrix);
}

START_TEST(upwinding_clears_positive_entries_and_keeps_row_sums) {
    afc_csr matrix = matrix_of((stencil){2, -4, 4, 2, 1});
    afc_csr_add_upwinding(&matrix);
    const int32_t i = N / 2 + WIDTH / 2;
    const double expected[] = {0, -6, 12, 0, -1};
    AFC_FOR_ENTRIES(&matrix, i, k) {
        ck_assert_double_eq(matrix.value[k], expected[k - matrix.start[i]]);
    }
    afc_csr_free(&matrix);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_smoother_solves_a_tridiagonal_matrix);
    tcase_add_test(tests, the_smoother_reports_the_true_residual);
    tcase_add_test(tests, the_coarse_matrix_is_the_sum_over_aggregates);
    tcase_add_test(tests, a_dominant_matrix_needs_no_coarse_level);
    tcase_add_test(tests, the_cycle_is_linear);
    tcase_add_test(tests, upwinding_clears_positive_entries_and_keeps_row_sums);
    add_block_tests(tests);
}
