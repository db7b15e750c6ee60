/* Two rounds of pairing each row with the neighbour it is most strongly coupled to, as in Notay's
 * aggregation-based multigrid. */
#include "solve/multilevel/coarsen.h"

#include <math.h>

enum { UNPAIRED = -2 };

/* A row whose diagonal is this many times the rest needs no coarse unknown. */
static const double DOMINANT = 2;
/* A partner's coupling is at least this share of the row's strongest. */
static const double STRONG = 0.5;
/* A later neighbour must be better by this factor, so that round-off does not break the regular
 * pattern that a regular mesh gives. */
static const double CLEARLY_BETTER = 1.01;

/* The neighbour coupled most strongly to a row. */
typedef struct candidate {
    int32_t row;
    double coupling;
} candidate;

static void consider(candidate *best, int32_t row, double coupling) {
    if (coupling > CLEARLY_BETTER * best->coupling) {
        *best = (candidate){row, coupling};
    }
}

bool afc_row_is_dominant(const afc_csr *matrix, int32_t i) {
    double excess = 0;
    AFC_FOR_ENTRIES(matrix, i, k) {
        excess += matrix->column[k] == i ? matrix->value[k] : -DOMINANT * fabs(matrix->value[k]);
    }
    return excess > 0;
}

/* Pairs row i with a free neighbour that is coupled strongly enough. Else returns the pair of its
 * strongest neighbour, if it has one. */
static int32_t seek_partner(const afc_csr *matrix, int32_t i, int32_t *pair, int32_t *n_pairs) {
    candidate unpaired = {-1, 0};
    candidate paired = {-1, 0};
    AFC_FOR_ENTRIES(matrix, i, k) {
        const int32_t j = matrix->column[k];
        if (j != i && pair[j] != AFC_NO_AGGREGATE) {
            consider(pair[j] == UNPAIRED ? &unpaired : &paired, j,
                     -matrix->value[k] - afc_csr_entry(matrix, j, i));
        }
    }
    if (unpaired.row >= 0 && unpaired.coupling >= STRONG * paired.coupling) {
        pair[i] = pair[unpaired.row] = (*n_pairs)++;
        return pair[i];
    }
    return paired.row >= 0 ? pair[paired.row] : AFC_NO_AGGREGATE;
}

/* Rows that are left over join a pair, so the size at least halves. They do so only at the end:
 * else each would draw in its downwind neighbour, and aggregates would grow along streamlines. */
static int32_t find_pairs(const afc_csr *matrix, bool skip_dominant, int32_t *pair) {
    for (int32_t i = 0; i < matrix->n; i++) {
        pair[i] = skip_dominant && afc_row_is_dominant(matrix, i) ? AFC_NO_AGGREGATE : UNPAIRED;
    }
    int32_t n_pairs = 0;
    for (int32_t i = 0; i < matrix->n; i++) {
        if (pair[i] == UNPAIRED) {
            seek_partner(matrix, i, pair, &n_pairs);
        }
    }
    for (int32_t i = 0; i < matrix->n; i++) {
        if (pair[i] == UNPAIRED) {
            pair[i] = seek_partner(matrix, i, pair, &n_pairs);
        }
    }
    return n_pairs;
}

/* `entry_of` holds the place of each column's latest entry, or -1. */
static void add_row(const afc_csr *fine, int32_t i, const int32_t *pair, int32_t *entry_of,
                    afc_csr *coarse) {
    const int32_t row = pair[i];
    AFC_FOR_ENTRIES(fine, i, k) {
        const int32_t column = pair[fine->column[k]];
        if (column == AFC_NO_AGGREGATE) {
            continue;
        }
        if (entry_of[column] >= coarse->start[row]) {
            coarse->value[entry_of[column]] += fine->value[k];
        } else {
            entry_of[column] = coarse->start[row + 1];
            afc_csr_append(coarse, row, column, fine->value[k]);
        }
    }
}

static afc_csr sum_over_pairs(const afc_csr *fine, const int32_t *pair, int32_t n_pairs) {
    int32_t *first_member = AFC_NEW(int32_t, n_pairs);
    int32_t *next_member = AFC_NEW(int32_t, fine->n);
    int32_t *entry_of = AFC_NEW(int32_t, n_pairs);
    for (int32_t row = 0; row < n_pairs; row++) {
        first_member[row] = entry_of[row] = -1;
    }
    for (int32_t i = 0; i < fine->n; i++) {
        if (pair[i] != AFC_NO_AGGREGATE) {
            next_member[i] = first_member[pair[i]];
            first_member[pair[i]] = i;
        }
    }
    afc_csr coarse = afc_csr_create(n_pairs, (size_t)fine->start[fine->n]);
    for (int32_t row = 0; row < n_pairs; row++) {
        afc_csr_begin_row(&coarse, row);
        for (int32_t i = first_member[row]; i >= 0; i = next_member[i]) {
            add_row(fine, i, pair, entry_of, &coarse);
        }
        afc_csr_sort_row(&coarse, row);
    }
    afc_free(first_member);
    afc_free(next_member);
    afc_free(entry_of);
    return coarse;
}

afc_csr afc_coarsen(const afc_csr *fine, int32_t *aggregate) {
    afc_csr halved = sum_over_pairs(fine, aggregate, find_pairs(fine, true, aggregate));
    int32_t *pair = AFC_NEW(int32_t, halved.n);
    const afc_csr coarse = sum_over_pairs(&halved, pair, find_pairs(&halved, false, pair));
    for (int32_t i = 0; i < fine->n; i++) {
        aggregate[i] = aggregate[i] == AFC_NO_AGGREGATE ? AFC_NO_AGGREGATE : pair[aggregate[i]];
    }
    afc_free(pair);
    afc_csr_free(&halved);
    return coarse;
}
