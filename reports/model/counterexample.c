#include "base/memory.h"
#include "reports/model/layout.h"
#include "reports/records.h"

#include <math.h>

/* Of a larger patch, only the node and its neighbours are listed. */
enum { MAX_NODES = 16 };

static bool lists_node(const json_t *cell, double node) {
    AFC_EACH (corner, cell) {
        if (afc_json_number(corner) == node) {
            return true;
        }
    }
    return false;
}

static bool is_neighbour(const json_t *patch, size_t node) {
    AFC_EACH (cell, json_object_get(patch, "cells")) {
        if (lists_node(cell, (double)node) && lists_node(cell, afc_number_at(patch, "node"))) {
            return true;
        }
    }
    return false;
}

static bool is_nodal(const json_t *patch, const char *key) {
    const json_t *values = json_object_get(patch, key);
    return json_array_size(values) == json_array_size(json_object_get(patch, "points")) &&
           !json_is_array(json_array_get(values, 0));
}

static size_t dimension_of(const json_t *points) {
    size_t dim = 1;
    AFC_EACH (point, points) {
        for (size_t d = dim; d < 3; d++) {
            dim = fabs(afc_json_number(json_array_get(point, d))) > 0 ? d + 1 : dim;
        }
    }
    return dim;
}

static void add_number(afc_sheet *sheet, afc_tone tone, const json_t *value) {
    if (json_is_number(value)) {
        afc_sheet_numeric(sheet, tone, "%.8g", json_number_value(value));
    } else {
        char *text = afc_shown_scalar(value);
        afc_sheet_text(sheet, tone, text);
        afc_free(text);
    }
}

static void add_node(afc_sheet *sheet, const json_t *patch, size_t node, size_t dim) {
    const bool culprit = (double)node == afc_number_at(patch, "node");
    const bool neighbour = (double)node == afc_number_at(patch, "neighbour");
    const afc_tone tone = culprit || neighbour ? AFC_BAD : AFC_PLAIN;
    const json_t *point = json_array_get(json_object_get(patch, "points"), node);
    afc_sheet_row(sheet, false);
    afc_sheet_numeric(sheet, tone, "%s%zu", culprit ? "i = " : neighbour ? "j = " : "", node);
    for (size_t d = 0; d < dim; d++) {
        add_number(sheet, tone, json_array_get(point, d));
    }
    AFC_EACH_KEY (key, patch) {
        if (is_nodal(patch, key)) {
            add_number(sheet, tone, json_array_get(json_object_get(patch, key), node));
        }
    }
}

static void add_notes(afc_sheet *sheet, const json_t *patch) {
    json_t *numbers = json_object();
    AFC_EACH_KEY (key, patch) {
        if (json_is_number(json_object_get(patch, key)) &&
            !afc_is_among(key, (const char *[]){"node", "neighbour", "dim", NULL})) {
            json_object_set(numbers, key, json_object_get(patch, key));
        }
    }
    char *text = afc_shown_pairs(numbers);
    if (!isnan(afc_number_at(patch, "node"))) {
        afc_sheet_note(sheet, "The violation is %s.",
                       json_object_get(patch, "neighbour") ? "on the edge from i to j"
                                                           : "at node i");
    }
    if (*text) {
        afc_sheet_note(sheet, "%s", text);
    }
    afc_free(text);
    json_decref(numbers);
}

const afc_sheet *afc_lay_out_counterexample(afc_sheets *sheets, const json_t *check) {
    const json_t *patch = json_object_get(check, "counterexample");
    const json_t *points = json_object_get(patch, "points");
    const size_t n_nodes = json_array_size(points), dim = dimension_of(points);
    if (n_nodes == 0) {
        return NULL;
    }
    char *name =
        afc_format("counterexample %s %s", afc_shown_plugin(check), afc_text_at(check, "name"));
    afc_sheet *sheet = afc_sheets_add(sheets, name, "Counterexample");
    afc_free(name);
    afc_sheet_column(sheet, "node", AFC_RIGHT);
    for (size_t d = 0; d < dim; d++) {
        afc_sheet_column(sheet, d == 0 ? "x" : d == 1 ? "y" : "z", AFC_RIGHT);
    }
    AFC_EACH_KEY (key, patch) {
        if (is_nodal(patch, key)) {
            afc_sheet_column(sheet, key, AFC_RIGHT);
        }
    }
    for (size_t node = 0; node < n_nodes; node++) {
        if (n_nodes <= MAX_NODES || is_neighbour(patch, node)) {
            add_node(sheet, patch, node, dim);
        }
    }
    add_notes(sheet, patch);
    if (n_nodes > MAX_NODES) {
        afc_sheet_note(sheet, "Of its %zu nodes, those around the violation are listed.", n_nodes);
    }
    return sheet;
}
