/* The figures of curves: what each shows. */
#include "reports/figures/chart.h"
#include "reports/figures/kinds.h"
#include "reports/records.h"

#include <math.h>
#include <string.h>

static const afc_style published_style = {"#000000", 6, 0, 1.7};
static const afc_style unconverged_style = {"#cc0000", 2, 0, 1.7};

typedef struct trend {
    afc_gallery *gallery;
    const json_t *table;
    const json_t *series;
    afc_names keys;
} trend;

static const json_t *finest_run(const json_t *series) {
    return afc_json_last(json_object_get(series, "runs"));
}

/* Series of one plugin, as in a sweep, differ in their dashes. */
static afc_style series_style(const afc_gallery *gallery, const json_t *all, size_t index) {
    const json_t *run = finest_run(json_array_get(all, index));
    afc_style style = afc_style_of(gallery->results, run);
    for (size_t k = 0; k < index; k++) {
        if (strcmp(afc_shown_plugin(finest_run(json_array_get(all, k))), afc_shown_plugin(run)) ==
            0) {
            style.dash = style.dash % 5 + 1;
        }
    }
    return style;
}

/* With `distances`, of the values from their targets. A run that did not converge is crossed out,
 * and no line joins it. */
static void add_series(afc_panel *panel, const trend *shown, const char *x_key, const char *key,
                       bool distances) {
    AFC_EACH (series, shown->series) {
        const afc_style style = series_style(shown->gallery, shown->series, series_index);
        const char *label = afc_text_at(series, "label");
        const double target = afc_series_target(shown->table, series, key);
        panel->target = distances || isnan(target) ? panel->target : target;
        AFC_EACH (run, json_object_get(series, "runs")) {
            const double x = afc_shown_value(run, x_key), value = afc_shown_value(run, key);
            const double y = distances ? fabs(value - target) : value;
            if (!afc_shown_ok(run)) {
                afc_panel_add(panel, label, style, x, NAN);
                afc_panel_add(panel, label, style, x, y);
                afc_panel_add(panel, "not converged", unconverged_style, x, y);
            }
            afc_panel_add(panel, label, style, x, afc_shown_ok(run) ? y : NAN);
            if (!distances && isnan(target) && strcmp(x_key, "seconds") != 0) {
                afc_panel_add(panel, "published", published_style, x,
                              afc_shown_reference(run, key));
            }
        }
    }
}

static void finish(afc_chart *chart, const trend *shown, const char *kind, const char *caption) {
    afc_chart_finish(chart, shown->gallery,
                     &(afc_heading){afc_text_at(shown->table, "name"), kind, caption,
                                    afc_text_at(shown->table, "title"), AFC_BESIDE_TABLE,
                                    shown->table});
}

static bool any_series(const trend *shown, bool (*holds)(const json_t *, const char *),
                       const char *key) {
    AFC_EACH (series, shown->series) {
        AFC_EACH (run, json_object_get(series, "runs")) {
            if (holds(run, key)) {
                return true;
            }
        }
    }
    return false;
}

static bool has_order(const json_t *run, const char *key) {
    return !isnan(afc_shown_order(run, key));
}
static bool has_value(const json_t *run, const char *key) {
    return !isnan(afc_shown_value(run, key));
}
static bool is_refined(const json_t *run, const char *key) { return afc_number_at(run, key) > 0; }

static void draw_errors(const trend *shown) {
    const bool by_ne = afc_text_is(shown->table, "x", "ne");
    const double dim = fmax(
        2, afc_number_at(json_array_get(json_object_get(afc_json_last(shown->series), "runs"), 0),
                         "dim"));
    afc_chart sizes = {0}, times = {0};
    for (size_t k = 0; k < shown->keys.count; k++) {
        const char *key = shown->keys.items[k];
        if (!afc_key_is_error(key)) {
            continue;
        }
        if (any_series(shown, is_refined, "level")) {
            afc_panel *panel =
                afc_chart_panel(&sizes, by_ne ? "ne" : "nodes", by_ne ? AFC_DOUBLING : AFC_LOG,
                                afc_symbol_text(key), AFC_LOG);
            add_series(panel, shown, by_ne ? "ne" : "dofs", key, false);
            panel->slope_per_order = !any_series(shown, has_order, key) ? 0 : by_ne ? -1 : -1 / dim;
        }
        add_series(afc_chart_panel(&times, "time (s)", AFC_LOG, afc_symbol_text(key), AFC_LOG),
                   shown, "seconds", key, false);
    }
    finish(&sizes, shown, afc_text_is(shown->table, "kind", "convergence") ? "" : "convergence",
           by_ne ? "Errors against ne." : "Errors against the number of nodes.");
    finish(&times, shown, "time", "Errors against run time.");
}

/* The extrema say little about a smooth solution that is known. */
static bool is_worth_a_panel(const trend *shown, const char *key) {
    const bool extremum = strcmp(key, "min") == 0 || strcmp(key, "max") == 0;
    return !afc_key_is_error(key) && strcmp(key, "dofs") != 0 &&
           !(extremum && any_series(shown, has_value, "l2"));
}

