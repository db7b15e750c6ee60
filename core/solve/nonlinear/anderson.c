/* The history holds differences, which need few digits, so it is kept in single precision: that
 * halves the bytes of a step. Each step scales its vectors to about 1, so any magnitude fits. */
#include "solve/nonlinear/anderson.h"

#include "afcbench/plugin/kernel.h"
#include "base/memory.h"
#include "base/threads.h"
#include "fem/rows.h"

#include <float.h>
#include <string.h>

enum {
    MAX = AFC_ANDERSON_MAX_DEPTH,
    CHUNK = 1024, /* sums are taken per chunk and added in order, whatever the threads */
    LANES = 16,
};

/* Added to the unit diagonal of the normal equations: the noise of single precision. */
static const double REGULARISATION = 1e-6;

typedef struct chunk_sums {
    double with_newest[MAX]; /* the newest df, times each df */
    double with_f[MAX];
    double f_squared;
} chunk_sums;

struct afc_anderson {
    int32_t n, n_chunks, depth;
    int32_t count;  /* complete columns */
    int32_t newest; /* the column that the next step completes */
    bool started;
    double unit;      /* what 1 stands for in last_f and in the newest column */
    double next_unit; /* the size of the last f */
    float *last_f;
    float *df[MAX]; /* differences of f */
    float *dg[MAX]; /* differences of u + damping f, in the units of the same column of df */
    double gram[MAX][MAX];
    chunk_sums *sums;
};

afc_anderson *afc_anderson_create(int32_t n, int32_t depth) {
    afc_anderson *anderson = AFC_NEW(afc_anderson, 1);
    anderson->n = n;
    anderson->n_chunks = (n + CHUNK - 1) / CHUNK;
    anderson->depth = depth;
    anderson->last_f = AFC_NEW(float, n + LANES);
    for (int32_t k = 0; k < depth; k++) {
        anderson->df[k] = AFC_NEW(float, n + LANES);
        anderson->dg[k] = AFC_NEW(float, n + LANES);
    }
    anderson->sums = AFC_NEW(chunk_sums, anderson->n_chunks);
    return anderson;
}

void afc_anderson_free(afc_anderson *anderson) {
    if (!anderson) {
        return;
    }
    for (int32_t k = 0; k < anderson->depth; k++) {
        afc_free(anderson->df[k]);
        afc_free(anderson->dg[k]);
    }
    afc_free(anderson->last_f);
    afc_free(anderson->sums);
    afc_free(anderson);
}

void afc_anderson_restart(afc_anderson *anderson) {
    anderson->count = 0;
    anderson->newest = 0;
    anderson->started = false;
}

static int32_t chunk_length(const afc_anderson *anderson, int32_t chunk) {
    const int32_t left = anderson->n - chunk * CHUNK;
    return left < CHUNK ? left : CHUNK;
}

/* Into the second cache, as the first one holds this chunk of every column. */
AFC_INLINE void prefetch_next_chunk(const float *now) { __builtin_prefetch(now + CHUNK, 0, 2); }

/* Fixed lanes make the sum the same for every instruction set. The arrays are padded with zeros. */
static inline double dot(const float *a, const float *b, int32_t length) {
    float lanes[LANES] = {0};
    for (int32_t i = 0; i < length; i += LANES) {
        prefetch_next_chunk(b + i);
#pragma omp simd
        for (int32_t lane = 0; lane < LANES; lane++) {
            lanes[lane] += a[i + lane] * b[i + lane];
        }
    }
    double sum = 0;
    for (int32_t lane = 0; lane < LANES; lane++) {
        sum += lanes[lane];
    }
    return sum;
}

/* Completes the newest column with f, and takes the products of the least-squares problem. */
AFC_VECTORISED static void absorb(afc_anderson *anderson, int32_t chunk, const double *f,
                                  float damping) {
    const int32_t first = chunk * CHUNK;
    const int32_t length = chunk_length(anderson, chunk);
    const double to_units = 1 / anderson->unit;
    float *restrict last_f = anderson->last_f + first;
    float *restrict df = anderson->df[anderson->newest] + first;
    float *restrict dg = anderson->dg[anderson->newest] + first;
    for (int32_t i = 0; i < length; i++) {
        const float scaled = (float)(f[first + i] * to_units);
        df[i] = scaled - last_f[i];
        dg[i] += damping * df[i];
        last_f[i] = scaled;
    }
    chunk_sums *sums = &anderson->sums[chunk];
    sums->f_squared = dot(last_f, last_f, length);
    for (int32_t k = 0; k < anderson->count; k++) {
        sums->with_newest[k] = dot(df, anderson->df[k] + first, length);
        sums->with_f[k] = dot(last_f, anderson->df[k] + first, length);
    }
}

