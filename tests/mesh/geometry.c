/* Point location and the properties of meshes. */
#include "fem/element.h"
#include "mesh/locate.h"
#include "mesh/properties.h"
#include "tests/mesh/checks.h"

static const char *const searched[] = {"grid3", "quad:distort=0.15", "tet:distort=0.15",
                                       "hex:distort=0.15"};

static void assert_found(const afc_mesh *mesh, const afc_locator *locator, afc_vector point) {
    afc_vector reference;
    const int32_t cell = afc_locate(locator, point, &reference);
    ck_assert_msg(cell >= 0, "(%g, %g, %g) is lost", point.x, point.y, point.z);
    afc_basis basis;
    afc_basis_at(mesh, cell, reference, &basis);
    double least = 0;
    for (int32_t k = 0; k < afc_cell_size(mesh, cell); k++) {
        least = fmin(least, basis.value[k]);
    }
    ck_assert(least > -1e-5 && afc_length(afc_sub(basis.x, point)) < 1e-13);
}

START_TEST(points_and_nodes_are_found_in_distorted_meshes) {
    afc_mesh *mesh = generated(searched[_i], 6);
    afc_locator *locator = afc_locator_create(mesh);
    afc_random random = {1};
    for (int32_t node = 0; node < mesh->n_nodes; node++) {
        assert_found(mesh, locator, mesh->points[node]);
        assert_found(mesh, locator, random_point(&random, mesh->dim));
    }
    afc_vector reference;
    ck_assert_int_eq(afc_locate(locator, (afc_vector){1 + 1e-6, 0.5, 0}, &reference), -1);
    ck_assert_int_eq(afc_locate(locator, (afc_vector){NAN, 0.5, 0}, &reference), -1);
    afc_locator_free(locator);
    afc_mesh_free(mesh);
}
END_TEST

START_TEST(thin_cells_are_searched_and_holes_are_not) {
    afc_mesh *mesh = _i ? generated("hemker", 0) : generated("bakhvalov:eps=1e-8", 16);
    afc_locator *locator = afc_locator_create(mesh);
    afc_vector reference;
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        const afc_vector centre = afc_nodes_centre(mesh, afc_cell_nodes(mesh, cell), 3);
        ck_assert_int_eq(afc_locate(locator, centre, &reference), cell);
    }
    ck_assert_int_eq(afc_locate(locator, (afc_vector){-0.7, 0.7, 0}, &reference), -1);
    afc_locator_free(locator);
    afc_mesh_free(mesh);
}
END_TEST

/* Letters for symmetric patches, weakly, strictly and average acute, Delaunay, and Xu-Zikatanov
 * inside and on the boundary. */
static void assert_properties(afc_mesh *mesh, const char *expected) {
    const afc_mesh_properties p = afc_mesh_examine(mesh);
    char found[8] = "PWSADXB";
    const bool holds[] = {p.symmetric_patches,       p.weakly_acute, p.strictly_acute,
                          p.average_acute,           p.delaunay,     p.xu_zikatanov,
                          p.xu_zikatanov_on_boundary};
    for (size_t k = 0; k < AFC_COUNT(holds); k++) {
        found[k] = (char)(holds[k] ? found[k] : '-');
    }
    ck_assert_str_eq(found, expected);
    afc_mesh_free(mesh);
}

static const char *const known[][2] = {
    {"grid1", "PW--DXB"},
    {"grid4", "-W--DXB"},
    {"grid5", "-------"},
    {"grid6:xmin=1e3:xmax=1001:ymax=1e-4", "PW--DXB"},
    {"grid7", "PW--DXB"},
    {"grid8", "PW--DXB"},
    {"grid9", "-W-ADXB"},
    {"acute", "-WSADXB"},
    {"shishkin", "-W--DXB"},
    {"quad", "P------"},
    {"tet", "PW--DXB"},
    {"hex", "P------"},
    {"tet:distort=0.2", "-------"},
};

START_TEST(the_generators_have_their_known_properties) {
    assert_properties(generated(known[_i][0], 12), known[_i][1]);
}
END_TEST

START_TEST(an_obtuse_angle_is_judged_by_where_it_is) {
    const afc_vector kite[] = {{-1, 0, 0}, {1, 0, 0}, {0, 0.5, 0}, {0, -3, 0}};
    assert_properties(created(2, kite, 4, (int32_t[]){0, 1, 2, NEXT, 1, 0, 3, END}), "P--ADXB");
    assert_properties(created(2, kite, 3, (int32_t[]){0, 1, 2, END}), "P--ADX-");
}
END_TEST

/* Three tetrahedra around the axis of a bipyramid are Delaunay if it is flat, and the two that
 * share its base are if it is tall. */
START_TEST(delaunay_tetrahedra_are_told_from_others) {
    const double height = _i ? 2 : 0.5;
    const double s = sqrt(0.75);
    const afc_vector x[] = {
        {1, 0, 0}, {-0.5, s, 0}, {-0.5, -s, 0}, {0, 0, height}, {0, 0, -height}};
    afc_mesh *two = created(3, x, 5, (int32_t[]){0, 1, 2, 3, NEXT, 0, 1, 2, 4, END});
    afc_mesh *three =
        created(3, x, 5, (int32_t[]){0, 1, 3, 4, NEXT, 1, 2, 3, 4, NEXT, 2, 0, 3, 4, END});
    ck_assert(afc_mesh_examine(two).delaunay == (_i == 1));
    ck_assert(afc_mesh_examine(three).delaunay == (_i == 0));
    ck_assert(afc_mesh_examine(three).xu_zikatanov == (_i == 0));
    afc_mesh_free(two);
    afc_mesh_free(three);
}
END_TEST

START_TEST(angles_are_measured_in_degrees) {
    static const struct {
        const char *mesh;
        double least, largest;
    } cases[] = {{"acute", 45, 73.73979529168804}, {"tet", 45, 90}, {"hex:xmax=3", 90, 90}};
    afc_mesh *mesh = generated(cases[_i].mesh, 4);
    ASSERT_RELATIVE(afc_mesh_examine(mesh).min_angle, cases[_i].least, 1e-13);
    ASSERT_RELATIVE(afc_mesh_examine(mesh).max_angle, cases[_i].largest, 1e-13);
    afc_mesh_free(mesh);
}
END_TEST

void add_geometry_tests(TCase *tests) {
    tcase_add_loop_test(tests, points_and_nodes_are_found_in_distorted_meshes, 0,
                        AFC_COUNT(searched));
    tcase_add_loop_test(tests, thin_cells_are_searched_and_holes_are_not, 0, 2);
    tcase_add_loop_test(tests, the_generators_have_their_known_properties, 0, AFC_COUNT(known));
    tcase_add_test(tests, an_obtuse_angle_is_judged_by_where_it_is);
    tcase_add_loop_test(tests, delaunay_tetrahedra_are_told_from_others, 0, 2);
    tcase_add_loop_test(tests, angles_are_measured_in_degrees, 0, 3);
}
