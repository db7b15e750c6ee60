#include "reports/figures/kinds.h"
#include "reports/records.h"

#include <string.h>

/* These bound the time and space that a large sweep takes. Solutions count series. */
enum { FEW_SOLUTIONS = 12, MAX_SOLUTIONS = 200, MAX_SURFACES = 36, MAX_COUNTEREXAMPLES = 60 };

/* The parameters in which other runs of the problem differ. The caller frees the text. */
static char *varied_parameters(const json_t *run, const json_t *by_series) {
    const json_t *parameters = json_object_get(run, "parameters");
    json_t *varied = json_object();
    AFC_EACH_KEY (key, parameters) {
        json_t *value = json_object_get(parameters, key);
        AFC_EACH_KEY (name, by_series) {
            const json_t *other = afc_json_last(json_object_get(by_series, name));
            if (afc_text_is(other, "problem", afc_text_at(run, "problem")) &&
                !json_equal(value, json_object_get(json_object_get(other, "parameters"), key))) {
                json_object_set(varied, key, value);
                break;
            }
        }
    }
    char *text = afc_shown_pairs(varied);
    json_decref(varied);
    return text;
}

static char *group_title(const json_t *run, const json_t *by_series) {
    char *parameters = varied_parameters(run, by_series);
    char *title = afc_format("%s%s%s%s on %s%s", afc_text_at(run, "problem"),
                             *parameters ? " (" : "", parameters, *parameters ? ")" : "",
                             afc_shown_mesh(run), afc_shown_adaptive(run) ? ", adapted" : "");
    afc_free(parameters);
    return title;
}

/* The plugin, with its settings if the group has it more than once. */
static void label_series(const json_t *group) {
    AFC_EACH (series, group) {
        const json_t *run = json_array_get(json_object_get(series, "runs"), 0);
        size_t uses = 0;
        AFC_EACH (other, group) {
            uses += strcmp(afc_shown_plugin(json_array_get(json_object_get(other, "runs"), 0)),
                           afc_shown_plugin(run)) == 0;
        }
        char *settings = afc_shown_pairs(uses > 1 ? json_object_get(run, "settings") : NULL);
        json_object_set_new(
            (json_t *)series, "label",
            json_sprintf("%s%s%s", afc_shown_plugin(run), *settings ? ", " : "", settings));
        afc_free(settings);
    }
}

/* From "STUDY\nTITLE" to an array of series. */
static json_t *find_groups(const json_t *results) {
    json_t *by_series = json_object(), *groups = json_object();
    AFC_EACH (run, json_object_get(results, "runs")) {
        if (json_object_get(run, "dofs")) {
            afc_json_file_under(by_series, afc_text_at(run, "series"), run);
        }
    }
    AFC_EACH_KEY (name, by_series) {
        json_t *runs = json_object_get(by_series, name);
        const char *study = afc_text_at(afc_json_last(runs), "study");
        char *title = group_title(afc_json_last(runs), by_series);
        char *key = afc_format("%.*s\n%s", (int)strcspn(study, "\n"), study, title);
        json_t *series = json_pack("{sO}", "runs", runs);
        afc_json_file_under(groups, key, series);
        json_decref(series);
        afc_free(key);
        afc_free(title);
    }
    AFC_EACH_KEY (key, groups) {
        label_series(json_object_get(groups, key));
    }
    json_decref(by_series);
    return groups;
}

/* Where there are many series, only the first mesh of each problem gets surfaces. */
static void draw_groups(afc_gallery *gallery, const afc_folder *folder, const json_t *groups) {
    size_t total = 0, solutions = 0, surfaces = 0;
    afc_names problems = {0};
    AFC_EACH_KEY (key, groups) {
        total += json_array_size(json_object_get(groups, key));
    }
    AFC_EACH_KEY (key, groups) {
        const afc_group group = {strchr(key, '\n') + 1, json_object_get(groups, key)};
        const size_t count = json_array_size(group.series);
        const json_t *run = afc_json_last(json_object_get(afc_json_last(group.series), "runs"));
        const bool with_surfaces =
            total <= FEW_SOLUTIONS ||
            (surfaces < MAX_SURFACES && !afc_names_contain(&problems, afc_text_at(run, "problem")));
        afc_names_add(&problems, afc_text_at(run, "problem"));
        if (solutions + count <= MAX_SOLUTIONS) {
            afc_draw_solutions(gallery, folder, group, with_surfaces);
            solutions += count;
            surfaces += with_surfaces ? count : 0;
        } else {
            gallery->n_left_out += count;
        }
        afc_draw_profiles(gallery, group);
        afc_draw_residuals(gallery, group);
    }
    afc_names_free(&problems);
}

afc_gallery afc_gallery_create(const afc_document *document, const afc_folder *folder,
                               afc_bundle *bundle) {
    afc_gallery gallery = {.results = document->results, .bundle = bundle};
    for (size_t k = 0; k < document->n_incidents; k++) {
        if (document->incidents[k].patch && gallery.count < MAX_COUNTEREXAMPLES) {
            afc_draw_counterexample(&gallery, &document->incidents[k]);
        } else if (document->incidents[k].patch) {
            gallery.n_left_out++;
        }
    }
    AFC_EACH (table, json_object_get(document->results, "tables")) {
        afc_draw_trends(&gallery, table);
    }
    json_t *groups = find_groups(document->results);
    draw_groups(&gallery, folder, groups);
    json_decref(groups);
    afc_draw_meshes(&gallery, folder);
    return gallery;
}

bool afc_gallery_has(const afc_gallery *gallery, afc_section section) {
    for (size_t k = 0; k < gallery->count; k++) {
        if (gallery->figures[k].section == section) {
            return true;
        }
    }
    return false;
}

void afc_gallery_free(afc_gallery *gallery) {
    for (size_t k = 0; k < gallery->count; k++) {
        afc_free(gallery->figures[k].name);
        afc_free(gallery->figures[k].caption);
    }
    afc_free(gallery->figures);
    afc_names_free(&gallery->names);
}
