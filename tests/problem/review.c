/* What shows only with a mesh: misfits and doubtful data. */
#include "tests/problem/topics.h"

#include <stdio.h>

typedef struct outcome {
    bool ok;
    afc_error error;
    int n_warnings;
    char warning[400];
} outcome;

static void keep_warning(void *data, const char *message) {
    outcome *result = data;
    result->n_warnings++;
    snprintf(result->warning, sizeof result->warning, "%s", message);
}

/* Frees both. */
static outcome review(afc_problem *problem, afc_mesh *mesh) {
    outcome result = {0};
    afc_set_warning_handler(keep_warning, &result);
    result.ok = afc_problem_review(problem, mesh, &result.error);
    afc_set_warning_handler(NULL, NULL);
    afc_mesh_free(mesh);
    afc_problem_free(problem);
    return result;
}

static outcome review_on_square(const char *equation) {
    return review(problem_from("[equation]\n%s", equation), mesh_named("grid1", 4));
}

static void assert_quiet(outcome result, const char *what) {
    ASSERT_OK(result.ok, result.error);
    ck_assert_msg(result.n_warnings == 0, "%s: %s", what, result.warning);
}

static const complaint MISFITS[] = {
    {"exact = 0\n[boundary]\nwhere = x == 0.5\n", "add 'interior = yes'"},
    {"exact = 0\n[region clay]\ndiffusion = 1\n", "p.ini:3: unknown cell group 'clay'"},
    {"exact = 0\n[region]\nwhere = x > 2\n", "p.ini:3: [region] matches nothing"},
    {"exact = 0\n[point]\nat = 1.1, 0.5\nrate = 1\n",
     "p.ini:4: the point source at (1.1, 0.5) is out"},
    {"exact = 0\n[problem]\ndomain = sqare\n", "p.ini:4: unknown mesh 'sqare'"},
    {"exact = 0\n[boundary lfet]\n",
     "p.ini:3: unknown boundary group 'lfet'; did you mean 'left'? (known: left, right, bottom"},
    {"exact = 0\n[boundary far]\nwhere = x > 2\n", "p.ini:3: [boundary far] matches nothing"},
    {"diffusion = 1\n[boundary left]\ndirichlet = 0\n", "the boundary has no condition at (x, y)"},
    {"convection = 1,5,2\n", "but the mesh has 2 dimensions; is there a decimal comma?"},
    {"convection = 1\n", "p.ini:2: convection has 1 component, but the mesh has 2 dimensions"},
};

START_TEST(a_misfit_is_refused) {
    const outcome result = review_on_square(MISFITS[_i].text);
    ASSERT_FAILS(result.ok, result.error, AFC_BAD_INPUT, MISFITS[_i].message);
}

static const complaint DOUBTS[] = {
    {"diffusion = x < 0.5 ? 20 : 1\nexact = x + y^2\n", "jumps from 20 to 1 at (x, y) = (0.5, "},
    {"diffusion = 1\nexact = x\n[region]\nwhere = x > 0.5\ndiffusion = 2\n", "jumps from 1 to 2"},
    {"diffusion = 1\nexact = abs(x + 2 * y - 1.1)\n",
     "p.ini:3: the flux D grad u . n of exact jumps"},
    {"diffusion = 1 + floor(3 * y)\nexact = y * t\n", "jumps from 0.371 to 0.742"},
    {"diffusion = 1\n[boundary]\ndirichlet = sin(t)\n",
     "p.ini:4: dirichlet uses t, but the problem"},
    {"exact = 1\n[problem]\ndomain = lshape\n", "meant for 75% of the unit square"},
    {"exact = 1\n[problem]\ndomain = interval:xmax=2\n", "but this mesh covers the unit square"},
    {"diffusion = 1\nexact = x\n[boundary right]\nrobin = 2, 2\n", "it is 2, but exact implies 3"},
    {"convection = 1, 0\n[boundary left, right]\ninflow = 1\n", "the total flux of an outflow"},
    {"diffusion = 1\nexact = x^2\nsource = 2\n", "p.ini:4: source contradicts exact"},
    {"diffusion = 1e-30\nexact = x^2\nsource = 0\n", "it is 0, but exact implies -2e-30"},
    {"exact = t^2\nsource = t\n", "p.ini:3: source contradicts exact"},
    {"diffusion = 1\nexact = x\n[boundary right]\ndirichlet = 0\n",
     "p.ini:5: dirichlet contradicts exact: at (x, y) = (1, "},
    {"exact = x * sin(pi * t)\n[boundary]\ndirichlet = 0\n", "p.ini:4: dirichlet contradicts"},
    {"diffusion = 2\nexact = x\n[boundary left]\nneumann = 2\n", "it is 2, but exact implies -2"},
    {"diffusion = 1\nconvection = 1, 0\nexact = y\n[boundary left]\nneumann = 0\n",
     "p.ini:5: inflow without Dirichlet data at (x, y) = (0, "},
    {"convection = 1, 1\n[boundary left]\ndirichlet = 0\n", "inflow without Dirichlet data"},
    {"convection = u, 0\ninitial = -1\n[boundary left]\ndirichlet = -1\n", "at (x, y) = (1, "},
    {"convection = 0.5 - t, 0\n[time]\nend = 1\n[boundary left]\ndirichlet = 0\n",
     "inflow without"},
    {"diffusion = 1\nexact = 0\n[boundary left]\n[boundary 1]\n",
     "p.ini:5: the section has no effect"},
};

