/* Times the stages of a solve of Example 1 on Grid 4, and the passes of one iteration.
 *
 * usage: bench-passes stages|passes NE */
#include "bench/timing.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/threads.h"
#include "fem/norms.h"
#include "fem/residual.h"
#include "mesh/generate.h"
#include "solve/linear/linear.h"
#include "solve/nonlinear/anderson.h"
#include "solve/nonlinear/probe.h"
#include "solve/steady/steady.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ANDERSON_DEPTH = 5 };

typedef struct bench {
    afc_problem *problem;
    afc_mesh *mesh;
    afc_system *system;
    afc_method *method;
    afc_scheme *scheme;
    afc_linear *linear;
    afc_incomplete *factors; /* of the probed Jacobian */
    afc_anderson *anderson;
    double *u, *r, *correction;
    afc_error error;
} bench;

static void require(const bench *state, bool succeeded) {
    if (!succeeded) {
        fprintf(stderr, "bench-passes: %s\n", state->error.message);
        exit((int)afc_exit_status(state->error.status));
    }
}

static void load_plugin(bench *state, const char *name) {
    afc_scheme_free(state->scheme);
    afc_method_free(state->method);
    state->method = afc_method_load(name, &state->error);
    require(state, state->method);
    state->scheme =
        afc_scheme_create(state->method, state->system, AFC_SCHEME_STEADY, &state->error);
    require(state, state->scheme);
}

static double lap(double *start) {
    const double before = *start;
    *start = afc_now();
    return *start - before;
}

enum { STAGE_MESH, STAGE_ASSEMBLY, STAGE_SET_UP, STAGE_ERRORS, N_STAGES };

static bench set_up(int32_t ne, double seconds[N_STAGES]) {
    bench state = {0};
    state.problem = afc_problem_load("example1", NULL, &state.error);
    require(&state, state.problem);
    double start = afc_now();
    state.mesh = afc_mesh_generate("grid4", ne, &state.error);
    require(&state, state.mesh);
    seconds[STAGE_MESH] = lap(&start);
    state.system = afc_system_create(state.mesh, state.problem, AFC_NUMBER_DOWNWIND, &state.error);
    require(&state, state.system);
    seconds[STAGE_ASSEMBLY] = lap(&start);

    const afc_system *system = state.system;
    load_plugin(&state, "smuas");
    state.linear =
        afc_linear_create(system, &system->a, system->d, AFC_LINEAR_FASTEST, &state.error);
    require(&state, state.linear);
    state.anderson = afc_anderson_create(system->graph.n_nodes, ANDERSON_DEPTH);
    state.u = afc_node_array(&system->graph);
    state.r = afc_node_array(&system->graph);
    state.correction = afc_node_array(&system->graph);
    seconds[STAGE_SET_UP] = lap(&start);

    afc_errors errors;
    require(&state,
            afc_system_interpolate(system, AFC_FIELD_EXACT, 0, state.u, &state.error) &&
                afc_measure_errors(system, 0, state.u, state.scheme->b, &errors, &state.error));
    seconds[STAGE_ERRORS] = lap(&start);
    return state;
}

static void tear_down(bench *state) {
    afc_free(state->u);
    afc_free(state->r);
    afc_free(state->correction);
    afc_anderson_free(state->anderson);
    afc_linear_free(state->linear);
    afc_incomplete_free(state->factors);
    afc_scheme_free(state->scheme);
    afc_method_free(state->method);
    afc_system_free(state->system);
    afc_mesh_free(state->mesh);
    afc_problem_free(state->problem);
}

static void report_stages(int32_t ne) {
    for (int threads = 1; threads <= 2; threads++) {
        afc_set_threads(threads);
        double seconds[N_STAGES];
        bench state = set_up(ne, seconds);
        const double unit = 1e9 / state.mesh->n_nodes;
        printf("ne = %-4d  %d thread(s)  ns per node:  mesh %4.0f  assembly %4.0f  set-up %4.0f  "
               "errors %4.0f\n",
               ne, threads, unit * seconds[STAGE_MESH], unit * seconds[STAGE_ASSEMBLY],
               unit * seconds[STAGE_SET_UP], unit * seconds[STAGE_ERRORS]);
        tear_down(&state);
    }
}

static void limiter_pass(const bench *state, afc_pass pass) {
    const afc_scheme *scheme = state->scheme;
#pragma omp parallel num_threads(afc_threads_for(state->system->graph.n_nodes))
    {
        int32_t begin = 0;
        int32_t end = 0;
        afc_thread_range(scheme->pass_size[pass], AFC_LANES, &begin, &end);
        scheme->ops->pass(scheme, pass, state->u, begin, end, scheme->output);
    }
}

