/* What the targets of the mesh readers share. */
#ifndef AFC_TESTS_FUZZ_MESH_H
#define AFC_TESTS_FUZZ_MESH_H

#include "mesh/properties.h"
#include "mesh/read.h"
#include "mesh/refine.h"
#include "mesh/write.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static inline void ignore_warning(void *data, const char *message) { (void)data, (void)message; }

static inline void require(bool holds) {
    if (!holds) {
        abort();
    }
}

static inline void require_round_trip(const afc_mesh *mesh) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    afc_mesh_write_gmsh(stream, mesh);
    fclose(stream);
    afc_error error;
    afc_mesh *copy = afc_mesh_parse("copy", text, size, &error);
    require(copy && copy->n_nodes == mesh->n_nodes && copy->n_cells == mesh->n_cells &&
            copy->n_facets == mesh->n_facets);
    afc_mesh_free(copy);
    free(text);
}

/* Any input gives either an error that names the file, or a mesh that can be worked with. */
static inline int fuzz_mesh(const uint8_t *bytes, size_t size) {
    afc_set_warning_handler(ignore_warning, NULL);
    afc_error error = {0};
    afc_mesh *mesh = afc_mesh_parse("input", bytes, size, &error);
    if (!mesh) {
        require(error.status == AFC_BAD_INPUT && strncmp(error.message, "input:", 6) == 0);
        return 0;
    }
    require_round_trip(mesh);
    afc_mesh_examine(mesh);
    afc_mesh *fine = afc_mesh_refine(mesh, NULL, NULL, &error);
    require(fine && fine->n_facets == mesh->n_facets << (mesh->dim - 1));
    afc_mesh_free(fine);
    afc_mesh_free(mesh);
    return 0;
}

#endif
