/* Hemker's domain, (-3, 9) x (-3, 3) without the unit disc: rings from the circle out to the square
 * [-3, 3]^2, and unit squares behind that. The mesh is symmetric about y = 0. */
#include "mesh/build.h"
#include "mesh/generators/generators.h"

enum {
    HALF_WIDTH = 3,
    WAKE_COLUMNS = 6,
    WAKE_ROWS = 2 * HALF_WIDTH,
    RAYS = 8 * HALF_WIDTH,
    LAYERS = 4,
    RING_NODES = RAYS * (LAYERS + 1),
    N_NODES = RING_NODES + WAKE_COLUMNS * (WAKE_ROWS + 1),
    N_CELLS = 2 * (RAYS * LAYERS + WAKE_COLUMNS * WAKE_ROWS),
};

/* Radii grow geometrically, which keeps the cells near squares. The other octants are reflections
 * of the first. */
static afc_vector ring_point(int32_t ray, int32_t ring) {
    if (2 * ray > RAYS) {
        const afc_vector p = ring_point(RAYS - ray, ring);
        return (afc_vector){p.x, -p.y, 0};
    }
    if (4 * ray > RAYS) {
        const afc_vector p = ring_point(RAYS / 2 - ray, ring);
        return (afc_vector){-p.x, p.y, 0};
    }
    if (8 * ray > RAYS) {
        const afc_vector p = ring_point(RAYS / 4 - ray, ring);
        return (afc_vector){p.y, p.x, 0};
    }
    const afc_vector outer = {HALF_WIDTH, ray, 0};
    const double t = (double)ring / LAYERS;
    const double angle = (1 - t) * 2 * M_PI * ray / RAYS + t * atan2(outer.y, outer.x);
    const double radius = pow(afc_length(outer), t);
    return ring == LAYERS ? outer : (afc_vector){radius * cos(angle), radius * sin(angle), 0};
}

static int32_t ring_node(int32_t ray, int32_t ring) { return ring * RAYS + (ray + RAYS) % RAYS; }

/* The node at (3 + column, row - 3). */
static int32_t wake_node(int32_t column, int32_t row) {
    return column == 0 ? ring_node(row - HALF_WIDTH, LAYERS)
                       : RING_NODES + (column - 1) * (WAKE_ROWS + 1) + row;
}

/* Cuts along the shorter diagonal, or else along the first. */
static void add_quadrilateral(afc_mesh *mesh, int32_t a, int32_t b, int32_t c, int32_t d) {
    const afc_vector *x = mesh->points;
    if (afc_length(afc_sub(x[b], x[d])) < (1 - 1e-9) * afc_length(afc_sub(x[a], x[c]))) {
        add_quadrilateral(mesh, b, c, d, a);
        return;
    }
    afc_mesh_add_cell(mesh, (const int32_t[]){a, b, c}, 3);
    afc_mesh_add_cell(mesh, (const int32_t[]){a, c, d}, 3);
}

afc_mesh_size afc_count_hemker(const afc_recipe *recipe) {
    (void)recipe;
    return (afc_mesh_size){2, AFC_TRIANGLE, N_NODES, N_CELLS};
}

afc_mesh *afc_build_hemker(const afc_recipe *recipe) {
    (void)recipe;
    afc_mesh *mesh = afc_mesh_allocate(2, N_NODES, N_CELLS, 3);
    for (int32_t node = 0; node < RING_NODES; node++) {
        mesh->points[node] = ring_point(node % RAYS, node / RAYS);
    }
    for (int32_t column = 1; column <= WAKE_COLUMNS; column++) {
        for (int32_t row = 0; row <= WAKE_ROWS; row++) {
            mesh->points[wake_node(column, row)] =
                (afc_vector){HALF_WIDTH + column, row - HALF_WIDTH, 0};
        }
    }
    for (int32_t side = -1; side <= 1; side += 2) {
        for (int32_t k = 0; k < LAYERS * RAYS / 2; k++) {
            const int32_t ray = side * (k / LAYERS);
            const int32_t ring = k % LAYERS;
            add_quadrilateral(mesh, ring_node(ray, ring), ring_node(ray, ring + 1),
                              ring_node(ray + side, ring + 1), ring_node(ray + side, ring));
        }
        for (int32_t k = 0; k < WAKE_COLUMNS * HALF_WIDTH; k++) {
            const int32_t row = HALF_WIDTH + side * (k / WAKE_COLUMNS);
            const int32_t column = k % WAKE_COLUMNS;
            add_quadrilateral(mesh, wake_node(column, row), wake_node(column + 1, row),
                              wake_node(column + 1, row + side), wake_node(column, row + side));
        }
    }
    return mesh;
}

afc_vector afc_onto_unit_circle(afc_vector point) {
    const double radius = afc_length(point);
    return (afc_vector){point.x / radius, point.y / radius, 0};
}
