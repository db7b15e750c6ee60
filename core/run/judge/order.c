#include "run/judge/order.h"

#include "run/json.h"

#include <math.h>

static double log_width(const json_t *run) {
    return afc_flag_at(run, "adaptive")
               ? -log(afc_number_at(run, "dofs")) / afc_number_at(run, "dim")
               : log(afc_number_at(run, "h"));
}

double afc_fitted_order(const json_t *runs, size_t first, size_t count, const char *key) {
    double mean = 0;
    for (size_t k = first; k < first + count; k++) {
        mean += log_width(json_array_get(runs, k)) / (double)count;
    }
    double covariance = 0;
    double variance = 0;
    for (size_t k = first; k < first + count; k++) {
        const json_t *run = json_array_get(runs, k);
        const double x = log_width(run) - mean;
        covariance += x * log(afc_shown_value(run, key));
        variance += x * x;
    }
    return variance > 1e-16 ? covariance / variance : NAN;
}
