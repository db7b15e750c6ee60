#include "formats/cells.h"

#include <string.h>

/* A cell of ANY_DEGREE has as many nodes as its degree asks for. */
enum { ANY_DEGREE = 0, BEZIER_AFTER_LAGRANGE = 7 };

typedef struct vtk_cell {
    int type;
    afc_shape_id shape;
    size_t n_nodes;
} vtk_cell;

/* clang-format off */
static const vtk_cell vtk_cells[] = {
    {AFC_VTK_TRIANGLE, AFC_SHAPE_TRIANGLE, 3}, {AFC_VTK_QUAD, AFC_SHAPE_QUADRILATERAL, 4},
    {AFC_VTK_TETRA, AFC_SHAPE_TETRAHEDRON, 4}, {AFC_VTK_HEXAHEDRON, AFC_SHAPE_HEXAHEDRON, 8},
    {AFC_VTK_VERTEX, AFC_SHAPE_POINT, 1}, {AFC_VTK_LINE, AFC_SHAPE_LINE, 2},
    {AFC_VTK_POLYGON, AFC_SHAPE_TRIANGLE, 3}, {AFC_VTK_POLYGON, AFC_SHAPE_QUADRILATERAL, 4},
    {AFC_VTK_PIXEL, AFC_SHAPE_QUADRILATERAL, 4}, {AFC_VTK_VOXEL, AFC_SHAPE_HEXAHEDRON, 8},
    {AFC_VTK_LAGRANGE_CURVE, AFC_SHAPE_LINE, ANY_DEGREE},
    {AFC_VTK_LAGRANGE_TRIANGLE, AFC_SHAPE_TRIANGLE, ANY_DEGREE},
    {AFC_VTK_LAGRANGE_QUAD, AFC_SHAPE_QUADRILATERAL, ANY_DEGREE},
    {AFC_VTK_LAGRANGE_TETRA, AFC_SHAPE_TETRAHEDRON, ANY_DEGREE},
    {AFC_VTK_LAGRANGE_HEXAHEDRON, AFC_SHAPE_HEXAHEDRON, ANY_DEGREE},
    /* The quadratic, biquadratic, triquadratic and cubic cells. */
    {21, AFC_SHAPE_LINE, 3}, {22, AFC_SHAPE_TRIANGLE, 6}, {23, AFC_SHAPE_QUADRILATERAL, 8},
    {24, AFC_SHAPE_TETRAHEDRON, 10}, {25, AFC_SHAPE_HEXAHEDRON, 20},
    {28, AFC_SHAPE_QUADRILATERAL, 9}, {29, AFC_SHAPE_HEXAHEDRON, 27},
    {34, AFC_SHAPE_TRIANGLE, 7}, {35, AFC_SHAPE_LINE, 4},
};

static const struct {
    int type;
    const char *name;
} refused[] = {
    {AFC_VTK_TRIANGLE_STRIP, "a triangle strip"}, {AFC_VTK_POLYGON, "a polygon"},
    {AFC_VTK_WEDGE, "a prism"}, {26, "a prism"}, {32, "a prism"}, {73, "a prism"},
    {AFC_VTK_PYRAMID, "a pyramid"}, {27, "a pyramid"}, {74, "a pyramid"}, {42, "a polyhedron"},
};
/* clang-format on */

static const vtk_cell *find_cell(double type, size_t n_nodes) {
    for (const vtk_cell *cell = vtk_cells; cell < vtk_cells + AFC_COUNT(vtk_cells); cell++) {
        const bool fits = cell->n_nodes == ANY_DEGREE
                              ? n_nodes >= (size_t)afc_shapes[cell->shape].n_corners
                              : n_nodes == cell->n_nodes;
        if (cell->type == type && fits) {
            return cell;
        }
    }
    return NULL;
}

static bool refuse(double type, size_t n_nodes, afc_error *error) {
    const double lagrange = type - BEZIER_AFTER_LAGRANGE;
    const char *name = lagrange >= AFC_VTK_LAGRANGE_CURVE && lagrange <= AFC_VTK_LAGRANGE_HEXAHEDRON
                           ? "a Bezier cell"
                           : "a cell";
    for (size_t k = 0; k < AFC_COUNT(refused); k++) {
        name = refused[k].type == type ? refused[k].name : name;
    }
    return AFC_FAIL(error, AFC_BAD_INPUT,
                    "%s with %zu nodes (VTK's type %g) is not supported; cells are lines, "
                    "triangles, quadrilaterals, tetrahedra or hexahedra",
                    name, n_nodes, type);
}

static void swap(int32_t *nodes, int a, int b) {
    const int32_t kept = nodes[a];
    nodes[a] = nodes[b];
    nodes[b] = kept;
}

/* VTK 9 exchanged the last two edges of Lagrange hexahedra, and not every writer's version number
 * tells which order it follows. The points do. */
static void order_last_edges(const afc_dataset *dataset, int32_t *nodes) {
    double kept = 0;
    double exchanged = 0;
    for (int corner = 2; corner < 8; corner += 4) {
        for (int k = 0; k < 2; k++) {
            kept += afc_dataset_separation(dataset, nodes[corner + k], nodes[18 + k]);
            exchanged += afc_dataset_separation(dataset, nodes[corner + k], nodes[19 - k]);
        }
    }
    if (exchanged < kept) {
        swap(nodes, 18, 19);
    }
}

