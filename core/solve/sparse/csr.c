#include "solve/sparse/csr.h"

afc_csr afc_csr_create(int32_t n, size_t capacity) {
    return (afc_csr){n, AFC_NEW(int32_t, n + 1), AFC_NEW(int32_t, capacity),
                     AFC_NEW(double, capacity)};
}

void afc_csr_free(afc_csr *matrix) {
    afc_free(matrix->start);
    afc_free(matrix->column);
    afc_free(matrix->value);
    *matrix = (afc_csr){0};
}

void afc_csr_sort_row(afc_csr *matrix, int32_t row) {
    AFC_FOR_ENTRIES(matrix, row, k) {
        const int32_t column = matrix->column[k];
        const double value = matrix->value[k];
        int32_t place = k;
        for (; place > matrix->start[row] && matrix->column[place - 1] > column; place--) {
            matrix->column[place] = matrix->column[place - 1];
            matrix->value[place] = matrix->value[place - 1];
        }
        matrix->column[place] = column;
        matrix->value[place] = value;
    }
}

double *afc_csr_find(const afc_csr *matrix, int32_t row, int32_t column) {
    int32_t first = matrix->start[row];
    int32_t count = matrix->start[row + 1] - first;
    for (; count > 1; count -= count / 2) {
        first += matrix->column[first + count / 2] <= column ? count / 2 : 0;
    }
    return count == 1 && matrix->column[first] == column ? &matrix->value[first] : NULL;
}

void afc_csr_add_upwinding(afc_csr *matrix) {
    for (int32_t i = 0; i < matrix->n; i++) {
        AFC_FOR_ENTRIES(matrix, i, k) {
            const int32_t j = matrix->column[k];
            const double d = matrix->value[k];
            if (j == i || d <= 0) {
                continue;
            }
            matrix->value[k] = 0;
            *afc_csr_find(matrix, i, i) += d;
            double *mirrored = afc_csr_find(matrix, j, i);
            if (mirrored) {
                *mirrored -= d;
                *afc_csr_find(matrix, j, j) += d;
            }
        }
    }
}
