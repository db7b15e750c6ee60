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

/* A list of tics. A value stands at (value - origin) * factor + shift. */
typedef struct tics {
    FILE *script;
    int wanted, count;
    double origin, factor, shift;
} tics;

static void put_tic(tics *list, double value) {
    const int exponent = value == 0 ? 0 : (int)floor(log10(fabs(value)) + 1e-9);
    fputs(list->count++ > 0 ? ", " : "", list->script);
    if (exponent >= -3 && exponent <= 4) {
        fprintf(list->script, "\"%.7g\"", value + 0.0);
    } else {
        fprintf(list->script, "\"%.4ge%d\"", value / pow(10, exponent), exponent);
    }
    fprintf(list->script, " %.9g", (value - list->origin) * list->factor + list->shift);
}

static void put_even_tics(tics *list, double low, double high) {
    const double step = round_step((high - low) / list->wanted), first = ceil(low / step - 1e-6);
    for (int k = 0; k <= list->wanted && first + k <= high / step + 1e-6; k++) {
        put_tic(list, (first + k) * step);
    }
}

static void put_decade_tics(tics *list, double low, double high) {
    const int first = (int)ceil(log10(low)), last = (int)floor(log10(high));
    const int step = (last - first) / (list->wanted + 1) + 1;
    for (int exponent = first; exponent <= last; exponent++) {
        if (exponent % step == 0) {
            fprintf(list->script, "%s\"10^{%d}\" 1e%d", list->count++ > 0 ? ", " : "", exponent,
                    exponent);
        }
    }
}

static void put_log_tics(tics *list, double low, double high) {
    const double decades = log10(high) - log10(low);
    if (decades >= 2) {
        put_decade_tics(list, low, high);
    } else if (decades < 0.9) {
        put_even_tics(list, low, high);
    } else {
        const bool crowded = 3 * decades > list->wanted;
        const double digits[] = {1, crowded ? 3 : 2, crowded ? 0 : 5};
        for (int k = 0; k < 12; k++) {
            const int decade = k / 3;
            const double value = digits[k % 3] * pow(10, floor(log10(low)) + decade);
            if (value >= low && value <= high) {
                put_tic(list, value);
            }
        }
    }
}

static void put_doubling_tics(tics *list, double first, double high) {
    const int step = (int)((log2(high) - log2(first)) / (list->wanted + 2)) + 1;
    while (ldexp(first, list->count * step) <= high) {
        put_tic(list, ldexp(first, list->count * step));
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
    tics list = {.script = script, .wanted = n_tics, .factor = 1};
    if (linear) {
        put_even_tics(&list, low, high);
    } else if (axis.scale == AFC_LOG) {
        put_log_tics(&list, low, high);
    } else {
        put_doubling_tics(&list, axis.low, high);
    }
    fputs(")\n", script);
}

void afc_axis_put_exactly(FILE *script, const char *name, double low, double high, int n_tics) {
    fprintf(script, "set %srange [%.15e:%.15e]; set %stics (", name, low, high, name);
    put_even_tics(&(tics){.script = script, .wanted = n_tics, .factor = 1}, low, high);
    fputs(")\n", script);
}

void afc_axis_put_levels(FILE *script, double low, double high, int n_tics) {
    const bool flat = high - low <= fmax(1e-150, 1e-4 * fabs(high));
    tics list = {script, n_tics, 0, low, flat ? 0 : 254 / (high - low), 1};
    fputs("set cbrange [0:255]; set cbtics (", script);
    if (flat) {
        put_tic(&list, fabs(high) > 1e-150 ? high : 0);
    } else {
        put_even_tics(&list, low, high);
    }
    fputs(")\n", script);
}