/* The serendipity basis function of `node` at the centre of a face or of the hexahedron. */
static double serendipity_weight(const afc_shape *shape, int32_t node, int32_t centre) {
    int n_axes = 0;
    for (int axis = 0; axis < shape->dim; axis++) {
        const int place = shape->places[centre][axis];
        if (place != 1 && place != shape->places[node][axis]) {
            return 0;
        }
        n_axes += place == 1;
    }
    return node < shape->n_corners ? -0.25 : n_axes == 2 ? 0.5 : 0.25;
}

static double at_centre(const double *items, size_t stride, const afc_shape *shape,
                        const int32_t *nodes, int32_t centre) {
    const double base = items[stride * (size_t)nodes[0]]; /* keeps a constant exact */
    double sum = 0;
    for (int32_t k = 0; k < shape->n_serendipity; k++) {
        sum += serendipity_weight(shape, k, centre) * (items[stride * (size_t)nodes[k]] - base);
    }
    return base + sum;
}

/* A serendipity function is also a full quadratic one, so the missing nodes lose nothing. */
static void add_centres(afc_dataset *dataset, const afc_shape *shape, int32_t *nodes) {
    const size_t n_components = dataset->per_cell ? 0 : (size_t)dataset->n_components;
    const bool valued = n_components == 0 || dataset->ranks.items[nodes[0]] != AFC_RANK_NO_VALUE;
    for (int32_t centre = shape->n_serendipity; centre < shape->n_quadratic; centre++) {
        for (size_t axis = 0; axis < 3; axis++) {
            const double x = at_centre(dataset->coordinates.items + axis, 3, shape, nodes, centre);
            *AFC_PUSH(dataset->coordinates) = x;
        }
        for (size_t k = 0; k < n_components; k++) {
            const double u =
                at_centre(dataset->values.items + k, n_components, shape, nodes, centre);
            *AFC_PUSH(dataset->values) = u;
        }
        nodes[centre] = (int32_t)dataset->ranks.count;
        *AFC_PUSH(dataset->ranks) = valued ? AFC_RANK_DERIVED : AFC_RANK_NO_VALUE;
    }
}

static void add(afc_dataset *dataset, afc_file_cell cell, const vtk_cell *kind,
                const int32_t *given, size_t n_given) {
    const afc_shape *shape = &afc_shapes[kind->shape];
    const int32_t n = n_given > AFC_MAX_QUADRATIC_NODES ? 0 : (int32_t)n_given;
    cell.first = (int32_t)dataset->nodes.count;
    cell.shape = (uint8_t)kind->shape;
    cell.degree = n == shape->n_corners                                  ? 1
                  : n == shape->n_serendipity || n == shape->n_quadratic ? 2
                                                                         : AFC_HIGHER_DEGREE;
    cell.n_nodes = (uint8_t)(cell.degree == 2 ? shape->n_quadratic : shape->n_corners);
    AFC_RESERVE(dataset->nodes.items, dataset->nodes.capacity, dataset->nodes.count + cell.n_nodes);
    int32_t *nodes = dataset->nodes.items + dataset->nodes.count;
    memcpy(nodes, given, (cell.degree == 2 ? n_given : cell.n_nodes) * sizeof *nodes);
    if (kind->type == AFC_VTK_PIXEL || kind->type == AFC_VTK_VOXEL) {
        for (int k = 2; k < n; k += 4) {
            swap(nodes, k, k + 1);
        }
    }
    if (cell.degree == 2 && kind->type == AFC_VTK_LAGRANGE_HEXAHEDRON) {
        order_last_edges(dataset, nodes);
    }
    if (cell.degree == 2 && n < shape->n_quadratic) {
        add_centres(dataset, shape, nodes);
    }
    dataset->nodes.count += cell.n_nodes;
    dataset->dim = shape->dim > dataset->dim ? shape->dim : dataset->dim;
    *AFC_PUSH(dataset->cells) = cell;
}

bool afc_dataset_add_cell(afc_dataset *dataset, afc_file_cell cell, double vtk_type,
                          const int32_t *nodes, size_t n_nodes, afc_error *error) {
    if (vtk_type == AFC_VTK_POLY_VERTEX || vtk_type == AFC_VTK_POLY_LINE) {
        const size_t size = vtk_type == AFC_VTK_POLY_LINE ? 2 : 1;
        const vtk_cell *link = find_cell(size == 2 ? AFC_VTK_LINE : AFC_VTK_VERTEX, size);
        for (size_t k = 0; k + size <= n_nodes; k++) {
            add(dataset, cell, link, nodes + k, size);
        }
        return true;
    }
    const vtk_cell *kind = find_cell(vtk_type, n_nodes);
    if (kind) {
        add(dataset, cell, kind, nodes, n_nodes);
    }
    return kind || vtk_type == AFC_VTK_EMPTY || refuse(vtk_type, n_nodes, error);
}
