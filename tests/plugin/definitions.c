#include "tests/plugin/definitions.h"

#include "base/memory.h"
#include "mesh/cell.h"
#include "tests/support/support.h"

#define FOR_NEIGHBOURS(s, i, k)                                                                    \
    for (int32_t k = 0; (k) < (s)->n; (k)++) /* NOLINT(bugprone-macro-parentheses) */              \
        if ((s)->joined[i][k])

static afc_vector offset(const dense *s, int32_t from, int32_t to) {
    return afc_sub(s->system->mesh->points[to], s->system->mesh->points[from]);
}

/* The distance from x_i to the plane, if it is a facet of the patch's hull and misses x_i. */
static double facet_distance(const dense *s, int32_t i, afc_vector point, afc_vector normal) {
    const double distance = afc_dot(normal, point) / afc_length(normal);
    bool supports = afc_length(normal) > 1e-9 && distance > 1e-9;
    FOR_NEIGHBOURS (s, i, k) {
        supports &= afc_dot(normal, offset(s, i, k)) / afc_length(normal) < distance + 1e-9;
    }
    return supports ? distance : HUGE_VAL;
}

static double hull_mu(const dense *s, int32_t i) {
    double radius = 0, distance = HUGE_VAL;
    FOR_NEIGHBOURS (s, i, k) {
        radius = fmax(radius, afc_length(offset(s, i, k)));
        FOR_NEIGHBOURS (s, i, l) {
            FOR_NEIGHBOURS (s, i, m) {
                const afc_vector third =
                    s->system->mesh->dim == 3 ? offset(s, k, m) : (afc_vector){0, 0, 1};
                const afc_vector normal = afc_cross(offset(s, k, l), third);
                distance = fmin(distance, facet_distance(s, i, offset(s, i, k), normal));
            }
        }
    }
    return radius / distance;
}

dense *dense_create(afc_system *system) {
    dense *s = AFC_NEW(dense, 1);
    s->system = system;
    s->n = system->mesh->n_nodes;
    ck_assert_int_le(s->n, MAX_DENSE_NODES);
    afc_error error;
    const afc_matrix *convection = afc_system_part(system, AFC_MATRIX_CONVECTION, &error);
    ASSERT_OK(convection, error);
    for (int32_t e = 0; e < system->graph.n_edges; e++) {
        const int32_t i = system->graph.edge_i[e], j = system->graph.edge_j[e];
        s->joined[i][j] = s->joined[j][i] = true;
        s->a[i][j] = system->a.ij[e];
        s->a[j][i] = system->a.ji[e];
        s->convection[i][j] = convection->ij[e];
        s->convection[j][i] = convection->ji[e];
    }
    for (int32_t i = 0; i < s->n; i++) {
        s->hull_mu[i] = system->is_dirichlet[i] ? 1 : hull_mu(s, i);
    }
    return s;
}

/* x_i - x_j as a combination of the sides of the cell that this half line enters, by Cramer's rule.
 * The weights, which are per node, stay 0 if it leaves the domain. */
static void reflect(const dense *s, int32_t i, int32_t j, double *weight) {
    const afc_mesh *mesh = s->system->mesh;
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        const int32_t *nodes = afc_cell_nodes(mesh, cell);
        for (int32_t at = 0; at < afc_cell_size(mesh, cell); at++) {
            if (nodes[at] != i) {
                continue;
            }
            const uint8_t *frame = afc_shape_of(mesh, cell)->frames[at];
            const afc_vector a = offset(s, i, nodes[frame[0]]), b = offset(s, i, nodes[frame[1]]);
            const afc_vector c =
                mesh->dim == 3 ? offset(s, i, nodes[frame[2]]) : (afc_vector){0, 0, 1};
            const afc_vector x = offset(s, j, i);
            const double volume = afc_dot(a, afc_cross(b, c));
            const double w[3] = {afc_dot(x, afc_cross(b, c)) / volume,
                                 afc_dot(a, afc_cross(x, c)) / volume,
                                 afc_dot(a, afc_cross(b, x)) / volume};
            if (w[0] > -1e-10 && w[1] > -1e-10 && w[2] > -1e-10) {
                for (int32_t k = 0; k < (mesh->dim == 2 ? 2 : 3); k++) {
                    weight[nodes[frame[k]]] = w[k] > 1e-10 ? w[k] : 0;
                }
                return;
            }
        }
    }
}