START_TEST(doubtful_data_gets_one_warning) {
    const outcome result = review_on_square(DOUBTS[_i].text);
    ASSERT_OK(result.ok, result.error);
    ck_assert_msg(strstr(result.warning, DOUBTS[_i].message), "got '%s'", result.warning);
    ck_assert_int_eq(result.n_warnings, 1);
}

static const char *const SOUND[] = {
    "diffusion = x < 0.5 ? 20 : 1\nexact = y^2 + (x < 0.5 ? x - 0.5 : 20 * x - 10)\n",
    "diffusion = x^2 + y^2 < 0.3 ? 9 : 1\nexact = (x^2 + y^2 - 0.3) / (x^2 + y^2 < 0.3 ? 9 : 1)\n",
    "diffusion = x + 2 * y < 1.1 ? 1e3 : 1\nexact = 2 * x - y\n",
    "diffusion = 1\nexact = abs(x - 0.3)^3\n",
    "convection = 1, 0\nexact = y > 0.3\n",
    "diffusion = 1\nconvection = 2, 0\nexact = x\n[boundary left]\ninflow = -0.5\n",
    "diffusion = 1\nexact = sin(pi * x)\nsource = 9.86960 * sin(pi * x)\n",
    "diffusion = 1\nexact = sin(pi * x) * sin(pi * y)\n[boundary]\ndirichlet = 0\n",
    "diffusion = 2, 1, 2\nexact = x\n[boundary left]\nneumann = -2\n[boundary top]\nneumann = 1\n",
    "diffusion = 1\nreaction = 1\n[boundary]\nneumann = 0\n",
    "diffusion = 1\ninitial = x\n[time]\nend = 1\n[boundary]\nneumann = 0\n",
    "convection = 1, 0\n[boundary left]\ndirichlet = y\n",
};

START_TEST(sound_data_gets_no_warning) { assert_quiet(review_on_square(SOUND[_i]), SOUND[_i]); }

START_TEST(stretched_boxes_get_a_warning_where_diffusion_matters) {
    static const char FORMAT[] = "[equation]\ndiffusion = %g\nconvection = 1, 0\nexact = 1\n";
    const outcome result = review(problem_from(FORMAT, 1.0), mesh_named("quad:xmax=50", 4));
    ck_assert_ptr_nonnull(strstr(result.warning, "bilinear cells stretched 50:1"));
    const outcome solid =
        review(problem_from("[equation]\ndiffusion = 1\nexact = 1\n"), mesh_named("hex:zmax=2", 2));
    ck_assert_ptr_nonnull(strstr(solid.warning, "trilinear cells stretched 2:1"));
    assert_quiet(review(problem_from(FORMAT, 1e-8), mesh_named("quad:xmax=50", 4)), "convective");
    assert_quiet(review(problem_from(FORMAT, 1.0), mesh_named("quad:xmax=1.4", 4)), "mild");
    assert_quiet(review(problem_from(FORMAT, 1.0), mesh_named("grid1:xmax=50", 4)), "triangles");
}

START_TEST(built_in_problems_get_no_warning_on_their_meshes) {
    afc_names names = {0};
    afc_problem_list(&names);
    ck_assert(afc_names_contain(&names, "example5"));
    for (size_t k = 0; k < names.count; k++) {
        afc_error error;
        afc_problem *problem = afc_problem_load(names.items[k], NULL, &error);
        ASSERT_OK(problem, error);
        afc_mesh *mesh = mesh_named(afc_problem_describe(problem)->default_mesh, 0);
        assert_quiet(review(problem, mesh), names.items[k]);
    }
    afc_names_free(&names);
}

void add_review_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_misfit_is_refused, 0, AFC_COUNT(MISFITS));
    tcase_add_loop_test(tests, doubtful_data_gets_one_warning, 0, AFC_COUNT(DOUBTS));
    tcase_add_loop_test(tests, sound_data_gets_no_warning, 0, AFC_COUNT(SOUND));
    tcase_add_test(tests, stretched_boxes_get_a_warning_where_diffusion_matters);
    tcase_add_test(tests, built_in_problems_get_no_warning_on_their_meshes);
}
