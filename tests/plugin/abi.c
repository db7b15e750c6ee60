/* The layout of ABI version 1 on 64-bit machines. Compiled plugins depend on every number here, so
 * a release may add lines, and never change one. */
#include "afcbench/plugin.h"
#include "base/memory.h"
#include "tests/plugin/topics.h"

typedef struct promise {
    const char *what;
    size_t actual, promised;
} promise;

#define VALUE(expression, promised)                                                                \
    { #expression, expression, promised }
#define FIELD(type, field, offset, size)                                                           \
    {#type "." #field, offsetof(type, field), offset}, {                                           \
        "the size of " #type "." #field, sizeof(__typeof__(((type *)0)->field)), size              \
    }

static const promise fields[] = {
    FIELD(afc_option, name, 0, 8),
    FIELD(afc_option, type, 8, 4),
    FIELD(afc_option, default_value, 16, 8),
    FIELD(afc_option, summary, 24, 8),
    FIELD(afc_option, choices, 32, 8),
    FIELD(afc_option, minimum, 40, 8),
    FIELD(afc_option, maximum, 48, 8),
    FIELD(afc_plugin, abi_version, 0, 4),
    FIELD(afc_plugin, size, 4, 4),
    FIELD(afc_plugin, name, 8, 8),
    FIELD(afc_plugin, summary, 16, 8),
    FIELD(afc_plugin, reference, 24, 8),
    FIELD(afc_plugin, options, 32, 8),
    FIELD(afc_plugin, claims, 40, 8),
    FIELD(afc_plugin, cells, 48, 4),
    FIELD(afc_plugin, edge_diffusion, 56, 8),
    FIELD(afc_plugin, flux_limiter, 64, 8),
    FIELD(afc_plugin, cell_operator, 72, 8),
    FIELD(afc_plugin, claims_for, 80, 8),
    FIELD(afc_claim, property, 0, 4),
    FIELD(afc_claim, conditions, 4, 4),
    FIELD(afc_option_value, real, 0, 8),
    FIELD(afc_option_value, integer, 0, 8),
    FIELD(afc_option_value, choice, 0, 8),
    FIELD(afc_host, size, 0, 4),
    FIELD(afc_host, allocate, 8, 8),
    FIELD(afc_host, matrix, 16, 8),
    FIELD(afc_host, node_cells, 24, 8),
    FIELD(afc_host, interpolate, 32, 8),
    FIELD(afc_context, size, 0, 4),
    FIELD(afc_context, host, 8, 8),
    FIELD(afc_context, state, 16, 8),
    FIELD(afc_context, options, 24, 8),
    FIELD(afc_context, mesh, 32, 8),
    FIELD(afc_context, graph, 40, 8),
    FIELD(afc_context, a, 48, 8),
    FIELD(afc_context, d, 56, 8),
    FIELD(afc_context, load, 64, 8),
    FIELD(afc_context, is_dirichlet, 72, 8),
    FIELD(afc_context, time, 80, 8),
    FIELD(afc_lifecycle, setup, 0, 8),
    FIELD(afc_lifecycle, update, 8, 8),
    FIELD(afc_lifecycle, teardown, 16, 8),
    FIELD(afc_vector, x, 0, 8),
    FIELD(afc_vector, y, 8, 8),
    FIELD(afc_vector, z, 16, 8),
    FIELD(afc_mesh_view, dim, 0, 4),
    FIELD(afc_mesh_view, n_nodes, 4, 4),
    FIELD(afc_mesh_view, n_cells, 8, 4),
    FIELD(afc_mesh_view, cell_types, 12, 4),
    FIELD(afc_mesh_view, points, 16, 8),
    FIELD(afc_mesh_view, cell_start, 24, 8),
    FIELD(afc_mesh_view, cell_nodes, 32, 8),
    FIELD(afc_mesh_view, on_boundary, 40, 8),
    FIELD(afc_table, start, 0, 8),
    FIELD(afc_table, items, 8, 8),
    FIELD(afc_graph, n_nodes, 0, 4),
    FIELD(afc_graph, n_padded, 4, 4),
    FIELD(afc_graph, n_edges, 8, 4),
    FIELD(afc_graph, n_slots, 12, 4),
    FIELD(afc_graph, block_start, 16, 8),
    FIELD(afc_graph, neighbour, 24, 8),
    FIELD(afc_graph, edge, 32, 8),
    FIELD(afc_graph, edge_i, 40, 8),
    FIELD(afc_graph, edge_j, 48, 8),
    FIELD(afc_graph, edge_start, 56, 8),
    FIELD(afc_matrix_view, row_sum, 0, 8),
    FIELD(afc_matrix_view, ij, 8, 8),
    FIELD(afc_matrix_view, ji, 16, 8),
    FIELD(afc_edge_diffusion_ops, size, 0, 4),
    FIELD(afc_edge_diffusion_ops, flags, 4, 4),
    FIELD(afc_edge_diffusion_ops, lifecycle, 8, 24),
    FIELD(afc_edge_diffusion_ops, nodes, 32, 8),
    FIELD(afc_edge_diffusion_ops, edges, 40, 8),
    FIELD(afc_edge_diffusion_ops, strongest, 48, 8),
    FIELD(afc_edge_diffusion_ops, antidiffusion_bound, 56, 8),
    FIELD(afc_fluxes, size, 0, 4),
    FIELD(afc_fluxes, dt, 8, 8),
    FIELD(afc_fluxes, mass, 16, 8),
    FIELD(afc_fluxes, previous, 24, 8),
    FIELD(afc_fluxes, predictor, 32, 8),
    FIELD(afc_fluxes, f, 40, 8),
    FIELD(afc_flux_limiter_ops, size, 0, 4),
    FIELD(afc_flux_limiter_ops, flags, 4, 4),
    FIELD(afc_flux_limiter_ops, lifecycle, 8, 24),
    FIELD(afc_flux_limiter_ops, nodes, 32, 8),
    FIELD(afc_flux_limiter_ops, edges, 40, 8),
    FIELD(afc_flux_limiter_ops, scheme, 48, 8),
    FIELD(afc_cell_point, x, 0, 24),
    FIELD(afc_cell_point, weight, 24, 8),
    FIELD(afc_cell_point, value, 32, 64),
    FIELD(afc_cell_point, gradient, 96, 192),
    FIELD(afc_cell_point, diffusion, 288, 72),
    FIELD(afc_cell_point, convection, 360, 24),
    FIELD(afc_cell_point, reaction, 384, 8),
    FIELD(afc_cell_point, source, 392, 8),
    FIELD(afc_cell, size, 0, 4),
    FIELD(afc_cell, index, 4, 4),
    FIELD(afc_cell, n_nodes, 8, 4),
    FIELD(afc_cell, n_points, 12, 4),
    FIELD(afc_cell, nodes, 16, 8),
    FIELD(afc_cell, points, 24, 8),
    FIELD(afc_cell, measure, 32, 8),
    FIELD(afc_cell, diameter, 40, 8),
    FIELD(afc_cell, diffusion, 48, 8),
    FIELD(afc_cell, convection, 56, 24),
    FIELD(afc_cell, speed, 80, 8),
    FIELD(afc_cell, reaction, 88, 8),
    FIELD(afc_cell, source, 96, 8),
    FIELD(afc_operator_terms, matrix, 0, 512),
    FIELD(afc_operator_terms, mass, 512, 512),
    FIELD(afc_operator_terms, load, 1024, 64),
    FIELD(afc_operator_terms, likeness, 1088, 512),
    FIELD(afc_operator_ops, size, 0, 4),
    FIELD(afc_operator_ops, flags, 4, 4),
    FIELD(afc_operator_ops, lifecycle, 8, 24),
    FIELD(afc_operator_ops, assemble, 32, 8),
    FIELD(afc_operator_ops, nodes, 40, 8),
    FIELD(afc_operator_ops, prepare, 48, 8),
    FIELD(afc_operator_ops, cells, 56, 8),
    FIELD(afc_operator_ops, reach, 64, 8),
};

/* These come in arrays or inside other structures, so they cannot grow. */
static const promise sizes[] = {
    VALUE(sizeof(afc_option), 56),      VALUE(sizeof(afc_claim), 8),
    VALUE(sizeof(afc_option_value), 8), VALUE(sizeof(afc_lifecycle), 24),
    VALUE(sizeof(afc_vector), 24),      VALUE(sizeof(afc_cell_point), 400),
};

static const promise constants[] = {
    VALUE(AFC_OPTION_REAL, 1),
    VALUE(AFC_OPTION_INTEGER, 2),
    VALUE(AFC_OPTION_CHOICE, 3),
    VALUE(AFC_PROPERTY_NONE, 0),
    VALUE(AFC_PROPERTY_DMP, 1),
    VALUE(AFC_PROPERTY_LINEARITY, 2),
    VALUE(AFC_PROPERTY_CONTINUITY, 3),
    VALUE(AFC_PROPERTY_INVARIANCE, 4),
    VALUE(AFC_PROPERTY_UPWIND, 5),
    VALUE(AFC_PROPERTY_ORDER, 6),
    VALUE(AFC_PROPERTY_BOUNDS, 7),
    VALUE(AFC_ALWAYS, 0),
    VALUE(AFC_IF_ONE_NONPOSITIVE, 1),
    VALUE(AFC_IF_SYMMETRIC_PATCHES, 2),
    VALUE(AFC_IF_CONSTANT_COEFFICIENTS, 4),
    VALUE(AFC_IF_CONSTANT_CONVECTION, 8),
    VALUE(AFC_IF_DIVERGENCE_FREE, 16),
    VALUE(AFC_IF_NO_REACTION, 32),
    VALUE(AFC_IF_LUMPED_REACTION, 64),
    VALUE(AFC_IF_SCALAR_DIFFUSION, 128),
    VALUE(AFC_IF_SIMPLICES, 256),
    VALUE(AFC_IF_XU_ZIKATANOV, 512),
    VALUE(AFC_IF_WEAKLY_ACUTE, 1024),
    VALUE(AFC_IF_STRICTLY_ACUTE, 2048),
    VALUE(AFC_IF_NO_NEUMANN, 4096),
    VALUE(AFC_IF_CONSTANT_DIFFUSION, 8192),
    VALUE(AFC_MATRIX_DIFFUSION, 0),
    VALUE(AFC_MATRIX_CONVECTION, 1),
    VALUE(AFC_MATRIX_REACTION, 2),
    VALUE(AFC_MATRIX_MASS, 3),
    VALUE(AFC_MATRIX_GRADIENT_X, 4),
    VALUE(AFC_MATRIX_GRADIENT_Y, 5),
    VALUE(AFC_MATRIX_GRADIENT_Z, 6),
    VALUE(AFC_TRIANGLE, 1),
    VALUE(AFC_QUADRILATERAL, 2),
    VALUE(AFC_TETRAHEDRON, 4),
    VALUE(AFC_HEXAHEDRON, 8),
    VALUE(AFC_SIMPLICES, 5),
    VALUE(AFC_ALL_CELLS, 15),
    VALUE(AFC_MAX_CELL_NODES, 8),
    VALUE(AFC_LINEAR, 1),
    VALUE(AFC_FCT_NONLINEAR, 0),
    VALUE(AFC_FCT_LINEARISED, 1),
    VALUE(AFC_FCT_LINEARISED_LOW, 2),
    VALUE(AFC_FCT_LINEAR, 3),
    VALUE(AFC_FCT_ITERATIVE, 4),
    VALUE(AFC_LIMITED_MASS, 5),
    VALUE(AFC_LUMPED_MASS, 6),
    VALUE(AFC_REPLACES_DIFFUSION, 1),
    VALUE(AFC_REPLACES_CONVECTION, 2),
    VALUE(AFC_REPLACES_REACTION, 4),
    VALUE(AFC_REPLACES_SOURCE, 8),
    VALUE(AFC_LUMPS_REACTION, 16),
    VALUE(AFC_LUMPS_MASS, 32),
    VALUE(AFC_ABI_VERSION, 1),
    VALUE(AFC_LANES, 8),
};

static void assert_kept(const promise *promises, size_t count) {
    for (const promise *p = promises; p < promises + count; p++) {
        ck_assert_msg(p->actual == p->promised, "%s is %zu, but compiled plugins expect %zu",
                      p->what, p->actual, p->promised);
    }
}

START_TEST(layout_is_unchanged) {
    assert_kept(fields, AFC_COUNT(fields));
    assert_kept(sizes, AFC_COUNT(sizes));
}

START_TEST(constants_are_unchanged) { assert_kept(constants, AFC_COUNT(constants)); }

void add_abi_tests(TCase *tests) {
    if (sizeof(void *) == 8) {
        tcase_add_test(tests, layout_is_unchanged);
    }
    tcase_add_test(tests, constants_are_unchanged);
}
