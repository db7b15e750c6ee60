/* Upwinding with lumped masses, and a mistake that only its time steps show. */
#include "viscosity.h"

enum { NONE, UNSIGNED_SOURCE, DIVERGENCE, UNITS_IN_MASS };

static double viscosity(const afc_cell *cell, int k, int l) { return sound_viscosity(cell, k, l); }

static void assemble(const afc_context *context, const afc_cell *cell, afc_operator_terms *terms) {
    const int64_t fault = context->options[0].choice;
    add_viscosity(context, cell, terms);
    for (const afc_cell_point *p = cell->points; p < cell->points + cell->n_points; p++) {
        for (int k = 0; k < cell->n_nodes; k++) {
            const double share = p->weight * p->value[k];
            terms->load[k] += share * (fault == UNSIGNED_SOURCE ? fabs(p->source) : p->source);
            terms->mass[k][k] += fault == UNITS_IN_MASS ? share * cell->diameter : 0;
            /* As for div(b u) without its boundary terms. */
            terms->matrix[k][k] -=
                fault == DIVERGENCE ? p->weight * afc_dot(p->convection, p->gradient[k]) : 0;
        }
    }
}

static const afc_operator_ops ops = {sizeof ops, AFC_LUMPS_MASS | AFC_REPLACES_SOURCE,
                                     .assemble = assemble};

static const afc_option options[] = {{"fault", AFC_OPTION_CHOICE, "none", "the mistake",
                                      .choices = "none|unsigned-source|divergence|units-in-mass"},
                                     {0}};

static const afc_claim claims[] = {{AFC_PROPERTY_BOUNDS, AFC_IF_SIMPLICES | AFC_IF_NO_REACTION},
                                   {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
                                   {AFC_PROPERTY_NONE, AFC_ALWAYS}};

const afc_plugin afcbench_plugin = {AFC_PLUGIN_HEAD, .name = "careless", .options = options,
                                    .claims = claims, .cell_operator = &ops};
