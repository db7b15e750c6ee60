#include "threshold.h"

static double threshold_at(const afc_mesh_view *mesh, const afc_table *node_cells, int32_t i,
                           double smoothing) {
    double patch_measure = 0, least_facet = HUGE_VAL, steepest = 0;
    for (int32_t at = node_cells->start[i]; at < node_cells->start[i + 1]; at++) {
        const int32_t cell = node_cells->items[at];
        const afc_simplex simplex = afc_simplex_of(mesh, cell);
        double slopes = 0;
        for (int32_t k = 0; k <= mesh->dim; k++) {
            if (afc_nodes_of(mesh, cell)[k] != i) { /* so facet k holds node i */
                const double facet = afc_simplex_facet_measure(&simplex, mesh->dim, k);
                least_facet = afc_min(least_facet, facet * afc_longest_edge(mesh, cell, k));
                slopes += afc_length(simplex.gradient[k]);
            }
        }
        patch_measure += simplex.measure;
        steepest = afc_max(steepest, slopes * afc_longest_edge(mesh, cell, -1));
    }
    const int32_t longest_path = (node_cells->start[i + 1] - node_cells->start[i]) / 2;
    return longest_path * afc_max(1, 2 * smoothing * steepest) * patch_measure /
           ((mesh->dim + 1) * least_facet);
}

double sufficient_c_rho(afc_context *context, double smoothing) {
    const afc_table *node_cells = context->host->node_cells(context);
    double c_rho = 0;
    for (int32_t i = 0; i < context->mesh->n_nodes; i++) {
        if (!context->mesh->on_boundary[i]) {
            c_rho = afc_max(c_rho, threshold_at(context->mesh, node_cells, i, smoothing));
        }
    }
    return c_rho;
}
