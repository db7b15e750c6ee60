/* A square sparse matrix in compressed rows, with sorted columns and the diagonal stored. */
#ifndef AFC_SOLVE_LINEAR_CSR_H
#define AFC_SOLVE_LINEAR_CSR_H

#include "base/memory.h"

#include <stdint.h>

typedef struct afc_csr {
    int32_t n;
    int32_t *start; /* n + 1 entries */
    int32_t *column;
    double *value;
} afc_csr;

static inline void afc_csr_free(afc_csr *matrix) {
    afc_free(matrix->start);
    afc_free(matrix->column);
    afc_free(matrix->value);
    *matrix = (afc_csr){0};
}

#endif
