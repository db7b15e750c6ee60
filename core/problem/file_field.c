#include "problem/file_field.h"

#include "base/memory.h"
#include "base/number.h"
#include "mesh/data.h"
#include "problem/expression/parse.h"

#include <string.h>

enum { MAX_FIELDS = 100, MAX_COMPONENTS = 9 };

char *afc_path_beside(const char *file_path, const char *path) {
    const char *folder_end = strrchr(file_path, '/');
    return path[0] == '/' || !folder_end
               ? afc_strdup(path)
               : afc_format("%.*s/%s", (int)(folder_end - file_path), file_path, path);
}

static const afc_file_field *field_named(const afc_file_fields *fields, const char *name,
                                         size_t length) {
    for (size_t k = 0; k < fields->count; k++) {
        const char *own = fields->items[k].name;
        if (strlen(own) == length && strncasecmp(own, name, length) == 0) {
            return &fields->items[k];
        }
    }
    return NULL;
}

bool afc_file_fields_read(const afc_ini *file, afc_file_fields *fields, afc_error *error) {
    const afc_ini_section *section = afc_ini_section_of(file, "field");
    *fields = (afc_file_fields){0};
    return !section || AFC_INI_FAIL(file, section->line, error, "[field] is not supported");
}

void afc_file_fields_free(afc_file_fields *fields) {
    for (size_t k = 0; k < fields->count; k++) {
        afc_locator_free(fields->items[k].locator);
        afc_mesh_free(fields->items[k].mesh);
        afc_free(fields->items[k].values);
    }
    afc_free(fields->items);
    afc_names_free(&fields->paths);
}

afc_term afc_file_field_term(const afc_file_fields *fields, afc_terms *terms, const char *name) {
    const size_t length = strlen(name);
    const afc_file_field *field = field_named(fields, name, length);
    int component = field && field->n_components > 1 ? AFC_ANY_COMPONENT : 0;
    if (!field && length > 2 && name[length - 2] == '_') {
        const char last = name[length - 1];
        component = last >= 'x' ? last - 'x' : last - '1';
        field = field_named(fields, name, length - 2);
        field = field && component >= 0 && component < field->n_components ? field : NULL;
    }
    if (!field) {
        return AFC_NO_TERM;
    }
    const afc_input input = {.source = (uint16_t)(AFC_INPUT_FIELDS + (field - fields->items)),
                             .component = (uint8_t)component};
    return afc_term_input(terms, input, !field->per_cell, -1);
}

/* On a side between cells, what jumps there gets the mean. */
static double value_at(const afc_file_field *field, afc_input input, const afc_location *found,
                       int32_t count) {
    const double *values = field->values + input.component;
    const size_t stride = (size_t)field->n_components;
    if (!field->per_cell && input.derivative == 0) {
        return afc_interpolate(field->mesh, found[0], values, stride, NULL);
    }
    double sum = 0;
    for (int32_t k = 0; k < count; k++) {
        afc_vector gradient;
        if (field->per_cell) {
            sum += values[(size_t)found[k].cell * stride];
        } else {
            afc_interpolate(field->mesh, found[k], values, stride, &gradient);
            sum += input.derivative == 1   ? gradient.x
                   : input.derivative == 2 ? gradient.y
                                           : gradient.z;
        }
    }
    return sum / count;
}

void afc_file_field_supply(const afc_file_fields *fields, size_t k, const afc_program *program,
                           size_t count, const afc_vector *x, size_t stride, double *values) {
    const afc_file_field *field = &fields->items[k];
    afc_location found[AFC_MAX_LOCATIONS];
    found[0].cell = 0;
    for (size_t p = 0; p < count; p++) {
        const int32_t n_found = afc_locate_all(field->locator, x[p], found[0].cell, found);
        for (size_t j = 0; n_found > 0 && j < program->n_inputs; j++) {
            if (program->inputs[j].source == AFC_INPUT_FIELDS + k) {
                values[j * stride + p] = value_at(field, program->inputs[j], found, n_found);
            }
        }
    }
}

bool afc_file_field_covers(const afc_file_field *field, afc_vector point) {
    afc_location found[AFC_MAX_LOCATIONS];
    return afc_locate_all(field->locator, point, 0, found) > 0;
}
