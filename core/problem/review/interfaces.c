/* A solution's flux D grad u . n is continuous across every interface. One that jumps stands for a
 * source on the interface, which differentiating `exact` branch by branch does not find. */
#include "problem/review/review.h"

#include "base/memory.h"

enum { MAX_CROSSINGS = 64, BISECTIONS = 40 };

/* Of the jump of the flux vector: what the normal, which is found numerically, may be blamed for.
 */
static const double NORMAL_ERROR = 0.02;
/* Of the flux: data typed with six digits agrees. */
static const double AGREEMENT = 1e-4;
/* Of a segment: how far beside it the interface is found again, to learn its direction. */
static const double SIDESTEP = 1e-4;

/* Two points close together, on either side of an interface. */
typedef struct crossing {
    afc_vector sides[2];
} crossing;

static double branch_at(const afc_review *r, afc_vector x) {
    const afc_points point = afc_review_points(r, &x, 1);
    double branch = 0;
    afc_review_sample(r, &r->problem->flux_branch, &point, &branch);
    return branch;
}

static bool differ(double a, double b) { return fabs(a - b) > 1e-9 * (fabs(a) + fabs(b)); }

static bool find_crossing(const afc_review *r, afc_vector from, afc_vector to, crossing *found) {
    const double first = branch_at(r, from);
    if (!differ(first, branch_at(r, to))) {
        return false;
    }
    *found = (crossing){{from, to}};
    for (int k = 0; k < BISECTIONS; k++) {
        const afc_vector middle = afc_scale(0.5, afc_add(found->sides[0], found->sides[1]));
        found->sides[differ(first, branch_at(r, middle))] = middle;
    }
    /* A step back on both sides, in case one of them lies on the interface itself. */
    const afc_vector margin = afc_scale(1e-10, afc_sub(to, from));
    *found = (crossing){{afc_sub(found->sides[0], margin), afc_add(found->sides[1], margin)}};
    return true;
}

/* From the crossings of parallel segments. */
static bool find_normal(const afc_review *r, afc_vector from, afc_vector to, afc_vector at,
                        afc_vector *normal) {
    const afc_vector along = afc_sub(to, from);
    const afc_vector up = r->mesh->dim == 3 ? AFC_SKEW_DIRECTION : (afc_vector){0, 0, 1};
    const afc_vector beside = afc_cross(along, up);
    const afc_vector steps[2] = {beside,
                                 afc_scale(1 / afc_length(along), afc_cross(along, beside))};
    afc_vector tangents[2] = {{0, 1, 0}, {0, 0, 1}};
    for (int32_t k = 0; k < 2 && k + 1 < r->mesh->dim; k++) {
        const afc_vector step = afc_scale(SIDESTEP, steps[k]);
        crossing other;
        if (!find_crossing(r, afc_add(from, step), afc_add(to, step), &other)) {
            return false;
        }
        tangents[k] = afc_sub(other.sides[0], at);
    }
    *normal = afc_cross(tangents[0], tangents[1]);
    *normal = afc_scale((afc_dot(*normal, along) < 0 ? -1 : 1) / afc_length(*normal), *normal);
    return true;
}

static bool warn_of_jump(const afc_review *r, afc_vector from, afc_vector to, double least_flux) {
    crossing found;
    afc_vector normal;
    if (!find_crossing(r, from, to, &found) || !find_normal(r, from, to, found.sides[0], &normal)) {
        return false;
    }
    const afc_points sides = afc_review_points(r, found.sides, 2);
    double q[6];
    afc_review_sample(r, &r->problem->exact_flux, &sides, q);
    const afc_vector before = {q[0], q[2], q[4]};
    const afc_vector after = {q[1], q[3], q[5]};
    const afc_vector jump = afc_sub(after, before);
    if (!(fabs(afc_dot(jump, normal)) >
          NORMAL_ERROR * afc_length(jump) + AGREEMENT * (afc_length(before) + least_flux))) {
        return false;
    }
    afc_warn("%s:%d: the flux D grad u . n of exact jumps from %.6g to %.6g at %s, so exact does "
             "not solve the problem and the errors will not fall; choose one whose flux is "
             "continuous where the diffusion jumps, and that has no kink elsewhere",
             r->problem->file->path, r->problem->exact_flux.line, afc_dot(before, normal),
             afc_dot(after, normal), afc_place_of(&sides, 0, r->problem->exact_flux.traits).text);
    return true;
}

/* The size of the flux at the two ends, so that one which vanishes on the interface passes. */
static double flux_scale(const afc_review *r, afc_vector from, afc_vector to) {
    const afc_points ends = afc_review_points(r, (afc_vector[]){from, to}, 2);
    double q[6];
    afc_review_sample(r, &r->problem->exact_flux, &ends, q);
    return afc_length((afc_vector){q[0], q[2], q[4]}) + afc_length((afc_vector){q[1], q[3], q[5]});
}

/* Off the centre, so that the segment between two cells meets no node. */
static afc_vector point_in(const afc_mesh *mesh, int32_t cell) {
    const afc_vector centre = afc_cell_centre(mesh, cell);
    const afc_vector corner = mesh->points[afc_cell_nodes(mesh, cell)[0]];
    return afc_add(centre, afc_scale(0.0731, afc_sub(corner, centre)));
}

bool afc_review_interfaces(const afc_review *r) {
    const afc_mesh *mesh = r->mesh;
    /* These make such a jump. */
    if ((mesh->dim == 1 && r->problem->n_points > 0) ||
        (r->problem->info.features & AFC_HAS_INTERIOR_DATA)) {
        return false;
    }
    afc_vector *x = AFC_NEW(afc_vector, mesh->n_cells);
    double *branch = AFC_NEW(double, mesh->n_cells);
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        x[cell] = point_in(mesh, cell);
    }
    const afc_points points = afc_review_points(r, x, mesh->n_cells);
    afc_review_sample(r, &r->problem->flux_branch, &points, branch);
    afc_table neighbours = afc_mesh_cell_neighbours(mesh);
    bool warned = false;
    int64_t n_seen = 0;
    for (int32_t cell = 0; !warned && cell < mesh->n_cells; cell++) {
        for (int32_t k = neighbours.start[cell]; !warned && k < neighbours.start[cell + 1]; k++) {
            const int32_t other = neighbours.items[k];
            /* Ever fewer of the crossings are examined, the more there are. */
            if (other > cell && differ(branch[cell], branch[other])) {
                n_seen++;
                warned = n_seen % (1 + n_seen / MAX_CROSSINGS) == 0 &&
                         warn_of_jump(r, x[cell], x[other], flux_scale(r, x[cell], x[other]));
            }
        }
    }
    afc_table_free(&neighbours);
    afc_free(branch);
    afc_free(x);
    return warned;
}
