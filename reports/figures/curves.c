/* The figures of the curves that the finest runs recorded. */
#include "reports/figures/chart.h"
#include "reports/figures/kinds.h"
#include "reports/figures/scale.h"
#include "reports/model/problem.h"
#include "reports/records.h"

#include <math.h>
#include <string.h>

/* The caller frees it. */
static char *label_of(const json_t *series, bool off_scale) {
    return afc_format("%s%s", afc_text_at(series, "label"),
                      !afc_shown_ok(afc_finest_run(series)) ? " (not converged)"
                      : off_scale                           ? " (off the scale)"
                                                            : "");
}

static void draw_residuals(afc_gallery *gallery, const afc_comparison *comparison) {
    afc_chart chart = {0};
    afc_panel *panel = afc_chart_panel(&chart, "iteration", AFC_LINEAR, "residual", AFC_LOG);
    AFC_EACH (series, comparison->series) {
        const afc_style style =
            afc_series_style(gallery->results, comparison->series, series_index);
        const json_t *history = json_object_get(afc_finest_run(series), "history");
        char *label = label_of(series, false);
        AFC_EACH (sample, json_array_size(history) > 2 ? history : NULL) {
            afc_panel_add(panel, label, style, afc_json_number(json_array_get(sample, 0)),
                          afc_json_number(json_array_get(sample, 1)));
        }
        afc_free(label);
    }
    afc_chart_finish(
        &chart, gallery,
        &(afc_heading){comparison->stem, "residuals", "Residuals on the finest mesh.", comparison});
}

/* Adds the values `y` against `x`, which are arrays in a record of the series' finest run. */
static void add_curve(afc_panel *panel, const afc_gallery *gallery,
                      const afc_comparison *comparison, size_t index, const json_t *x,
                      const json_t *y) {
    const json_t *series = json_array_get(comparison->series, index);
    const afc_style style = afc_series_style(gallery->results, comparison->series, index);
    panel->frozen = afc_is_off_scale(comparison, afc_finest_run(series));
    char *label = label_of(series, panel->frozen);
    AFC_EACH (place, x) {
        afc_panel_add(panel, label, style, afc_json_number(place),
                      afc_json_number(json_array_get(y, place_index)));
    }
    afc_free(label);
}

/* An object with the keys that any finest run has in its `part`. The caller owns it. */
static json_t *keys_of(const afc_comparison *comparison, const char *part) {
    json_t *keys = json_object();
    AFC_EACH (series, comparison->series) {
        json_object_update(keys, json_object_get(afc_finest_run(series), part));
    }
    return keys;
}

static void draw_cuts(afc_gallery *gallery, const afc_comparison *comparison) {
    afc_chart chart = {0};
    json_t *lines = keys_of(comparison, "profiles");
    AFC_EACH_KEY (name, lines) {
        char *cut = afc_explain_cut(comparison->problem, name);
        afc_panel *panel = afc_chart_panel(&chart, cut, AFC_LINEAR, "u", AFC_LINEAR);
        panel->noise = afc_solver_noise(afc_comparison_run(comparison));
        AFC_EACH (series, comparison->series) {
            const json_t *profile =
                json_object_get(json_object_get(afc_finest_run(series), "profiles"), name);
            add_curve(panel, gallery, comparison, series_index, json_object_get(profile, "s"),
                      json_object_get(profile, "u"));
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

static void draw_over_time(afc_gallery *gallery, const afc_comparison *comparison) {
    afc_chart chart = {0};
    json_t *values = keys_of(comparison, "over_time");
    json_object_del(values, "t");
    AFC_EACH_KEY (key, values) {
        afc_panel *panel =
            afc_chart_panel(&chart, "t", AFC_LINEAR, afc_key_name(key).text, AFC_LINEAR);
        panel->noise = strcmp(key, "mass") ? afc_solver_noise(afc_comparison_run(comparison)) : 0;
        AFC_EACH (series, comparison->series) {
            const json_t *record = json_object_get(afc_finest_run(series), "over_time");
            add_curve(panel, gallery, comparison, series_index, json_object_get(record, "t"),
                      json_object_get(record, key));
        }
    }
    json_decref(values);
    afc_chart_finish(&chart, gallery,
                     &(afc_heading){comparison->stem, "over time",
                                    "The values that change in time, on the finest mesh.",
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
