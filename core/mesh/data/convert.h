/* From a dataset to a mesh. */
#ifndef AFC_MESH_DATA_CONVERT_H
#define AFC_MESH_DATA_CONVERT_H

#include "formats/weld.h"
#include "mesh/read/draft.h"

typedef struct afc_conversion {
    const char *label;
    const afc_dataset *dataset;
    const afc_weld *weld;
    bool corners_only;     /* else quadratic cells are split */
    const afc_draft *gmsh; /* if not NULL, a label is the place of an element in its layer here */
} afc_conversion;

/* Starts as {0}, and owns all. */
typedef struct afc_converted {
    afc_mesh *mesh;
    AFC_LIST(int32_t) points; /* per node: the dataset's point */
    AFC_LIST(int32_t) cells;  /* per cell: the dataset's */
    AFC_LIST(int32_t) quadratic_start, quadratic_nodes;
} afc_converted;

/* Free the result also after a failure. */
bool afc_convert(const afc_conversion *from, afc_converted *to, afc_error *error);
void afc_converted_free(afc_converted *converted);

#endif
