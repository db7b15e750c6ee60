/* The conditions of claims that concern the mesh. */
#ifndef AFC_VERIFY_GEOMETRY_H
#define AFC_VERIFY_GEOMETRY_H

#include "fem/system.h"

/* A cosine this small belongs to a right angle. */
#define AFC_ANGLE_TOLERANCE 1e-12

/* Of the angles between two facets of a cell, on a simplicial mesh. */
double afc_least_cosine(const afc_mesh *mesh);

/* Whether the Laplacian has no positive entry on an edge with a free end. */
bool afc_meets_xu_zikatanov(const afc_system *system);

/* Whether the reflection in each interior node maps the node's patch onto itself. */
bool afc_has_symmetric_patches(const afc_system *system);

#endif
