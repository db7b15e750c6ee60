/* Boundary conditions, regions and singular systems, by problems that the elements solve exactly.
 */
#include "base/memory.h"
#include "fem/determine.h"
#include "tests/fem/topics.h"

#define PLANE "diffusion = 2 + x\nconvection = 3, 1 + x\nexact = 1 + x - 2 * y\n"
#define SOLID "diffusion = 2 + x\nconvection = 3, 1, 2\nexact = 1 + x - 2 * y + 3 * z\n"
#define LINE "diffusion = 2 + x\nconvection = 3\nexact = 1 + 2 * x\n"

static const struct {
    const char *lines; /* continue [equation] */
    const char *mesh;
} EXACT[] = {
    {PLANE "[boundary right, top]\nneumann = exact", "grid3"},
    {PLANE "[boundary]\nrobin = 1 + y, exact", "quad:distort=0.3"},
    {PLANE "[boundary right]\nrobin = 3, 3 + 3 * (2 - 2 * y)", "grid9"},
    {PLANE "[boundary right]\nneumann = 3 + 5 * (2 - 2 * y - u)", "grid4"},
    {PLANE "[boundary left]\ninflow = 1 - 2 * y - 2 / 3\n[boundary]\nneumann = exact", "grid1"},
    {SOLID "[boundary left]\ninflow = exact\n[boundary]\nrobin = 2, exact", "tet:distort=0.2"},
    {SOLID "[boundary left]\ninflow = exact\n[boundary]\nneumann = exact", "hex:distort=0.2"},
    {LINE "[boundary left]\ninflow = -1 / 3\n[boundary right]\nrobin = 2, 12",
     "interval:distort=0.3"},
    {"diffusion = 1\nconvection = u\nexact = 1 + x\n[boundary left]\ninflow = 0", "interval"},
    {"diffusion = 1\nexact = y\nconvection = 1, 2\n[boundary left, right]\nperiodic = yes",
     "grid1"},
    {"diffusion = 1\nexact = z\n[boundary front, back]\n[boundary]\nperiodic = yes", "tet"},
    {"diffusion = 1\nexact = abs(x - 0.5)\n[boundary]\nneumann = exact\n"
     "[boundary]\nwhere = x == 0.5\ninterior = yes\ndirichlet = 0",
     "grid4"},
    {"diffusion = 1\nexact = abs(x - 0.5)\n[point]\nat = 0.5\nrate = -2", "interval"},
    {"diffusion = 9\nexact = 0.2 * (1 - x)\n"
     "[region clay]\nwhere = x < 0.5\ndiffusion = 1, 0, 5\nexact = 1 - 1.8 * x",
     "grid1"},
    {"diffusion = 1\nsource = 0\nexact = x\n[region a]\nwhere = y < 0.5\nconvection = 2, 0\n"
     "[region b]\nwhere = y < 0.75\nconvection = 7, 0\nsource = y < 0.5 ? 2 : 7",
     "quad"},
    {"diffusion = 1\nexact = 5 + x - y\n[boundary]\nneumann = exact", "grid5"},
    {"diffusion = 1\nconvection = 2, 1\nexact = 5 + x - y\n[boundary]\nneumann = exact", "grid1"},
};

static discrete open_equation(const char *lines, const char *mesh, int32_t ne) {
    char *text = afc_format("[equation]\n%s\n", lines);
    discrete d = discrete_open(text, NULL, mesh, ne);
    afc_free(text);
    return d;
}

START_TEST(the_galerkin_solution_is_exact) {
    discrete d = open_equation(EXACT[_i].lines, EXACT[_i].mesh, 4);
    discrete_solve(&d, "galerkin", (afc_solver_options){0});
    const afc_errors errors = discrete_errors(&d);
    ck_assert_double_le(errors.max + errors.l2 + errors.energy, 1e-7);
    discrete_free(&d);
}

/* A wave that does not vanish on the seam converges with order 2, from one node per class. */
START_TEST(a_periodic_solution_converges) {
    static const char *const MESHES[] = {"grid1", "quad:distort=0.2", "grid8"};
    double l2[2];
    for (int k = 0; k < 2; k++) {
        const int32_t ne = 12 << k;
        discrete d =
            open_equation("diffusion = 1\nconvection = 3, -2\n"
                          "exact = 2 + sin(2 * pi * (x - y) + 1)\n[boundary]\nperiodic = yes",
                          MESHES[_i], ne);
        discrete_solve(&d, "galerkin", (afc_solver_options){0});
        ck_assert_int_eq(d.mesh->n_nodes, (_i == 2 ? 2 : 1) * ne * ne);
        ck_assert_ptr_null(memchr(d.solution.system->on_boundary, 1, (size_t)d.mesh->n_nodes));
        l2[k] = discrete_errors(&d).l2;
        discrete_free(&d);
    }
    ck_assert_double_eq_tol(log2(l2[0] / l2[1]), 2, 0.15);
}

