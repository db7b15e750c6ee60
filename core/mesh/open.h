/* What --mesh names: a generator with its options, or a file. */
#ifndef AFC_MESH_OPEN_H
#define AFC_MESH_OPEN_H

#include "mesh/mesh.h"

/* A generator's name wins over a file's ("./grid1" is a file). Otherwise a choice is a file if it
 * exists or looks like a path; what remains is a mistyped generator. */
bool afc_mesh_is_file(const char *choice);

/* A file takes only ne = 0. */
afc_mesh *afc_mesh_open(const char *choice, int32_t ne, afc_error *error);

#endif
