/* The factors are E L U, with the pivots in E. */
#include "solve/sparse/incomplete.h"

#include "base/memory.h"
#include "base/threads.h"
#include "solve/sparse/triangle.h"

#include <math.h>

struct afc_incomplete {
    int32_t n;
    int32_t n_done;
    int32_t n_parts, part; /* the latter holds the last row that was factored */
    double size;
    float *scale; /* per row: size / pivot */
    afc_triangle lower, upper;
    float *work;
    /* By the column modulo its length: 1 + the place in the row being factored, or 0. */
    uint8_t place[4 * (AFC_MAX_DISTANCE + 1)];
};

afc_incomplete *afc_incomplete_create(int32_t n, double size, int32_t n_parts) {
    afc_incomplete *factors = AFC_NEW(afc_incomplete, 1);
    factors->n = n;
    factors->n_parts = n_parts;
    factors->size = size;
    factors->scale = AFC_NEW(float, n);
    factors->lower = afc_triangle_create(AFC_LOWER, n / AFC_LANES);
    factors->upper = afc_triangle_create(AFC_UPPER, n / AFC_LANES);
    factors->work = AFC_NEW(float, n);
    return factors;
}

void afc_incomplete_free(afc_incomplete *factors) {
    if (!factors) {
        return;
    }
    afc_free(factors->scale);
    afc_triangle_free(&factors->lower);
    afc_triangle_free(&factors->upper);
    afc_free(factors->work);
    afc_free(factors);
}

static uint8_t *place_of(afc_incomplete *factors, int32_t column) {
    return &factors->place[(size_t)column % sizeof factors->place];
}

/* Takes row j of U, times the row's entry in column j, from the row. */
static void eliminate(afc_incomplete *factors, int32_t j, double entry, afc_sparse_row *row,
                      double *diagonal) {
    const afc_triangle *upper = &factors->upper;
    const int32_t lane = j % AFC_LANES;
    for (int32_t k = upper->start[j / AFC_LANES]; k < upper->start[j / AFC_LANES + 1]; k++) {
        const uint8_t place = *place_of(factors, j + upper->slices[k].distance[lane]);
        *(place ? &row->value[place - 1] : diagonal) -= entry * upper->slices[k].weight[lane];
    }
}

static afc_blocks blocks_of(const afc_incomplete *factors, int32_t part) {
    const int64_t n_blocks = factors->n / AFC_LANES;
    return (afc_blocks){(int32_t)(n_blocks * part / factors->n_parts),
                        (int32_t)(n_blocks * (part + 1) / factors->n_parts)};
}

static void keep_within(afc_blocks blocks, afc_sparse_row *row) {
    int32_t kept = 0;
    for (int32_t k = 0; k < row->count; k++) {
        row->column[kept] = row->column[k];
        row->value[kept] = row->value[k];
        kept +=
            AFC_LANES * blocks.begin <= row->column[k] && row->column[k] < AFC_LANES * blocks.end;
    }
    row->count = kept;
}

void afc_incomplete_append(afc_incomplete *factors, afc_sparse_row *row) {
    const int32_t i = factors->n_done++;
    double pivot = row->sum;
    for (int32_t k = 0; k < row->count; k++) {
        pivot -= row->value[k];
    }
    while (i >= AFC_LANES * blocks_of(factors, factors->part).end) {
        factors->part++;
    }
    keep_within(blocks_of(factors, factors->part), row);
    for (int32_t k = 0; k < row->count; k++) {
        *place_of(factors, row->column[k]) = (uint8_t)(k + 1);
    }
    int32_t n_lower = 0;
    for (; n_lower < row->count && row->column[n_lower] < i; n_lower++) {
        eliminate(factors, row->column[n_lower], row->value[n_lower], row, &pivot);
    }
    const double inverse = 1 / (pivot > row->least_pivot ? pivot : row->least_pivot);
    uint16_t distance[AFC_MAX_ROW_LENGTH];
    float weight[AFC_MAX_ROW_LENGTH];
    for (int32_t k = 0; k < row->count; k++) {
        *place_of(factors, row->column[k]) = 0;
        distance[k] = (uint16_t)(k < n_lower ? i - row->column[k] : row->column[k] - i);
        weight[k] = (float)(inverse * row->value[k]);
    }
    factors->scale[i] = (float)(inverse * factors->size);
    afc_triangle_append(&factors->lower, i, n_lower, distance, weight);
    afc_triangle_append(&factors->upper, i, row->count - n_lower, distance + n_lower,
                        weight + n_lower);
}

double afc_incomplete_solve(afc_incomplete *factors, const double *r, double norm, double *x) {
    const afc_scaling scaling = {1 / norm, norm / factors->size, factors->scale};
    double largest = 0;
#pragma omp parallel for num_threads(afc_threads_for(factors->n)) reduction(max : largest)
    for (int32_t part = 0; part < factors->n_parts; part++) {
        largest = fmax(largest,
                       afc_triangles_solve(&factors->lower, &factors->upper,
                                           blocks_of(factors, part), scaling, r, factors->work, x));
    }
    return largest;
}

double afc_incomplete_bytes(const afc_incomplete *factors) {
    const int32_t n_blocks = factors->n / AFC_LANES;
    const double slices = (double)factors->lower.start[n_blocks] + factors->upper.start[n_blocks];
    return slices * sizeof(afc_slice) + (double)factors->n * sizeof *factors->scale;
}
