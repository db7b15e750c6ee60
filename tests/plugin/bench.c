#include "tests/plugin/bench.h"

#include "base/memory.h"
#include "base/random.h"
#include "mesh/generate.h"
#include "tests/support/support.h"

static void shake(afc_mesh *mesh, double reach) {
    uint8_t *fixed = AFC_NEW(uint8_t, mesh->n_nodes);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        int32_t nodes[AFC_MAX_FACET_NODES];
        const int32_t n = afc_side_nodes(mesh, mesh->facets[f].cell, mesh->facets[f].side, nodes);
        for (int32_t k = 0; k < n; k++) {
            fixed[nodes[k]] = 1;
        }
    }
    afc_random random = {1};
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        if (!fixed[i]) {
            mesh->points[i].x += afc_random_real(&random, -reach, reach);
            mesh->points[i].y += afc_random_real(&random, -reach, reach);
            mesh->points[i].z += mesh->dim == 3 ? afc_random_real(&random, -reach, reach) : 0;
        }
    }
    afc_free(fixed);
}

bench bench_create(const char *plugin, const char *problem, bench_mesh mesh) {
    afc_error error;
    bench b = {.method = afc_method_load(plugin, &error)};
    ASSERT_OK(b.method, error);
    b.problem = strchr(problem, '\n') ? afc_problem_parse("test", problem, NULL, &error)
                                      : afc_problem_load(problem, NULL, &error);
    ASSERT_OK(b.problem, error);
    b.mesh = afc_mesh_generate(mesh.choice, mesh.ne, &error);
    ASSERT_OK(b.mesh, error);
    shake(b.mesh, mesh.jitter / mesh.ne);
    b.system = afc_system_create(b.mesh, b.problem, AFC_KEEP_NUMBERING, &error);
    ASSERT_OK(b.system, error);
    return b;
}

void bench_free(bench *b) {
    afc_system_free(b->system);
    afc_mesh_free(b->mesh);
    afc_problem_free(b->problem);
    afc_method_free(b->method);
}

double *bench_state(const bench *b, int kind) {
    double *u = afc_node_array(&b->system->graph);
    afc_random random = {7};
    for (int32_t i = 0; i < b->mesh->n_nodes; i++) {
        const afc_vector x = b->mesh->points[i];
        const double values[N_BENCH_STATES] = {
            afc_random_real(&random, -1, 1),
            afc_random_below(&random, 3),
            sin(3 * x.x + 1.3 * x.y * x.y - 0.7 * x.z) + 0.4 * x.y,
        };
        u[i] = values[kind];
    }
    return u;
}
