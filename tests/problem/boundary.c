#include "mesh/cell.h"
#include "tests/problem/topics.h"

enum { NE = 4, FACETS = 4 * NE };

/* The number of facets that each section gets. */
static const struct {
    const char *text;
    int32_t facets[4];
} PARTITIONS[] = {
    {"exact = x\n", {16}},
    {"exact = x\n[boundary left]\nneumann = 0\n", {4, 12}},
    {"[boundary]\nneumann = 0\n[boundary LEFT, 2]\ndirichlet = 0\n", {8, 8}},
    {"[boundary a]\nwhere = y < 0.5\ndirichlet = 0\n[boundary left]\ndirichlet = 1\n"
     "[boundary]\nneumann = 0\n",
     {8, 2, 6}},
    {"diffusion = 0\nconvection = 1, 0\n[boundary]\nwhere = x == 0\ndirichlet = y\n", {4, 12}},
};

START_TEST(the_first_matching_section_wins) {
    afc_problem *problem = problem_from("[equation]\n%s", PARTITIONS[_i].text);
    afc_mesh *mesh = mesh_named("grid1", NE);
    int32_t section_of_facet[FACETS];
    int32_t facets[4] = {0};
    afc_error error;
    ASSERT_OK(afc_problem_match_boundary(problem, mesh, section_of_facet, &error), error);
    for (int32_t f = 0; f < FACETS; f++) {
        facets[section_of_facet[f]]++;
    }
    ck_assert_mem_eq(facets, PARTITIONS[_i].facets, sizeof facets);
    afc_mesh_free(mesh);
    afc_problem_free(problem);
}

START_TEST(a_section_gives_its_own_data_or_the_exact_solution) {
    afc_problem *problem = problem_from("[equation]\nexact = x\n[boundary a]\nneumann = y\n"
                                        "[boundary b]\ndirichlet = exact\n[boundary c]\n");
    const afc_points point = {.dim = 2, .count = 1, .x = &(afc_vector){2, 3, 0}};
    ck_assert_int_eq(afc_problem_boundary_count(problem), 4);
    for (int32_t section = 0; section < 4; section++) {
        double value = 0;
        afc_error error;
        ASSERT_OK(afc_problem_boundary_values(problem, section, &point, &value, &error), error);
        ck_assert_double_eq(value, section == 0 ? 3 : 2);
        ck_assert(afc_problem_is_dirichlet(problem, section) == (section > 0));
    }
    afc_problem_free(problem);
}

static const complaint MISTAKES[] = {
    {"[equation]\n[boundary]\ndirichlet = 0\nneumann = 0\n", "p.ini:4: a section takes"},
    {"[equation]\n[boundary]\n", "p.ini:2: the section needs a value"},
    {"[equation]\n[boundary]\nneuman = 0\n", "p.ini:3: unknown key 'neuman'"},
    {"[equation]\nexact = x\n[boundary]\n[boundary]\n", "p.ini:4: [boundary] was already given"},
    {"[equation]\n[boundary]\nneumann = u^2\n", "p.ini:3: neumann may use u only linearly"},
    {"[equation]\n[boundary]\nneumann = abs(u)\n", "neumann may use u only linearly"},
    {"[equation]\n[boundary]\nrobin = 1\n", "p.ini:3: robin needs alpha, g"},
    {"[equation]\n[boundary]\nrobin = 1, 1\nperiodic = yes\n", "'robin' or 'periodic', not both"},
    {"[equation]\n[boundary a]\ninterior = yes\nneumann = 1\n", "can only have 'dirichlet'"},
    {"[equation]\n[region]\ndiffusion = 1\n", "p.ini:2: [region] needs the name"},
    {"[equation]\n[region a]\ndiffusion = -1\n", "p.ini:3: diffusion is negative"},
    {"[equation]\n[region a]\nexact = 1\n", "p.ini:3: a region can only override"},
    {"[equation]\ndiffusion = clay ? 1 : 9\n", "in a section [region clay]"},
    {"[equation]\n[point]\nat = 1, 1\n", "p.ini:2: [point] needs 'at' and 'rate'"},
    {"[equation]\nsource = z\n[point]\nat = 1, 1\nrate = 1\n", "at on line 4 has 2 coordinates"},
    {"[equation]\nflux = u^2\n", "p.ini:2: a problem with 'flux' must be time-dependent"},
    {"[equation]\nflux = x * u\n[time]\n", "p.ini:2: flux must be a function of u alone"},
    {"[equation]\nflux = u\nconvection = 1\n[time]\n", "in place of 'convection'"},
    {"[equation]\n[time]\nstart = x\n", "p.ini:3: 'x' must not depend"},
    {"[equation]\n[boundary]\nneumann = exact\n", "has no 'exact'"},
    {"[equation]\nexact = x\n[boundary]\nwhere = x < t\n", "p.ini:4: where uses t"},
};

