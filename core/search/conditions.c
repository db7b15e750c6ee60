#include "search/conditions.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "mesh/cell.h"
#include "mesh/properties.h"
#include "search/laplacian.h"
#include "subject/situation.h"

/* In the order of afc_property, from AFC_PROPERTY_DMP on. */
static const char *const property_names[] = {"dmp",     "linearity", "continuity", "invariance",
                                             "upwind",  "order",     "bounds",     "global-bounds",
                                             "entropy", NULL};

enum { N_PROPERTIES = AFC_COUNT(property_names) - 1 };

const char *afc_property_name(afc_property property) {
    return property >= 1 && (int)property <= N_PROPERTIES ? property_names[property - 1] : NULL;
}

afc_property afc_property_parse(const char *name, afc_error *error) {
    return (afc_property)(afc_choose("property", name, property_names, error) + 1);
}

static uint32_t traits(const afc_system *system, afc_problem_field field) {
    return afc_problem_field_traits(system->problem, field);
}

static bool is_constant(const afc_system *system, afc_problem_field field) {
    return !(traits(system, field) & (AFC_FIELD_USES_SPACE | AFC_FIELD_USES_SOLUTION));
}

/* A law's entries change with every state. */
static bool has_one_nonpositive(const afc_system *system) {
    if (afc_problem_describe(system->problem)->conservation_law) {
        return false;
    }
    const afc_matrix_view a = afc_matrix_view_of(&system->a);
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        const double round_off = AFC_ROUND_OFF * afc_entry_scale(&system->graph, &a, i);
        AFC_FOR_NEIGHBOURS (&system->graph, i, slot) {
            const int32_t e = system->graph.edge[slot];
            if (!system->is_dirichlet[i] && afc_min(a.ij[e], a.ji[e]) > round_off) {
                return false;
            }
        }
    }
    return true;
}

static bool has_constant_convection(const afc_system *system) {
    return is_constant(system, AFC_FIELD_CONVECTION);
}

static bool has_constant_diffusion(const afc_system *system) {
    return is_constant(system, AFC_FIELD_DIFFUSION);
}

static bool has_constant_coefficients(const afc_system *system) {
    return has_constant_diffusion(system) && has_constant_convection(system) &&
           is_constant(system, AFC_FIELD_REACTION);
}

/* By central differences at the cell's centre, so only to six digits of the field's variation. */
static bool cell_is_divergence_free(const afc_system *system, int32_t cell) {
    const afc_mesh *mesh = system->mesh;
    const afc_vector centre = afc_cell_centre(mesh, cell);
    const double step = 1e-4 * afc_cell_diameter(mesh, cell);
    const afc_vector steps[3] = {{step, 0, 0}, {0, step, 0}, {0, 0, step}};
    afc_vector x[6];
    for (int32_t axis = 0; axis < mesh->dim; axis++) {
        x[2 * axis] = afc_add(centre, steps[axis]);
        x[2 * axis + 1] = afc_sub(centre, steps[axis]);
    }
    const afc_points points = {mesh->dim, 2 * mesh->dim, x, system->time, NULL};
    double b[3 * AFC_COUNT(x)];
    afc_error error;
    if (!afc_problem_evaluate(system->problem, AFC_FIELD_CONVECTION, &points, b, &error)) {
        return false;
    }
    double divergence = 0, tolerance = 0;
    for (int32_t axis = 0; axis < mesh->dim; axis++) {
        const double *pair = b + axis * points.count + 2 * axis;
        divergence += pair[0] - pair[1];
        tolerance += 1e-6 * fabs(pair[0] - pair[1]) + 1e-12 * fabs(pair[0]);
    }
    return fabs(divergence) <= tolerance;
}

