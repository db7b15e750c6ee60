/* The tables whose rows are runs: convergence, reference, quantities and ranking. */
#include "base/memory.h"
#include "reports/model/layout.h"
#include "reports/records.h"

#include <math.h>
#include <string.h>

/* Several adaptive series that are longer than this are thinned. */
enum { MAX_STEPS = 16 };

typedef struct value_column {
    const char *key;
    const char *heading; /* of the reference values */
    int decimals;        /* negative for an exponent */
    bool order, published, distance;
    double target;
} value_column;

typedef struct layout {
    afc_sheet *sheet;
    json_t *series;
    const char *x;
    value_column *columns;
    size_t n_columns;
    bool ranking, labelled, nodes, dmp, status;
} layout;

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
    if (afc_symbol_of(key) || least < 0.01 || most >= 1e4) {
        return -1;
    }
    return least < 0.1 ? 5 : least < 10 || most == 0 ? 4 : 2;
}

static bool any_run(const json_t *all_series, double (*value)(const json_t *, const char *),
                    const char *key) {
    AFC_EACH (series, all_series) {
        AFC_EACH (run, json_object_get(series, "runs")) {
            if (!isnan(value(run, key))) {
                return true;
            }
        }
    }
    return false;
}

static double computed_reference(const json_t *run, const char *key) {
    return afc_text_is(run, "reference_source", "computed") ? afc_shown_reference(run, key) : NAN;
}

static const char *dmp_finding(const json_t *run) {
    const json_t *properties = json_object_get(run, "properties");
    const json_t *dmp = json_object_get(properties, "dmp");
    return afc_text_at(dmp ? dmp : json_object_get(properties, "bounds"), "finding");
}

static void plan_column(layout *plan, const json_t *table, const char *key) {
    for (size_t c = 0; c < plan->n_columns; c++) {
        if (strcmp(plan->columns[c].key, key) == 0) {
            return;
        }
    }
    const bool reference = afc_text_is(table, "kind", "reference");
    const double target = afc_number_at(json_object_get(table, "targets"), key);
    plan->nodes = plan->nodes && strcmp(key, "dofs") != 0;
    plan->columns[plan->n_columns++] = (value_column){
        .key = key,
        .heading = any_run(plan->series, computed_reference, key) ? "reference" : "published",
        .decimals = decimals_for(plan->series, key),
        .order = afc_key_is_error(key) && (reference || afc_text_is(table, "kind", "convergence")),
        .published = reference && any_run(plan->series, afc_shown_reference, key),
        .distance = plan->ranking && !isnan(target),
        .target = target};
}

static layout plan_table(const json_t *results, const json_t *table) {
    const json_t *keys = json_object_get(table, "columns");
    const bool reference = afc_text_is(table, "kind", "reference");
    const bool quantities = afc_text_is(table, "kind", "quantities");
    layout plan = {.series = afc_table_series(results, table),
                   .x = *afc_text_at(table, "x") ? afc_text_at(table, "x") : "dofs",
                   .columns = AFC_NEW(value_column, json_array_size(keys) + 2),
                   .ranking = afc_text_is(table, "kind", "ranking")};
    plan.labelled = plan.ranking || json_array_size(plan.series) > 1;
    plan.nodes = plan.ranking || (!reference && strcmp(plan.x, "dofs") != 0);
    AFC_EACH (key, keys) {
        plan_column(&plan, table, afc_json_text(key));
    }
    if (!reference && !plan.ranking) {
        plan_column(&plan, table, "iterations");
        plan_column(&plan, table, "seconds");
    }
    AFC_EACH (series, plan.series) {
        AFC_EACH (run, json_object_get(series, "runs")) {
            plan.status = plan.status || !afc_shown_ok(run);
            plan.dmp = plan.dmp || (quantities && *dmp_finding(run));
        }
    }
    return plan;
}

static void add_value_headings(afc_sheet *sheet, const value_column *column) {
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
        afc_sheet_note(sheet, "Target for %s: %g.", afc_symbol_text(column->key), column->target);
    }
}

static void add_headings(const layout *plan) {
    afc_sheet *sheet = plan->sheet;
    if (plan->ranking) {
        afc_sheet_column(sheet, "rank", AFC_RIGHT);
    }
    if (plan->labelled) {
        afc_sheet_column(sheet, "method", AFC_LEFT);
    }
    if (!plan->ranking) {
        afc_sheet_key_column(sheet, plan->x);
    }
    if (plan->nodes) {
        afc_sheet_key_column(sheet, "dofs");
    }
    for (size_t c = 0; c < plan->n_columns; c++) {
        add_value_headings(sheet, &plan->columns[c]);
    }
    if (plan->dmp) {
        afc_sheet_column(sheet, "DMP", AFC_LEFT);
    }
    if (plan->status) {
        afc_sheet_column(sheet, "status", AFC_LEFT);
    }
}

static void add_number(afc_sheet *sheet, afc_tone tone, int decimals, double value) {
    if (isnan(value)) {
        afc_sheet_text(sheet, AFC_PLAIN, "");
    } else if (decimals < 0 || fabs(value) >= 1e15) {
        afc_sheet_numeric(sheet, tone, "%.3e", value + 0.0);
    } else {
        afc_sheet_numeric(sheet, tone, "%.*f", decimals, value + 0.0);
    }
}