START_TEST(a_mistake_in_a_section_is_refused) { assert_refused(MISTAKES[_i]); }

START_TEST(points_move_onto_the_curve) {
    afc_problem *problem = problem_from("[equation]\nexact = 0\n"
                                        "[boundary a]\ncurve = x^2 + y^2 - 4\n"
                                        "[boundary b]\ncurve = x^2 + y^2 + 4\n");
    afc_vector point = {0.9, 1.2, 0};
    afc_error error;
    ASSERT_OK(afc_problem_project(problem, 2, &point, &error), error);
    ck_assert_double_eq(point.x, 0.9);
    ASSERT_OK(afc_problem_project(problem, 0, &point, &error), error);
    ASSERT_RELATIVE(point.x, 1.2, 1e-15);
    ASSERT_RELATIVE(point.y, 1.6, 1e-15);
    ASSERT_FAILS(afc_problem_project(problem, 1, &point, &error), error, AFC_BAD_INPUT,
                 "p.ini:6: found no zero of curve near the boundary point (x, y) = (1.2, 1.6)");
    afc_problem_free(problem);
}

/* How many facets of grid1 with ne = 10 each condition selects, if the mesh has round-off. */
static const struct {
    const char *where;
    int count;
} SELECTIONS[] = {
    {"x == 0.3 + 0.7", 10},
    {"x >= 1", 10},
    {"x <= 0 || y <= 0", 20},
    {"x != 1", 30},
    {"x + y == 1.05", 2},
    {"abs(y - 0.5) <= 0.05", 4},
    {"1e9 * x == 1e9", 10},
    {"x < 1e-6", 10},
    {"sqrt(abs(x)) == 1", 10},
    {"(x - 0.5)^2 + y^2 == 0.05^2 && y == 0", 2},
    {"(x - 0.4) * (x - 0.5) == 0", 2},
};

START_TEST(where_allows_for_round_off) {
    afc_mesh *mesh = mesh_named("grid1", 10);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        mesh->points[i].x += 1e-9 * sin(i);
        mesh->points[i].y += 1e-9 * cos(i);
    }
    afc_problem *problem =
        problem_from("[equation]\nexact = 0\n[boundary]\nwhere = %s\n", SELECTIONS[_i].where);
    int32_t section_of_facet[40];
    afc_error error;
    ASSERT_OK(afc_problem_match_boundary(problem, mesh, section_of_facet, &error), error);
    int count = 0;
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        count += section_of_facet[f] == 0;
    }
    ck_assert_int_eq(count, SELECTIONS[_i].count);
    afc_problem_free(problem);
    afc_mesh_free(mesh);
}

START_TEST(the_tolerance_of_where_follows_a_graded_mesh) {
    afc_mesh *mesh = mesh_named("shishkin:eps=1e-10", 8);
    afc_problem *problem = problem_from("[equation]\nexact = 0\n[boundary]\nwhere = x == 1\n");
    int32_t section_of_facet[32];
    afc_error error;
    ASSERT_OK(afc_problem_match_boundary(problem, mesh, section_of_facet, &error), error);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        const afc_vector normal = afc_side_normal(mesh, mesh->facets[f].cell, mesh->facets[f].side);
        ck_assert((section_of_facet[f] == 0) == (normal.x > 0.5));
    }
    afc_problem_free(problem);
    afc_mesh_free(mesh);
}

void add_boundary_tests(TCase *tests) {
    tcase_add_loop_test(tests, where_allows_for_round_off, 0, AFC_COUNT(SELECTIONS));
    tcase_add_test(tests, the_tolerance_of_where_follows_a_graded_mesh);
    tcase_add_loop_test(tests, the_first_matching_section_wins, 0, AFC_COUNT(PARTITIONS));
    tcase_add_test(tests, a_section_gives_its_own_data_or_the_exact_solution);
    tcase_add_loop_test(tests, a_mistake_in_a_section_is_refused, 0, AFC_COUNT(MISTAKES));
    tcase_add_test(tests, points_move_onto_the_curve);
}
