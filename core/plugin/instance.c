#include "plugin/instance.h"

#include "base/calls.h"
#include "base/list.h"
#include "base/memory.h"
#include "fem/rows.h"
#include "problem/components.h"

struct afc_instance {
    afc_context context; /* first, so that the host's services can find the rest */
    const afc_method *method;
    const afc_lifecycle *lifecycle;
    afc_system *system;
    afc_mesh_view mesh;
    afc_matrix_view a, l;
    afc_matrix_view parts[AFC_MATRIX_KINDS];
    afc_table node_cells;
    AFC_LIST(void *) allocations;
    bool read_source;
    afc_error service_error; /* the plugin cannot pass it on, so it is kept here */
};

static afc_instance *instance_of(afc_context *context) { return (afc_instance *)context; }

static void *host_allocate(afc_context *context, size_t count, size_t item_size) {
    enum { CACHE_LINE = 64 };
    afc_instance *instance = instance_of(context);
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, item_size, &bytes)) {
        afc_out_of_memory();
    }
    char *memory = afc_allocate(bytes / CACHE_LINE + 2, CACHE_LINE);
    *AFC_PUSH(instance->allocations) = memory;
    return memory + -(uintptr_t)memory % CACHE_LINE;
}

static const afc_matrix_view *host_matrix(afc_context *context, afc_matrix_kind kind) {
    afc_instance *instance = instance_of(context);
    if ((unsigned)kind >= AFC_MATRIX_KINDS) {
        return NULL;
    }
    const afc_matrix *part = afc_system_part(instance->system, kind, &instance->service_error);
    /* On failure the plugin gets a matrix that it can read, and its operation fails afterwards. */
    instance->parts[kind] = part ? afc_matrix_view_of(part) : instance->a;
    return &instance->parts[kind];
}

static const afc_table *host_node_cells(afc_context *context) {
    afc_instance *instance = instance_of(context);
    if (!instance->node_cells.start) {
        instance->node_cells = afc_mesh_node_cells(instance->system->mesh);
    }
    return &instance->node_cells;
}

static void host_interpolate(afc_context *context, afc_vector *convection, double *reaction,
                             double *source) {
    afc_instance *instance = instance_of(context);
    const afc_system *system = instance->system;
    afc_error *error = &instance->service_error;
    if (convection) {
        const int32_t n = system->mesh->n_nodes;
        double *values = AFC_NEW(double, 3 * (size_t)n);
        afc_system_interpolate(system, AFC_FIELD_CONVECTION, system->time, values, error);
        for (int32_t i = 0; i < n; i++) {
            convection[i] = afc_field_vector(values, n, i);
        }
        afc_free(values);
    }
    if (reaction) {
        afc_system_interpolate(system, AFC_FIELD_REACTION, system->time, reaction, error);
    }
    if (source) {
        instance->read_source = true;
        afc_system_interpolate(system, AFC_FIELD_SOURCE, system->time, source, error);
    }
}

static void host_fail(const afc_context *context, const char *message) {
    const afc_method *method = ((const afc_instance *)context)->method;
#pragma omp critical(afc_plugin_failure)
    if (method->failure->status == AFC_OK) {
        afc_error_set(method->failure, AFC_FAILED, "plugin '%s' failed: %s", method->label,
                      message);
    }
}

static double noise_in_row(const afc_instance *instance, int32_t i) {
    return AFC_ENTRY_TOLERANCE * afc_entry_scale(&instance->system->graph, &instance->a, i);
}

/* Row i can lift u to g_i / (c, phi_i), and without a reaction to any height if g_i > 0. */
static void host_data_bounds(afc_context *context, double *lower, double *upper) {
    afc_instance *instance = instance_of(context);
    const afc_system *system = instance->system;
    double *data = afc_node_array(&system->graph);
    afc_system_impose_dirichlet(system, system->time, data, &instance->service_error);
    *lower = HUGE_VAL;
    *upper = -HUGE_VAL;
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        const double reaction = system->a.row_sum[i];
        if (system->is_dirichlet[i] || reaction > noise_in_row(instance, i)) {
            const double level = system->is_dirichlet[i] ? data[i] : system->load[i] / reaction;
            *lower = afc_min(*lower, level);
            *upper = afc_max(*upper, level);
        }
    }
    const double magnitude = afc_max(afc_max(-*lower, *upper), 0);
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        const double noise = noise_in_row(instance, i), reaction = system->a.row_sum[i];
        if (!system->is_dirichlet[i] && reaction <= noise) {
            /* The checks let no load below the row's round-off explain a peak. */
            const double faint = 2 * AFC_ROUND_OFF * afc_row_size(system, i) * magnitude;
            *lower = system->load[i] < -faint || reaction < -noise ? -HUGE_VAL : *lower;
            *upper = system->load[i] > faint || reaction < -noise ? HUGE_VAL : *upper;
        }
    }
    if (*lower > *upper || *lower == HUGE_VAL || *upper == -HUGE_VAL) { /* nothing fixes a level */
        *lower = -HUGE_VAL;
        *upper = HUGE_VAL;
    }
    afc_free(data);
}

