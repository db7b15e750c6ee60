/* The streamline upwind Petrov-Galerkin method: the usual control without a maximum principle. */
#include <afcbench/plugin.h>

enum { OPTION_FACTOR };

static void assemble(const afc_context *context, const afc_cell *cell, afc_operator_terms *terms) {
    afc_add_supg(cell, context->options[OPTION_FACTOR].real * afc_supg_parameter(cell), terms);
}

static const afc_operator_ops ops = {.size = sizeof ops, .assemble = assemble};

static const afc_option options[] = {
    [OPTION_FACTOR] = {"factor", AFC_OPTION_REAL, "1",
                       "multiplies the parameter h / (2 |b|) (coth Pe - 1 / Pe)", .minimum = 0,
                       .maximum = 1e6},
    {0},
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_ORDER, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

/* The order is claimed for the standard parameter only. */
static const afc_claim claims_of_given_factor[] = {
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim *claims_for(const afc_option_value *values) {
    return values[OPTION_FACTOR].real == 1 ? claims : claims_of_given_factor;
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "supg",
    .summary = "streamline upwind Petrov-Galerkin: accurate, without a maximum principle",
    .reference = "Brooks and Hughes, Comput. Methods Appl. Mech. Engrg. 32 (1982)",
    .options = options,
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .cell_operator = &ops,
    .claims_for = claims_for,
};
