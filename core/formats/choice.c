#include "formats/choice.h"

#include "base/memory.h"

#include <string.h>

enum { MAX_LISTED = 100 };

/* Numbers and marks that VTK, meshio and OpenGeoSys add. */
static bool is_bookkeeping(const char *name) {
    static const char *const starts[] = {
        "vtk", "gmsh:", "medit:", "point_tags", "bulk_node_ids", "GlobalNodeId"};
    for (size_t k = 0; k < AFC_COUNT(starts); k++) {
        if (strncmp(name, starts[k], strlen(starts[k])) == 0) {
            return true;
        }
    }
    return false;
}

static void note(afc_names *names, const char *name) {
    if (names->count < MAX_LISTED && !afc_names_contain(names, name)) {
        afc_names_add(names, name);
    }
}

bool afc_array_choice_offer(afc_array_choice *choice, afc_array_header array) {
    if (choice->mesh_only) {
        return false;
    }
    if (!is_bookkeeping(array.name)) {
        const bool scalar = !array.per_cell && array.n_components == 1;
        note(scalar ? &choice->scalars : &choice->others, array.name);
        if (scalar && !choice->name) {
            choice->name = afc_strdup(array.name);
            choice->guessed = true;
        }
    }
    return choice->name && strcmp(choice->name, array.name) == 0;
}

bool afc_array_choice_is_clear(const afc_array_choice *choice, afc_error *error) {
    if (!choice->guessed || choice->scalars.count == 1) {
        return true;
    }
    char *list = afc_names_join(&choice->scalars, ", ");
    afc_error_set(error, AFC_BAD_INPUT, "there are several fields; choose one with --field: %s",
                  list);
    afc_free(list);
    return false;
}

void afc_array_choice_fail(const afc_array_choice *choice, afc_error *error) {
    afc_names all = {0};
    for (size_t k = 0; k < choice->scalars.count; k++) {
        note(&all, choice->scalars.items[k]);
    }
    for (size_t k = 0; k < choice->others.count; k++) {
        note(&all, choice->others.items[k]);
    }
    if (all.count == 0) {
        afc_error_set(error, AFC_BAD_INPUT, "the file has a mesh but no field");
    } else if (choice->name) {
        afc_error_unknown(error, "field", choice->name, &all);
    } else {
        char *list = afc_names_join(&all, ", ");
        afc_error_set(error, AFC_BAD_INPUT,
                      "no field has one value per node; these are cell data or vectors: %s", list);
        afc_free(list);
    }
    afc_names_free(&all);
}

void afc_array_choice_free(afc_array_choice *choice) {
    afc_free(choice->name);
    afc_names_free(&choice->scalars);
    afc_names_free(&choice->others);
}
