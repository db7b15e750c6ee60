#ifndef AFC_MESH_WRITE_H
#define AFC_MESH_WRITE_H

#include "mesh/mesh.h"

#include <stdio.h>

/* Gmsh 2.2 in ASCII. Reading it gives the same coordinates, cells and groups, with the nodes in
 * their present order; a cell keeps only its first group, and a periodic mesh is written open. The
 * caller checks the stream for errors. */
void afc_mesh_write_gmsh(FILE *stream, const afc_mesh *mesh);

#endif
