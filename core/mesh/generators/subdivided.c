/* Coarse triangulations of the unit square, each triangle divided into k^2 similar ones. For a
 * power of two, that is uniform refinement. */
#include "base/memory.h"
#include "mesh/build.h"
#include "mesh/generators/generators.h"

enum { MAX_VERTICES = 16, MAX_TRIANGLES = 16 };

typedef struct coarse_mesh {
    int32_t ne; /* its edges along y = 1 */
    int32_t n_vertices;
    int32_t n_triangles;
    double vertices[MAX_VERTICES][2];
    int32_t triangles[MAX_TRIANGLES][3];
} coarse_mesh;

/* clang-format off */
/* Grids 2 and 3 of Knobloch (2023). */
static const coarse_mesh grid2 = {
    1, 5, 4,
    {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0.5, 0.5}},
    {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}};

static const coarse_mesh grid3 = {
    2, 8, 9,
    {{0, 0}, {1, 0}, {1, 1}, {0.5, 1}, {0, 1}, {0.6, 0.4}, {0.8, 0.6}, {0.3, 0.8}},
    {{0, 1, 5}, {1, 6, 5}, {1, 2, 6}, {0, 5, 7}, {0, 7, 4}, {5, 6, 7}, {6, 2, 3}, {6, 3, 7},
     {7, 3, 4}}};

/* The largest angle is 2 atan(3/4), or 73.7 degrees, and the smallest is 45 degrees. */
static const coarse_mesh acute = {
    2, 12, 14,
    {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5},
     {0.375, 0.375}, {2.0 / 3, 1.0 / 3}, {0.625, 0.625}, {1.0 / 3, 2.0 / 3}},
    {{0, 4, 8}, {4, 9, 8}, {4, 1, 9}, {1, 5, 9}, {5, 10, 9}, {5, 2, 10}, {2, 6, 10}, {6, 11, 10},
     {6, 3, 11}, {3, 7, 11}, {7, 8, 11}, {7, 0, 8}, {8, 9, 10}, {8, 10, 11}}};
/* clang-format on */

typedef struct subdivision {
    int32_t k;
    afc_mesh *mesh;
    int32_t n_nodes;
    int32_t edge_first[MAX_VERTICES][MAX_VERTICES]; /* an edge's first inner node; 0 until made */
} subdivision;

static afc_mesh_size count(const coarse_mesh *coarse, const afc_recipe *recipe) {
    const double k = (double)recipe->ne / coarse->ne;
    const double n_cells = coarse->n_triangles * k * k;
    const double boundary_edges = (2 * coarse->n_vertices - coarse->n_triangles - 2) * k;
    return (afc_mesh_size){2, AFC_TRIANGLE, (n_cells + boundary_edges) / 2 + 1, n_cells};
}

/* Adds the node a + i/k (b - a) + j/k (c - a). */
static int32_t add_node(subdivision *s, int32_t a, int32_t b, int32_t c, int32_t i, int32_t j) {
    afc_vector *points = s->mesh->points;
    const afc_vector offset = afc_add(afc_scale((double)i / s->k, afc_sub(points[b], points[a])),
                                      afc_scale((double)j / s->k, afc_sub(points[c], points[a])));
    points[s->n_nodes] = afc_add(points[a], offset);
    return s->n_nodes++;
}

/* The node `step` k-ths of the way from vertex a to vertex b. */
static int32_t edge_node(subdivision *s, int32_t a, int32_t b, int32_t step) {
    if (step == 0 || step == s->k) {
        return step == 0 ? a : b;
    }
    const int32_t low = a < b ? a : b;
    const int32_t high = a < b ? b : a;
    if (s->edge_first[low][high] == 0) {
        s->edge_first[low][high] = s->n_nodes;
        for (int32_t i = 1; i < s->k; i++) {
            add_node(s, low, high, low, i, 0);
        }
    }
    return s->edge_first[low][high] + (a < b ? step : s->k - step) - 1;
}

static void subdivide_triangle(subdivision *s, const int32_t v[3]) {
    int32_t *rows = AFC_NEW(int32_t, 2 * (s->k + 1));
    for (int32_t j = 0; j <= s->k; j++) {
        int32_t *row = rows + j % 2 * (s->k + 1);
        const int32_t *below = rows + (j + 1) % 2 * (s->k + 1);
        const int32_t last = s->k - j;
        for (int32_t i = 0; i <= last; i++) {
            row[i] = j == 0      ? edge_node(s, v[0], v[1], i)
                     : i == 0    ? edge_node(s, v[0], v[2], j)
                     : i == last ? edge_node(s, v[1], v[2], j)
                                 : add_node(s, v[0], v[1], v[2], i, j);
        }
        for (int32_t i = 0; j > 0 && i <= last; i++) {
            afc_mesh_add_cell(s->mesh, (const int32_t[]){below[i], below[i + 1], row[i]}, 3);
            if (i < last) {
                afc_mesh_add_cell(s->mesh, (const int32_t[]){below[i + 1], row[i + 1], row[i]}, 3);
            }
        }
    }
    afc_free(rows);
}

static afc_mesh *subdivide(const coarse_mesh *coarse, const afc_recipe *recipe) {
    const afc_mesh_size size = count(coarse, recipe);
    subdivision s = {.k = recipe->ne / coarse->ne,
                     .mesh = afc_mesh_allocate(2, (int32_t)size.n_nodes, (int32_t)size.n_cells, 3),
                     .n_nodes = coarse->n_vertices};
    for (int32_t v = 0; v < coarse->n_vertices; v++) {
        s.mesh->points[v] = (afc_vector){coarse->vertices[v][0], coarse->vertices[v][1], 0};
    }
    for (int32_t t = 0; t < coarse->n_triangles; t++) {
        subdivide_triangle(&s, coarse->triangles[t]);
    }
    return s.mesh;
}

afc_mesh_size afc_count_grid2(const afc_recipe *recipe) { return count(&grid2, recipe); }
afc_mesh *afc_build_grid2(const afc_recipe *recipe) { return subdivide(&grid2, recipe); }

afc_mesh_size afc_count_grid3(const afc_recipe *recipe) { return count(&grid3, recipe); }
afc_mesh *afc_build_grid3(const afc_recipe *recipe) { return subdivide(&grid3, recipe); }

afc_mesh_size afc_count_acute(const afc_recipe *recipe) { return count(&acute, recipe); }
afc_mesh *afc_build_acute(const afc_recipe *recipe) { return subdivide(&acute, recipe); }
