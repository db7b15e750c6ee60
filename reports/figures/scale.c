#include "reports/figures/scale.h"

#include "reports/records.h"

#include <math.h>

/* In multiples of the sound solutions' range. */
static const double largest_excess = 4;

static const double noise_of_size = 1e-9;

static bool is_sound(const json_t *run) {
    return afc_shown_ok(run) && !afc_text_is(afc_shown_principle(run), "finding", "violated");
}

bool afc_is_off_scale(const afc_comparison *comparison, const json_t *run) {
    double low = NAN, high = NAN;
    AFC_EACH (series, comparison->series) {
        const json_t *other = afc_finest_run(series);
        if (is_sound(other)) {
            low = fmin(low, afc_number_at(other, "min"));
            high = fmax(high, afc_number_at(other, "max"));
        }
    }
    const double excess = fmax(low - afc_number_at(run, "min"), afc_number_at(run, "max") - high);
    return high - low > noise_of_size * fabs(high) && excess > largest_excess * (high - low);
}

double afc_solver_noise(const json_t *run) {
    return noise_of_size * fmax(fabs(afc_number_at(run, "min")), fabs(afc_number_at(run, "max")));
}