static double d_of(const dense *s, int32_t i, int32_t j) {
    return -fmax(fmax(s->a[i][j], 0), s->a[j][i]);
}

/* The positive part for sign > 0, and else the negative part. */
static double part(double sign, double value) { return sign > 0 ? fmax(value, 0) : fmin(value, 0); }

/* (20) and (21) */
static double ratio(const dense *s, int32_t i, double q, double p) {
    return s->system->is_dirichlet[i] || p == 0 ? 1 : fmin(1, q / p);
}

double galerkin_b(const dense *s, const variant *v, int32_t i, int32_t j) {
    (void)s, (void)v, (void)i, (void)j;
    return 0;
}

double low_order_b(const dense *s, const variant *v, int32_t i, int32_t j) {
    (void)v;
    return d_of(s, i, j);
}

static bool is_upwind(const dense *s, int32_t i, int32_t j) {
    return s->a[j][i] <= s->a[i][j] + 1e-14;
}

/* (19) with Q over all neighbours, (27) and (22). */
static double kuzmin_alpha(const dense *s, const variant *v, int32_t i, int32_t j) {
    const double f_ij = d_of(s, i, j) * (s->u[j] - s->u[i]);
    double p = 0, q = 0;
    FOR_NEIGHBOURS (s, i, k) {
        const double f = d_of(s, i, k) * (s->u[k] - s->u[i]);
        p += v->all_in_p || is_upwind(s, i, k) ? part(f_ij, f) : 0;
        q -= part(-f_ij, f);
    }
    return f_ij == 0 || !is_upwind(s, i, j) ? 1 : ratio(s, i, v->mu * q, p);
}

double kuzmin_b(const dense *s, const variant *v, int32_t i, int32_t j) {
    return (1 - fmin(kuzmin_alpha(s, v, i, j), kuzmin_alpha(s, v, j, i))) * d_of(s, i, j);
}

static double bjk_d(const dense *s, int32_t i, int32_t j) {
    const uint8_t *fixed = s->system->is_dirichlet;
    const double a_ij = !fixed[j] && fixed[i] && s->a[j][i] < 0 ? 0 : s->a[i][j];
    const double a_ji = !fixed[i] && fixed[j] && s->a[i][j] < 0 ? 0 : s->a[j][i];
    return -fmax(fmax(a_ij, 0), a_ji);
}

static double extreme_around(const dense *s, int32_t i, double sign) {
    double extreme = s->u[i];
    FOR_NEIGHBOURS (s, i, k) {
        extreme = sign > 0 ? fmax(extreme, s->u[k]) : fmin(extreme, s->u[k]);
    }
    return extreme;
}

/* (25) to (27) */
static double bjk_alpha(const dense *s, const variant *v, int32_t i, int32_t j) {
    const double f_ij = bjk_d(s, i, j) * (s->u[j] - s->u[i]);
    double p = 0, q_i = 0;
    FOR_NEIGHBOURS (s, i, k) {
        p += part(f_ij, bjk_d(s, i, k) * (s->u[k] - s->u[i]));
        q_i += bjk_d(s, i, k);
    }
    const double mu = v->mu > 0 ? v->mu : s->hull_mu[i];
    return f_ij == 0 ? 1 : ratio(s, i, mu * q_i * (s->u[i] - extreme_around(s, i, f_ij)), p);
}

double bjk_b(const dense *s, const variant *v, int32_t i, int32_t j) {
    return (1 - fmin(bjk_alpha(s, v, i, j), bjk_alpha(s, v, j, i))) * bjk_d(s, i, j);
}

/* (34) to (36) */
static double muas_beta(const dense *s, int32_t i, int32_t j) {
    const double sign = s->u[i] - s->u[j];
    double p = 0, q = 0;
    FOR_NEIGHBOURS (s, i, k) {
        p += s->a[i][k] > 0 ? s->a[i][k] * part(sign, s->u[i] - s->u[k]) : 0;
        q += fmax(fabs(s->a[i][k]), s->a[k][i]) * part(sign, s->u[k] - s->u[i]);
    }
    return sign == 0 ? 0 : 1 - ratio(s, i, q, p);
}

