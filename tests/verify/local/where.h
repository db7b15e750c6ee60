/* The plugins in this folder are sound but in the one setting that their option `where` names.
 * Their option `fault` chooses what goes wrong there, and with it the one claim that they make. */
#ifndef AFC_TESTS_VERIFY_LOCAL_WHERE_H
#define AFC_TESTS_VERIFY_LOCAL_WHERE_H

#include <afcbench/plugin.h>

enum { OPTION_FAULT = 2, OPTION_WHERE }; /* the sound plugin's options come first */

enum {
    NOWHERE,
    LINES,
    QUADRILATERALS,
    MIXED,
    TETRAHEDRA,
    HEXAHEDRA,
    NEUMANN,
    ROBIN,
    INTERIOR,
    SEAM,
    SEAM_Y,
    SEAM_Z,
    SOURCE,
    SINK,
    DIFFUSION,
    REACTION,
    NONLINEAR,
    LATER,
    LINE_NEUMANN,
    LINE_SEAM,
    SOLID_SINK,
    LAW,
    LAW_LINE,
    LAW_PLANE,
    LAW_Y,
    LAW_Z,
    LAW_SEAM,
    LAW_SINK,
    LARGE,
    BACKFLOW,
};

#define WHERE_OPTION                                                                               \
    {                                                                                              \
        "where", AFC_OPTION_CHOICE, "nowhere", "the setting of the fault",                         \
            .choices =                                                                             \
                "nowhere|lines|quadrilaterals|mixed|tetrahedra|hexahedra|neumann|robin|interior|"  \
                "seam|seam-y|seam-z|source|sink|diffusion|reaction|nonlinear|later|line-neumann|"  \
                "line-seam|solid-sink|law|law-line|law-plane|law-y|law-z|law-seam|law-sink|"       \
                "large|backflow"                                                                   \
    }

#define UNUSED_OPTION(name)                                                                        \
    { name, AFC_OPTION_INTEGER, "0", "unused", NULL, 0, 0 }

static inline int64_t fault_of(const afc_context *context) {
    return context->options[OPTION_FAULT].choice;
}

/* What `update` has seen. */
typedef struct history {
    double time;
    int32_t updates; /* at that time */
} history;

static inline void note_update(history *h, const afc_context *context) {
    *h = (history){context->time, h->time == context->time ? h->updates + 1 : 1};
}

static inline bool is_at_node(const afc_context *context, int64_t where, int32_t i) {
    const bool is_free = !context->is_dirichlet[i], on_boundary = context->mesh->on_boundary[i];
    switch (where) {
    case NEUMANN:
        return is_free && on_boundary && context->a->row_sum[i] == 0;
    case ROBIN:
        return is_free && on_boundary && context->a->row_sum[i] != 0;
    case INTERIOR:
        return !is_free && !on_boundary;
    case SOURCE:
        return context->load[i] > 0;
    default:
        return context->load[i] < 0;
    }
}

static inline bool is_in(const afc_context *context, const history *h, int64_t where, int32_t i,
                         int32_t j) {
    static const int64_t pairs[][2] = {
        [LINE_NEUMANN] = {LINES, NEUMANN}, [LINE_SEAM] = {LINES, SEAM},
        [SOLID_SINK] = {TETRAHEDRA, SINK}, [LAW_LINE] = {LAW, LINES},
        [LAW_SEAM] = {LAW, SEAM},          [LAW_SINK] = {LAW, SINK}};
    static const uint32_t cells[] = {[LINES] = AFC_LINE,
                                     AFC_QUADRILATERAL,
                                     AFC_TRIANGLE | AFC_QUADRILATERAL,
                                     AFC_TETRAHEDRON,
                                     AFC_HEXAHEDRON};
    const afc_mesh_view *mesh = context->mesh;
    const afc_vector way = afc_edge_vector(mesh, i, j);
    const afc_vector turn = afc_sub(afc_sub(mesh->points[j], mesh->points[i]), way);
    const int32_t slot = afc_slot_of(context->graph, i, j);
    const double a_ij = afc_entry_ij(context->graph, context->a, i, slot);
    const double a_ji = afc_entry_ji(context->graph, context->a, i, slot);
    const afc_vector *flux = context->flux;
    switch (where) {
    case NOWHERE:
        return false;
    case LINES:
    case QUADRILATERALS:
    case MIXED:
    case TETRAHEDRA:
    case HEXAHEDRA:
        return mesh->cell_types == cells[where];
    case NEUMANN:
    case ROBIN:
    case INTERIOR:
    case SOURCE:
    case SINK:
        return is_at_node(context, where, i) || is_at_node(context, where, j);
    case SEAM:
        return afc_length(turn) > 0;
    case SEAM_Y:
        return fabs(turn.y) > fabs(turn.x) + fabs(turn.z);
    case SEAM_Z:
        return fabs(turn.z) > fabs(turn.x) + fabs(turn.y);
    case DIFFUSION:
    case REACTION:
        return fabs(a_ij - a_ji) < 0.1 * fabs(a_ij + a_ji) &&
               (context->a->row_sum[i] > fabs(a_ij)) == (where == REACTION);
    case NONLINEAR:
        return h->updates > 1 && !flux;
    case LATER:
        return context->time > 0;
    case LAW:
        return flux;
    case LAW_PLANE:
        return flux && mesh->dim == 2;
    case LAW_Y:
        return flux && flux[i].x == flux[j].x && flux[i].y != flux[j].y;
    case LARGE:
        return mesh->n_nodes > 2000;
    case BACKFLOW: /* against the x axis, on the edges along it */
        return (a_ij > a_ji) == (way.x < 0) && way.y == 0 && way.z == 0;
    case LAW_Z:
        return flux && flux[i].z != flux[j].z;
    default:
        return is_in(context, h, pairs[where][0], i, j) && is_in(context, h, pairs[where][1], i, j);
    }
}

static inline bool is_spoilt(const afc_context *context, const history *h, int32_t e) {
    return is_in(context, h, context->options[OPTION_WHERE].choice, context->graph->edge_i[e],
                 context->graph->edge_j[e]);
}

/* 0 for u_i = u_j, and 1 for any difference that is not tiny. */
static inline double regularised(double difference) {
    return fabs(difference) / (fabs(difference) + 1e-14);
}

/* Wraps the state of a sound plugin, whose passes get the context that this returns. */
typedef struct wrapper {
    void *sound;
    history history;
} wrapper;

static inline afc_context unwrapped(const afc_context *context) {
    afc_context inner = *context;
    inner.state = ((const wrapper *)context->state)->sound;
    return inner;
}

static inline history *history_of(const afc_context *context) {
    return &((wrapper *)context->state)->history;
}

/* To be called after the sound plugin's `setup`. */
static inline void wrap(afc_context *context) {
    wrapper *w = context->host->allocate(context, 1, sizeof *w);
    w->sound = context->state;
    context->state = w;
}

#endif
