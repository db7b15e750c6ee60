#include "solve/sparse/frontal.h"
#include "base/random.h"
#include "base/threads.h"
#include "solve/sparse/dense.h"
#include "tests/support/discrete.h"
#include "tests/support/support.h"

/* Random entries on the graph. Without a diagonal every front has to pivot. */
static afc_csr random_matrix(const afc_system *system, double diagonal) {
    const afc_graph *graph = &system->graph;
    afc_random random = {7};
    afc_csr matrix =
        afc_csr_create(graph->n_nodes, (size_t)graph->n_nodes + 2 * (size_t)graph->n_edges);
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        afc_csr_begin_row(&matrix, i);
        if (system->is_dirichlet[i]) {
            continue;
        }
        afc_csr_append(&matrix, i, i, diagonal);
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            if (!system->is_dirichlet[graph->neighbour[slot]]) {
                afc_csr_append(&matrix, i, graph->neighbour[slot], afc_random_real(&random, -1, 1));
            }
        }
        afc_csr_sort_row(&matrix, i);
    }
    return matrix;
}

static afc_frontal *frontal_of(const afc_csr *matrix, const afc_system *system) {
    return afc_frontal_create(matrix,
                              afc_dissect(&system->graph, system->mesh->points, system->mesh->dim));
}

/* Solves for x_j = cos j at the free nodes, and returns the largest error. */
static double error_of_solve(afc_frontal *lu, const afc_csr *transposed,
                             const uint8_t *is_dirichlet) {
    double *x = AFC_NEW(double, transposed->n);
    for (int32_t j = 0; j < transposed->n; j++) {
        AFC_FOR_ENTRIES(transposed, j, k) {
            x[transposed->column[k]] += transposed->value[k] * cos(j);
        }
    }
    afc_frontal_solve(lu, x, x);
    double error = 0;
    for (int32_t j = 0; j < transposed->n; j++) {
        const double here = fabs(x[j] - (is_dirichlet[j] ? 0 : cos(j)));
        error = here <= error ? error : here;
    }
    afc_free(x);
    return error;
}

static const struct {
    const char *problem, *mesh;
    int32_t ne;
} meshes[] = {{"example1", "grid1", 2},
              {"example1", "kershaw", 34},
              {"lshape", "lshape", 40},
              {"cube", "tet", 7}};

START_TEST(it_solves_and_follows_entries_that_vanish) {
    discrete d = discrete_open(meshes[_i].problem, NULL, meshes[_i].mesh, meshes[_i].ne);
    const afc_system *system = discrete_assemble(&d, AFC_KEEP_NUMBERING);
    afc_csr matrix = random_matrix(system, 0.01);
    afc_frontal *lu = frontal_of(&matrix, system);
    ck_assert_int_ne(afc_frontal_factor(lu), 0);
    ck_assert_double_lt(error_of_solve(lu, &matrix, system->is_dirichlet), 1e-5);
    for (int32_t i = 0; i < matrix.n; i++) {
        AFC_FOR_ENTRIES(&matrix, i, k) {
            matrix.value[k] = matrix.column[k] == i ? 20 : k % 3 == 0 ? matrix.value[k] : 0;
        }
    }
    ck_assert_int_eq(afc_frontal_factor(lu), 1);
    ck_assert_double_lt(error_of_solve(lu, &matrix, system->is_dirichlet), 1e-13);
    afc_frontal_free(lu);
    afc_csr_free(&matrix);
    discrete_free(&d);
}

START_TEST(scaling_a_column_scales_the_sign_and_threads_change_no_bit) {
    discrete d = discrete_open("example1", NULL, "grid1", 92);
    const afc_system *system = discrete_assemble(&d, AFC_KEEP_NUMBERING);
    afc_csr matrix = random_matrix(system, 0.01);
    afc_frontal *lu = frontal_of(&matrix, system);
    const int sign = afc_frontal_factor(lu);
    const double error = error_of_solve(lu, &matrix, system->is_dirichlet);
    afc_set_threads(2);
    ck_assert_int_eq(afc_threads_for(matrix.n), 2);
    ck_assert_int_eq(afc_frontal_factor(lu), sign);
    afc_set_threads(1);
    ck_assert_double_eq(error_of_solve(lu, &matrix, system->is_dirichlet), error);
    for (int factor = -1; factor <= 0; factor++) {
        AFC_FOR_ENTRIES(&matrix, matrix.n / 2, k) { matrix.value[k] *= factor; }
        ck_assert_int_eq(afc_frontal_factor(lu), factor * sign);
    }
    afc_frontal_free(lu);
    afc_csr_free(&matrix);
    discrete_free(&d);
}

START_TEST(a_swap_of_rows_changes_the_sign) {
    double matrix[] = {0, 2, 4, 0};
    int32_t swaps[2];
    double scratch[2 * AFC_DENSE_PANEL];
    ck_assert_int_eq(afc_dense_eliminate(2, 0, matrix, NULL, NULL, swaps, scratch), -1);
    ck_assert_double_eq(matrix[1], 0.25);
    ck_assert_double_eq(matrix[2], 0.5);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, it_solves_and_follows_entries_that_vanish, 0, AFC_COUNT(meshes));
    tcase_add_test(tests, scaling_a_column_scales_the_sign_and_threads_change_no_bit);
    tcase_add_test(tests, a_swap_of_rows_changes_the_sign);
}
