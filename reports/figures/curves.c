/* The figures of the curves that the finest runs recorded. */
#include "reports/figures/chart.h"
#include "reports/figures/kinds.h"
#include "reports/figures/scale.h"
#include "reports/model/problem.h"
#include "reports/records.h"

#include <string.h>

/* Adds entry `column` of each row against its first, as the curve of the series `index`. */
static void add_rows(afc_panel *panel, const afc_gallery *gallery, const afc_comparison *comparison,
                     size_t index, const json_t *rows, size_t column) {
    const json_t *series = json_array_get(comparison->series, index);
    const afc_style style = afc_series_style(gallery->results, comparison->series, index);
    const json_t *run = afc_finest_run(series);
    panel->frozen = panel->y.scale == AFC_LINEAR && afc_is_off_scale(comparison, run);
    char *label = afc_curve_label(afc_text_at(series, "label"), afc_shown_ok(run), panel->frozen);
    AFC_EACH (row, rows) {
        afc_panel_add(panel, label, style, afc_json_number(json_array_get(row, 0)),
                      afc_json_number(json_array_get(row, column)));
    }
    afc_free(label);
}

static void draw_residuals(afc_gallery *gallery, const afc_comparison *comparison) {
    afc_chart chart = {0};
    afc_panel *panel = afc_chart_panel(&chart, "iteration", AFC_LINEAR, "residual", AFC_LOG);
    AFC_EACH (series, comparison->series) {
        const json_t *history = json_object_get(afc_finest_run(series), "history");
        if (json_array_size(history) > 2) {
            add_rows(panel, gallery, comparison, series_index, history, 1);
        }
    }
    afc_chart_finish(
        &chart, gallery,
        &(afc_heading){comparison->stem, "residuals", "Residuals on the finest mesh.", comparison});
}

/* An array of [s, u]. The caller owns it. */
static json_t *rows_of(const json_t *profile) {
    json_t *rows = json_array();
    AFC_EACH (s, json_object_get(profile, "s")) {
        json_array_append_new(
            rows, json_pack("[OO?]", s, json_array_get(json_object_get(profile, "u"), s_index)));
    }
    return rows;
}

static void draw_cuts(afc_gallery *gallery, const afc_comparison *comparison) {
    afc_chart chart = {0};
    json_t *lines = json_object();
    AFC_EACH (series, comparison->series) {
        json_object_update(lines, json_object_get(afc_finest_run(series), "profiles"));
    }
    AFC_EACH_KEY (name, lines) {
        char *cut = afc_explain_cut(comparison->problem, name);
        afc_panel *panel = afc_chart_panel(&chart, cut, AFC_LINEAR, "u", AFC_LINEAR);
        panel->noise = afc_solver_noise(afc_comparison_run(comparison));
        AFC_EACH (series, comparison->series) {
            json_t *rows =
                rows_of(json_object_get(json_object_get(afc_finest_run(series), "profiles"), name));
            add_rows(panel, gallery, comparison, series_index, rows, 1);
            json_decref(rows);
        }
        afc_free(cut);
    }
    json_decref(lines);
    afc_chart_finish(
        &chart, gallery,
        &(afc_heading){comparison->stem, "cuts",
                       "The solution against the distance along cut lines, on the finest mesh.",
                       comparison});
}

/* A row of `time.history` is t and these values. */
static void draw_over_time(afc_gallery *gallery, const afc_comparison *comparison) {
    static const char *const names[] = {"min", "max", "mass"};
    afc_chart chart = {0};
    for (size_t k = 0; k < AFC_COUNT(names); k++) {
        afc_panel *panel = afc_chart_panel(&chart, "t", AFC_LINEAR, names[k], AFC_LINEAR);
        panel->noise =
            strcmp(names[k], "mass") ? afc_solver_noise(afc_comparison_run(comparison)) : 0;
        AFC_EACH (series, comparison->series) {
            const json_t *time = json_object_get(afc_finest_run(series), "time");
            add_rows(panel, gallery, comparison, series_index, json_object_get(time, "history"),
                     k + 1);
        }
    }
    afc_chart_finish(&chart, gallery,
                     &(afc_heading){comparison->stem, "over time",
                                    "The extrema and the mass, as far as they change in time.",
                                    comparison});
}

void afc_draw_curves(afc_gallery *gallery, const afc_comparison *comparison, unsigned kinds) {
    if (kinds & AFC_DRAW_SOLUTIONS) {
        draw_cuts(gallery, comparison);
        draw_over_time(gallery, comparison);
    }
    if (kinds & AFC_DRAW_RESIDUALS) {
        draw_residuals(gallery, comparison);
    }
}
