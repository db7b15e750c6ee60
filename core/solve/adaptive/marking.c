#include "solve/adaptive/marking.h"

#include <float.h>
#include <math.h>

static const double first_tolerance = 0.5;
static const double relaxation = 0.8;
static const double minimum_share = 0.05;

static int32_t mark_from(double threshold, const double *eta, int32_t n_cells, bool *marked) {
    int32_t count = 0;
    for (int32_t cell = 0; cell < n_cells; cell++) {
        marked[cell] = eta[cell] >= threshold;
        count += marked[cell];
    }
    return count;
}

int32_t afc_mark_cells(const double *eta, int32_t n_cells, bool *marked) {
    double eta_max = 0;
    for (int32_t cell = 0; cell < n_cells; cell++) {
        eta_max = fmax(eta_max, eta[cell]);
    }
    double tolerance = first_tolerance;
    int32_t count = 0;
    do {
        count = mark_from(tolerance * eta_max, eta, n_cells, marked);
        tolerance *= relaxation;
    } while (count < minimum_share * n_cells && tolerance > DBL_EPSILON);
    return count;
}
