#ifndef BJK_HULL_H
#define BJK_HULL_H

#include <afcbench/plugin.h>

/* The right-hand side of (30): the distance from the origin to the farthest of the points, over
 * that to the boundary of their convex hull. Facets through the origin, which a node on the
 * boundary may have, are left out. */
double hull_ratio(int32_t dim, const afc_vector *points, int32_t count);

#endif
