#include "reports/model/values.h"

#include "reports/model/readable.h"
#include "reports/records.h"

#include <math.h>
#include <string.h>

static bool is_count(const char *key) {
    return strcmp(key, "dofs") == 0 || strcmp(key, "cells") == 0 || strcmp(key, "iterations") == 0;
}

/* One format for a whole column, with at least four significant digits in every row. */
static int decimals_for(const json_t *all_series, const char *key) {
    if (is_count(key) || strcmp(key, "seconds") == 0) {
        return is_count(key) ? 0 : 3;
    }
    double least = INFINITY, most = 0;
    AFC_EACH (series, all_series) {
        AFC_EACH (run, json_object_get(series, "runs")) {
            const double size = fabs(afc_shown_value(run, key));
            least = size > 0 ? fmin(least, size) : least;
            most = fmax(most, size);
        }
    }
    if (afc_key_spans_decades(key) || least < 0.01 || most >= 1e4) {
        return -1;
    }
    return least < 0.1 ? 5 : least < 10 || most == 0 ? 4 : 2;
}

static double computed_reference(const json_t *run, const char *key) {
    return afc_text_is(run, "reference_source", "computed") ? afc_shown_reference(run, key) : NAN;
}

afc_value_column afc_value_column_of(const json_t *table, const json_t *all_series,
                                     const char *key) {
    const bool reference = afc_text_is(table, "kind", "reference");
    const double target = afc_number_at(json_object_get(table, "targets"), key);
    return (afc_value_column){
        .key = key,
        .heading = afc_any_run_has(all_series, computed_reference, key) ? "reference" : "published",
        .decimals = decimals_for(all_series, key),
        .order = afc_key_is_error(key) && (reference || afc_text_is(table, "kind", "convergence")),
        .published = reference && afc_any_run_has(all_series, afc_shown_reference, key),
        .distance = afc_text_is(table, "kind", "ranking") && !isnan(target),
        .target = target};
}

void afc_add_value_headings(afc_sheet *sheet, const afc_value_column *column) {
    if (column->published) {
        afc_sheet_column(sheet, "computed", AFC_RIGHT);
    } else {
        afc_sheet_key_column(sheet, column->key);
    }
    if (column->order) {
        afc_sheet_column(sheet, "order", AFC_RIGHT);
    }
    if (column->published) {
        afc_sheet_column(sheet, column->heading, AFC_RIGHT);
        afc_sheet_column(sheet, "diff.", AFC_RIGHT);
        afc_sheet_group(sheet, column->key, column->order ? 4 : 3);
    }
    if (column->distance) {
        afc_sheet_column(sheet, "off target", AFC_RIGHT);
    }
    if (!isnan(column->target)) {
        afc_sheet_note(sheet, "Target for %s: %g.", afc_key_name(column->key).text, column->target);
    }
}

void afc_add_number(afc_sheet *sheet, afc_tone tone, int decimals, double value) {
    if (isnan(value)) {
        afc_sheet_text(sheet, AFC_PLAIN, "");
    } else if (value == 0 && decimals < 0) {
        afc_sheet_numeric(sheet, tone, "0");
    } else if (decimals < 0 || fabs(value) >= 1e15) {
        afc_sheet_numeric(sheet, tone, "%.3e", value + 0.0);
    } else {
        afc_sheet_numeric(sheet, tone, "%.*f", decimals, value + 0.0);
    }
}

static void add_published(afc_sheet *sheet, const afc_value_column *column, const json_t *run) {
    const double published = afc_shown_reference(run, column->key);
    const double difference = afc_shown_value(run, column->key) - published;
    const double percent = 100 * difference / fabs(published);
    afc_add_number(sheet, AFC_PLAIN, column->decimals, published);
    if (isnan(difference) || !afc_shown_ok(run)) {
        afc_sheet_text(sheet, AFC_PLAIN, "");
    } else if (difference == 0 || fabs(percent) < 0.005) {
        afc_sheet_numeric(sheet, AFC_MUTED, "0.00%%");
    } else if (fabs(percent) < 1e6) {
        afc_sheet_numeric(sheet, AFC_MUTED, "%+.*f%%", fabs(percent) < 100 ? 2 : 0, percent);
    } else {
        afc_sheet_numeric(sheet, AFC_MUTED, "%+.1e", difference);
    }
    const char *source = afc_text_at(run, "reference_source");
    if (!isnan(published) && *source && strcmp(source, column->heading) != 0) {
        afc_sheet_note(sheet, "Reference: %s.", source);
    }
}

void afc_add_values(afc_sheet *sheet, const afc_value_column *column, const json_t *run) {
    const afc_tone tone = afc_shown_ok(run) ? AFC_PLAIN : AFC_BAD;
    const double value = afc_shown_value(run, column->key);
    afc_add_number(sheet, tone, column->decimals, value);
    if (column->order && afc_shown_exact(run, column->key)) {
        afc_sheet_text(sheet, AFC_PLAIN, "exact");
    } else if (column->order) {
        afc_add_number(sheet, tone, 2, afc_shown_order(run, column->key));
    }
    if (column->published) {
        add_published(sheet, column, run);
    }
    if (column->distance) {
        afc_add_number(sheet, tone, -1, afc_distance(value, column->target));
    }
}
