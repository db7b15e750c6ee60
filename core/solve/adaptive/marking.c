#include "solve/adaptive/marking.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static const double first_tolerance = 0.5;
static const double relaxation = 0.8;
static const double minimum_share = 0.05;

typedef struct candidate {
    double eta;
    int32_t cell;
} candidate;

static int32_t count_from(double threshold, const double *eta, int32_t n_cells) {
    int32_t count = 0;
    for (int32_t cell = 0; cell < n_cells; cell++) {
        count += eta[cell] >= threshold;
    }
    return count;
}

static double find_threshold(const double *eta, int32_t n_cells) {
    double eta_max = 0;
    for (int32_t cell = 0; cell < n_cells; cell++) {
        eta_max = fmax(eta_max, eta[cell]);
    }
    double tolerance = first_tolerance;
    while (count_from(tolerance * eta_max, eta, n_cells) < minimum_share * n_cells &&
           tolerance > DBL_EPSILON) {
        tolerance *= relaxation;
    }
    return tolerance * eta_max;
}

static int by_urgency(const void *left, const void *right) {
    const candidate *a = left;
    const candidate *b = right;
    if (a->eta != b->eta) {
        return a->eta > b->eta ? -1 : 1;
    }
    return a->cell - b->cell;
}

afc_marks afc_mark_cells(const double *eta, int32_t n_cells) {
    const double threshold = find_threshold(eta, n_cells);
    candidate *found = AFC_NEW(candidate, count_from(threshold, eta, n_cells));
    int32_t count = 0;
    for (int32_t cell = 0; cell < n_cells; cell++) {
        if (eta[cell] >= threshold) {
            found[count++] = (candidate){eta[cell], cell};
        }
    }
    qsort(found, (size_t)count, sizeof *found, by_urgency);
    const afc_marks marks = {AFC_NEW(int32_t, count), count};
    for (int32_t k = 0; k < count; k++) {
        marks.cells[k] = found[k].cell;
    }
    afc_free(found);
    return marks;
}
