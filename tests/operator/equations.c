/* What the core makes of an operator's flags, terms and passes. */
#include "base/memory.h"
#include "solve/transient/transient.h"
#include "tests/operator/topics.h"

static const char varied[] = "[equation]\ndiffusion = 2 + x, y / 2, 1\nconvection = y, 1 - x\n"
                             "reaction = 1 + x\nsource = x * y\n"
                             "[boundary top]\nneumann = 3\n[boundary]\ndirichlet = 0\n";

/* The Galerkin terms, from what a cell says of its points. */
static void assemble_galerkin(const afc_context *context, const afc_cell *cell,
                              afc_operator_terms *terms) {
    (void)context;
    for (const afc_cell_point *p = cell->points; p < cell->points + cell->n_points; p++) {
        for (int32_t k = 0; k < cell->n_nodes; k++) {
            for (int32_t l = 0; l < cell->n_nodes; l++) {
                const afc_vector g = p->gradient[l];
                const afc_vector flux = {afc_dot(p->diffusion[0], g), afc_dot(p->diffusion[1], g),
                                         0};
                const double rest = afc_dot(p->convection, g) + p->reaction * p->value[l];
                terms->matrix[k][l] +=
                    p->weight * (afc_dot(flux, p->gradient[k]) + rest * p->value[k]);
            }
            terms->load[k] += p->weight * p->source * p->value[k];
        }
    }
}

static void assert_equal(const double *values, const double *expected, int32_t count) {
    for (int32_t k = 0; k < count; k++) {
        ck_assert_double_eq_tol(values[k], expected[k], 1e-13);
    }
}

static afc_scheme *create(const bench *setting, afc_scheme_use use) {
    afc_error error;
    afc_scheme *scheme = afc_scheme_create(setting->method, setting->system, use, &error);
    ASSERT_OK(scheme, error);
    return scheme;
}

START_TEST(replacing_every_term_by_itself_changes_nothing) {
    bench setting =
        bench_create("supg", varied, (bench_mesh){_i ? "quad" : "grid4", 9, _i ? 0 : 0.2});
    setting.method->cell_operator.assemble = assemble_galerkin;
    setting.method->cell_operator.flags = AFC_REPLACES_DIFFUSION | AFC_REPLACES_CONVECTION |
                                          AFC_REPLACES_REACTION | AFC_REPLACES_SOURCE;
    afc_scheme *scheme = create(&setting, AFC_SCHEME_STEADY);
    afc_error error;
    ASSERT_OK(afc_scheme_update(scheme, &error), error);
    const afc_system *system = setting.system;
    assert_equal(scheme->matrix->ij, system->a.ij, system->graph.n_edges);
    assert_equal(scheme->matrix->ji, system->a.ji, system->graph.n_edges);
    assert_equal(scheme->matrix->row_sum, system->a.row_sum, system->graph.n_nodes);
    assert_equal(scheme->load, system->load, system->graph.n_nodes);
    afc_scheme_free(scheme);
    bench_free(&setting);
}

START_TEST(lumping_keeps_the_row_sums) {
    bench setting =
        bench_create("supg", "[equation]\ndiffusion = 0\nreaction = 2\n[boundary]\ndirichlet = 0\n",
                     (bench_mesh){"grid1", 2, 0});
    setting.method->cell_operator.flags = AFC_LUMPS_REACTION | AFC_LUMPS_MASS;
    afc_scheme *scheme = create(&setting, AFC_SCHEME_IN_TIME);
    const int32_t centre = 4;
    ASSERT_RELATIVE(scheme->mass->row_sum[centre], 0.25, 1e-14);
    ASSERT_RELATIVE(scheme->matrix->row_sum[centre], 0.5, 1e-14);
    for (int32_t e = 0; e < setting.system->graph.n_edges; e++) {
        ck_assert(scheme->mass->ij[e] == 0 && scheme->matrix->ji[e] == 0);
    }
    afc_scheme_free(scheme);
    bench_free(&setting);
}

/* u = x - t solves u_t + u_x = 0, and SUPG is consistent only if its mass matrix is weighted too.
 */
