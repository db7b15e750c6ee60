/* The built-in meshes. A choice is NAME or NAME:KEY=VALUE:..., such as "grid5:shift=0.8".
 *
 * The sides of the bounding box are the groups 1 to 6: left and right (x), bottom and top (y),
 * front and back (z). */
#ifndef AFC_MESH_GENERATE_H
#define AFC_MESH_GENERATE_H

#include "mesh/size.h"

#include <stddef.h>

typedef struct afc_mesh_option {
    const char *name;
    const char *default_value;
    const char *summary;
} afc_mesh_option;

typedef struct afc_generator {
    const char *name;
    const char *summary;
    int32_t ne_multiple; /* ne is a positive multiple of this; 0 for a mesh that has no ne */
    int32_t first_ne;    /* by default, ne starts here and doubles */
} afc_generator;

/* The k-th generator, and a generator's k-th option. NULL past the last. */
const afc_generator *afc_generator_at(size_t k);
const afc_mesh_option *afc_generator_option(const afc_generator *about, size_t k);

/* The generator that a choice names, or NULL. */
const afc_generator *afc_generator_find(const char *choice);

/* Checks the choice and ne, and gives the size without building anything. ne = 0 stands for
 * first_ne, and is the only value that a fixed mesh takes. */
bool afc_mesh_plan(const char *choice, int32_t ne, afc_mesh_size *size, afc_error *error);

afc_mesh *afc_mesh_generate(const char *choice, int32_t ne, afc_error *error);

#endif
