/* The tables about a run as a whole: its baseline, its meshes and its provenance. */
#include "base/memory.h"
#include "reports/escape.h"
#include "reports/model/layout.h"
#include "reports/records.h"

#include <math.h>

static void add_owned(afc_sheet *sheet, char *text) {
    afc_sheet_text(sheet, AFC_PLAIN, text);
    afc_free(text);
}

static void add_compared(afc_sheet *sheet, const json_t *value) {
    if (json_is_real(value)) {
        afc_sheet_numeric(sheet, AFC_PLAIN, "%.4e", json_real_value(value));
    } else {
        add_owned(sheet, afc_shown_scalar(value));
    }
}

static void add_change(afc_sheet *sheet, const json_t *change) {
    const bool lost =
        afc_text_is(change, "status", "worse") || afc_text_is(change, "status", "missing");
    afc_sheet_row(sheet, false);
    afc_sheet_text(sheet,
                   lost                                      ? AFC_BAD
                   : afc_text_is(change, "status", "better") ? AFC_GOOD
                                                             : AFC_PLAIN,
                   afc_text_at(change, "status"));
    afc_sheet_text(sheet, AFC_PLAIN, afc_text_at(change, "series"));
    add_owned(sheet, afc_shown_scalar(json_object_get(change, "level")));
    afc_sheet_text(sheet, AFC_PLAIN, afc_text_at(change, "key"));
    add_compared(sheet, json_object_get(change, "before"));
    add_compared(sheet, json_object_get(change, "after"));
    afc_sheet_text(sheet, AFC_PLAIN, afc_text_at(change, "detail"));
}

void afc_lay_out_changes(afc_sheets *sheets, const json_t *results) {
    const json_t *changes = json_object_get(results, "changes");
    if (json_array_size(changes) == 0) {
        return;
    }
    afc_sheet *sheet = afc_sheets_add(sheets, "changes", "Changes against the baseline");
    afc_sheet_column(sheet, "change", AFC_LEFT);
    afc_sheet_column(sheet, "series", AFC_LEFT);
    afc_sheet_column(sheet, "level", AFC_RIGHT);
    afc_sheet_column(sheet, "value", AFC_LEFT);
    afc_sheet_column(sheet, "before", AFC_RIGHT);
    afc_sheet_column(sheet, "after", AFC_RIGHT);
    afc_sheet_column(sheet, "detail", AFC_WRAPPED);
    AFC_EACH (change, changes) {
        add_change(sheet, change);
    }
}

/* From the name of each mesh to the run on its finest level. */
static json_t *finest_meshes(const json_t *results) {
    json_t *finest = json_object();
    AFC_EACH (run, json_object_get(results, "runs")) {
        const json_t *known = json_object_get(finest, afc_shown_mesh(run));
        if (json_object_size(json_object_get(run, "mesh_properties")) > 0 &&
            !afc_shown_adaptive(run) &&
            (!known || afc_number_at(run, "dofs") > afc_number_at(known, "dofs"))) {
            json_object_set(finest, afc_shown_mesh(run), (json_t *)run);
        }
    }
    return finest;
}

/* The keys that are true. The caller frees the text. */
static char *flags_of(const json_t *properties) {
    afc_names flags = {0};
    AFC_EACH_KEY (key, properties) {
        if (json_is_true(json_object_get(properties, key))) {
            afc_names_add(&flags, key);
        }
    }
    char *text = flags.count > 0 ? afc_names_join(&flags, ", ") : afc_strdup("none");
    afc_names_free(&flags);
    return text;
}

static void add_meshes(afc_sheet *sheet, const json_t *finest) {
    json_t *numbers = json_object();
    AFC_EACH_KEY (mesh, finest) {
        const json_t *properties =
            json_object_get(json_object_get(finest, mesh), "mesh_properties");
        AFC_EACH_KEY (key, properties) {
            if (json_is_number(json_object_get(properties, key))) {
                json_object_set_new(numbers, key, json_true());
            }
        }
    }
    afc_sheet_column(sheet, "mesh", AFC_LEFT);
    afc_sheet_key_column(sheet, "dofs");
    AFC_EACH_KEY (key, numbers) {
        afc_sheet_key_column(sheet, key);
    }
    afc_sheet_column(sheet, "properties", AFC_WRAPPED);
    AFC_EACH_KEY (mesh, finest) {
        const json_t *run = json_object_get(finest, mesh);
        const json_t *properties = json_object_get(run, "mesh_properties");
        afc_sheet_row(sheet, false);
        afc_sheet_text(sheet, AFC_PLAIN, mesh);
        add_owned(sheet, afc_shown_scalar(json_object_get(run, "dofs")));
        AFC_EACH_KEY (key, numbers) {
            const double value = afc_number_at(properties, key);
            add_owned(sheet, isnan(value) ? afc_strdup("") : afc_format("%.4g", value));
        }
        add_owned(sheet, flags_of(properties));
    }
    json_decref(numbers);
}

void afc_lay_out_meshes(afc_sheets *sheets, const json_t *results) {
    json_t *finest = finest_meshes(results);
    if (json_object_size(finest) > 0) {
        add_meshes(afc_sheets_add(sheets, "meshes", "Mesh properties"), finest);
    }
    json_decref(finest);
}

static void add_fact(afc_sheet *sheet, const char *name, const char *value) {
    if (*value) {
        afc_sheet_row(sheet, false);
        afc_sheet_text(sheet, AFC_PLAIN, name);
        afc_sheet_text(sheet, AFC_PLAIN, value);
    }
}

static char *plugin_facts(const json_t *plugin) {
    char *options = afc_shown_pairs(json_object_get(plugin, "options"));
    const char *const facts[][2] = {{"", afc_text_at(plugin, "summary")},
                                    {"", afc_text_at(plugin, "reference")},
                                    {"options ", options},
                                    {"checksum ", afc_text_at(plugin, "checksum")},
                                    {"not loaded: ", afc_text_at(plugin, "failure")}};
    afc_names parts = {0};
    for (size_t k = 0; k < AFC_COUNT(facts); k++) {
        if (*facts[k][1]) {
            char *part = afc_format("%s%s", facts[k][0], facts[k][1]);
            afc_names_add(&parts, part);
            afc_free(part);
        }
    }
    char *text = afc_names_join(&parts, "; ");
    afc_names_free(&parts);
    afc_free(options);
    return text;
}

void afc_lay_out_provenance(afc_sheets *sheets, const json_t *results) {
    const json_t *program = json_object_get(results, "program");
    afc_sheet *sheet = afc_sheets_add(sheets, "provenance", "Provenance");
    afc_sheet_column(sheet, "item", AFC_LEFT);
    afc_sheet_column(sheet, "value", AFC_WRAPPED);
    char *command = afc_shell_command(json_object_get(results, "command"));
    add_fact(sheet, "command", command);
    afc_free(command);
    AFC_EACH_KEY (key, program) {
        add_fact(sheet, key, afc_text_at(program, key));
    }
    AFC_EACH (plugin, json_object_get(results, "plugins")) {
        char *facts = plugin_facts(plugin);
        add_fact(sheet, afc_text_at(plugin, "label"), facts);
        afc_free(facts);
    }
}
