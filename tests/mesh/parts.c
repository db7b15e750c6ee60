/* Lines, cell groups, interior groups and periodic seams. */
#include "mesh/locate.h"
#include "mesh/periodic.h"
#include "mesh/properties.h"
#include "mesh/read.h"
#include "mesh/write.h"
#include "tests/mesh/checks.h"

#include <stdlib.h>

static afc_mesh *parsed(const char *text) {
    afc_error error;
    afc_mesh *mesh = afc_mesh_parse("m.msh", text, strlen(text), &error);
    ASSERT_OK(mesh, error);
    return mesh;
}

static afc_mesh *written_and_read(afc_mesh *mesh) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    afc_mesh_write_gmsh(stream, mesh);
    fclose(stream);
    afc_mesh_free(mesh);
    mesh = parsed(text);
    free(text);
    return mesh;
}

#define HEAD "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"

START_TEST(lines_are_oriented_refined_and_located) {
    afc_mesh *mesh = parsed(HEAD "$Nodes\n3\n1 2 5 0\n2 0 5 0\n3 1.5 5 0\n$EndNodes\n"
                                 "$Elements\n2\n1 1 0 1 3\n2 1 0 2 3\n$EndElements\n");
    mesh = written_and_read(refined(mesh, NULL, 2));
    ck_assert(mesh->dim == 1 && mesh->n_nodes == 9 && mesh->n_facets == 2);
    for (int32_t f = 0; f < 2; f++) {
        const afc_facet facet = mesh->facets[f];
        const bool is_left = afc_group_has_patch(&mesh->groups[0], facet.patch);
        ck_assert_double_eq(afc_side_centre(mesh, facet.cell, facet.side).x, is_left ? 0 : 2);
        ck_assert_double_eq(afc_side_normal(mesh, facet.cell, facet.side).x, is_left ? -1 : 1);
    }
    ck_assert_str_eq(mesh->groups[1].name, "right");
    afc_locator *locator = afc_locator_create(mesh);
    afc_vector reference;
    ck_assert_int_ge(afc_locate(locator, (afc_vector){0.075, 0, 0}, &reference), 0);
    ASSERT_RELATIVE(reference.x, 0.2, 1e-14);
    ck_assert_int_eq(afc_locate(locator, (afc_vector){2.1, 0, 0}, &reference), -1);
    afc_locator_free(locator);
    afc_mesh_free(mesh);
}

/* The square, cut along its diagonal. One triangle is of Gmsh's incomplete type 20. */
static const char HALVES[] = HEAD
    "$PhysicalNames\n3\n1 3 \"cut\"\n2 4 \"clay\"\n2 5 \"sand\"\n$EndPhysicalNames\n"
    "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n"
    "$Elements\n3\n1 1 2 3 1 1 3\n2 20 2 4 1 1 2 3 4 4 4 4 4 4\n3 2 2 5 2 1 3 4\n$EndElements\n";

static void assert_clay_is_below_the_cut(const afc_mesh *mesh) {
    ck_assert_str_eq(mesh->cell_groups.items[0].name, "clay");
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        const afc_vector x = afc_cell_centre(mesh, cell);
        ck_assert(afc_group_has_patch(mesh->cell_groups.items, mesh->cell_patch[cell]) ==
                  (x.y < x.x));
    }
}

START_TEST(cell_groups_and_interior_groups_survive_refinement) {
    afc_mesh *coarse = parsed(HALVES);
    afc_mesh *mesh = written_and_read(refined(afc_mesh_copy(coarse), NULL, 2));
    assert_clay_is_below_the_cut(mesh);
    ck_assert(mesh->n_groups == 0 && mesh->n_inner_facets == 4);
    ck_assert_str_eq(mesh->inner_groups.items[0].name, "cut");
    for (const afc_facet *f = mesh->inner_facets; f < mesh->inner_facets + 4; f++) {
        const afc_vector x = afc_side_centre(mesh, f->cell, f->side);
        ck_assert_double_eq(x.x, x.y);
    }
    afc_error error;
    afc_mesh *bare = afc_mesh_create(2, mesh->n_nodes, mesh->points, mesh->n_cells,
                                     mesh->cell_start, mesh->cell_nodes, &error);
    afc_mesh_copy_groups(bare, coarse);
    assert_clay_is_below_the_cut(bare);
    afc_mesh_free(bare);
    afc_mesh_free(mesh);
    afc_mesh_free(coarse);
}

