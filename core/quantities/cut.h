/* A finite element function along a segment, as a polyline through the points where the segment
 * passes from cell to cell. It is exact on simplices, however thin they are. */
#ifndef AFC_QUANTITIES_CUT_H
#define AFC_QUANTITIES_CUT_H

#include "mesh/mesh.h"
#include "quantities/profile.h"

/* Empty if the segment misses the mesh. Its ends may coincide. */
afc_profile afc_cut(const afc_mesh *mesh, const double *u, afc_vector from, afc_vector to);

#endif
