/* Arrays are inline and in base64: the file is well-formed XML, keeps every digit, and can hold
 * the NaN of a failed solve. */
#include "export/export.h"
#include "export/order.h"

enum { CHUNK = 3 * 1024 };

typedef struct encoder {
    FILE *stream;
    size_t count;
    unsigned char pending[CHUNK + 2];
} encoder;

static void flush(encoder *e) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char text[CHUNK / 3 * 4];
    size_t length = 0;
    e->pending[e->count] = e->pending[e->count + 1] = 0;
    for (size_t k = 0; k < e->count; k += 3) {
        const int bits = e->pending[k] << 16 | e->pending[k + 1] << 8 | e->pending[k + 2];
        for (size_t d = 0; d < 4; d++) {
            text[length++] = (char)(k + d <= e->count ? digits[bits >> (18 - 6 * d) & 63] : '=');
        }
    }
    fwrite(text, 1, length, e->stream);
    e->count = 0;
}

static void put(encoder *e, const void *bytes, size_t size) {
    for (size_t k = 0; k < size; k++) {
        e->pending[e->count++] = ((const unsigned char *)bytes)[k];
        if (e->count == CHUNK) {
            flush(e);
        }
    }
}

/* The data starts with its size in bytes. */
static void begin_array(encoder *e, const char *type, const char *name, int components,
                        uint64_t size) {
    fprintf(e->stream, "<DataArray type=\"%s\" Name=\"%s\" format=\"binary\"", type, name);
    if (components > 1) {
        fprintf(e->stream, " NumberOfComponents=\"%d\"", components);
    }
    fputs(">\n", e->stream);
    put(e, &size, sizeof size);
}

static void end_array(encoder *e) {
    flush(e);
    fputs("\n</DataArray>\n", e->stream);
}

typedef struct grid_file {
    encoder out;
    const afc_mesh *mesh;         /* open, if the solution is periodic */
    const int32_t *node_of_point; /* NULL unless it is */
    int32_t *order;
} grid_file;

static void write_nodal(grid_file *file, const char *name, const void *values, int components) {
    const int32_t *node_of_point = values == file->mesh->points ? NULL : file->node_of_point;
    const size_t size = (size_t)components * sizeof(double);
    begin_array(&file->out, "Float64", name, components, (size_t)file->mesh->n_nodes * size);
    for (int32_t k = 0; k < file->mesh->n_nodes; k++) {
        const int32_t node = node_of_point ? node_of_point[file->order[k]] : file->order[k];
        put(&file->out, (const char *)values + (size_t)node * size, size);
    }
    end_array(&file->out);
}

static void write_cells(grid_file *file) {
    static const uint8_t vtk_types[] = {[AFC_TRIANGLE] = 5,
                                        [AFC_QUADRILATERAL] = 9,
                                        [AFC_TETRAHEDRON] = 10,
                                        [AFC_HEXAHEDRON] = 12,
                                        [AFC_LINE] = 3};
    const afc_mesh *mesh = file->mesh;
    encoder *out = &file->out;
    const size_t n_cells = (size_t)mesh->n_cells;
    const size_t n_entries = (size_t)mesh->cell_start[mesh->n_cells];
    begin_array(out, "Int32", "connectivity", 1, n_entries * sizeof(int32_t));
    for (size_t k = 0; k < n_entries; k++) {
        const int32_t node = afc_node_origin(mesh, mesh->cell_nodes[k]);
        put(out, &node, sizeof node);
    }
    end_array(out);
    begin_array(out, "Int32", "offsets", 1, n_cells * sizeof(int32_t));
    put(out, mesh->cell_start + 1, n_cells * sizeof(int32_t));
    end_array(out);
    begin_array(out, "UInt8", "types", 1, n_cells);
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        put(out, &vtk_types[afc_cell_type_of(mesh, cell)], 1);
    }
    end_array(out);
}

static bool write_error(grid_file *file, const afc_export *source, afc_error *error) {
    double *values = afc_node_array(&source->system->graph);
    const bool ok =
        afc_system_interpolate(source->system, AFC_FIELD_EXACT, source->time, values, error);
    if (ok) {
        write_nodal(file, "exact", values, 1);
        for (int32_t i = 0; i < source->system->graph.n_nodes; i++) {
            values[i] -= source->u[i];
        }
        write_nodal(file, "error", values, 1);
    }
    afc_free(values);
    return ok;
}

/* The diagonal of a symmetric matrix with zero row sums, given per edge. */
static double *edge_diagonal(const afc_graph *graph, const double *per_edge) {
    double *diagonal = afc_node_array(graph);
    for (int32_t e = 0; e < graph->n_edges; e++) {
        diagonal[graph->edge_i[e]] -= per_edge[e];
        diagonal[graph->edge_j[e]] -= per_edge[e];
    }
    return diagonal;
}

static void write_diffusion(grid_file *file, const afc_export *source) {
    double *used = edge_diagonal(&source->system->graph, source->b);
    double *low_order = edge_diagonal(&source->system->graph, source->system->d);
    write_nodal(file, "artificial_diffusion", used, 1);
    write_nodal(file, "low_order_diffusion", low_order, 1);
    afc_free(used);
    afc_free(low_order);
}

static bool write_fields(grid_file *file, const afc_export *source, afc_error *error) {
    write_nodal(file, "u", source->u, 1);
    if (source->b) {
        write_diffusion(file, source);
    }
    if (source->dmp_violation) {
        write_nodal(file, "dmp_violation", source->dmp_violation, 1);
    }
    return afc_problem_field_traits(source->system->problem, AFC_FIELD_EXACT) & AFC_FIELD_ABSENT ||
           write_error(file, source, error);
}

bool afc_export_vtu(FILE *stream, const void *data, afc_error *error) {
    _Static_assert(sizeof(afc_vector) == 3 * sizeof(double), "points are written as they are");
    const afc_export *source = data;
    const afc_mesh *mesh = afc_open_mesh(source->system->mesh);
    const afc_gluing *gluing = source->system->mesh->gluing;
    grid_file file = {
        {.stream = stream}, mesh, gluing ? gluing->node_of_open : NULL, afc_original_order(mesh)};
    fprintf(stream,
            "<?xml version=\"1.0\"?>\n"
            "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" "
            "header_type=\"UInt64\">\n"
            "<UnstructuredGrid>\n",
            __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
    if (afc_problem_describe(source->system->problem)->transient) {
        fprintf(stream,
                "<FieldData><DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
                "format=\"ascii\">%.17g</DataArray></FieldData>\n",
                source->time);
    }
    fprintf(stream,
            "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<PointData Scalars=\"u\">\n",
            mesh->n_nodes, mesh->n_cells);
    const bool ok = write_fields(&file, source, error);
    fputs("</PointData>\n<Points>\n", stream);
    write_nodal(&file, "Points", mesh->points, 3);
    fputs("</Points>\n<Cells>\n", stream);
    write_cells(&file);
    fputs("</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", stream);
    afc_free(file.order);
    return ok;
}
