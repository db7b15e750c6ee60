/* The figures of errors and quantities over the levels of a table. */
#include "reports/figures/chart.h"
#include "reports/figures/kinds.h"
#include "reports/figures/scale.h"
#include "reports/model/readable.h"
#include "reports/records.h"

#include <math.h>
#include <string.h>

static const afc_style published_style = {"#000000", 6, 0, 1.7};
static const afc_style unconverged_style = {"#cc0000", 2, 0, 1.7};

typedef struct trend {
    afc_gallery *gallery;
    const afc_comparison *comparison;
    unsigned kinds;
    const json_t *table;
    const json_t *series;
    afc_names keys;
} trend;

/* With `distances`, of the values from their targets. A run that did not converge is crossed out,
 * and no line joins it. */
static void add_series(afc_panel *panel, const trend *shown, const char *x_key, const char *key,
                       bool distances) {
    AFC_EACH (series, shown->series) {
        const afc_style style =
            afc_series_style(shown->gallery->results, shown->series, series_index);
        const char *label = afc_text_at(series, "label");
        const double target = afc_series_target(shown->table, series, key);
        panel->target = distances || isnan(target) ? panel->target : target;
        AFC_EACH (run, json_object_get(series, "runs")) {
            const double x = afc_shown_value(run, x_key), value = afc_shown_value(run, key);
            const double y = distances ? afc_distance(value, target) : value;
            if (afc_has_unit_of_u(shown->comparison->problem, key)) {
                panel->noise = fmax(panel->noise, afc_solver_noise(run));
            }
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
    afc_chart_finish(
        chart, shown->gallery,
        &(afc_heading){afc_text_at(shown->table, "name"), kind, caption, shown->comparison});
}

static bool has_levels(const trend *shown) {
    AFC_EACH (series, shown->series) {
        if (json_array_size(json_object_get(series, "runs")) > 1) {
            return true;
        }
    }
    return false;
}

static void draw_errors(const trend *shown) {
    const bool by_ne = afc_text_is(shown->table, "x", "ne");
    const double dim = afc_number_at(
        json_array_get(json_object_get(afc_json_last(shown->series), "runs"), 0), "dim");
    afc_chart sizes = {0}, times = {0};
    for (size_t k = 0; k < shown->keys.count; k++) {
        const char *key = shown->keys.items[k];
        if (!afc_key_is_error(key)) {
            continue;
        }
        if (shown->kinds & AFC_DRAW_ERRORS && has_levels(shown)) {
            afc_panel *panel =
                afc_chart_panel(&sizes, by_ne ? "ne" : "nodes", by_ne ? AFC_DOUBLING : AFC_LOG,
                                afc_key_name(key).text, AFC_LOG);
            add_series(panel, shown, by_ne ? "ne" : "dofs", key, false);
            panel->slope_per_order = !afc_any_run_has(shown->series, afc_shown_order, key) ? 0
                                     : by_ne                                               ? -1
                                     : dim > 0 ? -1 / dim
                                               : 0;
        }
        if (shown->kinds & AFC_DRAW_TIMES) {
            add_series(
                afc_chart_panel(&times, "time (s)", AFC_LOG, afc_key_name(key).text, AFC_LOG),
                shown, "seconds", key, false);
        }
    }
    finish(&sizes, shown, afc_text_is(shown->table, "kind", "convergence") ? "" : "convergence",
           by_ne ? "Errors against ne." : "Errors against the number of nodes.");
    finish(&times, shown, "time", "Errors against run time.");
}

/* The extrema add little to errors, or to the undershoot and overshoot. */
static bool is_worth_a_panel(const trend *shown, const char *key) {
    const bool extremum = strcmp(key, "min") == 0 || strcmp(key, "max") == 0;
    return !afc_key_is_error(key) && strcmp(key, "dofs") != 0 &&
           !(extremum && (afc_any_run_has(shown->series, afc_shown_value, "l2") ||
                          afc_any_run_has(shown->series, afc_shown_value, "undershoot")));
}

static void draw_quantities(const trend *shown) {
    afc_chart values = {0}, distances = {0};
    for (size_t k = 0; k < shown->keys.count && has_levels(shown); k++) {
        const char *key = shown->keys.items[k];
        const afc_name name = afc_key_name(key);
        if (shown->kinds & AFC_DRAW_VALUES && is_worth_a_panel(shown, key)) {
            add_series(afc_chart_panel(&values, "nodes", AFC_LOG, name.text,
                                       afc_key_spans_decades(key) ? AFC_LOG : AFC_LINEAR),
                       shown, "dofs", key, false);
        }
        if (shown->kinds & AFC_DRAW_DISTANCES && is_worth_a_panel(shown, key)) {
            char *error = afc_format("error of %s", name.text);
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
    AFC_EACH (other, shown->comparison->tables) {
        earlier = earlier && other != shown->table;
        if ((earlier || !listed) && !afc_text_is(other, "kind", "ranking") &&
            afc_json_lists(json_object_get(other, "columns"), key)) {
            return true;
        }
    }
    return false;
}

static void draw_table(afc_gallery *gallery, const afc_comparison *comparison, unsigned kinds,
                       const json_t *table) {
    json_t *series = afc_table_series(gallery->results, table);
    trend shown = {gallery, comparison, kinds, table, series, {0}};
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

void afc_draw_trends(afc_gallery *gallery, const afc_comparison *comparison, unsigned kinds) {
    AFC_EACH (table, comparison->tables) {
        if (!afc_text_is(table, "kind", "ranking")) {
            draw_table(gallery, comparison, kinds, table);
        }
    }
}
