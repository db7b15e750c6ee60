/* Gmsh's NodeData, ElementData and ElementNodeData, in the file of their mesh. */
#ifndef AFC_MESH_DATA_GMSH_VIEWS_H
#define AFC_MESH_DATA_GMSH_VIEWS_H

#include "formats/timeline.h"
#include "mesh/read/draft.h"

extern const afc_format_reader afc_gmsh_views_reader;

/* What the labels of the timeline' datasets refer to; NULL for a timeline of another format. */
const afc_draft *afc_gmsh_views_draft(const afc_timeline *timeline);

#endif
