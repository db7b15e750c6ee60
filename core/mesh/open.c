#include "mesh/open.h"

#include "mesh/generate.h"
#include "mesh/read.h"

#include <string.h>
#include <unistd.h>

bool afc_mesh_is_file(const char *choice) {
    const bool looks_like_path = strchr(choice, '/') || strcspn(choice, ".") < strcspn(choice, ":");
    return !afc_generator_find(choice) && (looks_like_path || access(choice, F_OK) == 0);
}

afc_mesh *afc_mesh_open(const char *choice, int32_t ne, afc_error *error) {
    if (!afc_mesh_is_file(choice)) {
        return afc_mesh_generate(choice, ne, error);
    }
    if (ne != 0) {
        afc_error_set(error, AFC_BAD_INPUT, "%s: a mesh file takes --refine, not --ne", choice);
        return NULL;
    }
    return afc_mesh_read(choice, error);
}
