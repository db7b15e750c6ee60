/* The properties of a mesh that discrete maximum principles depend on. See Barrenechea, John and
 * Knobloch, Finite element methods respecting the discrete maximum principle for
 * convection-diffusion equations, Definitions 2.2 and 2.3. */
#ifndef AFC_MESH_PROPERTIES_H
#define AFC_MESH_PROPERTIES_H

#include "mesh/mesh.h"

/* Angles are dihedral in three dimensions, and 0 in one. One within 1e-9 of a limit counts as on
 * it. */
typedef struct afc_mesh_properties {
    double min_angle, max_angle;       /* in degrees */
    double min_diameter, max_diameter; /* of the cells */
    bool symmetric_patches;            /* reflection in any inner node keeps its cells */

    /* The rest is defined for simplices only, and is false for other cells. */
    bool simplicial;
    bool weakly_acute;             /* no angle is above 90 degrees */
    bool strictly_acute;           /* all are below 90 degrees */
    bool delaunay;                 /* no cell's circumsphere holds a node of a neighbour */
    bool xu_zikatanov;             /* the Laplacian has no positive entry on an inner edge */
    bool xu_zikatanov_on_boundary; /* nor on a boundary edge, which matters with Neumann data */
    bool average_acute; /* in 2D: the angles opposite an inner edge sum to under 180 degrees */
} afc_mesh_properties;

afc_mesh_properties afc_mesh_examine(const afc_mesh *mesh);

/* The one property alone, which is quicker. */
bool afc_mesh_has_symmetric_patches(const afc_mesh *mesh);

#endif
