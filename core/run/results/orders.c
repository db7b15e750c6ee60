#include "run/results/orders.h"

#include "run/json.h"

#include <math.h>
#include <string.h>

static double log_width(const json_t *run) {
    return afc_flag_at(run, "adaptive")
               ? -log(afc_number_at(run, "dofs")) / afc_number_at(run, "dim")
               : log(afc_number_at(run, "h"));
}

double afc_order_of(const json_t *runs, size_t first, size_t count, const char *key) {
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

void afc_add_orders(json_t *runs) {
    for (size_t k = 1; k < json_array_size(runs); k++) {
        const json_t *coarse = json_array_get(runs, k - 1);
        json_t *fine = json_array_get(runs, k);
        if (!afc_text_is(coarse, "status", "ok") || !afc_text_is(fine, "status", "ok")) {
            continue;
        }
        AFC_EACH_KEY (error, json_object_get(fine, "errors")) {
            const char *key = strcmp(error, "max") == 0 ? "max_error" : error;
            const double order = afc_order_of(runs, k - 1, 2, key);
            if (isfinite(order) && !afc_shown_exact(coarse, key) && !afc_shown_exact(fine, key)) {
                json_object_set_new(afc_json_object_at(fine, "orders"), error, json_real(order));
            }
        }
    }
}