static void nodes_pass(void *data) { limiter_pass(data, AFC_PASS_NODES); }

static void edges_pass(void *data) { limiter_pass(data, AFC_PASS_OUTPUT); }

static void residual_pass(void *data) {
    const bench *state = data;
    afc_residual(state->system, &state->system->a, state->scheme->b, state->system->load, state->u,
                 state->r);
}

static void sweep_pass(void *data) {
    const bench *state = data;
    afc_linear_solve(state->linear, state->r, state->correction);
}

static void probe_jacobian(bench *state) {
    const afc_equations equations = afc_steady_equations(state->scheme);
    afc_probe *probe = afc_probe_create(&equations);
    afc_scheme_residual(state->scheme, state->u, state->r);
    const afc_probe_point point = {state->u, state->r, .increment = 1e-10, .share = 0.2};
    state->factors = afc_probe_factor(probe, point, state->correction, &state->error);
    afc_probe_free(probe);
}

static void factors_pass(void *data) {
    const bench *state = data;
    afc_incomplete_solve(state->factors, state->r, 1, state->correction);
}

static void anderson_pass(void *data) {
    const bench *state = data;
    afc_anderson_step(state->anderson, state->correction, 1, state->r);
}

/* The bytes are those of the arrays that the pass reads or writes, each counted once per way. */
typedef struct pass {
    const char *plugin; /* NULL for a pass of the solver */
    const char *name;
    void (*run)(void *data);
    int bytes_per_node, bytes_per_slot, bytes_per_edge;
} pass;

static const pass passes[] = {
    {"kuzmin", "nodes", nodes_pass, 24, 12, 0},   {"kuzmin", "edges", edges_pass, 24, 0, 28},
    {"muas", "nodes", nodes_pass, 24, 20, 0},     {"muas", "edges", edges_pass, 24, 0, 32},
    {"smuas", "nodes", nodes_pass, 25, 20, 0},    {"smuas", "edges", edges_pass, 24, 0, 32},
    {NULL, "residual", residual_pass, 37, 0, 28}, {NULL, "sweep", sweep_pass, 28, 0, 12},
    {NULL, "factors", factors_pass, 28, 0, 0},    {NULL, "anderson", anderson_pass, 92, 0, 0},
};

static void report_passes(int32_t ne) {
    double bandwidth[2];
    for (int k = 0; k < 2; k++) {
        afc_set_threads(k + 1);
        bandwidth[k] = streaming_bandwidth();
    }
    printf("ne = %d; streaming bandwidth %.1f GB/s on one thread, %.1f GB/s on two\n", ne,
           bandwidth[0] / 1e9, bandwidth[1] / 1e9);
    printf("%-16s %10s %18s %18s %9s\n", "pass", "bytes/edge", "1 thread, ns/node",
           "2 threads, ns/node", "speed-up");
    double stages[N_STAGES];
    bench state = set_up(ne, stages);
    const afc_graph *graph = &state.system->graph;
    for (const pass *p = passes; p < passes + AFC_COUNT(passes); p++) {
        if (p->plugin && p->run == nodes_pass) {
            load_plugin(&state, p->plugin);
        }
        if (p->run == factors_pass) {
            probe_jacobian(&state);
        }
        for (int k = 0; k < ANDERSON_DEPTH; k++) {
            p->run(&state); /* fills Anderson's history */
        }
        const double bytes = (p->run == factors_pass ? afc_incomplete_bytes(state.factors) : 0) +
                             (double)p->bytes_per_node * graph->n_nodes +
                             (double)p->bytes_per_slot * graph->n_slots +
                             (double)p->bytes_per_edge * graph->n_edges;
        printf("%-6s %-9s %10.0f", p->plugin ? p->plugin : "solver", p->name,
               bytes / graph->n_edges);
        double seconds[2];
        for (int k = 0; k < 2; k++) {
            afc_set_threads(k + 1);
            seconds[k] = least_seconds(p->run, &state);
            printf(" %11.2f (%3.0f%%)", 1e9 * seconds[k] / graph->n_nodes,
                   100 * bytes / seconds[k] / bandwidth[k]);
        }
        printf(" %9.2f\n", seconds[0] / seconds[1]);
    }
    tear_down(&state);
}

int main(int argc, char **argv) {
    const long ne = argc == 3 ? strtol(argv[2], NULL, 10) : 0;
    const bool stages = ne > 0 && strcmp(argv[1], "stages") == 0;
    if (ne <= 0 || ne > INT32_MAX || (!stages && strcmp(argv[1], "passes") != 0)) {
        fputs("usage: bench-passes stages|passes NE\n", stderr);
        return AFC_BAD_INPUT;
    }
    (stages ? report_stages : report_passes)((int32_t)ne);
    return 0;
}