/* A jump of the normal component is divergence too, which a velocity per cell has nowhere else. */
static bool flux_is_continuous(const afc_system *system, int32_t cell, int32_t side) {
    const afc_mesh *mesh = system->mesh;
    const afc_vector centre = afc_cell_centre(mesh, cell),
                     middle = afc_side_centre(mesh, cell, side);
    const afc_vector step = afc_scale(1e-4, afc_sub(middle, centre));
    const afc_vector x[] = {centre, afc_sub(middle, step), afc_add(middle, step)};
    const afc_points points = {mesh->dim, AFC_COUNT(x), x, system->time, NULL};
    double b[3][AFC_COUNT(x)] = {{0}};
    afc_error error;
    if (!afc_problem_evaluate(system->problem, AFC_FIELD_CONVECTION, &points, b[0], &error)) {
        return true; /* it need not be defined beyond the boundary */
    }
    const afc_vector at_centre = {b[0][0], b[1][0], b[2][0]}, inside = {b[0][1], b[1][1], b[2][1]},
                     outside = {b[0][2], b[1][2], b[2][2]};
    return fabs(afc_dot(afc_side_normal(mesh, cell, side), afc_sub(outside, inside))) <=
           1e-3 * (afc_length(at_centre) + afc_length(inside));
}

static bool is_divergence_free(const afc_system *system) {
    if (has_constant_convection(system)) {
        return true;
    }
    bool holds = !(traits(system, AFC_FIELD_CONVECTION) & AFC_FIELD_USES_SOLUTION);
    for (int32_t cell = 0; holds && cell < system->mesh->n_cells; cell++) {
        holds = cell_is_divergence_free(system, cell);
        for (int32_t side = 0; holds && side < afc_shape_of(system->mesh, cell)->n_sides; side++) {
            holds = flux_is_continuous(system, cell, side);
        }
    }
    return holds;
}

static bool has_no_reaction(const afc_system *system) {
    return traits(system, AFC_FIELD_REACTION) == 0;
}

static bool has_lumped_reaction(const afc_system *system) {
    return has_no_reaction(system) || afc_problem_describe(system->problem)->lumped_reaction;
}

static bool has_scalar_diffusion(const afc_system *system) {
    return !afc_problem_describe(system->problem)->tensor_diffusion;
}

static bool has_simplices(const afc_system *system) {
    return afc_are_simplices(system->mesh->cell_types);
}

static bool has_symmetric_patches(const afc_system *system) {
    return afc_mesh_has_symmetric_patches(system->mesh);
}

static bool is_weakly_acute(const afc_system *system) {
    return has_simplices(system) && afc_mesh_examine(system->mesh).weakly_acute;
}

static bool is_strictly_acute(const afc_system *system) {
    return has_simplices(system) && afc_mesh_examine(system->mesh).strictly_acute;
}

static bool has_no_neumann(const afc_system *system) {
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        if (system->on_boundary[i] && !system->is_dirichlet[i]) {
            return false;
        }
    }
    return true;
}

/* Those that cost least come first. */
static const struct {
    uint32_t bit;
    const char *phrase;
    bool (*holds)(const afc_system *system);
} known[] = {
    {AFC_IF_SIMPLICES, "simplicial meshes", has_simplices},
    {AFC_IF_CONSTANT_COEFFICIENTS, "constant coefficients", has_constant_coefficients},
    {AFC_IF_CONSTANT_CONVECTION, "constant convection", has_constant_convection},
    {AFC_IF_CONSTANT_DIFFUSION, "constant diffusion", has_constant_diffusion},
    {AFC_IF_NO_REACTION, "no reaction", has_no_reaction},
    {AFC_IF_LUMPED_REACTION, "a lumped reaction or none", has_lumped_reaction},
    {AFC_IF_SCALAR_DIFFUSION, "scalar diffusion", has_scalar_diffusion},
    {AFC_IF_NO_NEUMANN, "no Neumann nodes", has_no_neumann},
    {AFC_IF_ONE_NONPOSITIVE, "min(a_ij, a_ji) <= 0", has_one_nonpositive},
    {AFC_IF_SYMMETRIC_PATCHES, "symmetric patches", has_symmetric_patches},
    {AFC_IF_WEAKLY_ACUTE, "weakly acute meshes", is_weakly_acute},
    {AFC_IF_STRICTLY_ACUTE, "strictly acute meshes", is_strictly_acute},
    {AFC_IF_XU_ZIKATANOV, "Xu-Zikatanov meshes", afc_meets_xu_zikatanov},
    {AFC_IF_DIVERGENCE_FREE, "divergence-free convection", is_divergence_free},
};