static bool glue_all(afc_mesh *mesh, afc_error *error) {
    uint8_t *is_seam = memset(AFC_NEW(uint8_t, mesh->n_facets), 1, (size_t)mesh->n_facets);
    const bool ok = afc_mesh_glue(mesh, is_seam, error);
    afc_free(is_seam);
    return ok;
}

static void assert_edges_are_those_of_the_open_mesh(const afc_mesh *mesh) {
    const afc_mesh *open = afc_open_mesh(mesh);
    for (int32_t k = 0, cell = 0; k < mesh->cell_start[mesh->n_cells]; k++) {
        cell += k == mesh->cell_start[cell + 1];
        const int32_t first = mesh->cell_start[cell];
        const afc_vector glued =
            afc_mesh_offset(mesh, mesh->cell_nodes[first], mesh->cell_nodes[k]);
        const afc_vector plain =
            afc_mesh_offset(open, open->cell_nodes[first], open->cell_nodes[k]);
        ck_assert_double_le(afc_length(afc_sub(glued, plain)), 1e-14);
    }
}

START_TEST(a_glued_lattice_has_one_node_per_box) {
    static const char *const MESHES[] = {"interval", "grid1:xmin=-2", "quad", "tet", "hex"};
    afc_mesh *mesh = generated(MESHES[_i], 3);
    afc_error error;
    ASSERT_OK(glue_all(mesh, &error), error);
    ck_assert_int_eq(mesh->n_nodes, (int)pow(3, mesh->dim));
    assert_edges_are_those_of_the_open_mesh(mesh);
    ck_assert(afc_mesh_examine(mesh).symmetric_patches);
    double values[27] = {1, 2, 3};
    double *spread = afc_mesh_spread(mesh, values);
    ck_assert_double_eq(spread[3], 1);
    spread[3] = 1.5;
    ck_assert_double_eq(afc_mesh_gather(mesh, spread, values), 0.5);
    afc_free(spread);
    afc_mesh_free(mesh);
}

/* A parallelogram without groups. */
START_TEST(slanted_sides_are_paired_with_or_without_the_translations_of_a_file) {
    static const char LINKS[] =
        "$Periodic\n2\n1 2 4\nAffine 1 0 0 1 0 1 0 0.2 0 0 1 0 0 0 0 1\n2\n2 1\n"
        "3 4\n1 3 1\n2\n4 1\n3 2\n$EndPeriodic\n";
    char *text =
        afc_format(HEAD "$Nodes\n4\n1 0 0 0\n2 1 0.2 0\n3 1.5 1.2 0\n4 0.5 1 0\n$EndNodes\n"
                        "$Elements\n1\n1 3 0 1 2 3 4\n$EndElements\n%s",
                   _i ? LINKS : "");
    afc_error error;
    afc_mesh *mesh = refined(parsed(text), NULL, 1);
    ck_assert_int_eq(mesh->n_translations, 2 * _i);
    ck_assert_double_eq(mesh->translations[0].y, 0.2 * _i);
    ASSERT_FAILS(glue_all(mesh, &error), error, AFC_BAD_INPUT, "at least three cells across");
    mesh = refined(mesh, NULL, 1);
    ASSERT_OK(glue_all(mesh, &error), error);
    ck_assert_int_eq(mesh->n_nodes, 16);
    assert_edges_are_those_of_the_open_mesh(mesh);
    afc_mesh_free(mesh);
    afc_free(text);
}

