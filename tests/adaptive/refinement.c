#include "base/memory.h"
#include "base/random.h"
#include "mesh/cell.h"
#include "mesh/generate.h"
#include "mesh/groups.h"
#include "solve/adaptive/marking.h"
#include "solve/adaptive/red_green.h"
#include "tests/support/support.h"

static afc_error error;

static afc_vector corner(const afc_mesh *mesh, int32_t cell, int32_t k) {
    return mesh->points[afc_cell_nodes(mesh, cell)[k % 3]];
}

static double area(const afc_mesh *mesh) {
    double sum = 0;
    for (int32_t c = 0; c < mesh->n_cells; c++) {
        const afc_vector a = corner(mesh, c, 0);
        sum +=
            fabs(afc_cross(afc_sub(corner(mesh, c, 1), a), afc_sub(corner(mesh, c, 2), a)).z) / 2;
    }
    return sum;
}

static double angle(afc_vector apex, afc_vector a, afc_vector b) {
    a = afc_sub(a, apex);
    b = afc_sub(b, apex);
    return atan2(afc_length(afc_cross(a, b)), afc_dot(a, b));
}

/* With `bisected`, of the cells that one green cut can make. */
static double least_angle(const afc_mesh *mesh, bool bisected) {
    double least = M_PI;
    for (int32_t c = 0; c < mesh->n_cells; c++) {
        for (int32_t k = 0; k < 3; k++) {
            const afc_vector apex = corner(mesh, c, k);
            const afc_vector a = corner(mesh, c, k + 1);
            const afc_vector b = corner(mesh, c, k + 2);
            const afc_vector middle = afc_scale(0.5, afc_add(a, b));
            least = fmin(least, bisected ? fmin(angle(apex, a, middle), angle(apex, middle, b))
                                         : angle(apex, a, b));
        }
    }
    return least;
}

/* Of a group, or of the whole boundary. A hanging node would add to the latter. */
static double boundary_length(const afc_mesh *mesh, const afc_group *group) {
    double sum = 0;
    for (const afc_facet *f = mesh->facets; f < mesh->facets + mesh->n_facets; f++) {
        if (!group || afc_group_has_patch(group, f->patch)) {
            sum += afc_length(
                afc_sub(corner(mesh, f->cell, f->side + 1), corner(mesh, f->cell, f->side)));
        }
    }
    return sum;
}

static int32_t euler_characteristic(const afc_mesh *mesh) {
    return mesh->n_nodes - (3 * mesh->n_cells + mesh->n_facets) / 2 + mesh->n_cells;
}

static double linear(afc_vector p) { return 1 + 2 * p.x - 3 * p.y; }

/* As the solver does between two refinements. */
static void shuffle_nodes(afc_mesh *mesh, afc_random *random) {
    int32_t *order = AFC_NEW(int32_t, mesh->n_nodes);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        const int32_t j = afc_random_below(random, i + 1);
        order[i] = order[j];
        order[j] = i;
    }
    afc_mesh_renumber(mesh, order);
    afc_free(order);
}

/* Frees the mesh and the marks. */
static afc_mesh *refine(afc_red_green *refiner, afc_mesh *mesh, afc_marks marked,
                        const afc_boundary_shape *shape) {
    double *u = AFC_NEW(double, mesh->n_nodes);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        u[i] = linear(mesh->points[i]);
    }
    afc_mesh *fine = afc_red_green_refine(refiner, mesh, marked, INT32_MAX, u, shape, &error);
    afc_free(u);
    afc_free(marked.cells);
    afc_mesh_free(mesh);
    return fine;
}

/* The smallest cell, so that the trees grow deep, and a share of the others. */
static afc_marks random_marks(const afc_mesh *mesh, afc_random *random, double share) {
    afc_marks marked = {AFC_NEW(int32_t, mesh->n_cells + 1), 0};
    int32_t smallest = afc_random_below(random, mesh->n_cells);
    for (int32_t c = 0; c < mesh->n_cells; c++) {
        marked.cells[marked.count] = c;
        marked.count += afc_random_real(random, 0, 1) < share;
        smallest = afc_cell_diameter(mesh, c) < afc_cell_diameter(mesh, smallest) ? c : smallest;
    }
    marked.cells[marked.count++] = smallest;
    return marked;
}

