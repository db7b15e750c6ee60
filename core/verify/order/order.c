#include "verify/order/order.h"

#include "mesh/generate.h"
#include "verify/conditions.h"
#include "verify/record.h"

const afc_order_mesh afc_order_meshes[] = {
    {"grid1", AFC_TRIANGLE, 2},     {"grid2", AFC_TRIANGLE, 2},
    {"grid3", AFC_TRIANGLE, 2},     {"grid4", AFC_TRIANGLE, 2},
    {"grid5", AFC_TRIANGLE, 2},     {"grid6", AFC_TRIANGLE, 2},
    {"grid7", AFC_TRIANGLE, 2},     {"grid8", AFC_TRIANGLE, 2},
    {"grid9", AFC_TRIANGLE, 2},     {"acute", AFC_TRIANGLE, 2},
    {"quad", AFC_QUADRILATERAL, 2}, {"tet", AFC_TETRAHEDRON, 3},
    {"hex", AFC_HEXAHEDRON, 3},     {0},
};

bool afc_order_level_create(const afc_order_mesh *mesh, int32_t ne, const char *problem,
                            afc_order_level *level, afc_error *error) {
    *level =
        (afc_order_level){.problem = afc_problem_parse("the order check", problem, NULL, error)};
    level->mesh = level->problem ? afc_mesh_generate(mesh->generator, ne, error) : NULL;
    return level->mesh != NULL;
}

void afc_order_level_free(afc_order_level *level) {
    afc_solution_free(&level->solution);
    afc_mesh_free(level->mesh);
    afc_problem_free(level->problem);
}

bool afc_order_mesh_fits(const afc_order_mesh *mesh, const afc_method *method, const char *problem,
                         uint32_t conditions) {
    enum { NE = 8 };
    afc_order_level level = {0};
    afc_error ignored;
    const bool fits = (method->plugin.cells & mesh->cells) &&
                      afc_order_level_create(mesh, NE, problem, &level, &ignored) &&
                      afc_solution_create(level.mesh, level.problem, AFC_KEEP_NUMBERING,
                                          &level.solution, &ignored) &&
                      afc_conditions_met(level.solution.system, conditions) == conditions;
    afc_order_level_free(&level);
    return fits;
}

void afc_record_order(json_t *checks, const afc_check_options *options, const char *scope,
                      bool claimed, bool holds, const char *detail) {
    const bool demanded = claimed || afc_is_required(options, AFC_PROPERTY_ORDER);
    json_t *record = afc_check_record(checks, options->method, "order", scope,
                                      holds      ? "pass"
                                      : demanded ? "fail"
                                                 : "xfail",
                                      detail);
    json_object_set_new(record, "claimed", json_boolean(claimed));
}