/* The height of the box takes half of one slanted side onto the other. */
START_TEST(a_rhombus_is_glued_without_a_twist) {
    afc_error error;
    afc_mesh *square = generated("grid6", 6);
    afc_mesh *mesh = afc_mesh_create(2, square->n_nodes, square->points, square->n_cells,
                                     square->cell_start, square->cell_nodes, &error);
    ASSERT_OK(mesh, error);
    afc_mesh_free(square); /* its groups would tell the translation */
    uint8_t *is_seam = AFC_NEW(uint8_t, mesh->n_facets);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        is_seam[f] = afc_side_normal(mesh, mesh->facets[f].cell, mesh->facets[f].side).y == 0;
    }
    for (afc_vector *x = mesh->points; x < mesh->points + mesh->n_nodes; x++) {
        *x = (afc_vector){-x->x / 2 - x->y, x->x * sqrt(3) / 2, 0};
    }
    ASSERT_OK(afc_mesh_glue(mesh, is_seam, &error), error);
    ck_assert_int_eq(mesh->n_nodes, 6 * 7);
    ck_assert_int_eq(mesh->gluing->n_periods, 1);
    afc_free(is_seam);
    afc_mesh_free(mesh);
}

START_TEST(sides_whose_nodes_differ_are_refused) {
    afc_mesh *mesh = generated("grid3", 4);
    afc_error error;
    ASSERT_FAILS(glue_all(mesh, &error), error, AFC_BAD_INPUT, "has no partner");
    ck_assert_ptr_null(mesh->gluing);
    afc_mesh_free(mesh);
}

START_TEST(a_linear_function_is_interpolated_in_any_cell) {
    static const char *const MESHES[] = {"interval:distort=0.3", "grid3", "quad:distort=0.3",
                                         "tet:distort=0.2", "hex:distort=0.2"};
    afc_mesh *mesh = generated(MESHES[_i], 2);
    const afc_vector slope = {2, mesh->dim > 1 ? -3 : 0, mesh->dim > 2 ? 5 : 0};
    double *values = AFC_NEW(double, mesh->n_nodes);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        values[i] = afc_dot(slope, mesh->points[i]);
    }
    afc_locator *locator = afc_locator_create(mesh);
    afc_vector x = {0.3, mesh->dim > 1 ? 0.62 : 0, mesh->dim > 2 ? 0.87 : 0};
    afc_location found[AFC_MAX_LOCATIONS];
    afc_vector gradient;
    ck_assert_int_eq(afc_locate_all(locator, x, 0, found), 1);
    ASSERT_RELATIVE(afc_interpolate(mesh, found[0], values, 1, &gradient), afc_dot(slope, x),
                    1e-12);
    ck_assert_double_le(afc_length(afc_sub(gradient, slope)), 1e-12);
    x.x = 1.0001;
    ck_assert_int_eq(afc_locate_all(locator, x, 0, found), 1);
    ck_assert_double_eq_tol(afc_interpolate(mesh, found[0], values, 1, NULL), afc_dot(slope, x),
                            0.01);
    x.x = 2;
    ck_assert_int_eq(afc_locate_all(locator, x, 0, found), 0);
    afc_locator_free(locator);
    afc_free(values);
    afc_mesh_free(mesh);
}

void add_part_tests(TCase *tests) {
    tcase_add_test(tests, lines_are_oriented_refined_and_located);
    tcase_add_test(tests, cell_groups_and_interior_groups_survive_refinement);
    tcase_add_loop_test(tests, a_glued_lattice_has_one_node_per_box, 0, 5);
    tcase_add_loop_test(tests, slanted_sides_are_paired_with_or_without_the_translations_of_a_file,
                        0, 2);
    tcase_add_test(tests, a_rhombus_is_glued_without_a_twist);
    tcase_add_test(tests, sides_whose_nodes_differ_are_refused);
    tcase_add_loop_test(tests, a_linear_function_is_interpolated_in_any_cell, 0, 5);
}
