/* Meshes whose nodes lie in rows. Grids 1 and 4 to 9 are those of Knobloch (2023). */
#include "base/memory.h"
#include "mesh/build.h"
#include "mesh/cell.h"
#include "mesh/generators/generators.h"

enum { KERSHAW_BLOCKS = 17 };

typedef afc_vector node_position(const afc_recipe *recipe, int32_t i, int32_t j);
typedef bool square_filter(const afc_recipe *recipe, int32_t i, int32_t j);

static void add_triangle(afc_mesh *mesh, int32_t a, int32_t b, int32_t c) {
    afc_mesh_add_cell(mesh, (const int32_t[]){a, b, c}, 3);
}

static double distance(const afc_mesh *mesh, int32_t a, int32_t b) {
    return afc_length(afc_sub(mesh->points[a], mesh->points[b]));
}

static bool rises(const afc_mesh *mesh, afc_cut cut, const int32_t *q, int32_t i, int32_t j) {
    switch (cut) {
    case AFC_CUT_ROWS:
        return j % 2 == 0;
    case AFC_CUT_CHECKERED:
        return (i + j) % 2 == 0;
    case AFC_CUT_LONGER:
        return distance(mesh, q[0], q[2]) > (1 + 1e-10) * distance(mesh, q[1], q[3]);
    default:
        return cut != AFC_CUT_FALLING;
    }
}

static void add_square(afc_mesh *mesh, const afc_recipe *recipe, int32_t i, int32_t j) {
    const int32_t row = recipe->nx + 1;
    const int32_t first = j * row + i;
    const int32_t q[] = {first, first + 1, first + row + 1, first + row};
    if (recipe->cut == AFC_CUT_NONE || (recipe->cut == AFC_CUT_EVERY_OTHER && (i + j) % 2 == 1)) {
        afc_mesh_add_cell(mesh, q, 4);
    } else if (recipe->cut == AFC_CUT_BOTH) {
        const int32_t centre = row * (recipe->ny + 1) + j * recipe->nx + i;
        mesh->points[centre] = afc_nodes_centre(mesh, q, 4);
        for (int32_t k = 0; k < 4; k++) {
            add_triangle(mesh, q[k], q[(k + 1) % 4], centre);
        }
    } else if (rises(mesh, recipe->cut, q, i, j)) {
        add_triangle(mesh, q[0], q[1], q[2]);
        add_triangle(mesh, q[0], q[2], q[3]);
    } else {
        add_triangle(mesh, q[0], q[1], q[3]);
        add_triangle(mesh, q[1], q[2], q[3]);
    }
}

/* The size of a lattice with so many corners and squares. */
static afc_mesh_size cut_size(afc_cut cut, double corners, double squares) {
    if (cut == AFC_CUT_NONE) {
        return (afc_mesh_size){2, AFC_QUADRILATERAL, corners, squares};
    }
    if (cut == AFC_CUT_EVERY_OTHER) {
        return (afc_mesh_size){2, AFC_TRIANGLE | AFC_QUADRILATERAL, corners, 1.5 * squares};
    }
    if (cut == AFC_CUT_BOTH) {
        return (afc_mesh_size){2, AFC_TRIANGLE, corners + squares, 4 * squares};
    }
    return (afc_mesh_size){2, AFC_TRIANGLE, corners, 2 * squares};
}

afc_mesh_size afc_count_lattice(const afc_recipe *recipe) {
    return cut_size(recipe->cut, (recipe->nx + 1.0) * (recipe->ny + 1.0),
                    (double)recipe->nx * recipe->ny);
}

static afc_mesh *allocate(afc_mesh_size size) {
    const uint32_t largest =
        size.cell_types & AFC_QUADRILATERAL ? AFC_QUADRILATERAL : size.cell_types;
    return afc_mesh_allocate(size.dim, (int32_t)size.n_nodes, (int32_t)size.n_cells,
                             afc_cell_shapes[largest].n_nodes);
}

/* `left_out` may be NULL. */
static void add_squares(afc_mesh *mesh, const afc_recipe *recipe, square_filter *left_out) {
    for (int32_t j = 0; j < recipe->ny; j++) {
        for (int32_t i = 0; i < recipe->nx; i++) {
            if (!left_out || !left_out(recipe, i, j)) {
                add_square(mesh, recipe, i, j);
            }
        }
    }
    if (left_out) {
        afc_free(afc_mesh_drop_unused_nodes(mesh));
    }
}

