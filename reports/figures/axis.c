#include "reports/figures/axis.h"

#include <math.h>

bool afc_axis_can_show(const afc_axis *axis, double value) {
    return fabs(value) < 1e150 && (axis->scale == AFC_LINEAR || value > 1e-150);
}

void afc_axis_include(afc_axis *axis, double value) {
    if (afc_axis_can_show(axis, value)) {
        axis->low = axis->used ? fmin(axis->low, value) : value;
        axis->high = axis->used ? fmax(axis->high, value) : value;
        axis->used = true;
    }
}

/* The least of 1, 2 and 5 times a power of ten that is no less than `step`. */
static double round_step(double step) {
    const double power = pow(10, floor(log10(step))), digit = step / power;
    return power * (digit <= 1.001 ? 1 : digit <= 2.001 ? 2 : digit <= 5.001 ? 5 : 10);
}

static void put_tic(FILE *script, double value, int *count) {
    const int exponent = value == 0 ? 0 : (int)floor(log10(fabs(value)) + 1e-9);
    fputs((*count)++ > 0 ? ", " : "", script);
    if (exponent >= -3 && exponent <= 4) {
        fprintf(script, "\"%.6g\" %.9g", value + 0.0, value + 0.0);
    } else {
        fprintf(script, "\"%.4ge%d\" %.9g", value / pow(10, exponent), exponent, value);
    }
}

static void put_even_tics(FILE *script, double low, double high, int n_tics) {
    const double step = round_step((high - low) / n_tics), first = ceil(low / step - 1e-6);
    for (int count = 0; count <= n_tics && first + count <= high / step + 1e-6;) {
        put_tic(script, (first + count) * step, &count);
    }
}

static void put_decade_tics(FILE *script, double low, double high, int n_tics) {
    const int first = (int)ceil(log10(low)), last = (int)floor(log10(high));
    const int step = (last - first) / (n_tics + 1) + 1;
    const char *separator = "";
    for (int exponent = first; exponent <= last; exponent++) {
        if (exponent % step == 0) {
            fprintf(script, "%s\"10^{%d}\" 1e%d", separator, exponent, exponent);
            separator = ", ";
        }
    }
}

static void put_log_tics(FILE *script, double low, double high, int n_tics) {
    const double decades = log10(high / low);
    if (decades >= 2) {
        put_decade_tics(script, low, high, n_tics);
    } else if (decades < 0.9) {
        put_even_tics(script, low, high, n_tics);
    } else {
        const bool crowded = 3 * decades > n_tics;
        const double digits[] = {1, crowded ? 3 : 2, crowded ? 0 : 5};
        for (int k = 0, count = 0; k < 12; k++) {
            const int decade = k / 3;
            const double value = digits[k % 3] * pow(10, floor(log10(low)) + decade);
            if (value >= low && value <= high) {
                put_tic(script, value, &count);
            }
        }
    }
}

static void put_doubling_tics(FILE *script, double first, double high, int n_tics) {
    const int step = (int)(log2(high / first) / (n_tics + 2)) + 1;
    for (int count = 0; ldexp(first, count * step) <= high;) {
        put_tic(script, ldexp(first, count * step), &count);
    }
}

void afc_axis_put(FILE *script, const char *name, afc_axis axis, double padding, int n_tics) {
    const bool linear = axis.scale == AFC_LINEAR;
    if (!axis.used) {
        axis.low = axis.high = 1;
    }
    double low = linear ? axis.low : log10(axis.low), high = linear ? axis.high : log10(axis.high);
    const double size = fmax(fabs(low), fabs(high));
    const double least = !linear ? 0.1 : size > 1e-150 ? 2e-3 * size : 1;
    const double growth = fmax(padding * (high - low), (least - (high - low)) / 2);
    low = linear ? low - growth : pow(10, low - growth);
    high = linear ? high + growth : pow(10, high + growth);
    fprintf(script, "set %srange [%.8e:%.8e]; %sset logscale %s\nset %stics (", name, low, high,
            linear ? "un" : "", name, name);
    if (linear) {
        put_even_tics(script, low, high, n_tics);
    } else if (axis.scale == AFC_LOG) {
        put_log_tics(script, low, high, n_tics);
    } else {
        put_doubling_tics(script, axis.low, high, n_tics);
    }
    fputs(")\n", script);
}

void afc_axis_put_exactly(FILE *script, const char *name, double low, double high, int n_tics) {
    fprintf(script, "set %srange [%.15e:%.15e]; set %stics (", name, low, high, name);
    put_even_tics(script, low, high, n_tics);
    fputs(")\n", script);
}