static afc_marks marks(const afc_mesh *mesh, int32_t begin, int32_t end) {
    afc_marks marked = {AFC_NEW(int32_t, mesh->n_cells + 1), 0};
    for (int32_t c = begin; c < end; c++) {
        marked.cells[marked.count++] = c;
    }
    return marked;
}

static void assert_same_domain(const afc_mesh *mesh, const afc_mesh *first) {
    ASSERT_RELATIVE(area(mesh), area(first), 1e-12);
    ASSERT_RELATIVE(boundary_length(mesh, NULL), boundary_length(first, NULL), 1e-12);
    ck_assert_int_eq(euler_characteristic(mesh), euler_characteristic(first));
    ck_assert_int_eq(mesh->n_groups, first->n_groups);
    for (int32_t g = 0; g < first->n_groups; g++) {
        ck_assert_str_eq(mesh->groups[g].name, first->groups[g].name);
        ASSERT_RELATIVE(boundary_length(mesh, &mesh->groups[g]),
                        boundary_length(first, &first->groups[g]), 1e-12);
    }
}

static double carrying_error(const afc_red_green *refiner, const afc_mesh *mesh) {
    double *u = afc_red_green_values(refiner);
    double sum = 0;
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        sum += fabs(u[afc_node_origin(mesh, i)] - linear(mesh->points[i]));
    }
    afc_free(u);
    return sum / mesh->n_nodes;
}

START_TEST(random_refinements_conform_and_keep_angles_area_and_groups) {
    const char *const grids[] = {"grid1", "grid3", "grid5:shift=0.8", "grid8", "grid9", "kershaw"};
    for (size_t g = 0; g < AFC_COUNT(grids); g++) {
        afc_random random = {(uint64_t)_i * AFC_COUNT(grids) + g};
        afc_mesh *first = afc_mesh_generate(grids[g], g + 1 < AFC_COUNT(grids) ? 4 : 17, &error);
        ASSERT_OK(first, error);
        shuffle_nodes(first, &random);
        afc_red_green *refiner = afc_red_green_create(first);
        afc_mesh *mesh = afc_mesh_copy(first);
        const double share = pow(10, afc_random_real(&random, -3, -0.5));
        const double bound = least_angle(first, true) * (1 - 1e-6);
        for (int step = 0; step < 16 && mesh->n_nodes < 1000; step++) {
            const int32_t before = mesh->n_nodes;
            mesh = refine(refiner, mesh, random_marks(mesh, &random, share), NULL);
            ASSERT_OK(mesh, error);
            shuffle_nodes(mesh, &random);
            ck_assert_int_gt(mesh->n_nodes, before);
            assert_same_domain(mesh, first);
            ck_assert_double_ge(least_angle(mesh, false), bound);
            ck_assert_double_le(carrying_error(refiner, mesh), 1e-15);
        }
        afc_mesh_free(mesh);
        afc_mesh_free(first);
        afc_red_green_free(refiner);
    }
}

START_TEST(a_marked_closure_cell_gives_way_to_its_parent) {
    afc_mesh *mesh = afc_mesh_generate("grid1", 1, &error);
    afc_red_green *refiner = afc_red_green_create(mesh);
    mesh = refine(refiner, mesh, marks(mesh, 0, 1), NULL);
    ck_assert_int_eq(mesh->n_cells, 4 + 2);
    ck_assert_double_lt(least_angle(mesh, false), M_PI / 4 + 1e-12);
    mesh = refine(refiner, mesh, marks(mesh, 5, 6), NULL);
    ck_assert_int_eq(mesh->n_cells, 8);
    for (int32_t c = 0; c < mesh->n_cells; c++) {
        ASSERT_RELATIVE(afc_cell_diameter(mesh, c), M_SQRT1_2, 1e-15);
    }
    afc_mesh_free(mesh);
    afc_red_green_free(refiner);
}

