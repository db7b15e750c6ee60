/* What the table of generators and the code that builds their meshes share. */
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
} afc_cut;

/* A generator's ne and options. */
typedef struct afc_recipe {
    int32_t ne;
    int32_t nx; /* the cells along x: ne times the option `aspect` */
    afc_cut cut;
    double shift;
    double low[3], high[3];
} afc_recipe;

/* Both work on the unit square or cube. A builder gives only points and cells. */
typedef afc_mesh_size afc_mesh_counter(const afc_recipe *recipe);
typedef afc_mesh *afc_mesh_builder(const afc_recipe *recipe);

/* lattice.c */
afc_mesh_counter afc_count_lattice, afc_count_hole, afc_count_staggered, afc_count_box;
afc_mesh_builder afc_build_lattice, afc_build_kershaw, afc_build_hole, afc_build_staggered,
    afc_build_box;

/* subdivided.c */
afc_mesh_counter afc_count_grid2, afc_count_grid3;
afc_mesh_builder afc_build_grid2, afc_build_grid3;

#endif