static void add_published(afc_sheet *sheet, const value_column *column, const json_t *run) {
    const double published = afc_shown_reference(run, column->key);
    const double difference = afc_shown_value(run, column->key) - published;
    const double percent = 100 * difference / fabs(published);
    add_number(sheet, AFC_PLAIN, column->decimals, published);
    if (isnan(difference) || !afc_shown_ok(run)) {
        afc_sheet_text(sheet, AFC_PLAIN, "");
    } else if (fabs(percent) < 0.005) {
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

static void add_values(afc_sheet *sheet, const value_column *column, const json_t *run) {
    const afc_tone tone = afc_shown_ok(run) ? AFC_PLAIN : AFC_BAD;
    const double value = afc_shown_value(run, column->key);
    add_number(sheet, tone, column->decimals, value);
    if (column->order && afc_shown_exact(run, column->key)) {
        afc_sheet_text(sheet, AFC_PLAIN, "exact");
    } else if (column->order) {
        add_number(sheet, tone, 2, afc_shown_order(run, column->key));
    }
    if (column->published) {
        add_published(sheet, column, run);
    }
    if (column->distance) {
        add_number(sheet, tone, -1, fabs(value - column->target));
    }
}

/* Fills the row from its node count on. */
static void add_run(const layout *plan, const json_t *run) {
    afc_sheet *sheet = plan->sheet;
    if (plan->nodes) {
        add_number(sheet, AFC_PLAIN, 0, afc_number_at(run, "dofs"));
    }
    for (size_t c = 0; c < plan->n_columns; c++) {
        add_values(sheet, &plan->columns[c], run);
    }
    if (plan->dmp) {
        const char *finding = dmp_finding(run);
        afc_sheet_text(sheet, strcmp(finding, "violated") == 0 ? AFC_NOTABLE : AFC_PLAIN, finding);
    }
    if (afc_text_is(run, "status", "skipped")) {
        afc_sheet_text(sheet, AFC_MUTED, "skipped");
        afc_sheet_note(sheet, "Skipped: %s.", afc_text_at(run, "failure"));
    } else if (plan->status) {
        afc_sheet_text(sheet, AFC_BAD, afc_shown_status(run));
    }
}

static void add_levels(const layout *plan, const json_t *series) {
    const json_t *runs = json_object_get(series, "runs");
    const bool thinned = plan->labelled && json_array_size(runs) > MAX_STEPS &&
                         afc_shown_adaptive(afc_json_last(runs));
    double shown_nodes = 0;
    AFC_EACH (run, runs) {
        const double nodes = afc_number_at(run, "dofs");
        if (thinned && afc_shown_ok(run) && nodes < 2 * shown_nodes && run != afc_json_last(runs)) {
            afc_sheet_note(plan->sheet,
                           "A step is shown when the nodes have doubled; results.csv has all.");
            continue;
        }
        shown_nodes = nodes;
        afc_sheet_row(plan->sheet, run_index == 0);
        if (plan->labelled) {
            afc_sheet_text(plan->sheet, AFC_PLAIN,
                           run_index == 0 ? afc_text_at(series, "label") : "");
        }
        add_number(plan->sheet, AFC_PLAIN, 0, afc_shown_value(run, plan->x));
        add_run(plan, run);
    }
}

/* A series whose finest run is not sound gets no rank. */
static void add_ranks(const layout *plan) {
    double rank = 0;
    AFC_EACH (series, plan->series) {
        const json_t *run = afc_json_last(json_object_get(series, "runs"));
        afc_sheet_row(plan->sheet, false);
        rank += afc_shown_ok(run);
        add_number(plan->sheet, AFC_PLAIN, 0, afc_shown_ok(run) ? rank : NAN);
        afc_sheet_text(plan->sheet, AFC_PLAIN, afc_text_at(series, "label"));
        add_run(plan, run);
    }
    if (plan->n_columns > 0) {
        afc_sheet_note(plan->sheet, "Ranked by %s on the finest mesh.",
                       afc_symbol_text(plan->columns[0].key));
    }
}

/* The caller frees it. */
static char *title_of(const layout *plan, const json_t *table) {
    const char *title = afc_text_at(table, "title");
    const char *label = afc_text_at(json_array_get(plan->series, 0), "label");
    const bool named = plan->labelled || strstr(title, label);
    const bool plain =
        afc_text_is(table, "kind", "convergence") || afc_text_is(table, "kind", "reference");
    return afc_format("%s%s%s%s%s", title, named ? "" : ", ", named ? "" : label, plain ? "" : ": ",
                      plain ? "" : afc_text_at(table, "kind"));
}

static void lay_out_runs(afc_sheets *sheets, const json_t *results, const json_t *table) {
    layout plan = plan_table(results, table);
    if (json_array_size(plan.series) > 0) {
        char *full_title = title_of(&plan, table);
        plan.sheet = afc_sheets_add(sheets, afc_text_at(table, "name"), full_title);
        plan.sheet->table = table;
        afc_free(full_title);
        add_headings(&plan);
        if (plan.ranking) {
            add_ranks(&plan);
        } else {
            AFC_EACH (series, plan.series) {
                add_levels(&plan, series);
            }
        }
    }
    json_decref(plan.series);
    afc_free(plan.columns);
}

void afc_lay_out_tables(afc_sheets *sheets, const json_t *results) {
    AFC_EACH (table, json_object_get(results, "tables")) {
        if (afc_text_is(table, "kind", "properties")) {
            afc_lay_out_properties(sheets, results, table);
        } else {
            lay_out_runs(sheets, results, table);
        }
    }
}
