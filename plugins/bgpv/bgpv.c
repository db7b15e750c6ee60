/* The nodally bound-preserving method of Barrenechea, Georgoulis, Pryer and Veeser:
 *     L u^+ + diag(s) u^- = g,   u^+ = min(upper, max(lower, u)),   u^- = u - u^+.
 * Its solution is u^+, which does not depend on s > 0. So N(u) = (diag(s) - L) u^-. */
#include <afcbench/plugin.h>

enum { OPTION_LOWER, OPTION_UPPER, OPTION_BASE };
enum { BASE_GALERKIN, BASE_SUPG };

typedef struct bgpv {
    double lower, upper;
    double *minus; /* per node: u^- */
} bgpv;

static afc_failure setup(afc_context *context) {
    bgpv *state = context->state = context->host->allocate(context, 1, sizeof *state);
    state->minus = afc_per_node(context, 1);
    return NULL;
}

static afc_failure update(afc_context *context) {
    bgpv *state = context->state;
    const double lower = context->options[OPTION_LOWER].real;
    const double upper = context->options[OPTION_UPPER].real;
    context->host->data_bounds(context, &state->lower, &state->upper);
    state->lower = isnan(lower) ? state->lower : lower;
    state->upper = isnan(upper) ? state->upper : upper;
    return state->lower <= state->upper ? NULL : "the lower bound is above the upper one";
}

static void assemble(const afc_context *context, const afc_cell *cell, afc_operator_terms *terms) {
    if (context->options[OPTION_BASE].choice == BASE_SUPG) {
        afc_add_supg(cell, afc_supg_parameter(cell), terms);
    } else { /* the solvers still need a stable matrix to iterate on */
        afc_operator_terms supg = {0};
        afc_add_supg(cell, afc_supg_parameter(cell), &supg);
        memcpy(terms->likeness, supg.matrix, sizeof supg.matrix);
    }
}

/* Dirichlet data stay as they are. */
static double plus(const afc_context *context, const double *u, int32_t i) {
    const bgpv *state = context->state;
    return context->is_dirichlet[i] ? u[i] : afc_min(state->upper, afc_max(state->lower, u[i]));
}

static void nodes(const afc_context *context, const double *u, int32_t begin, int32_t end) {
    double *minus = ((const bgpv *)context->state)->minus;
    for (int32_t i = begin; i < end; i++) {
        minus[i] = u[i] - plus(context, u, i);
    }
}

/* s_i is about l_ii, but also positive where convection leaves the diagonal empty. */
static void rows(const afc_context *context, const double *u, int32_t begin, int32_t end,
                 double *n) {
    (void)u;
    const afc_graph *graph = context->graph;
    const double *minus = ((const bgpv *)context->state)->minus;
    for (int32_t i = begin; i < end; i++) {
        double s = fabs(context->l->row_sum[i]), l_minus = context->l->row_sum[i] * minus[i];
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const double l_ij = afc_entry_ij(graph, context->l, i, slot);
            s += fabs(l_ij);
            l_minus += l_ij * (minus[graph->neighbour[slot]] - minus[i]);
        }
        n[i] = s * minus[i] - l_minus;
    }
}

static void solution(const afc_context *context, const double *u, double *w) {
    for (int32_t i = 0; i < context->graph->n_nodes; i++) {
        w[i] = plus(context, u, i);
    }
}

static const afc_operator_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = setup, .update = update},
    .assemble = assemble,
    .nodes = nodes,
    .rows = rows,
};

static const afc_option options[] = {
    [OPTION_LOWER] = {"lower", AFC_OPTION_REAL, "auto",
                      .summary = "the least value; auto: that of the data"},
    [OPTION_UPPER] = {"upper", AFC_OPTION_REAL, "auto",
                      .summary = "the largest value; auto: that of the data"},
    [OPTION_BASE] = {"base", AFC_OPTION_CHOICE, "supg", "the linear method that is constrained",
                     .choices = "galerkin|supg"},
    {0},
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_GLOBAL_BOUNDS, AFC_ALWAYS}, {AFC_PROPERTY_ORDER, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

/* With dominant convection the Galerkin method has no optimal orders to pass on. */
static const afc_claim claims_on_galerkin[] = {
    {AFC_PROPERTY_GLOBAL_BOUNDS, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

/* Bounds that the user gives fit only some data. */
static const afc_claim claims_of_given_bounds[] = {
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim *claims_for(const afc_option_value *values) {
    if (!isnan(values[OPTION_LOWER].real) || !isnan(values[OPTION_UPPER].real)) {
        return claims_of_given_bounds;
    }
    return values[OPTION_BASE].choice == BASE_SUPG ? claims : claims_on_galerkin;
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "bgpv",
    .summary = "nodally bound-preserving method: a variational inequality for the global bounds",
    .reference = "Barrenechea, Georgoulis, Pryer and Veeser, arXiv:2304.01067",
    .options = options,
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .cell_operator = &ops,
    .claims_for = claims_for,
    .solution = solution,
};