static const afc_host host = {
    .size = sizeof(afc_host),
    .allocate = host_allocate,
    .matrix = host_matrix,
    .node_cells = host_node_cells,
    .interpolate = host_interpolate,
    .fail = host_fail,
    .data_bounds = host_data_bounds,
};

static bool run(afc_instance *instance, afc_failure (*operation)(afc_context *), const char *name,
                afc_error *error) {
    instance->context.time = instance->system->time;
    afc_note_mesh_for_calls(instance->system->mesh->n_nodes);
    afc_failure failure = NULL;
    AFC_CALL_PLUGIN(failure = operation ? operation(&instance->context) : NULL);
    if (instance->node_cells.start) {
        afc_table_free(&instance->node_cells);
        instance->node_cells = (afc_table){0};
    }
    if (instance->service_error.status != AFC_OK) {
        *error = instance->service_error;
        return false;
    }
    return !failure || AFC_FAIL(error, AFC_FAILED, "plugin '%s' failed in %s: %s",
                                instance->method->label, name, failure);
}

afc_instance *afc_instance_create(const afc_method *method, const afc_lifecycle *lifecycle,
                                  afc_system *system, afc_error *error) {
    const afc_mesh *mesh = system->mesh;
    if (!afc_method_supports(method, mesh->cell_types, error) ||
        (mesh->gluing && !afc_method_supports_periodic(method, error))) {
        return NULL;
    }
    afc_instance *instance = AFC_NEW(afc_instance, 1);
    instance->method = method;
    instance->lifecycle = lifecycle;
    instance->system = system;
    instance->a = afc_matrix_view_of(&system->a);
    instance->mesh = (afc_mesh_view){
        .dim = mesh->dim,
        .n_nodes = mesh->n_nodes,
        .n_cells = mesh->n_cells,
        .cell_types = mesh->cell_types,
        .points = mesh->points,
        .cell_start = mesh->cell_start,
        .cell_nodes = mesh->cell_nodes,
        .on_boundary = system->on_boundary,
    };
    if (mesh->gluing) {
        instance->mesh.n_periods = mesh->gluing->n_periods;
        memcpy(instance->mesh.periods, mesh->gluing->periods, sizeof instance->mesh.periods);
        memcpy(instance->mesh.duals, mesh->gluing->duals, sizeof instance->mesh.duals);
    }
    instance->context = (afc_context){
        .size = sizeof(afc_context),
        .host = &host,
        .options = method->values,
        .mesh = &instance->mesh,
        .graph = &system->graph,
        .a = &instance->a,
        .d = system->d,
        .load = system->load,
        .is_dirichlet = system->is_dirichlet,
    };
    if (!run(instance, lifecycle->setup, "setup", error) || !afc_instance_update(instance, error)) {
        afc_instance_free(instance);
        return NULL;
    }
    return instance;
}

void afc_instance_free(afc_instance *instance) {
    if (!instance) {
        return;
    }
    if (instance->lifecycle->teardown) {
        AFC_CALL_PLUGIN(instance->lifecycle->teardown(&instance->context));
    }
    for (size_t k = 0; k < instance->allocations.count; k++) {
        afc_free(instance->allocations.items[k]);
    }
    afc_free(instance->allocations.items);
    afc_free(instance);
}

bool afc_instance_update(afc_instance *instance, afc_error *error) {
    return run(instance, instance->lifecycle->update, "update", error);
}

void afc_instance_set_time(afc_instance *instance, double time) { instance->context.time = time; }

void afc_instance_share_operator(afc_instance *instance, const afc_matrix *l) {
    instance->l = afc_matrix_view_of(l);
    instance->context.l = &instance->l;
}

void afc_instance_share_flux(afc_instance *instance, const afc_vector *flux,
                             const afc_vector *potential) {
    instance->context.flux = flux;
    instance->context.potential = potential;
}

bool afc_instance_read_source(const afc_instance *instance) { return instance->read_source; }

const afc_context *afc_instance_context(const afc_instance *instance) { return &instance->context; }
