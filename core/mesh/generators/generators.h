/* What the table of generators and the code that builds their meshes share. Private to mesh/. */
#ifndef AFC_MESH_GENERATORS_GENERATORS_H
#define AFC_MESH_GENERATORS_GENERATORS_H

#include "mesh/size.h"

/* How the squares of a lattice become cells. */
typedef enum afc_cut {
    AFC_CUT_NONE,
    AFC_CUT_RISING,  /* from lower left to upper right */
    AFC_CUT_FALLING, /* from upper left to lower right */
    AFC_CUT_ROWS,    /* rising in even rows, falling in odd ones */
    AFC_CUT_CHECKERED,
    AFC_CUT_BOTH,
    AFC_CUT_LONGER,
    AFC_CUT_EVERY_OTHER, /* rising, in a chessboard's black squares alone */
} afc_cut;

/* The ends of an axis that have a layer. */
typedef enum afc_layers {
    AFC_LAYER_NONE,
    AFC_LAYER_LOW,
    AFC_LAYER_HIGH,
    AFC_LAYER_BOTH
} afc_layers;

/* A generator's ne and options. */
typedef struct afc_recipe {
    int32_t ne;
    int32_t nx, ny, nz; /* the cells along the axes: ne, unless options say otherwise */
    afc_cut cut;
    double shift;
    double distortion;
    double low[3], high[3];
    afc_layers layers[2];
    double eps, beta[2]; /* a layer decays like exp(-beta distance / eps) */
    double sigma;
} afc_recipe;

/* Both work on the unit interval, square or cube. A builder gives only points and cells. */
typedef afc_mesh_size afc_mesh_counter(const afc_recipe *recipe);
typedef afc_mesh *afc_mesh_builder(const afc_recipe *recipe);

/* lattice.c */
afc_mesh_counter afc_count_lattice, afc_count_hole, afc_count_lshape, afc_count_staggered,
    afc_count_box, afc_count_interval;
afc_mesh_builder afc_build_lattice, afc_build_kershaw, afc_build_hole, afc_build_lshape,
    afc_build_staggered, afc_build_box, afc_build_interval;
/* The lattice whose lines are at these x and y. */
afc_mesh *afc_build_tensor(const afc_recipe *recipe, const double *x, const double *y);

/* graded.c */
afc_mesh_builder afc_build_shishkin, afc_build_bakhvalov;

/* hemker.c, whose mesh is not on the unit square */
afc_mesh_counter afc_count_hemker;
afc_mesh_builder afc_build_hemker;
afc_vector afc_onto_unit_circle(afc_vector point);

/* subdivided.c */
afc_mesh_counter afc_count_grid2, afc_count_grid3, afc_count_acute;
afc_mesh_builder afc_build_grid2, afc_build_grid3, afc_build_acute;

#endif
