#include "formats/xdmf_grid.h"

#include "formats/shape.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct topology {
    const char *name, *short_name;
    size_t n_nodes; /* 0 if the file says how many */
    int code;       /* in a mixed topology */
    afc_vtk_type type;
} topology;

static const topology topologies[] = {
    {"Triangle", "", 3, 4, AFC_VTK_TRIANGLE},
    {"Quadrilateral", "", 4, 5, AFC_VTK_QUAD},
    {"Tetrahedron", "", 4, 6, AFC_VTK_TETRA},
    {"Hexahedron", "", 8, 9, AFC_VTK_HEXAHEDRON},
    {"Polyvertex", "", 0, 1, AFC_VTK_POLY_VERTEX},
    {"Polyline", "", 0, 2, AFC_VTK_POLY_LINE},
    {"Polygon", "", 0, 3, AFC_VTK_POLYGON},
    {"Pyramid", "", 5, 7, AFC_VTK_PYRAMID},
    {"Wedge", "", 6, 8, AFC_VTK_WEDGE},
    {"Edge_3", "", 3, 34, AFC_VTK_LAGRANGE_CURVE},
    {"Triangle_6", "Tri_6", 6, 36, AFC_VTK_LAGRANGE_TRIANGLE},
    {"Quadrilateral_8", "Quad_8", 8, 37, AFC_VTK_LAGRANGE_QUAD},
    {"Quadrilateral_9", "Quad_9", 9, 35, AFC_VTK_LAGRANGE_QUAD},
    {"Tetrahedron_10", "Tet_10", 10, 38, AFC_VTK_LAGRANGE_TETRA},
    {"Hexahedron_20", "Hex_20", 20, 48, AFC_VTK_LAGRANGE_HEXAHEDRON},
    {"Hexahedron_27", "Hex_27", 27, 50, AFC_VTK_LAGRANGE_HEXAHEDRON},
};

static const topology *find_topology(const char *name, double code) {
    for (const topology *t = topologies; t < topologies + AFC_COUNT(topologies); t++) {
        if (name ? *name && (strcasecmp(name, t->name) == 0 || strcasecmp(name, t->short_name) == 0)
                 : t->code == code) {
            return t;
        }
    }
    return NULL;
}

/* Takes the codes and the counts out of the connectivity. */
static bool unmix(afc_piece *piece, afc_error *error) {
    double *items = piece->connectivity.items;
    const size_t count = piece->connectivity.count;
    size_t kept = 0;
    for (size_t at = 0; at < count;) {
        const topology *t = find_topology(NULL, items[at++]);
        if (!t) {
            return AFC_FAIL(error, AFC_BAD_INPUT, "cell %zu is of type %g, which is not supported",
                            piece->ends.count, items[at - 1]);
        }
        const double size = t->n_nodes ? (double)t->n_nodes : at < count ? items[at++] : -1;
        if (!(size >= 0 && size <= (double)(count - at))) {
            return AFC_FAIL(error, AFC_BAD_INPUT, "the topology ends within cell %zu",
                            piece->ends.count);
        }
        memmove(items + kept, items + at, (size_t)size * sizeof *items);
        afc_piece_add_cells(piece, 1, (size_t)size, (int)t->type);
        kept += (size_t)size;
        at += (size_t)size;
    }
    piece->connectivity.count = kept;
    return true;
}

static bool divide(afc_piece *piece, size_t size, afc_vtk_type type, afc_error *error) {
    if (size == 0 || piece->connectivity.count % size != 0) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "%zu numbers do not make cells of %zu nodes",
                        piece->connectivity.count, size);
    }
    afc_piece_add_cells(piece, piece->connectivity.count / size, size, (int)type);
    return true;
}

static bool read_topology(afc_xdmf *xdmf, const afc_xml_node *node, afc_piece *piece,
                          afc_error *error) {
    const afc_xml *xml = &xdmf->xml;
    const char *name = afc_xml_attribute(node, "TopologyType", afc_xml_attribute(node, "Type", ""));
    const topology *t = find_topology(name, 0);
    if (!t && strcasecmp(name, "Mixed") != 0) {
        return afc_xml_fail(xml, node, error, "the topology '%.40s' is not supported", name);
    }
    const afc_xml_node *item = afc_xdmf_child(xdmf, node, "DataItem", error);
    size_t size = (size_t)afc_xdmf_columns(item);
    double base = 0;
    if (!item || !afc_xml_count(xml, node, "NodesPerElement", &size, error) ||
        !afc_xml_real(xml, node, "BaseOffset", &base, error) ||
        !afc_xdmf_item(xdmf, item, &piece->connectivity, error)) {
        return false;
    }
    if (!(t ? divide(piece, t->n_nodes ? t->n_nodes : size, t->type, error)
            : unmix(piece, error))) {
        return afc_xml_blame(xml, node, error);
    }
    for (size_t k = 0; k < piece->connectivity.count; k++) {
        piece->connectivity.items[k] -= base;
    }
    return true;
}

/* Each of the items has one coordinate of all points. */
static bool read_axes(afc_xdmf *xdmf, const afc_xml_node *node, afc_piece *piece,
                      afc_error *error) {
    afc_xml_nodes items;
    afc_numbers axis = {0};
    bool ok = afc_xdmf_children(xdmf, node, "DataItem", &items, error);
    for (size_t k = 0; ok && k < items.count && k < 3; k++) {
        ok = afc_xdmf_item(xdmf, items.items[k], &axis, error);
        if (k == 0) {
            afc_numbers_resize(&piece->points, 3 * axis.count);
        }
        ok = ok && (3 * axis.count == piece->points.count ||
                    afc_xml_fail(&xdmf->xml, node, error, "the coordinates differ in number"));
        for (size_t point = 0; ok && point < axis.count; point++) {
            piece->points.items[3 * point + k] = axis.items[point];
        }
        piece->points.rounding = fmax(piece->points.rounding, axis.rounding);
    }
    afc_numbers_free(&axis);
    afc_free((const void *)items.items);
    return ok;
}

static bool read_geometry(afc_xdmf *xdmf, const afc_xml_node *node, afc_piece *piece,
                          afc_error *error) {
    const char *name =
        afc_xml_attribute(node, "GeometryType", afc_xml_attribute(node, "Type", "XYZ"));
    if (strcasecmp(name, "X_Y") == 0 || strcasecmp(name, "X_Y_Z") == 0) {
        return read_axes(xdmf, node, piece, error);
    }
    if (!*name || strncasecmp(name, "XYZ", strlen(name)) != 0) {
        return afc_xml_fail(&xdmf->xml, node, error, "the geometry '%.40s' is not supported", name);
    }
    const afc_xml_node *item = afc_xdmf_child(xdmf, node, "DataItem", error);
    if (!item || !afc_xdmf_item(xdmf, item, &piece->points, error)) {
        return false;
    }
    afc_piece_widen_points(piece, strlen(name));
    return true;
}

bool afc_xdmf_grid(afc_xdmf *xdmf, const afc_xml_node *grid, afc_piece *piece, afc_error *error) {
    const afc_xml_node *cells = afc_xdmf_child(xdmf, grid, "Topology", error);
    const afc_xml_node *points = cells ? afc_xdmf_child(xdmf, grid, "Geometry", error) : NULL;
    return points && read_topology(xdmf, cells, piece, error) &&
           read_geometry(xdmf, points, piece, error);
}