double muas_b(const dense *s, const variant *v, int32_t i, int32_t j) {
    (void)v;
    return -fmax(fmax(muas_beta(s, i, j) * s->a[i][j], 0), muas_beta(s, j, i) * s->a[j][i]);
}

/* (60) to (64), with (67) or (68) */
static double smuas_beta(const dense *s, const variant *v, int32_t i, int32_t j) {
    if (s->system->is_dirichlet[i] || (v->muas_at_neumann && s->system->on_boundary[i])) {
        return muas_beta(s, i, j);
    }
    const double *u = s->u, sign = u[i] - u[j];
    double p = 0, q = 0;
    FOR_NEIGHBOURS (s, i, k) {
        double weight[MAX_DENSE_NODES] = {0}, u_ik = u[i];
        reflect(s, i, k, weight);
        FOR_NEIGHBOURS (s, i, l) {
            u_ik += weight[l] * (u[l] - u[i]);
        }
        const double p_ik = v->unit_weights ? d_of(s, i, k) != 0 : -d_of(s, i, k);
        const double q_ik = v->unit_weights ? 1 : fmax(fabs(s->a[i][k]), s->a[k][i]);
        p += p_ik * (part(sign, u[i] - u[k]) + part(sign, u[i] - u_ik));
        q += q_ik * (part(sign, u[k] - u[i]) + part(sign, u_ik - u[i]));
    }
    return sign == 0 ? 0 : 1 - ratio(s, i, q, p);
}

double smuas_b(const dense *s, const variant *v, int32_t i, int32_t j) {
    return -fmax(fmax(smuas_beta(s, v, i, j) * s->a[i][j], 0), smuas_beta(s, v, j, i) * s->a[j][i]);
}

/* The survey's (6.52), with the weights of docs/methods.md. */
static double bbk_xi(const dense *s, const variant *v, int32_t i) {
    double beta[MAX_DENSE_NODES] = {0}, sum = 0, variation = 0;
    FOR_NEIGHBOURS (s, i, k) {
        double weight[MAX_DENSE_NODES] = {0};
        if (v->linear_weights && !s->system->is_dirichlet[i]) {
            reflect(s, i, k, weight);
        }
        FOR_NEIGHBOURS (s, i, l) {
            beta[l] += weight[l] + (l == k);
        }
    }
    FOR_NEIGHBOURS (s, i, k) {
        sum += beta[k] * (s->u[i] - s->u[k]);
        variation += beta[k] * fabs(s->u[i] - s->u[k]);
    }
    return s->system->is_dirichlet[i] || variation == 0 ? 0 : fabs(sum) / variation;
}

double bbk_b(const dense *s, const variant *v, int32_t i, int32_t j) {
    const double original = -v->gamma0 * pow(afc_length(offset(s, i, j)), s->system->mesh->dim - 1);
    return (v->gamma0 > 0 ? original : d_of(s, i, j)) *
           pow(fmax(bbk_xi(s, v, i), bbk_xi(s, v, j)), v->p);
}

/* Node i's bound in (9) of Ahmed and Jha. */
static double mc_bound(const dense *s, const variant *v, double d, int32_t i, int32_t j) {
    const double *u = s->u, a_ij = v->convective ? s->convection[i][j] : s->a[i][j];
    const double f = d * (u[j] - u[i]);
    const double bar = (d * (u[i] + u[j]) + a_ij * (u[j] - u[i])) / (2 * d);
    const bool limits = v->dirichlet_limits || !s->system->is_dirichlet[i];
    return limits ? 2 * d * (bar - extreme_around(s, i, f)) / f : 1;
}

double mc_b(const dense *s, const variant *v, int32_t i, int32_t j) {
    const double d =
        v->convective ? -fmax(fabs(s->convection[i][j]), fabs(s->convection[j][i])) : d_of(s, i, j);
    if (d * (s->u[j] - s->u[i]) == 0) {
        return d;
    }
    const double alpha = fmin(mc_bound(s, v, d, i, j), mc_bound(s, v, d, j, i));
    return (1 - fmax(0, fmin(alpha, 1))) * d;
}