afc_mesh *afc_build_tensor(const afc_recipe *recipe, const double *x, const double *y) {
    afc_mesh *mesh = allocate(afc_count_lattice(recipe));
    const int32_t row = recipe->nx + 1;
    for (int32_t node = 0; node < row * (recipe->ny + 1); node++) {
        mesh->points[node] = (afc_vector){x[node % row], y[node / row], 0};
    }
    add_squares(mesh, recipe, NULL);
    return mesh;
}

static afc_mesh *lattice(const afc_recipe *recipe, node_position *position,
                         square_filter *left_out) {
    afc_mesh *mesh = allocate(afc_count_lattice(recipe));
    for (int32_t j = 0; j <= recipe->ny; j++) {
        for (int32_t i = 0; i <= recipe->nx; i++) {
            mesh->points[j * (recipe->nx + 1) + i] = position(recipe, i, j);
        }
    }
    add_squares(mesh, recipe, left_out);
    return mesh;
}

/* Uniform, but for the shift of Grid 5. */
static afc_vector regular_position(const afc_recipe *recipe, int32_t i, int32_t j) {
    double shift = j % 2 == 1 && j < recipe->ny && i > 0 && i < recipe->nx ? recipe->shift : 0;
    if (shift >= 1 && i == recipe->nx - 1) {
        shift /= 2;
    }
    return (afc_vector){(i + shift) / recipe->nx, (double)j / recipe->ny, 0};
}

afc_mesh *afc_build_lattice(const afc_recipe *recipe) {
    return lattice(recipe, regular_position, NULL);
}

/* How far FVCA5's mesh4_1 lifts its node (i, j). */
static double kershaw_lift(int32_t i, int32_t j) {
    static const double amplitude[] = {0,
                                       0.0194938104,
                                       0.0673057199,
                                       0.1441683312,
                                       0.2251025577,
                                       0.2657619574,
                                       0.2346703453,
                                       0.1434590270,
                                       0.0404055694};
    if (i % 2 == 1 || i >= KERSHAW_BLOCKS || j >= KERSHAW_BLOCKS) {
        return 0;
    }
    return amplitude[i / 2] * sin(M_PI * j / KERSHAW_BLOCKS);
}

static afc_vector kershaw_position(const afc_recipe *recipe, int32_t i, int32_t j) {
    const int32_t k = recipe->ne / KERSHAW_BLOCKS;
    const int32_t column = i / k;
    const int32_t row = j / k;
    const double s = (double)(i % k) / k;
    const double t = (double)(j % k) / k;
    afc_vector p = regular_position(recipe, i, j);
    p.y += (1 - t) * ((1 - s) * kershaw_lift(column, row) + s * kershaw_lift(column + 1, row)) +
           t * ((1 - s) * kershaw_lift(column, row + 1) + s * kershaw_lift(column + 1, row + 1));
    return p;
}

afc_mesh *afc_build_kershaw(const afc_recipe *recipe) {
    return lattice(recipe, kershaw_position, NULL);
}

static bool in_hole(const afc_recipe *recipe, int32_t i, int32_t j) {
    const int32_t ninth = recipe->ne / 9;
    return i / ninth == 4 && j / ninth == 4;
}

afc_mesh_size afc_count_hole(const afc_recipe *recipe) {
    const double n = recipe->ne;
    return cut_size(recipe->cut, pow(n + 1, 2) - pow(n / 9 - 1, 2), pow(n, 2) - pow(n / 9, 2));
}

afc_mesh *afc_build_hole(const afc_recipe *recipe) {
    return lattice(recipe, regular_position, in_hole);
}

static bool in_lower_right_quarter(const afc_recipe *recipe, int32_t i, int32_t j) {
    return 2 * i >= recipe->ne && 2 * j < recipe->ne;
}

afc_mesh_size afc_count_lshape(const afc_recipe *recipe) {
    const double quarter = pow(recipe->ne / 2.0, 2);
    return cut_size(recipe->cut, pow(recipe->ne + 1.0, 2) - quarter, 3 * quarter);
}