START_TEST(supg_is_consistent_in_time) {
    bench setting = bench_create(
        "supg", "[equation]\ndiffusion = 0\nconvection = 1, 0\n[boundary]\ndirichlet = 0\n",
        (bench_mesh){"grid1", 4, 0.25});
    afc_scheme *scheme = create(&setting, AFC_SCHEME_IN_TIME);
    double *u = afc_node_array(&setting.system->graph),
           *l_u = afc_node_array(&setting.system->graph);
    for (int32_t i = 0; i < setting.mesh->n_nodes; i++) {
        u[i] = setting.mesh->points[i].x;
    }
    afc_matrix_apply(&setting.system->graph, scheme->matrix, u, l_u);
    assert_equal(l_u, scheme->mass->row_sum, setting.mesh->n_nodes);
    afc_free(u);
    afc_free(l_u);
    afc_scheme_free(scheme);
    bench_free(&setting);
}

static void assemble_nan(const afc_context *context, const afc_cell *cell,
                         afc_operator_terms *terms) {
    (void)context;
    terms->matrix[1][2] = cell->index == 3 ? NAN : 0;
}

static void cells_nan(const afc_context *context, const double *u, int32_t begin, int32_t end,
                      double *n) {
    (void)u;
    for (int32_t k = context->mesh->cell_start[begin]; k < context->mesh->cell_start[end]; k++) {
        n[k] = NAN;
    }
}

START_TEST(failures_name_their_cause) {
    bench setting = bench_create("monotone-lps", "example1", (bench_mesh){"grid1", 3, 0});
    afc_method *method = setting.method;
    afc_error error;
    ASSERT_FAILS(afc_transient_supports(method, &error), error, AFC_BAD_INPUT,
                 "is a nonlinear operator");
    const afc_solver_options options = {0};
    afc_solution solution;
    method->cell_operator.cells = cells_nan;
    ASSERT_FAILS(
        afc_solve_steady(setting.mesh, setting.problem, method, &options, NULL, &solution, &error),
        error, AFC_FAILED, "the plugin returned NaN on cell 0");
    method->cell_operator.assemble = assemble_nan;
    ASSERT_FAILS(
        afc_solve_steady(setting.mesh, setting.problem, method, &options, NULL, &solution, &error),
        error, AFC_FAILED, "NaN or infinity on cell 3");
    bench_free(&setting);
}

/* A Jacobian from differences is wrong if N reaches further than the plugin says. */
START_TEST(reach_is_as_declared) {
    static const char *const plugins[] = {"mizukami-hughes", "burman-ern:jump=max", "monotone-lps"};
    enum { NE = 10, CENTRE = (NE + 1) * (NE + 1) / 2 };
    bench setting = bench_create(plugins[_i], "example1", (bench_mesh){"grid1", NE, 0});
    afc_scheme *scheme = create(&setting, AFC_SCHEME_STEADY);
    const afc_graph *graph = &setting.system->graph;
    double *u = bench_state(&setting, 2), *before = afc_node_array(graph),
           *after = afc_node_array(graph);
    afc_scheme_residual(scheme, u, before);
    u[CENTRE] += 5;
    afc_scheme_residual(scheme, u, after);
    double furthest = 0;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        const afc_vector x = afc_sub(setting.mesh->points[i], setting.mesh->points[CENTRE]);
        const double edges = round(NE * fmax(fmax(fabs(x.x), fabs(x.y)), fabs(x.x - x.y)));
        furthest = after[i] != before[i] ? fmax(furthest, edges) : furthest;
    }
    ck_assert_double_eq(furthest, fmax(1, (double)setting.method->cell_operator.reach));
    afc_free(u);
    afc_free(before);
    afc_free(after);
    afc_scheme_free(scheme);
    bench_free(&setting);
}

void add_equation_tests(TCase *tests) {
    tcase_add_loop_test(tests, replacing_every_term_by_itself_changes_nothing, 0, 2);
    tcase_add_test(tests, lumping_keeps_the_row_sums);
    tcase_add_test(tests, supg_is_consistent_in_time);
    tcase_add_test(tests, failures_name_their_cause);
    tcase_add_loop_test(tests, reach_is_as_declared, 0, 3);
}
