#include "mesh/data/convert.h"

typedef struct converter {
    const afc_conversion *from;
    afc_converted *to;
    afc_draft draft;
    int32_t *node_of;          /* per kept point; -1 if it is in no cell */
    AFC_LIST(int32_t) sources; /* per element of the highest dimension: the dataset's cell */
} converter;

static bool is_split(const converter *c, const afc_file_cell *cell) {
    return cell->degree == 2 && !c->from->corners_only;
}

static int32_t count_nodes(const converter *c, const afc_file_cell *cell) {
    return is_split(c, cell) ? cell->n_nodes : afc_shapes[cell->shape].n_corners;
}

static int32_t *node_of(const converter *c, const afc_file_cell *cell, int32_t k) {
    return &c->node_of[c->from->weld->kept[c->from->dataset->nodes.items[cell->first + k]]];
}

/* Nodes keep the order of their points. */
static void add_nodes(converter *c) {
    const afc_dataset *dataset = c->from->dataset;
    for (size_t k = 0; k < dataset->cells.count; k++) {
        const afc_file_cell *cell = &dataset->cells.items[k];
        for (int32_t n = 0; afc_shapes[cell->shape].dim == dataset->dim && n < count_nodes(c, cell);
             n++) {
            *node_of(c, cell, n) = 1;
        }
    }
    for (int32_t point = 0; point < (int32_t)dataset->ranks.count; point++) {
        const int32_t node = c->node_of[point] ? (int32_t)c->draft.nodes.count : -1;
        c->node_of[point] = node;
        if (node >= 0) {
            const double *x = afc_dataset_point(dataset, point);
            *AFC_PUSH(c->draft.nodes) = (afc_draft_node){.tag = node, .point = {x[0], x[1], x[2]}};
            *AFC_PUSH(c->to->points) = point;
        }
    }
}

/* Lays a straight line along the x axis, by its own coordinate if it follows another axis, and else
 * by its length. */
static bool straighten(converter *c) {
    afc_draft_node *nodes = c->draft.nodes.items;
    const size_t count = c->draft.nodes.count;
    afc_vector along = {0, 0, 0};
    for (size_t k = 0; k < count; k++) {
        const afc_vector offset = afc_sub(nodes[k].point, nodes[0].point);
        along = afc_dot(offset, offset) > afc_dot(along, along) ? offset : along;
    }
    const double length = afc_length(along);
    const double noise = 8 * c->from->dataset->coordinates.rounding + 1e-10 * length;
    if (count == 0 || length == 0) {
        return true;
    }
    const bool is_x = hypot(along.y, along.z) <= noise;
    along = is_x ? (afc_vector){1, 0, 0}
                 : afc_scale((along.x + along.y + along.z < 0 ? -1 : 1) / length, along);
    const afc_vector start = nodes[0].point;
    for (size_t k = 0; k < count; k++) {
        if (afc_length(afc_cross(along, afc_sub(nodes[k].point, start))) > 2 * noise) {
            return afc_scan_fail(c->draft.scanner, NULL,
                                 "the cells are lines that do not lie on one straight line");
        }
        nodes[k].point = (afc_vector){afc_dot(along, nodes[k].point), 0, 0};
    }
    if (!is_x) {
        afc_warn("%s: the mesh is a line along (%g, %g, %g); that direction is read as x",
                 c->from->label, along.x + 0, along.y + 0, along.z + 0);
    }
    return true;
}

/* Takes the rounding out of a constant z. */
static void level(converter *c) {
    afc_draft_node *nodes = c->draft.nodes.items;
    bool constant = true;
    for (size_t k = 0; k < c->draft.nodes.count; k++) {
        constant &=
            fabs(nodes[k].point.z - nodes[0].point.z) <= 2 * c->from->dataset->coordinates.rounding;
    }
    for (size_t k = 0; constant && k < c->draft.nodes.count; k++) {
        nodes[k].point.z = 0;
    }
}

