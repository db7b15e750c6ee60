/* A square sparse matrix in compressed rows, with sorted columns and the diagonal stored. */
#ifndef AFC_SOLVE_SPARSE_CSR_H
#define AFC_SOLVE_SPARSE_CSR_H

#include "base/memory.h"

#include <stdint.h>

typedef struct afc_csr {
    int32_t n;
    int32_t *start; /* n + 1 entries */
    int32_t *column;
    double *value;
} afc_csr;

#define AFC_FOR_ENTRIES(matrix, row, k)                                                            \
    for (int32_t k = (matrix)->start[row]; (k) < (matrix)->start[(row) + 1]; (k)++)

/* Empty, with room for `capacity` entries. */
afc_csr afc_csr_create(int32_t n, size_t capacity);
void afc_csr_free(afc_csr *matrix);

/* Rows are filled in ascending order: each is begun, and then appended to. */
static inline void afc_csr_begin_row(afc_csr *matrix, int32_t row) {
    matrix->start[row + 1] = matrix->start[row];
}

static inline void afc_csr_append(afc_csr *matrix, int32_t row, int32_t column, double value) {
    matrix->column[matrix->start[row + 1]] = column;
    matrix->value[matrix->start[row + 1]++] = value;
}

/* Takes linear time if the row is nearly sorted. */
void afc_csr_sort_row(afc_csr *matrix, int32_t row);

/* NULL if the entry is not stored. */
double *afc_csr_find(const afc_csr *matrix, int32_t row, int32_t column);

/* 0 if the entry is not stored. */
static inline double afc_csr_entry(const afc_csr *matrix, int32_t row, int32_t column) {
    const double *value = afc_csr_find(matrix, row, column);
    return value ? *value : 0;
}

static inline double afc_csr_row_product(const afc_csr *matrix, int32_t i, const double *x) {
    double sum = 0;
    AFC_FOR_ENTRIES(matrix, i, k) { sum += matrix->value[k] * x[matrix->column[k]]; }
    return sum;
}

/* Adds the diffusion max(m_ij, 0, m_ji) on each edge, which leaves no positive entry off the
 * diagonal. Where m_ji is not stored it stays 0. */
void afc_csr_add_upwinding(afc_csr *matrix);

#endif
