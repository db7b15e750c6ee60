/* A cell as the image of the unit box, which is collapsed if the cell is a simplex. The map is
 * linear along each axis. Private to fem/. */
#ifndef AFC_FEM_CELL_BOX_H
#define AFC_FEM_CELL_BOX_H

#include "fem/error_density.h"

/* The image keeps a few rounding errors away from the cell's sides, where a singular solution may
 * have no gradient, or another branch. */
typedef struct afc_cell_box_map {
    const afc_mesh *mesh;
    const double *u;
    int32_t cell;
    double resolution; /* the length below which coordinates are round-off */
    double inset;
    bool simplex;
    afc_basis basis;     /* this and the rest serve a simplex */
    afc_vector gradient; /* of u */
    int32_t node[4];     /* the box collapses towards the last */
} afc_cell_box_map;

typedef struct afc_box_point {
    afc_vector x;
    double jacobian;
    double value; /* of u */
    afc_vector gradient;
} afc_box_point;

afc_cell_box_map afc_cell_box_map_of(const afc_mesh *mesh, const double *u, int32_t cell);

/* Collapses a simplex where `steepness`, per node of the cell, is least: the Jacobian vanishes
 * there, and would hide a layer. */
void afc_cell_box_orient(afc_cell_box_map *map, const double *steepness);

afc_box_point afc_cell_box_at(const afc_cell_box_map *map, const double at[3]);

/* The cell's k-th node, moved inside as the image is. */
afc_vector afc_cell_box_corner(const afc_cell_box_map *map, int32_t k);

#endif