static void draw_quantities(const trend *shown) {
    afc_chart values = {0}, distances = {0};
    for (size_t k = 0; k < shown->keys.count && any_series(shown, is_refined, "level"); k++) {
        const char *key = shown->keys.items[k], *name = afc_symbol_text(key);
        if (is_worth_a_panel(shown, key)) {
            const bool logarithmic = afc_symbol_of(key) != NULL; /* estimators and costs */
            char *error = afc_format("error of %s", name);
            add_series(afc_chart_panel(&values, "nodes", AFC_LOG, name,
                                       logarithmic ? AFC_LOG : AFC_LINEAR),
                       shown, "dofs", key, false);
            add_series(afc_chart_panel(&distances, "nodes", AFC_LOG, error, AFC_LOG), shown, "dofs",
                       key, true);
            afc_free(error);
        }
    }
    finish(&values, shown, "values", "Quantities against the number of nodes.");
    finish(&distances, shown, "distances",
           "Distance from the reference value against the number of nodes.");
}

/* Whether another table of the same series is drawn with this key. If this table `listed` it, only
 * earlier tables count. */
static bool is_drawn_elsewhere(const trend *shown, const char *key, bool listed) {
    bool earlier = true;
    AFC_EACH (other, json_object_get(shown->gallery->results, "tables")) {
        earlier = earlier && other != shown->table;
        if ((earlier || !listed) && !afc_text_is(other, "kind", "ranking") &&
            afc_json_lists(json_object_get(other, "columns"), key) &&
            json_equal(json_object_get(other, "series"), json_object_get(shown->table, "series"))) {
            return true;
        }
    }
    return false;
}

void afc_draw_trends(afc_gallery *gallery, const json_t *table) {
    if (afc_text_is(table, "kind", "ranking")) {
        return;
    }
    json_t *series = afc_table_series(gallery->results, table);
    trend shown = {gallery, table, series, {0}};
    AFC_EACH (key, json_object_get(table, "columns")) {
        if (!is_drawn_elsewhere(&shown, afc_json_text(key), true)) {
            afc_names_add(&shown.keys, afc_json_text(key));
        }
    }
    if (afc_text_is(table, "kind", "convergence") &&
        !is_drawn_elsewhere(&shown, "effectivity", false)) {
        afc_names_add(&shown.keys, "effectivity");
    }
    draw_errors(&shown);
    draw_quantities(&shown);
    afc_names_free(&shown.keys);
    json_decref(series);
}

/* The caller frees it. */
static char *finest_label(const json_t *series) {
    return afc_format("%s%s", afc_text_at(series, "label"),
                      afc_shown_ok(finest_run(series)) ? "" : " (not converged)");
}

void afc_draw_residuals(afc_gallery *gallery, afc_group group) {
    afc_chart chart = {0};
    afc_panel *panel = afc_chart_panel(&chart, "iteration", AFC_LINEAR, "residual", AFC_LOG);
    AFC_EACH (series, group.series) {
        const afc_style style = series_style(gallery, group.series, series_index);
        const json_t *history = json_object_get(finest_run(series), "history");
        char *label = finest_label(series);
        AFC_EACH (sample, json_array_size(history) > 2 ? history : NULL) {
            afc_panel_add(panel, label, style, afc_json_number(json_array_get(sample, 0)),
                          afc_json_number(json_array_get(sample, 1)));
        }
        afc_free(label);
    }
    afc_chart_finish(&chart, gallery,
                     &(afc_heading){group.title, "residuals", "Residuals on the finest mesh.",
                                    group.title, AFC_SOLUTIONS, NULL});
}

static void add_profiles(afc_chart *chart, const afc_gallery *gallery, afc_group group,
                         const char *name) {
    char *x_label = afc_format("distance along %s", name);
    afc_panel *panel = afc_chart_panel(chart, x_label, AFC_LINEAR, "u", AFC_LINEAR);
    afc_free(x_label);
    AFC_EACH (series, group.series) {
        const afc_style style = series_style(gallery, group.series, series_index);
        const json_t *profile =
            json_object_get(json_object_get(finest_run(series), "profiles"), name);
        char *label = finest_label(series);
        AFC_EACH (s, json_object_get(profile, "s")) {
            afc_panel_add(panel, label, style, afc_json_number(s),
                          afc_json_number(json_array_get(json_object_get(profile, "u"), s_index)));
        }
        afc_free(label);
    }
}

void afc_draw_profiles(afc_gallery *gallery, afc_group group) {
    afc_chart chart = {0};
    json_t *lines = json_object();
    AFC_EACH (series, group.series) {
        json_object_update(lines, json_object_get(finest_run(series), "profiles"));
    }
    AFC_EACH_KEY (name, lines) {
        add_profiles(&chart, gallery, group, name);
    }
    json_decref(lines);
    afc_chart_finish(&chart, gallery,
                     &(afc_heading){group.title, "cuts",
                                    "The solution along cut lines, on the finest mesh.",
                                    group.title, AFC_SOLUTIONS, NULL});
}
