/* Both libraries take compressed columns, so they factor the transpose and solve with its
 * transpose. */
#include "solve/sparse/lu.h"

#include "base/threads.h"

#include <klu.h>
#include <string.h>
#include <umfpack.h>

enum { KLU_MAX_ENTRIES = 50000 };

struct afc_lu {
    int32_t n;
    klu_common klu;
    klu_symbolic *klu_pattern;
    klu_numeric *klu_factors;
    double umfpack_control[UMFPACK_CONTROL];
    void *umfpack_factors;
    SuiteSparse_long *index_work;
    double *value_work;
};

static bool explain(bool singular, bool out_of_memory, long status, afc_error *error) {
    if (singular) {
        return AFC_FAIL(error, AFC_SINGULAR, "the discrete problem is singular");
    }
    if (out_of_memory) {
        return AFC_FAIL(error, AFC_ENVIRONMENT, "out of memory in a sparse LU factorisation");
    }
    return AFC_FAIL(error, AFC_FAILED, "a sparse LU factorisation failed with status %ld", status);
}

static bool factor_with_klu(afc_lu *lu, const afc_csr *matrix, afc_error *error) {
    klu_defaults(&lu->klu);
    lu->klu_pattern = klu_analyze(matrix->n, matrix->start, matrix->column, &lu->klu);
    if (lu->klu_pattern) {
        lu->klu_factors =
            klu_factor(matrix->start, matrix->column, matrix->value, lu->klu_pattern, &lu->klu);
    }
    const int status = lu->klu.status;
    return lu->klu_factors ||
           explain(status == KLU_SINGULAR, status == KLU_OUT_OF_MEMORY, status, error);
}

static SuiteSparse_long *widen(const int32_t *indices, int32_t count) {
    SuiteSparse_long *wide = AFC_NEW(SuiteSparse_long, count);
    for (int32_t k = 0; k < count; k++) {
        wide[k] = indices[k];
    }
    return wide;
}

/* The 32-bit interface cannot hold factors of more than 2 GiB. */
static bool factor_with_umfpack(afc_lu *lu, const afc_csr *matrix, afc_error *error) {
    SuiteSparse_long *start = widen(matrix->start, matrix->n + 1);
    SuiteSparse_long *column = widen(matrix->column, matrix->start[matrix->n]);
    umfpack_dl_defaults(lu->umfpack_control);
    lu->umfpack_control[UMFPACK_IRSTEP] = 0; /* the outer iteration refines */
    void *pattern = NULL;
    SuiteSparse_long status = umfpack_dl_symbolic(
        matrix->n, matrix->n, start, column, matrix->value, &pattern, lu->umfpack_control, NULL);
    if (status == UMFPACK_OK) {
        status = umfpack_dl_numeric(start, column, matrix->value, pattern, &lu->umfpack_factors,
                                    lu->umfpack_control, NULL);
    }
    umfpack_dl_free_symbolic(&pattern);
    afc_free(start);
    afc_free(column);
    lu->index_work = AFC_NEW(SuiteSparse_long, matrix->n);
    lu->value_work = AFC_NEW(double, matrix->n);
    return status == UMFPACK_OK || explain(status == UMFPACK_WARNING_singular_matrix,
                                           status == UMFPACK_ERROR_out_of_memory, status, error);
}

afc_lu *afc_lu_create(const afc_csr *matrix, afc_lu_library library, afc_error *error) {
    afc_lu *lu = AFC_NEW(afc_lu, 1);
    lu->n = matrix->n;
    const bool small = library == AFC_LU_BY_SIZE && matrix->start[matrix->n] <= KLU_MAX_ENTRIES;
    /* KLU needs no BLAS. */
    if (!(small || !afc_blas_is_usable() ? factor_with_klu : factor_with_umfpack)(lu, matrix,
                                                                                  error)) {
        afc_lu_free(lu);
        return NULL;
    }
    return lu;
}

void afc_lu_solve(afc_lu *lu, const double *rhs, double *x) {
    if (lu->klu_factors) {
        memcpy(x, rhs, (size_t)lu->n * sizeof *x);
        klu_tsolve(lu->klu_pattern, lu->klu_factors, lu->n, 1, x, &lu->klu);
    } else {
        umfpack_dl_wsolve(UMFPACK_At, NULL, NULL, NULL, x, rhs, lu->umfpack_factors,
                          lu->umfpack_control, NULL, lu->index_work, lu->value_work);
    }
}

void afc_lu_free(afc_lu *lu) {
    if (!lu) {
        return;
    }
    klu_free_numeric(&lu->klu_factors, &lu->klu);
    klu_free_symbolic(&lu->klu_pattern, &lu->klu);
    umfpack_dl_free_numeric(&lu->umfpack_factors);
    afc_free(lu->index_work);
    afc_free(lu->value_work);
    afc_free(lu);
}