void afc_conditions_describe(uint32_t conditions, afc_names *phrases) {
    for (size_t k = 0; k < AFC_COUNT(known); k++) {
        if (conditions & known[k].bit) {
            afc_names_add(phrases, known[k].phrase);
        }
        conditions &= ~known[k].bit;
    }
    if (conditions) {
        afc_names_add(phrases, "a condition of a later release");
    }
}

uint32_t afc_conditions_met(const afc_system *system, uint32_t asked) {
    uint32_t met = 0;
    for (size_t k = 0; k < AFC_COUNT(known); k++) {
        if ((asked & known[k].bit) && known[k].holds(system)) {
            met |= known[k].bit;
        }
    }
    return met;
}

uint32_t afc_situations_of_claim(afc_property property, uint32_t conditions) {
    enum {
        FOLLOWS_U = AFC_IN_NONLINEAR | AFC_IN_LAWS,
        REGIMES = AFC_IN_CONVECTION | AFC_IN_DIFFUSION | AFC_IN_REACTION,
    };
    static const uint32_t undefined[N_PROPERTIES + 1] = {
        [AFC_PROPERTY_DMP] = AFC_IN_TIME | AFC_IN_LAWS,
        [AFC_PROPERTY_UPWIND] = AFC_IN_LAWS | AFC_IN_DIFFUSION | AFC_IN_REACTION,
        [AFC_PROPERTY_BOUNDS] = AFC_IN_STEADY,
        [AFC_PROPERTY_ENTROPY] = AFC_IN_STEADY | AFC_IN_NONLINEAR | REGIMES,
    };
    static const uint32_t excluded[][2] = {
        {AFC_IF_NO_NEUMANN, AFC_IN_FREE_BOUNDARY},
        {AFC_IF_NO_REACTION, AFC_IN_REACTION | AFC_IN_ROBIN},
        {AFC_IF_CONSTANT_COEFFICIENTS | AFC_IF_CONSTANT_CONVECTION | AFC_IF_DIVERGENCE_FREE,
         FOLLOWS_U},
        {AFC_IF_CONSTANT_COEFFICIENTS, AFC_IN_ROBIN},
        {AFC_IF_ONE_NONPOSITIVE, AFC_IN_LAWS},
        {AFC_IF_SIMPLICES | AFC_IF_WEAKLY_ACUTE | AFC_IF_STRICTLY_ACUTE,
         AFC_QUADRILATERAL | AFC_HEXAHEDRON},
    };
    uint32_t open = AFC_IN_ALL & ~(afc_property_name(property) ? undefined[property] : 0);
    for (size_t k = 0; k < AFC_COUNT(excluded); k++) {
        open &= ~(conditions & excluded[k][0] ? excluded[k][1] : 0);
    }
    return open;
}

static bool all_hold(const afc_system *system, uint32_t conditions) {
    for (size_t k = 0; k < AFC_COUNT(known); k++) {
        if ((conditions & known[k].bit) && !known[k].holds(system)) {
            return false;
        }
        conditions &= ~known[k].bit;
    }
    return conditions == 0;
}

bool afc_is_claimed_with_conditions_only(const afc_claim *claims, afc_property property) {
    bool is_claimed = false;
    for (const afc_claim *claim = claims; claim->property != AFC_PROPERTY_NONE; claim++) {
        if (claim->property == property && claim->conditions == AFC_ALWAYS) {
            return false;
        }
        is_claimed |= claim->property == property;
    }
    return is_claimed;
}

bool afc_is_claimed(const afc_method *method, afc_property property, const afc_system *system) {
    AFC_EACH_CLAIM(claim, method, property) {
        if (all_hold(system, claim->conditions)) {
            return true;
        }
    }
    return false;
}

uint32_t afc_claimed_properties(const afc_method *method, const afc_system *system) {
    uint32_t claimed = 0;
    for (uint32_t property = 1; property <= N_PROPERTIES; property++) {
        claimed |= (uint32_t)afc_is_claimed(method, (afc_property)property, system) << property;
    }
    return claimed;
}
