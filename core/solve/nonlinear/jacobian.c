#include "solve/nonlinear/jacobian.h"

#include <stdlib.h>

/* Below this share of a row's diagonal, an entry is noise of the differences, and only adds fill.
 */
static const double NEGLIGIBLE = 1e-6;

/* Lists the free nodes within `reach` edges of node i, sorted. seen[j] becomes i + 1. */
static int32_t list_stencil(const afc_equations *equations, int32_t i, int32_t *seen,
                            int32_t *list) {
    const afc_graph *graph = &equations->system->graph;
    int32_t count = 0;
    list[count++] = i;
    seen[i] = i + 1;
    for (int32_t ring = 0, next = 0; ring < equations->reach; ring++) {
        for (const int32_t end = count; next < end; next++) {
            AFC_FOR_NEIGHBOURS (graph, list[next], slot) {
                const int32_t j = graph->neighbour[slot];
                if (seen[j] != i + 1) {
                    seen[j] = i + 1;
                    list[count++] = j;
                }
            }
        }
    }
    int32_t n_free = 0;
    for (int32_t k = 0; k < count; k++) {
        if (!equations->system->is_dirichlet[list[k]]) {
            list[n_free++] = list[k];
        }
    }
    qsort(list, (size_t)n_free, sizeof *list, afc_compare_nodes);
    return n_free;
}

static afc_csr stencil_pattern(const afc_equations *equations) {
    const int32_t n = equations->system->graph.n_nodes;
    afc_csr pattern = {.n = n, .start = AFC_NEW(int32_t, n + 1)};
    int32_t *seen = AFC_NEW(int32_t, n);
    size_t capacity = 0;
    for (int32_t i = 0; i < n; i++) {
        if (pattern.start[i] > INT32_MAX - n) {
            afc_out_of_memory();
        }
        AFC_RESERVE(pattern.column, capacity, pattern.start[i] + n);
        pattern.start[i + 1] = pattern.start[i];
        if (!equations->system->is_dirichlet[i]) {
            pattern.start[i + 1] +=
                list_stencil(equations, i, seen, pattern.column + pattern.start[i]);
        }
    }
    afc_free(seen);
    pattern.value = AFC_NEW(double, pattern.start[n]);
    return pattern;
}

/* Greedy. The pattern is symmetric, so the rows that hold column j are the columns of row j. */
static void colour_columns(afc_jacobian *jacobian) {
    const afc_csr *m = &jacobian->matrix;
    int32_t *taken_for = AFC_NEW(int32_t, m->n + 1);
    for (int32_t j = 0; j < m->n; j++) {
        for (int32_t k = m->start[j]; k < m->start[j + 1]; k++) {
            const int32_t row = m->column[k];
            for (int32_t l = m->start[row]; m->column[l] < j; l++) {
                taken_for[jacobian->colour[m->column[l]]] = j + 1;
            }
        }
        int32_t colour = 0;
        while (taken_for[colour] == j + 1) {
            colour++;
        }
        jacobian->colour[j] = colour;
        jacobian->n_colours += colour == jacobian->n_colours;
    }
    afc_free(taken_for);
}

afc_jacobian afc_jacobian_create(const afc_equations *equations) {
    afc_jacobian jacobian = {.matrix = stencil_pattern(equations)};
    jacobian.colour = AFC_NEW(int32_t, jacobian.matrix.n);
    colour_columns(&jacobian);
    return jacobian;
}

void afc_jacobian_free(afc_jacobian *jacobian) {
    afc_csr_free(&jacobian->matrix);
    afc_free(jacobian->colour);
    *jacobian = (afc_jacobian){0};
}

bool afc_jacobian_evaluate(afc_jacobian *jacobian, const afc_equations *equations, const double *u,
                           const double *r, double increment, afc_error *error) {
    const afc_system *system = equations->system;
    afc_csr *m = &jacobian->matrix;
    double *shifted = afc_node_array(&system->graph);
    double *shifted_r = afc_node_array(&system->graph);
    bool ok = true;
    for (int32_t colour = 0; ok && colour < jacobian->n_colours; colour++) {
        for (int32_t i = 0; i < m->n; i++) {
            const bool moves = jacobian->colour[i] == colour && !system->is_dirichlet[i];
            shifted[i] = moves ? u[i] + increment : u[i];
        }
        ok = equations->residual(equations->data, shifted, shifted_r, error);
        for (int32_t j = 0; ok && j < m->n; j++) {
            if (jacobian->colour[j] != colour) {
                continue;
            }
            for (int32_t k = m->start[j]; k < m->start[j + 1]; k++) {
                const int32_t row = m->column[k];
                int32_t l = m->start[row];
                while (m->column[l] != j) {
                    l++;
                }
                m->value[l] = (r[row] - shifted_r[row]) / (shifted[j] - u[j]);
            }
        }
    }
    afc_free(shifted);
    afc_free(shifted_r);
    return ok;
}

/* Writes row i of the equations' matrix into a dense row, or clears it again. Returns m_ii. */
static double spread_row(const afc_equations *equations, int32_t i, bool clear, double *row) {
    const afc_graph *graph = &equations->system->graph;
    const afc_matrix_view m = afc_matrix_view_of(equations->matrix);
    double diagonal = m.row_sum[i];
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const double entry = afc_entry_with_diffusion(graph, &m, equations->diffusion, i, slot);
        row[graph->neighbour[slot]] = clear ? 0 : entry;
        diagonal -= entry;
    }
    row[i] = clear ? 0 : diagonal;
    return diagonal;
}

afc_csr afc_jacobian_blend(const afc_jacobian *jacobian, const afc_equations *equations,
                           double share) {
    const afc_csr *m = &jacobian->matrix;
    const size_t room = (size_t)m->start[m->n] + (size_t)m->n;
    afc_csr blend = {m->n, AFC_NEW(int32_t, m->n + 1), AFC_NEW(int32_t, room),
                     AFC_NEW(double, room)};
    double *low_order = AFC_NEW(double, m->n);
    int32_t count = 0;
    for (int32_t i = 0; i < m->n; i++) {
        if (equations->system->is_dirichlet[i]) {
            blend.column[count] = i;
            blend.value[count++] = 1;
        }
        const double diagonal = spread_row(equations, i, false, low_order);
        for (int32_t k = m->start[i]; k < m->start[i + 1]; k++) {
            const double value = (1 - share) * m->value[k] + share * low_order[m->column[k]];
            if (m->column[k] == i || fabs(value) > NEGLIGIBLE * fabs(diagonal)) {
                blend.column[count] = m->column[k];
                blend.value[count++] = value;
            }
        }
        spread_row(equations, i, true, low_order);
        blend.start[i + 1] = count;
    }
    afc_free(low_order);
    return blend;
}
