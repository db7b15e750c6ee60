#include "tests/mesh/checks.h"

static const char *const unit_meshes[] = {"grid1", "grid2",   "grid3", "grid4", "grid5",
                                          "grid6", "grid7",   "grid8", "grid9", "grid5:shift=1.5",
                                          "quad",  "kershaw", "tet",   "hex"};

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

void add_generate_tests(TCase *tests) {
    tcase_add_loop_test(tests, generators_fill_the_unit_box, 0, AFC_COUNT(unit_meshes));
    tcase_add_loop_test(tests, the_plan_gives_the_exact_size, 0, 4);
}
