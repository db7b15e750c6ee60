#include "scheme/scheme.h"

#include "base/calls.h"
#include "base/memory.h"
#include "base/threads.h"

const afc_scheme_ops *afc_scheme_ops_of(const afc_method *method) {
    if (method->plugin.edge_diffusion) {
        return &afc_edge_diffusion_scheme;
    }
    if (method->plugin.edge_flux) {
        return &afc_edge_flux_scheme;
    }
    return method->plugin.cell_operator ? &afc_operator_scheme : NULL;
}

afc_scheme *afc_scheme_create(const afc_method *method, afc_system *system, afc_scheme_use use,
                              afc_error *error) {
    const afc_scheme_ops *ops = afc_scheme_ops_of(method);
    if (!ops) {
        afc_error_set(error, AFC_BAD_INPUT, "the plugin %s has no scheme for steady problems",
                      method->label);
        return NULL;
    }
    afc_scheme *scheme = AFC_NEW(afc_scheme, 1);
    *scheme = (afc_scheme){.ops = ops,
                           .method = method,
                           .system = system,
                           .use = use,
                           .linear = ops->is_linear(method)};
    ops->create(scheme);
    scheme->instance = afc_instance_create(method, ops->lifecycle(method), system, error);
    if (!scheme->instance || !ops->update(scheme, error)) {
        afc_scheme_free(scheme);
        return NULL;
    }
    return scheme;
}

void afc_scheme_free(afc_scheme *scheme) {
    if (scheme) {
        afc_instance_free(scheme->instance);
        scheme->ops->destroy(scheme);
        afc_free(scheme->state);
        afc_free(scheme->output);
        afc_free(scheme);
    }
}

bool afc_scheme_update(afc_scheme *scheme, afc_error *error) {
    return afc_instance_update(scheme->instance, error) && scheme->ops->update(scheme, error);
}

static void run_own_range(const afc_scheme *scheme, afc_pass pass, const double *u) {
    int32_t begin = 0;
    int32_t end = 0;
    afc_thread_range(scheme->pass_size[pass], AFC_LANES, &begin, &end);
    if (begin < end) {
        scheme->ops->pass(scheme, pass, u, begin, end, scheme->output);
    }
}

void afc_scheme_run(const afc_scheme *scheme, const double *u) {
#pragma omp parallel num_threads(afc_threads_for(scheme->system->graph.n_nodes))
    {
        for (afc_pass pass = 0; pass < AFC_PASS_OUTPUT; pass++) {
            if (scheme->pass_size[pass] > 0) {
                run_own_range(scheme, pass, u);
#pragma omp barrier
            }
        }
        run_own_range(scheme, AFC_PASS_OUTPUT, u);
    }
}

void afc_scheme_residual(const afc_scheme *scheme, const double *u, double *r) {
    afc_scheme_run(scheme, u);
    scheme->ops->residual(scheme, scheme->matrix, scheme->load, u, r);
}

void afc_scheme_fluxes(const afc_scheme *scheme, const double *u, double *fluxes) {
    afc_scheme_run(scheme, u);
    scheme->ops->fluxes(scheme, u, fluxes);
}

bool afc_scheme_report_solution(const afc_scheme *scheme, double *u, afc_error *error) {
    if (!scheme->method->plugin.solution) {
        return true;
    }
    const afc_system *system = scheme->system;
    double *w = afc_node_array(&system->graph);
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        w[i] = NAN;
    }
    AFC_CALL_PLUGIN(scheme->method->plugin.solution(afc_instance_context(scheme->instance), u, w));
    bool ok = true;
    for (int32_t i = 0; ok && i < system->graph.n_nodes; i++) {
        ok = (system->is_dirichlet[i] ? w[i] == u[i] : isfinite(w[i])) ||
             AFC_FAIL(error, AFC_FAILED, "the plugin's solution is %g at node %d, %s", w[i],
                      afc_node_origin(system->mesh, i),
                      isfinite(w[i]) ? "and not its Dirichlet value" : "or was not set there");
        u[i] = w[i];
    }
    afc_free(w);
    return ok;
}

afc_place afc_flux_place(const afc_scheme *scheme, int32_t flux) {
    if (!scheme->ops->fluxes_on_edges) {
        return (afc_place){flux, -1};
    }
    const int32_t i = scheme->system->graph.edge_i[flux], j = scheme->system->graph.edge_j[flux];
    return scheme->system->is_dirichlet[i] ? (afc_place){j, i} : (afc_place){i, j};
}

static bool has_sign(const afc_scheme *scheme, const double *per_node, double sign, int32_t i) {
    const afc_graph *graph = &scheme->system->graph;
    bool found = sign * per_node[i] > 0;
    if (!scheme->ops->galerkin_data) {
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            found |= sign * per_node[graph->neighbour[slot]] > 0;
        }
    }
    return found;
}

bool afc_scheme_has_source(const afc_scheme *scheme, double sign, int32_t i) {
    return afc_samples_source(scheme->sampled_source, sign, i) ||
           has_sign(scheme, scheme->system->load, sign, i);
}

bool afc_scheme_has_row_sum(const afc_scheme *scheme, double sign, int32_t i) {
    return has_sign(scheme, scheme->system->a.row_sum, sign, i);
}
