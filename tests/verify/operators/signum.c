/* A nonlinear term switches with the sign of a difference. */
#include "viscosity.h"

static double viscosity(const afc_cell *cell, int k, int l) { return sound_viscosity(cell, k, l); }

static void cells(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *n) {
    const afc_mesh_view *mesh = context->mesh;
    for (int32_t c = begin; c < end; c++) {
        const int32_t *nodes = mesh->cell_nodes + mesh->cell_start[c];
        const int32_t size = mesh->cell_start[c + 1] - mesh->cell_start[c];
        const double switched = u[nodes[0]] > u[nodes[1]] ? 1e-3 : 0;
        for (int32_t k = 0; k < size; k++) {
            n[mesh->cell_start[c] + k] = switched * (u[nodes[k]] - u[nodes[(k + 1) % size]]);
        }
    }
}

OPERATOR("signum", cells);
