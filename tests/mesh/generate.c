#include "tests/mesh/checks.h"

static const char *const unit_meshes[] = {"grid1",
                                          "grid2",
                                          "grid3",
                                          "grid4",
                                          "grid5",
                                          "grid6",
                                          "grid7",
                                          "grid8",
                                          "grid9",
                                          "grid5:shift=1.5",
                                          "quad",
                                          "kershaw",
                                          "tet",
                                          "hex",
                                          "acute",
                                          "mixed",
                                          "tet:distort=0.2",
                                          "grid1:distort=0.2",
                                          "grid8:distort=0.1",
                                          "grid9:ny=3:distort=0.1",
                                          "grid5:nx=7:ny=2",
                                          "quad:ny=1",
                                          "hex:ny=1:nz=2",
                                          "tet:nx=2:nz=5",
                                          "quad:distort=0.2",
                                          "shishkin:xlayer=both",
                                          "bakhvalov:cells=quad:ylayer=both:xlayer=left"};

START_TEST(generators_fill_the_unit_box) {
    static const char *const sides[] = {"left", "right", "bottom", "top", "front", "back"};
    const int32_t ne = 3 * afc_generator_find(unit_meshes[_i])->ne_multiple;
    afc_mesh *mesh = generated(unit_meshes[_i], ne);
    assert_valid(mesh);
    ASSERT_RELATIVE(enclosed_measure(mesh), 1, 1e-13);
    ck_assert_int_eq(mesh->n_groups, 2 * mesh->dim);
    for (int32_t side = 0; side < 2 * mesh->dim; side++) {
        ASSERT_RELATIVE(group_measure(mesh, sides[side]), 1, 1e-13);
    }
    afc_mesh_free(mesh);
}
END_TEST

START_TEST(the_plan_gives_the_exact_size) {
    for (size_t k = 0; afc_generator_at(k); k++) {
        const afc_generator *generator = afc_generator_at(k);
        const int32_t ne = _i * generator->ne_multiple;
        afc_error error;
        afc_mesh_size size;
        ASSERT_OK(afc_mesh_plan(generator->name, ne, &size, &error), error);
        afc_mesh *mesh = generated(generator->name, ne);
        assert_valid(mesh);
        ck_assert_msg(size.n_nodes == mesh->n_nodes && size.n_cells == mesh->n_cells &&
                          size.dim == mesh->dim && size.cell_types == mesh->cell_types,
                      "%s", generator->name);
        afc_mesh_free(mesh);
    }
}
END_TEST

START_TEST(the_l_shape_lacks_the_lower_right_quarter) {
    afc_mesh *mesh = generated("lshape", 6);
    ASSERT_RELATIVE(enclosed_measure(mesh), 0.75, 1e-14);
    ASSERT_RELATIVE(group_measure(mesh, "left") + group_measure(mesh, "top"), 2, 1e-14);
    ASSERT_RELATIVE(group_measure(mesh, "inner"), 1, 1e-14);
    afc_mesh_free(mesh);
}
END_TEST

START_TEST(shishkin_meshes_change_their_step_at_the_transition_point) {
    afc_mesh *mesh = generated("shishkin:eps=1e-4:xbeta=2:ylayer=both:ymax=2", 8);
    const double width = 2e-4 * log(8);
    ASSERT_RELATIVE(1 - mesh->points[4].x, width / 2, 1e-11);
    ASSERT_RELATIVE(1 - mesh->points[7].x, width / 8, 1e-11);
    ASSERT_RELATIVE(mesh->points[2 * 9].y, width, 1e-11);
    ASSERT_RELATIVE(2 - mesh->points[6 * 9].y, width, 1e-11);
    afc_mesh_free(mesh);
}
END_TEST

START_TEST(bakhvalov_meshes_divide_the_layer_evenly_and_their_steps_only_grow) {
    afc_mesh *mesh = generated("bakhvalov:eps=1e-2:xlayer=left", 64);
    const afc_vector *x = mesh->points;
    for (int32_t i = 1; i < 64; i++) {
        ck_assert(x[i + 1].x - x[i].x > x[i].x - x[i - 1].x - 1e-14);
        ck_assert(i > 30 || fabs(exp(-x[i].x / 2e-2) - (1 - i / 32.0)) < 1e-14);
    }
    afc_mesh_free(mesh);
}
END_TEST

static const struct {
    const char *choice;
    int32_t ne;
    const char *message;
} mistakes[] = {
    {"gird1", 8, "did you mean 'grid1'"},
    {"grid5:shfit=1", 8, "did you mean 'shift'"},
    {"grid5:shift=2", 8, "inverts a cell"},
    {"kershaw", 16, "a multiple of 17"},
    {"hemker", 8, "use --refine"},
    {"quad:xmin=2", 8, "xmin must be less than xmax"},
    {"quad:ny=0", 8, "no possible number of cells"},
    {"quad:aspect=2:nx=3", 8, "not both"},
    {"grid1:distort=0.49", 64, "fold"},
    {"quad:aspect=0.3", 8, "no possible number of cells"},
    {"shishkin:eps=0", 8, "eps must lie strictly between 0"},
    {"shishkin:xlayer=top", 8, "unknown xlayer 'top'"},
    {"shishkin:eps=1e-20", 8, "is degenerate"},
    {"tet", 2000000000, "the limit is"},
};

START_TEST(mistakes_are_named) {
    afc_error error;
    ASSERT_FAILS(afc_mesh_generate(mistakes[_i].choice, mistakes[_i].ne, &error), error,
                 AFC_BAD_INPUT, mistakes[_i].message);
}
END_TEST

void add_generate_tests(TCase *tests) {
    tcase_add_test(tests, the_l_shape_lacks_the_lower_right_quarter);
    tcase_add_test(tests, shishkin_meshes_change_their_step_at_the_transition_point);
    tcase_add_test(tests, bakhvalov_meshes_divide_the_layer_evenly_and_their_steps_only_grow);
    tcase_add_loop_test(tests, mistakes_are_named, 0, AFC_COUNT(mistakes));
    tcase_add_loop_test(tests, generators_fill_the_unit_box, 0, AFC_COUNT(unit_meshes));
    tcase_add_loop_test(tests, the_plan_gives_the_exact_size, 0, 4);
}
