/* The tables whose rows are runs: convergence, reference, quantities and ranking. */
#include "base/memory.h"
#include "reports/model/layout.h"
#include "reports/model/values.h"
#include "reports/records.h"

#include <math.h>
#include <string.h>

/* Several adaptive series that are longer than this are thinned. */
enum { MAX_STEPS = 16 };

typedef struct layout {
    afc_sheet *sheet;
    json_t *series;
    const char *x;
    afc_value_column *columns;
    size_t n_columns;
    bool ranking, labelled, nodes, dmp, status;
} layout;

static const char *dmp_finding(const json_t *run) {
    return afc_text_at(afc_shown_principle(run), "finding");
}

static void plan_column(layout *plan, const json_t *table, const char *key) {
    for (size_t c = 0; c < plan->n_columns; c++) {
        if (strcmp(plan->columns[c].key, key) == 0) {
            return;
        }
    }
    plan->nodes = plan->nodes && strcmp(key, "dofs") != 0;
    plan->columns[plan->n_columns++] = afc_value_column_of(table, plan->series, key);
}

static layout plan_table(const json_t *results, const json_t *table) {
    const json_t *keys = json_object_get(table, "columns");
    const bool reference = afc_text_is(table, "kind", "reference");
    const bool quantities = afc_text_is(table, "kind", "quantities");
    layout plan = {.series = afc_table_series(results, table),
                   .x = *afc_text_at(table, "x") ? afc_text_at(table, "x") : "dofs",
                   .columns = AFC_NEW(afc_value_column, json_array_size(keys) + 2),
                   .ranking = afc_text_is(table, "kind", "ranking")};
    plan.labelled = plan.ranking || json_array_size(plan.series) > 1;
    plan.nodes = plan.ranking || (!reference && strcmp(plan.x, "dofs") != 0);
    AFC_EACH (key, keys) {
        plan_column(&plan, table, afc_json_text(key));
    }
    static const char *const costs[] = {"iterations", "seconds"};
    for (size_t k = 0; k < AFC_COUNT(costs) && !reference && !plan.ranking; k++) {
        if (afc_any_run_has(plan.series, afc_shown_value, costs[k])) {
            plan_column(&plan, table, costs[k]);
        }
    }
    AFC_EACH (series, plan.series) {
        AFC_EACH (run, json_object_get(series, "runs")) {
            plan.status = plan.status || !afc_shown_ok(run);
            plan.dmp = plan.dmp || (quantities && *dmp_finding(run));
        }
    }
    return plan;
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
        afc_add_value_headings(sheet, &plan->columns[c]);
    }
    if (plan->dmp) {
        afc_sheet_column(sheet, "DMP", AFC_LEFT);
    }
    if (plan->status) {
        afc_sheet_column(sheet, "status", AFC_LEFT);
    }
}

/* Fills the row from its node count on. */
static void add_run(const layout *plan, const json_t *run) {
    afc_sheet *sheet = plan->sheet;
    if (plan->nodes) {
        afc_add_number(sheet, AFC_PLAIN, 0, afc_number_at(run, "dofs"));
    }
    for (size_t c = 0; c < plan->n_columns; c++) {
        afc_add_values(sheet, &plan->columns[c], run);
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
        afc_add_number(plan->sheet, AFC_PLAIN, 0, afc_shown_value(run, plan->x));
        add_run(plan, run);
    }
}

/* A series whose finest run is not sound gets no rank. */
static void add_ranks(const layout *plan) {
    double rank = 0;
    AFC_EACH (series, plan->series) {
        const json_t *run = afc_finest_run(series);
        afc_sheet_row(plan->sheet, false);
        rank += afc_shown_ok(run);
        afc_add_number(plan->sheet, AFC_PLAIN, 0, afc_shown_ok(run) ? rank : NAN);
        afc_sheet_text(plan->sheet, AFC_PLAIN, afc_text_at(series, "label"));
        add_run(plan, run);
    }
    if (plan->n_columns > 0) {
        afc_sheet_note(plan->sheet, "Ranked by %s on the finest mesh.",
                       afc_key_name(plan->columns[0].key).text);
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
        plan.sheet->n_labels = plan.labelled ? 2 : 1;
        afc_free(full_title);
        const double listed = afc_number_at(table, "all_columns");
        if (listed > (double)json_array_size(json_object_get(table, "columns"))) {
            afc_sheet_note(plan.sheet, "These are the first of %.0f values; results.csv has all.",
                           listed);
        }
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
        lay_out_runs(sheets, results, table);
    }
}