START_TEST(a_lumped_robin_term_has_only_row_sums) {
    discrete d = open_equation("lump_reaction = yes\n[boundary]\nrobin = 3, 1", "grid1", 4);
    const afc_system *system = discrete_assemble(&d, AFC_KEEP_NUMBERING);
    for (int32_t e = 0; e < system->graph.n_edges; e++) {
        ck_assert_double_eq(system->a.ij[e], 0);
    }
    ASSERT_RELATIVE(system->a.row_sum[0], 3 * 0.25, 1e-13);
    discrete_free(&d);
}

START_TEST(robin_data_and_point_sources_follow_the_time) {
    discrete d = open_equation("initial = t\n[time]\nstart = 2\n[boundary left]\nrobin = t, t^2\n"
                               "[point]\nat = 1\nrate = 5 * t",
                               "interval", 1);
    afc_system *system = (afc_system *)discrete_assemble(&d, AFC_KEEP_NUMBERING);
    afc_error error;
    double u[AFC_LANES];
    ASSERT_OK(afc_system_initial_values(system, u, &error), error);
    ck_assert_double_eq(u[0], 2);
    for (int t = 2; t <= 3; t++) {
        bool changed = false;
        ASSERT_OK(afc_system_update(system, t, NULL, &changed, &error), error);
        ck_assert(changed == (t == 3));
        ASSERT_RELATIVE(system->a.row_sum[0], t, 1e-14);
        ASSERT_RELATIVE(system->load[0], t * t, 1e-14);
        ASSERT_RELATIVE(system->load[1], 5 * t, 1e-14);
    }
    discrete_free(&d);
}

#define WALLS "[boundary]\nneumann = 0"

static const struct {
    const char *lines;
    const char *message; /* NULL if the system is regular */
} SYSTEMS[] = {
    {"diffusion = 1\nreaction = 1e-30\n" WALLS, NULL},
    {"diffusion = 1\nreaction = 1e-30\nconvection = 1, 0\nformulation = group\n" WALLS, NULL},
    {"diffusion = 1\n[boundary left]\nrobin = 1e-30, 0\n" WALLS, NULL},
    {"diffusion = abs(x - 0.375) < 0.125 ? 1e-30 : 1\n[boundary left]\ndirichlet = 0\n" WALLS,
     NULL},
    {"diffusion = 1\nconvection = x, 0\nformulation = group\n" WALLS, NULL},
    {"diffusion = 1\nsource = 1\n" WALLS, "must add up to 0 for a steady solution"},
    {"diffusion = 1\nconvection = 1, 0\nsource = x\n" WALLS, "only up to a constant"},
    {"diffusion = 1\nconvection = x * (1 - x), 0\nformulation = group\n" WALLS,
     "integral of u is free"},
    {"source = 1\n[boundary]\ndirichlet = 0", "nothing determines u at (0.75, 0.75)"},
    {"diffusion = abs(x - 0.375) > 0.125\n[boundary left]\ndirichlet = 0\n" WALLS,
     "nothing determines"},
    {"diffusion = 1\nreaction = x > 2\nsource = 1\n" WALLS, "must add up to 0"},
    {"convection = 1, 0\n[boundary]\nperiodic = yes", "nothing determines"},
};

START_TEST(a_system_is_called_singular_only_if_it_is) {
    discrete d = open_equation(SYSTEMS[_i].lines, "grid1", 4);
    afc_system *system = (afc_system *)discrete_assemble(&d, AFC_KEEP_NUMBERING);
    afc_error error;
    const bool determined = afc_system_determine(system, &error);
    if (SYSTEMS[_i].message) {
        ASSERT_FAILS(determined, error, AFC_BAD_INPUT, SYSTEMS[_i].message);
    } else {
        ASSERT_OK(determined, error);
        ck_assert(!system->is_pinned);
    }
    discrete_free(&d);
}

void add_condition_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_galerkin_solution_is_exact, 0, AFC_COUNT(EXACT));
    tcase_add_loop_test(tests, a_periodic_solution_converges, 0, 3);
    tcase_add_test(tests, a_lumped_robin_term_has_only_row_sums);
    tcase_add_test(tests, robin_data_and_point_sources_follow_the_time);
    tcase_add_loop_test(tests, a_system_is_called_singular_only_if_it_is, 0, AFC_COUNT(SYSTEMS));
}
