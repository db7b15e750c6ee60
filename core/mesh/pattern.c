#include "mesh/pattern.h"

enum { LINE, TRIANGLE, QUADRILATERAL, HEXAHEDRON, TETRAHEDRON, DIAGONALS = 3 };

/* Even permutations of a tetrahedron's corners. Its inner octahedron is cut along the diagonal
 * from the midpoint of the first and third to that of the second and fourth. */
static const uint8_t turns[DIAGONALS][4] = {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}};

static afc_corners corners_at(const uint8_t *places, int32_t count) {
    unsigned corners = 0;
    for (int32_t k = 0; k < count; k++) {
        corners |= 1U << places[k];
    }
    return (afc_corners)corners;
}

/* The corner, edge, side or cell whose centre is halfway between two corners. */
static afc_corners between(const afc_pattern *pattern, uint8_t a, uint8_t b) {
    const afc_corners ends = corners_at((const uint8_t[]){a, b}, 2);
    for (int32_t k = 0; a != b && k < pattern->n_new; k++) {
        if (afc_corners_within(ends, pattern->new_nodes[k])) {
            return pattern->new_nodes[k];
        }
    }
    return ends;
}

/* Fills in one child per corner: the cell shrunk by half towards that corner. */
static afc_pattern corner_pattern(afc_cell_type type, const uint8_t *order) {
    const afc_cell_shape *shape = &afc_cell_shapes[type];
    afc_pattern pattern = {.shape = shape};
    for (int32_t e = 0; e < shape->n_edges; e++) {
        pattern.new_nodes[pattern.n_new++] = corners_at(shape->edges[e], 2);
    }
    for (int32_t s = 0; s < shape->n_sides; s++) {
        pattern.sides[s] = corners_at(shape->sides[s], shape->side_size);
        if (type == AFC_HEXAHEDRON) {
            pattern.new_nodes[pattern.n_new++] = pattern.sides[s];
        }
    }
    if (!afc_are_simplices(type)) {
        pattern.new_nodes[pattern.n_new++] = corners_at(order, shape->n_nodes);
    }
    for (int32_t child = 0; child < shape->n_nodes; child++) {
        for (int32_t k = 0; k < shape->n_nodes; k++) {
            pattern.children[child][k] = between(&pattern, order[child], order[k]);
        }
    }
    return pattern;
}

/* The children's corners are in Bey's order, up to a reflection that keeps their own first
 * diagonal. So the six tetrahedra of a cube become those of eight cubes. */
static afc_pattern tetrahedron_pattern(const uint8_t *turn) {
    static const uint8_t inner[4][4][2] = {{{0, 1}, {0, 2}, {0, 3}, {1, 3}},
                                           {{1, 2}, {0, 2}, {0, 1}, {1, 3}},
                                           {{0, 2}, {0, 3}, {1, 3}, {2, 3}},
                                           {{1, 3}, {1, 2}, {0, 2}, {2, 3}}};
    afc_pattern pattern = corner_pattern(AFC_TETRAHEDRON, turn);
    for (int32_t child = 0; child < 4; child++) {
        for (int32_t k = 0; k < 4; k++) {
            const uint8_t *ends = inner[child][k];
            pattern.children[4 + child][k] = between(&pattern, turn[ends[0]], turn[ends[1]]);
        }
    }
    return pattern;
}

void afc_patterns_make(afc_pattern patterns[AFC_PATTERNS]) {
    static const uint8_t in_order[AFC_MAX_CELL_NODES] = {0, 1, 2, 3, 4, 5, 6, 7};
    patterns[LINE] = corner_pattern(AFC_LINE, in_order);
    patterns[TRIANGLE] = corner_pattern(AFC_TRIANGLE, in_order);
    for (int32_t k = 0; k < 3; k++) {
        patterns[TRIANGLE].children[3][k] = patterns[TRIANGLE].new_nodes[k];
    }
    patterns[QUADRILATERAL] = corner_pattern(AFC_QUADRILATERAL, in_order);
    patterns[HEXAHEDRON] = corner_pattern(AFC_HEXAHEDRON, in_order);
    for (int32_t d = 0; d < DIAGONALS; d++) {
        patterns[TETRAHEDRON + d] = tetrahedron_pattern(turns[d]);
    }
}

/* Cutting along the shortest diagonal keeps the shapes from degenerating. The first wins a tie. */
static int32_t shortest_diagonal(const afc_mesh *mesh, int32_t cell) {
    const int32_t *nodes = afc_cell_nodes(mesh, cell);
    const afc_vector *x = mesh->points;
    int32_t shortest = 0;
    double least = INFINITY;
    for (int32_t d = 0; d < DIAGONALS; d++) {
        const uint8_t *turn = turns[d];
        const afc_vector twice = afc_add(afc_sub(x[nodes[turn[0]]], x[nodes[turn[1]]]),
                                         afc_sub(x[nodes[turn[2]]], x[nodes[turn[3]]]));
        if (afc_dot(twice, twice) < (1 - 1e-6) * least) {
            least = afc_dot(twice, twice);
            shortest = d;
        }
    }
    return shortest;
}

int32_t afc_pattern_of(const afc_mesh *mesh, int32_t cell) {
    switch (afc_cell_type_of(mesh, cell)) {
    case AFC_LINE:
        return LINE;
    case AFC_TRIANGLE:
        return TRIANGLE;
    case AFC_QUADRILATERAL:
        return QUADRILATERAL;
    case AFC_HEXAHEDRON:
        return HEXAHEDRON;
    default:
        return TETRAHEDRON + shortest_diagonal(mesh, cell);
    }
}
