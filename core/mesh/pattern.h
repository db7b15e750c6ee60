/* How uniform refinement divides one cell. Private to mesh/. */
#ifndef AFC_MESH_PATTERN_H
#define AFC_MESH_PATTERN_H

#include "mesh/cell.h"

enum { AFC_MAX_CHILDREN = 8, AFC_MAX_NEW_NODES = 19, AFC_PATTERNS = 7 };

/* A set of the cell's corners, one bit each. It stands for the node at their mean. */
typedef uint8_t afc_corners;

typedef struct afc_pattern {
    const afc_cell_shape *shape;
    int32_t n_new;
    afc_corners new_nodes[AFC_MAX_NEW_NODES]; /* by edge, a hexahedron's by side, a box's centre */
    afc_corners sides[AFC_MAX_CELL_SIDES];
    afc_corners children[AFC_MAX_CHILDREN][AFC_MAX_CELL_NODES]; /* all positively oriented */
} afc_pattern;

void afc_patterns_make(afc_pattern patterns[AFC_PATTERNS]);

/* The cell's place among those patterns. */
int32_t afc_pattern_of(const afc_mesh *mesh, int32_t cell);

static inline bool afc_corners_within(afc_corners part, afc_corners whole) {
    return (part | whole) == whole;
}

#endif