static void add_elements(converter *c, int32_t index) {
    const afc_file_cell *cell = &c->from->dataset->cells.items[index];
    const afc_shape *shape = &afc_shapes[cell->shape];
    const bool is_cell = shape->dim == c->from->dataset->dim;
    bool in_mesh = is_cell || cell->label != AFC_NO_LABEL;
    for (int32_t k = 0; !is_cell && k < count_nodes(c, cell); k++) {
        in_mesh &= *node_of(c, cell, k) >= 0;
    }
    afc_draft_layer *layer = &c->draft.layers[shape->dim];
    afc_draft_element element = {.group = cell->label == AFC_NO_LABEL ? AFC_NO_GROUP : cell->label};
    if (c->from->gmsh) {
        element = c->from->gmsh->layers[shape->dim].elements.items[cell->label];
    }
    element.n_corners = shape->n_corners;
    const bool split = is_split(c, cell);
    layer->higher_order |= cell->degree > 1 && !split;
    for (int part = 0; in_mesh && part < (split ? 1 << shape->dim : 1); part++) {
        for (int32_t k = 0; k < shape->n_corners; k++) {
            *AFC_PUSH(layer->corners) = *node_of(c, cell, split ? shape->parts[part][k] : k);
        }
        *AFC_PUSH(layer->elements) = element;
        if (is_cell) {
            *AFC_PUSH(c->sources) = index;
        }
    }
}

/* Of a repeated cell the first element counts. */
static void trace_cells(converter *c) {
    const afc_dataset *dataset = c->from->dataset;
    const afc_draft_element *elements = c->draft.layers[dataset->dim].elements.items;
    afc_converted *to = c->to;
    *AFC_PUSH(to->quadratic_start) = 0;
    for (size_t e = 0; e < c->sources.count; e++) {
        const int32_t source = c->sources.items[e];
        if ((size_t)elements[e].cell < to->cells.count) {
            continue;
        }
        *AFC_PUSH(to->cells) = source;
        const afc_file_cell *cell = &dataset->cells.items[source];
        if (is_split(c, cell) && (e == 0 || c->sources.items[e - 1] != source)) {
            for (int32_t k = 0; k < cell->n_nodes; k++) {
                *AFC_PUSH(to->quadratic_nodes) = *node_of(c, cell, k);
            }
            *AFC_PUSH(to->quadratic_start) = (int32_t)to->quadratic_nodes.count;
        }
    }
}

static void copy_gmsh_groups(converter *c) {
    for (size_t dim = 0; c->from->gmsh && dim < AFC_COUNT(c->draft.layers); dim++) {
        const afc_draft_layer *from = &c->from->gmsh->layers[dim];
        afc_draft_layer *to = &c->draft.layers[dim];
        for (size_t k = 0; k < from->memberships.count; k++) {
            *AFC_PUSH(to->memberships) = from->memberships.items[k];
        }
        for (size_t k = 0; k < from->names.count; k++) {
            const afc_group_name name = from->names.items[k];
            *AFC_PUSH(to->names) = (afc_group_name){name.group, afc_strdup(name.name)};
        }
    }
}

bool afc_convert(const afc_conversion *from, afc_converted *to, afc_error *error) {
    const afc_dataset *dataset = from->dataset;
    if (dataset->dim == 0) {
        return AFC_FAIL(error, AFC_BAD_INPUT,
                        "%s: the file has no lines, triangles, quadrilaterals, tetrahedra or "
                        "hexahedra: it is truncated, or holds only points",
                        from->label);
    }
    afc_scanner blame = from->gmsh ? *from->gmsh->scanner : (afc_scanner){.label = from->label};
    blame.error = error;
    converter c = {.from = from,
                   .to = to,
                   .draft = {.scanner = &blame},
                   .node_of = AFC_NEW(int32_t, dataset->ranks.count)};
    add_nodes(&c);
    if (dataset->dim == 1) {
        straighten(&c);
    } else if (dataset->dim == 2) {
        level(&c);
    }
    for (int rank = AFC_RANK_OWNED; rank <= AFC_RANK_NO_VALUE; rank++) {
        for (int32_t k = 0; k < (int32_t)dataset->cells.count; k++) {
            const afc_file_cell *cell = &dataset->cells.items[k];
            if (cell->rank == rank && afc_shapes[cell->shape].dim >= dataset->dim - 1) {
                add_elements(&c, k);
            }
        }
    }
    copy_gmsh_groups(&c);
    to->mesh = afc_draft_finish(&c.draft);
    if (to->mesh) {
        to->mesh->rounding = dataset->coordinates.rounding;
        trace_cells(&c);
    }
    afc_draft_free(&c.draft);
    afc_free(c.node_of);
    afc_free(c.sources.items);
    return to->mesh != NULL;
}

void afc_converted_free(afc_converted *converted) {
    afc_mesh_free(converted->mesh);
    afc_free(converted->points.items);
    afc_free(converted->cells.items);
    afc_free(converted->quadratic_start.items);
    afc_free(converted->quadratic_nodes.items);
    *converted = (afc_converted){0};
}
