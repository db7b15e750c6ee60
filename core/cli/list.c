#include "cli/list.h"

#include "base/memory.h"
#include "mesh/generate.h"
#include "plugin/method.h"
#include "problem/problem.h"
#include "reports/report.h"
#include "run/json.h"
#include "run/plan/catalogue.h"
#include "run/suite/suite.h"

/* One plugin that hangs while it loads must not hang the list. */
static const double loading_seconds = 10;

/* Takes over `options`, which may be NULL. */
static void add_entry(json_t *entries, const char *name, const char *summary, json_t *options) {
    json_t *entry = json_object();
    afc_json_put(entry, "name", name);
    afc_json_put(entry, "summary", summary);
    json_object_set_new(entry, "options", options ? options : json_object());
    json_array_append_new(entries, entry);
}

static void add_suite(json_t *entries, const char *name) {
    afc_suite suite = {0};
    afc_error error;
    const bool ok = afc_suite_load(name, &suite, &error);
    add_entry(entries, name, ok ? suite.title : error.message, NULL);
    afc_suite_free(&suite);
}

static void add_problem(json_t *entries, const char *name) {
    afc_error error;
    afc_problem *problem = afc_problem_load(name, NULL, &error);
    const afc_problem_info *info = problem ? afc_problem_describe(problem) : NULL;
    add_entry(entries, name, info ? info->title : error.message, NULL);
    afc_problem_free(problem);
}

static void add_plugin(json_t *entries, const char *name) {
    afc_catalogue catalogue = {0};
    afc_error error;
    const afc_entrant *plugin = afc_catalogue_enter(&catalogue, name, loading_seconds, &error);
    const json_t *about = plugin ? plugin->about : NULL;
    const char *summary =
        afc_text_at(about, json_object_get(about, "failure") ? "failure" : "summary");
    add_entry(entries, name, plugin ? summary : error.message,
              json_incref(json_object_get(about, "options")));
    afc_catalogue_free(&catalogue);
}

static json_t *entries_of(void (*list)(afc_names *), void (*add)(json_t *, const char *)) {
    json_t *entries = json_array();
    afc_names names = {0};
    list(&names);
    for (size_t k = 0; k < names.count; k++) {
        add(entries, names.items[k]);
    }
    afc_names_free(&names);
    return entries;
}

static json_t *meshes(void) {
    json_t *entries = json_array();
    for (size_t k = 0; afc_generator_at(k); k++) {
        const afc_generator *generator = afc_generator_at(k);
        json_t *options = json_object();
        for (size_t o = 0; afc_generator_option(generator, o); o++) {
            const afc_mesh_option *option = afc_generator_option(generator, o);
            afc_json_put(options, option->name, option->default_value);
        }
        add_entry(entries, generator->name, generator->summary, options);
    }
    return entries;
}

static void print_entry(FILE *stream, const json_t *entry) {
    char *options = afc_shown_pairs(json_object_get(entry, "options"));
    fprintf(stream, "  %-20s %s\n", afc_text_at(entry, "name"), afc_text_at(entry, "summary"));
    if (*options) {
        fprintf(stream, "  %-20s   options: %s\n", "", options);
    }
    afc_free(options);
}

void afc_print_list(FILE *stream, afc_output_format format) {
    json_t *all = json_pack("{sosososo}", "suites", entries_of(afc_suite_list, add_suite),
                            "problems", entries_of(afc_problem_list, add_problem), "meshes",
                            meshes(), "plugins", entries_of(afc_method_list, add_plugin));
    if (format == AFC_FORMAT_JSON) {
        afc_print_json(stream, all);
    } else if (format == AFC_FORMAT_CSV) {
        fputs("kind,name\n", stream);
    }
    AFC_EACH_KEY (kind, format == AFC_FORMAT_JSON ? NULL : all) {
        if (format == AFC_FORMAT_TEXT) {
            fprintf(stream, "%s:\n", kind);
        }
        AFC_EACH (entry, json_object_get(all, kind)) {
            if (format == AFC_FORMAT_TEXT) {
                print_entry(stream, entry);
            } else {
                fprintf(stream, "%s,%s\n", kind, afc_text_at(entry, "name"));
            }
        }
    }
    json_decref(all);
}