afc_mesh *afc_build_lshape(const afc_recipe *recipe) {
    return lattice(recipe, regular_position, in_lower_right_quarter);
}

afc_mesh_size afc_count_staggered(const afc_recipe *recipe) {
    const double lines = recipe->ny + 1.0;
    return (afc_mesh_size){2, AFC_TRIANGLE, (recipe->nx + 1.0) * lines + floor(lines / 2),
                           (2.0 * recipe->nx + 1) * recipe->ny};
}

/* Grid 9. Odd lines have one node more, and are offset by half a cell. */
afc_mesh *afc_build_staggered(const afc_recipe *recipe) {
    afc_mesh *mesh = allocate(afc_count_staggered(recipe));
    const int32_t nx = recipe->nx;
    int32_t first[2] = {0, 0}; /* of the latest even and odd line */
    int32_t node = 0;
    for (int32_t j = 0; j <= recipe->ny; j++) {
        const int32_t odd = j % 2;
        first[odd] = node;
        for (int32_t i = 0; i <= nx + odd; i++) {
            const double x = fmin(fmax((i - 0.5 * odd) / nx, 0), 1);
            mesh->points[node++] = (afc_vector){x, (double)j / recipe->ny, 0};
        }
        for (int32_t i = 0; j > 0 && i <= nx; i++) {
            add_triangle(mesh, first[0] + i, first[1] + i + 1, first[1] + i);
            if (i < nx) {
                add_triangle(mesh, first[0] + i, first[0] + i + 1, first[1] + i + 1);
            }
        }
    }
    return mesh;
}

afc_mesh_size afc_count_box(const afc_recipe *recipe) {
    const double n_nodes = (recipe->nx + 1.0) * (recipe->ny + 1.0) * (recipe->nz + 1.0);
    const double cubes = (double)recipe->nx * recipe->ny * recipe->nz;
    return recipe->cut == AFC_CUT_NONE ? (afc_mesh_size){3, AFC_HEXAHEDRON, n_nodes, cubes}
                                       : (afc_mesh_size){3, AFC_TETRAHEDRON, n_nodes, 6 * cubes};
}

static void add_cube(afc_mesh *mesh, const afc_recipe *recipe, int32_t first) {
    const int32_t row = recipe->nx + 1;
    const int32_t above = first + row * (recipe->ny + 1);
    const int32_t q[] = {first, first + 1, first + row + 1, first + row,
                         above, above + 1, above + row + 1, above + row};
    if (recipe->cut == AFC_CUT_NONE) {
        afc_mesh_add_cell(mesh, q, 8);
        return;
    }
    /* The paths along edges from corner 0 to corner 6. */
    static const int via[6][2] = {{1, 2}, {3, 2}, {3, 7}, {4, 7}, {4, 5}, {1, 5}};
    for (int k = 0; k < 6; k++) {
        const int32_t nodes[] = {q[0], q[via[k][0]], q[via[k][1]], q[6]};
        afc_mesh_add_cell(mesh, nodes, 4);
    }
}

afc_mesh *afc_build_box(const afc_recipe *recipe) {
    afc_mesh *mesh = allocate(afc_count_box(recipe));
    int32_t node = 0;
    for (int32_t k = 0; k <= recipe->nz; k++) {
        for (int32_t j = 0; j <= recipe->ny; j++) {
            for (int32_t i = 0; i <= recipe->nx; i++, node++) {
                mesh->points[node] = (afc_vector){(double)i / recipe->nx, (double)j / recipe->ny,
                                                  (double)k / recipe->nz};
                if (i < recipe->nx && j < recipe->ny && k < recipe->nz) {
                    add_cube(mesh, recipe, node);
                }
            }
        }
    }
    return mesh;
}

afc_mesh_size afc_count_interval(const afc_recipe *recipe) {
    return (afc_mesh_size){1, AFC_LINE, recipe->ne + 1.0, recipe->ne};
}

afc_mesh *afc_build_interval(const afc_recipe *recipe) {
    afc_mesh *mesh = allocate(afc_count_interval(recipe));
    for (int32_t i = 1; i <= recipe->ne; i++) {
        mesh->points[i].x = (double)i / recipe->ne;
        afc_mesh_add_cell(mesh, (const int32_t[]){i - 1, i}, 2);
    }
    return mesh;
}
