#include "run/results/orders.h"

#include "run/json.h"
#include "run/judge/order.h"

#include <math.h>
#include <string.h>

void afc_add_orders(json_t *runs) {
    for (size_t k = 1; k < json_array_size(runs); k++) {
        const json_t *coarse = json_array_get(runs, k - 1);
        json_t *fine = json_array_get(runs, k);
        if (!afc_text_is(coarse, "status", "ok") || !afc_text_is(fine, "status", "ok")) {
            continue;
        }
        AFC_EACH_KEY (error, json_object_get(fine, "errors")) {
            const char *key = strcmp(error, "max") == 0 ? "max_error" : error;
            const double order = afc_fitted_order(runs, k - 1, 2, key);
            if (isfinite(order) && !afc_shown_exact(coarse, key) && !afc_shown_exact(fine, key)) {
                json_object_set_new(afc_json_object_at(fine, "orders"), error, json_real(order));
            }
        }
    }
}
