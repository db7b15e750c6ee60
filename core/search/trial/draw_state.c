#include "search/trial/draw.h"

#include "afcbench/plugin/kernel.h"
#include "fem/rows.h"
#include "mesh/cell.h"

typedef enum state_kind {
    ROUGH,
    TIES,
    NEAR_TIES,
    MANY_SIZES,
    WAVE,
    NEARLY_LINEAR,
    STEP,
    SPIKES,
    CONSTANT
} state_kind;

/* Larger meshes are too rare to spend one on a constant, which leaves a limiter idle. */
enum { FEW_NODES = 1000 };

/* `s` runs from about -1 to 1 across the mesh. */
static double draw_value(afc_random *random, state_kind kind, double s, double detail) {
    switch (kind) {
    case ROUGH:
        return afc_random_real(random, -1, 1);
    case TIES:
        return afc_random_below(random, 3) - 1;
    case NEAR_TIES:
        return afc_random_below(random, 2) + pow(detail, 3) * afc_random_real(random, -1, 1);
    case MANY_SIZES:
        return afc_random_real(random, -1, 1) * afc_draw_scale(random, pow(detail, 8), 1);
    case WAVE:
        return sin(s * (1 - log(detail)) + 100 * detail);
    case NEARLY_LINEAR:
        return s + detail * afc_random_real(random, -1, 1);
    case STEP:
        return afc_min(1, afc_max(0, s / detail));
    case SPIKES:
        return afc_draw_chance(random, 0.25) ? afc_random_real(random, -1, 1) : 0;
    default:
        return detail < 0.03 ? 0 : -detail;
    }
}

void afc_draw_state(afc_random *random, const afc_specimen *specimen, double *u) {
    const afc_mesh *mesh = specimen->mesh;
    static const state_kind kinds[] = {ROUGH,  ROUGH,    ROUGH,     TIES,          TIES,
                                       WAVE,   WAVE,     STEP,      NEARLY_LINEAR, NEARLY_LINEAR,
                                       SPIKES, CONSTANT, NEAR_TIES, MANY_SIZES};
    const state_kind drawn = kinds[afc_random_below(random, sizeof kinds / sizeof *kinds)];
    const state_kind kind = drawn == CONSTANT && mesh->n_nodes > FEW_NODES ? ROUGH : drawn;
    const double detail = afc_draw_scale(random, 1e-3, 1);
    const afc_vector along = afc_draw_direction(random, mesh->dim);
    const afc_box box = afc_mesh_box(mesh);
    const afc_vector half = afc_scale(0.5, afc_sub(box.high, box.low));
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        const afc_vector x = afc_sub(afc_sub(mesh->points[i], box.low), half);
        const double s = along.x * x.x / half.x + (mesh->dim > 1 ? along.y * x.y / half.y : 0) +
                         (mesh->dim == 3 ? along.z * x.z / half.z : 0);
        u[i] =
            specimen->units.level + specimen->units.amplitude * draw_value(random, kind, s, detail);
    }
}

static int32_t most_crowded_node(const afc_graph *graph) {
    int32_t crowded = 0, most = 0;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        const int32_t count = afc_count_neighbours(graph, i);
        crowded = count > most ? i : crowded;
        most = count > most ? count : most;
    }
    return crowded;
}

void afc_draw_extrema(afc_random *random, const afc_system *system, double amplitude, double *u) {
    const afc_graph *graph = &system->graph;
    for (int32_t left = graph->n_nodes / 5; left >= 0; left--) {
        const int32_t i = left == 0 && afc_draw_chance(random, 0.5)
                              ? most_crowded_node(graph)
                              : afc_random_below(random, graph->n_nodes);
        const double sign = afc_draw_chance(random, 0.5) ? 1 : -1;
        double highest = -HUGE_VAL;
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            highest = afc_max(highest, sign * u[graph->neighbour[slot]]);
        }
        const double margin = afc_draw_chance(random, 0.3) ? 0 : afc_draw_scale(random, 1e-6, 1);
        u[i] = system->is_dirichlet[i] ? u[i] : sign * (highest + amplitude * margin);
    }
}
