/* The shapes of a file's cells. Nodes are in VTK's order: the corners, and for a quadratic cell
 * then the centres of its edges, of its quadrilateral faces and of a hexahedron itself. */
#ifndef AFC_FORMATS_SHAPE_H
#define AFC_FORMATS_SHAPE_H

#include <stdbool.h>
#include <stdint.h>

enum { AFC_MAX_QUADRATIC_NODES = 27, AFC_MAX_SHAPE_CORNERS = 8 };

typedef enum afc_shape_id {
    AFC_SHAPE_POINT,
    AFC_SHAPE_LINE,
    AFC_SHAPE_TRIANGLE,
    AFC_SHAPE_QUADRILATERAL,
    AFC_SHAPE_TETRAHEDRON,
    AFC_SHAPE_HEXAHEDRON,
    AFC_N_SHAPES,
} afc_shape_id;

typedef struct afc_shape {
    int32_t dim;
    bool simplex;
    int32_t n_corners;
    int32_t n_serendipity; /* corners and edges */
    int32_t n_quadratic;
    /* Twice each node's coordinates in the unit simplex, square or cube. */
    uint8_t places[AFC_MAX_QUADRATIC_NODES][3];
    /* The 2^dim linear cells that the nodes of a quadratic one span. */
    uint8_t parts[AFC_MAX_SHAPE_CORNERS][AFC_MAX_SHAPE_CORNERS];
} afc_shape;

extern const afc_shape afc_shapes[AFC_N_SHAPES];

/* The numbers by which VTK knows cells. Readers of other formats translate to them. */
typedef enum afc_vtk_type {
    AFC_VTK_EMPTY = 0,
    AFC_VTK_VERTEX = 1,
    AFC_VTK_POLY_VERTEX = 2,
    AFC_VTK_LINE = 3,
    AFC_VTK_POLY_LINE = 4,
    AFC_VTK_TRIANGLE = 5,
    AFC_VTK_TRIANGLE_STRIP = 6,
    AFC_VTK_POLYGON = 7,
    AFC_VTK_PIXEL = 8,
    AFC_VTK_QUAD = 9,
    AFC_VTK_TETRA = 10,
    AFC_VTK_VOXEL = 11,
    AFC_VTK_HEXAHEDRON = 12,
    AFC_VTK_WEDGE = 13,
    AFC_VTK_PYRAMID = 14,
    AFC_VTK_LAGRANGE_CURVE = 68,
    AFC_VTK_LAGRANGE_TRIANGLE = 69,
    AFC_VTK_LAGRANGE_QUAD = 70,
    AFC_VTK_LAGRANGE_TETRA = 71,
    AFC_VTK_LAGRANGE_HEXAHEDRON = 72,
} afc_vtk_type;

#endif