/* Takes the step, and starts the next column with it. */
AFC_VECTORISED static void advance(afc_anderson *anderson, int32_t chunk, const float *gamma,
                                   float damping, double *u) {
    const int32_t first = chunk * CHUNK;
    const int32_t length = chunk_length(anderson, chunk);
    float *restrict last_f = anderson->last_f + first;
    float step[CHUNK] = {0};
    for (int32_t i = 0; i < length; i++) {
        step[i] = damping * last_f[i];
    }
    for (int32_t k = 0; k < anderson->count; k++) {
        const float *dg = anderson->dg[k] + first;
        for (int32_t i = 0; i < length; i += LANES) {
            prefetch_next_chunk(dg + i);
#pragma omp simd
            for (int32_t lane = 0; lane < LANES; lane++) {
                step[i + lane] -= gamma[k] * dg[i + lane];
            }
        }
    }
    const double unit = anderson->unit;
    const float rescale = (float)(unit / anderson->next_unit);
    float *restrict dg = anderson->dg[anderson->newest] + first;
    for (int32_t i = 0; i < length; i++) {
        u[first + i] += unit * step[i];
        dg[i] = rescale * step[i];
        last_f[i] *= rescale;
    }
}

/* By Cholesky's method, in place. LAPACK's would reserve 128 MB of address space. */
static void solve_positive_definite(int n, double *matrix, double *x) {
    for (int k = 0; k < n; k++) {
        for (int l = 0; l <= k; l++) {
            double sum = matrix[k * n + l];
            for (int m = 0; m < l; m++) {
                sum -= matrix[k * n + m] * matrix[l * n + m];
            }
            matrix[k * n + l] = l < k ? sum / matrix[l * n + l] : sqrt(sum);
        }
        for (int l = 0; l < k; l++) {
            x[k] -= matrix[k * n + l] * x[l];
        }
        x[k] /= matrix[k * n + k];
    }
    for (int k = n; k-- > 0;) {
        for (int l = k + 1; l < n; l++) {
            x[k] -= matrix[l * n + k] * x[l];
        }
        x[k] /= matrix[k * n + k];
    }
}

/* Minimises |f - dF gamma|_2, and leaves gamma = 0 if that fails. */
static void solve_least_squares(const afc_anderson *anderson, const double *with_f, float *gamma) {
    const int n = anderson->count;
    double inverse_norm[MAX];
    double matrix[MAX * MAX];
    double rhs[MAX];
    for (int k = 0; k < n; k++) {
        inverse_norm[k] = anderson->gram[k][k] > 0 ? 1 / sqrt(anderson->gram[k][k]) : 0;
    }
    for (int k = 0; k < n; k++) {
        for (int l = 0; l < n; l++) {
            matrix[k * n + l] = anderson->gram[k][l] * inverse_norm[k] * inverse_norm[l];
        }
        matrix[k * n + k] = 1 + REGULARISATION;
        rhs[k] = with_f[k] * inverse_norm[k];
    }
    solve_positive_definite(n, matrix, rhs); /* a failure makes every entry NaN */
    for (int k = 0; k < n; k++) {
        gamma[k] = isfinite(rhs[k]) ? (float)(rhs[k] * inverse_norm[k]) : 0;
    }
}

static void choose_weights(afc_anderson *anderson, float *gamma) {
    chunk_sums total = {0};
    for (int32_t chunk = 0; chunk < anderson->n_chunks; chunk++) {
        total.f_squared += anderson->sums[chunk].f_squared;
        for (int32_t k = 0; k < anderson->count; k++) {
            total.with_newest[k] += anderson->sums[chunk].with_newest[k];
            total.with_f[k] += anderson->sums[chunk].with_f[k];
        }
    }
    for (int32_t k = 0; k < anderson->count; k++) {
        anderson->gram[k][anderson->newest] = total.with_newest[k];
        anderson->gram[anderson->newest][k] = total.with_newest[k];
    }
    solve_least_squares(anderson, total.with_f, gamma);
    const double size = anderson->unit * sqrt(total.f_squared);
    anderson->next_unit = isnormal(size) ? size : anderson->unit;
    anderson->newest = anderson->count > 0 ? (anderson->newest + 1) % anderson->depth : 0;
}

void afc_anderson_step(afc_anderson *anderson, const double *f, double damping, double *u) {
    if (anderson->started) {
        anderson->count += anderson->count < anderson->depth;
    } else {
        anderson->unit = afc_max(afc_magnitude(f, anderson->n), DBL_MIN);
        anderson->started = true;
    }
    float gamma[MAX];
#pragma omp parallel num_threads(afc_threads_for(anderson->n))
    {
        int32_t begin = 0;
        int32_t end = 0;
        afc_thread_range(anderson->n_chunks, 1, &begin, &end);
        for (int32_t chunk = begin; chunk < end; chunk++) {
            absorb(anderson, chunk, f, (float)damping);
        }
#pragma omp barrier
#pragma omp single
        choose_weights(anderson, gamma);
        for (int32_t chunk = begin; chunk < end; chunk++) {
            advance(anderson, chunk, gamma, (float)damping, u);
        }
    }
    anderson->unit = anderson->next_unit;
}