START_TEST(one_mark_refines_one_cell_and_closes_its_neighbours) {
    afc_mesh *mesh = afc_mesh_generate("grid1", 8, &error);
    afc_red_green *refiner = afc_red_green_create(mesh);
    mesh = refine(refiner, mesh, marks(mesh, 70, 71), NULL);
    ck_assert_int_eq(mesh->n_nodes, 81 + 3);
    ck_assert_int_eq(mesh->n_cells, 128 + 3 + 3);
    afc_mesh_free(mesh);
    afc_red_green_free(refiner);
}

/* The circle through the corners of the unit square. */
static bool onto_circle(const void *data, int32_t facet, afc_vector *point, afc_error *failure) {
    (void)data, (void)facet, (void)failure;
    const afc_vector centre = {0.5, 0.5, 0};
    const afc_vector radius = afc_sub(*point, centre);
    *point = afc_add(centre, afc_scale(M_SQRT1_2 / afc_length(radius), radius));
    return true;
}

START_TEST(new_boundary_nodes_go_onto_the_curve) {
    afc_random random = {7};
    afc_mesh *mesh = afc_mesh_generate("grid2", 1, &error);
    afc_red_green *refiner = afc_red_green_create(mesh);
    for (int step = 0; step < 8; step++) {
        mesh = refine(refiner, mesh, random_marks(mesh, &random, step < 4 ? 1 : 0.1),
                      &(afc_boundary_shape){onto_circle, NULL});
        ASSERT_OK(mesh, error);
    }
    for (const afc_facet *f = mesh->facets; f < mesh->facets + mesh->n_facets; f++) {
        const afc_vector p = corner(mesh, f->cell, f->side);
        ASSERT_RELATIVE(hypot(p.x - 0.5, p.y - 0.5), M_SQRT1_2, 1e-15);
    }
    ASSERT_RELATIVE(area(mesh), M_PI / 2, 2e-3);
    afc_mesh_free(mesh);
    afc_red_green_free(refiner);
}

static bool onto_deep_dent(const void *data, int32_t facet, afc_vector *point, afc_error *failure) {
    (void)data, (void)facet, (void)failure;
    point->y += point->y == 0 ? 0.6 : 0;
    return true;
}

START_TEST(a_curve_that_would_invert_a_cell_is_refused) {
    afc_mesh *mesh = afc_mesh_generate("grid1", 1, &error);
    afc_red_green *refiner = afc_red_green_create(mesh);
    ASSERT_FAILS(
        refine(refiner, mesh, marks(mesh, 0, 2), &(afc_boundary_shape){onto_deep_dent, NULL}),
        error, AFC_BAD_INPUT, "would invert");
    afc_red_green_free(refiner);
}

static int32_t count_marks(const double *eta, int32_t n_cells) {
    const afc_marks marked = afc_mark_cells(eta, n_cells);
    for (int32_t k = 1; k < marked.count; k++) {
        ck_assert_double_ge(eta[marked.cells[k - 1]], eta[marked.cells[k]]);
    }
    afc_free(marked.cells);
    return marked.count;
}

START_TEST(marking_relaxes_until_a_twentieth_is_marked) {
    const double eta[100] = {0.5, 0.31, 1, 0.49, 0.325, 0.41, 0.33};
    ck_assert_int_eq(count_marks(eta, 40), 2);
    ck_assert_int_eq(count_marks(eta, 41), 4);
    ck_assert_int_eq(count_marks(eta, 100), 6);
}

START_TEST(marking_ends_when_few_cells_or_none_have_an_error) {
    double eta[100] = {0};
    ck_assert_int_eq(count_marks(eta, 100), 100);
    eta[3] = 1;
    ck_assert_int_eq(count_marks(eta, 100), 1);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, random_refinements_conform_and_keep_angles_area_and_groups, 0, 30);
    tcase_add_test(tests, a_marked_closure_cell_gives_way_to_its_parent);
    tcase_add_test(tests, one_mark_refines_one_cell_and_closes_its_neighbours);
    tcase_add_test(tests, new_boundary_nodes_go_onto_the_curve);
    tcase_add_test(tests, a_curve_that_would_invert_a_cell_is_refused);
    tcase_add_test(tests, marking_relaxes_until_a_twentieth_is_marked);
    tcase_add_test(tests, marking_ends_when_few_cells_or_none_have_an_error);
}
