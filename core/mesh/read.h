/* Mesh files: Gmsh 2.2 and 4.1, in ASCII or binary, and Medit in ASCII, and those of mesh/data.h.
 * The content decides the format. Nodes are put in ascending order of their tags, and those in no
 * cell are dropped. */
#ifndef AFC_MESH_READ_H
#define AFC_MESH_READ_H

#include "mesh/mesh.h"

#include <stddef.h>

afc_mesh *afc_mesh_read(const char *path, afc_error *error);

/* The same from memory; `label` stands for the file in messages. */
afc_mesh *afc_mesh_parse(const char *label, const void *bytes, size_t size, afc_error *error);

#endif
