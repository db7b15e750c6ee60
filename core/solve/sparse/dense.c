/* Gauss-Jordan elimination in panels, with partial pivoting. With the inverse at hand all else is
 * matrix products, which run several times as fast as triangular solves at these sizes. */
#include "solve/sparse/dense.h"

#include "afcbench/plugin/kernel.h"

#include <cblas.h>

/* c = factor a b + kept c */
static void multiply(int32_t rows, int32_t columns, int32_t inner, double factor, const double *a,
                     int32_t a_stride, const double *b, int32_t b_stride, double kept, double *c,
                     int32_t c_stride) {
    if (rows > 0 && columns > 0) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, columns, inner, factor, a,
                    a_stride, b, b_stride, kept, c, c_stride);
    }
}

AFC_INLINE void swap(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

/* Eliminates with the columns [begin, end) of P, within those columns. */
AFC_VECTORISED static int eliminate_panel(ptrdiff_t p, ptrdiff_t stride, double *a, ptrdiff_t begin,
                                          ptrdiff_t end, int32_t *swaps) {
    int sign = 1;
    for (ptrdiff_t k = begin; k < end; k++) {
        double *restrict column = a + k * stride;
        ptrdiff_t row = k;
        double largest = 0;
        for (ptrdiff_t i = k; i < p; i++) {
            if (fabs(column[i]) > largest) {
                largest = fabs(column[i]);
                row = i;
            }
        }
        const double inverse = 1 / column[row];
        if (!isnormal(inverse)) {
            return 0;
        }
        swaps[k] = (int32_t)row;
        sign *= (row != k) != (inverse < 0) ? -1 : 1;
        for (ptrdiff_t j = 0; row != k && j < p; j++) {
            swap(a + j * stride + k, a + j * stride + row);
        }
        for (ptrdiff_t j = begin; j < end; j++) {
            double *restrict other = a + j * stride;
            const double factor = other[k] * inverse;
            if (j != k && factor != 0) {
                for (ptrdiff_t i = 0; i < p; i++) {
                    other[i] -= factor * column[i];
                }
                other[k] = factor;
            }
        }
        for (ptrdiff_t i = 0; i < p; i++) {
            column[i] *= -inverse;
        }
        column[k] = inverse;
    }
    return sign;
}

static int invert(int32_t p, ptrdiff_t stride, double *a, int32_t *swaps, double *rows) {
    int sign = 1;
    for (int32_t begin = 0; begin < p; begin += AFC_DENSE_PANEL) {
        const int32_t width = p - begin < AFC_DENSE_PANEL ? p - begin : AFC_DENSE_PANEL;
        const int32_t end = begin + width;
        sign *= eliminate_panel(p, stride, a, begin, end, swaps);
        if (sign == 0) {
            return 0;
        }
        for (ptrdiff_t j = 0; j < p; j++) {
            if (j < begin || j >= end) {
                memcpy(rows + j * width, a + j * stride + begin, (size_t)width * sizeof *a);
                memset(a + j * stride + begin, 0, (size_t)width * sizeof *a);
            }
        }
        const double *panel = a + begin * stride;
        multiply(p, begin, width, 1, panel, (int32_t)stride, rows, width, 1, a, (int32_t)stride);
        multiply(p, p - end, width, 1, panel, (int32_t)stride, rows + (ptrdiff_t)end * width, width,
                 1, a + end * stride, (int32_t)stride);
    }
    for (ptrdiff_t k = p - 1; k >= 0; k--) {
        for (ptrdiff_t i = 0; swaps[k] != k && i < p; i++) {
            swap(a + k * stride + i, a + swaps[k] * stride + i);
        }
    }
    return sign;
}

int afc_dense_eliminate(int32_t p, int32_t b, double *left, double *u, double *s, int32_t *swaps,
                        double *scratch) {
    const int32_t m = p + b;
    const int sign = invert(p, m, left, swaps, scratch);
    if (sign == 0 || p == 0 || b == 0) {
        return sign;
    }
    const double *copy = memcpy(scratch, u, (size_t)p * (size_t)b * sizeof *u);
    multiply(p, b, p, 1, left, m, copy, p, 0, u, p);
    multiply(b, b, p, -1, left + p, m, u, p, 1, s, b);
    return sign;
}

AFC_VECTORISED void afc_dense_add_product(int32_t rows, int32_t columns, const double *matrix,
                                          int32_t stride, const double *x, double *restrict y) {
    const ptrdiff_t s = stride;
    ptrdiff_t j = 0;
    for (; j + 4 <= columns; j += 4) {
        const double *a = matrix + j * s;
        for (ptrdiff_t i = 0; i < rows; i++) {
            y[i] += (a[i] * x[j] + a[s + i] * x[j + 1]) +
                    (a[2 * s + i] * x[j + 2] + a[3 * s + i] * x[j + 3]);
        }
    }
    for (; j < columns; j++) {
        for (ptrdiff_t i = 0; i < rows; i++) {
            y[i] += matrix[j * s + i] * x[j];
        }
    }
}
