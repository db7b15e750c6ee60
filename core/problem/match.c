/* Which boundary section applies to which facet or node of a mesh. */
#include "problem/internal.h"

#include "base/memory.h"
#include "mesh/groups.h"
#include "mesh/periodic.h"

#include <string.h>

enum { UNMATCHED = -1 };

typedef struct matching {
    const afc_problem *problem;
    const afc_mesh *mesh;
    afc_points midpoints;
    double *round_off; /* per facet, from afc_cell_round_off */
    double *selected;  /* per facet: nonzero if the current section selects it */
    afc_error *error;
} matching;

/* What a section's groups hold. Either array may be NULL. */
typedef struct selection {
    const afc_mesh *mesh;
    double *facets;            /* on the boundary */
    double *nodes;             /* of interior groups */
    const afc_group *interior; /* one of those, or NULL */
} selection;

static void select_group(void *data, const afc_group *group, bool is_interior) {
    selection *found = data;
    const afc_mesh *mesh = found->mesh;
    found->interior = is_interior ? group : found->interior;
    for (int32_t f = 0; !is_interior && found->facets && f < mesh->n_facets; f++) {
        found->facets[f] += afc_group_has_patch(group, mesh->facets[f].patch);
    }
    for (int32_t f = 0; is_interior && found->nodes && f < mesh->n_inner_facets; f++) {
        const afc_facet facet = mesh->inner_facets[f];
        int32_t nodes[AFC_MAX_FACET_NODES];
        for (int32_t k = afc_side_nodes(mesh, facet.cell, facet.side, nodes); k-- > 0;) {
            found->nodes[nodes[k]] += afc_group_has_patch(group, facet.patch);
        }
    }
}

static bool select_groups(const afc_boundary_section *section, selection *found, afc_error *error) {
    const afc_group_search search = {afc_boundary_groups(found->mesh), found->mesh->inner_groups,
                                     "boundary group", select_group, found};
    return afc_visit_named_groups(&search, section->name, error);
}

bool afc_section_is_interior(const afc_boundary_section *section, const afc_mesh *mesh) {
    if (afc_formula_exists(&section->where) || mesh->inner_groups.count == 0) {
        return section->is_interior;
    }
    selection found = {.mesh = mesh};
    afc_error ignored;
    return select_groups(section, &found, &ignored) && found.interior;
}

static bool any_of(const double *selected, int32_t count) {
    for (int32_t k = 0; k < count; k++) {
        if (selected[k] != 0) {
            return true;
        }
    }
    return false;
}

/* The midpoints of a polygon miss the curve that its corners lie on. */
static void select_by_corners(const matching *m, const afc_formula *where) {
    const afc_mesh *mesh = m->mesh;
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        int32_t nodes[AFC_MAX_FACET_NODES];
        afc_vector x[AFC_MAX_FACET_NODES];
        double round_off[AFC_MAX_FACET_NODES];
        double holds[AFC_MAX_FACET_NODES];
        const int32_t count =
            afc_side_nodes(mesh, mesh->facets[f].cell, mesh->facets[f].side, nodes);
        for (int32_t k = 0; k < count; k++) {
            x[k] = mesh->points[nodes[k]];
            round_off[k] = m->round_off[f];
        }
        const afc_points corners = {.dim = mesh->dim, .count = count, .x = x};
        afc_error ignored;
        bool all = afc_formula_select(m->problem, where, &corners, round_off, holds, &ignored);
        for (int32_t k = 0; all && k < count; k++) {
            all = holds[k] != 0;
        }
        m->selected[f] = all;
    }
}

static bool fail_unmatched(const afc_problem *problem, const afc_boundary_section *section,
                           const char *cause, afc_error *error) {
    return AFC_INI_FAIL(problem->file, section->line, error,
                        "[boundary%s%.200s] matches nothing: %s", *section->name ? " " : "",
                        section->name, cause);
}

static bool select_by_where(const matching *m, const afc_boundary_section *section) {
    if (!afc_formula_select(m->problem, &section->where, &m->midpoints, m->round_off, m->selected,
                            m->error)) {
        return false;
    }
    if (!any_of(m->selected, m->mesh->n_facets)) {
        select_by_corners(m, &section->where);
    }
    return any_of(m->selected, m->mesh->n_facets) ||
           fail_unmatched(
               m->problem, section,
               "'where' holds at the midpoint of no boundary facet; to fix u at interior "
               "nodes, add 'interior = yes'",
               m->error);
}

static bool select_by_name(const matching *m, const afc_boundary_section *section) {
    selection found = {.mesh = m->mesh, .facets = m->selected};
    memset(m->selected, 0, (size_t)m->mesh->n_facets * sizeof *m->selected);
    if (!select_groups(section, &found, m->error)) {
        return afc_ini_blame(m->problem->file, section->line, m->error);
    }
    if (found.interior && section->kind != AFC_DIRICHLET) {
        return AFC_INI_FAIL(m->problem->file, section->line, m->error,
                            "group %d (%.200s) is interior, where only 'dirichlet' can be given",
                            found.interior->number,
                            found.interior->name ? found.interior->name : "no name");
    }
    return found.interior || any_of(m->selected, m->mesh->n_facets) ||
           fail_unmatched(m->problem, section, "the group has no facet on the boundary", m->error);
}

static bool match_section(const matching *m, int32_t s, int32_t *section_of_facet) {
    const afc_boundary_section *section = &m->problem->sections[s];
    if (!(afc_formula_exists(&section->where) ? select_by_where : select_by_name)(m, section)) {
        return false;
    }
    for (int32_t f = 0; f < m->mesh->n_facets; f++) {
        if (m->selected[f] != 0 && section_of_facet[f] == UNMATCHED) {
            section_of_facet[f] = s;
        }
    }
    return true;
}

static bool match_all(const matching *m, int32_t *section_of_facet) {
    const afc_ini *file = m->problem->file;
    int32_t rest = UNMATCHED;
    for (int32_t s = 0; s < m->problem->n_sections; s++) {
        const afc_boundary_section *section = &m->problem->sections[s];
        if (afc_takes_the_rest(section)) {
            rest = s;
        } else if (!section->is_interior && !match_section(m, s, section_of_facet)) {
            return false;
        }
    }
    for (int32_t f = 0; f < m->mesh->n_facets; f++) {
        if (section_of_facet[f] == UNMATCHED && rest == UNMATCHED) {
            return AFC_INI_FAIL(file, afc_ini_section_of(file, "equation")->line, m->error,
                                "the boundary has no condition at %s; add a section [boundary] "
                                "with 'dirichlet' or 'neumann', or give 'exact'",
                                afc_place_of(&m->midpoints, f, 0).text);
        }
        section_of_facet[f] = section_of_facet[f] == UNMATCHED ? rest : section_of_facet[f];
    }
    return true;
}

bool afc_problem_match_boundary(const afc_problem *problem, const afc_mesh *mesh,
                                int32_t *section_of_facet, afc_error *error) {
    if (!afc_check_dimension(problem, mesh->dim, error)) {
        return false;
    }
    afc_vector *midpoints = AFC_NEW(afc_vector, mesh->n_facets);
    const matching m = {
        .problem = problem,
        .mesh = afc_open_mesh(mesh),
        .midpoints = {.dim = mesh->dim, .count = mesh->n_facets, .x = midpoints},
        .round_off = AFC_NEW(double, mesh->n_facets),
        .selected = AFC_NEW(double, mesh->n_facets),
        .error = error,
    };
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        midpoints[f] = afc_side_centre(mesh, mesh->facets[f].cell, mesh->facets[f].side);
        m.round_off[f] = afc_cell_round_off(mesh, mesh->facets[f].cell);
        section_of_facet[f] = UNMATCHED;
    }
    const bool ok = match_all(&m, section_of_facet);
    afc_free(m.selected);
    afc_free(m.round_off);
    afc_free(midpoints);
    return ok;
}

static bool select_interior(const afc_problem *problem, const afc_boundary_section *section,
                            const afc_mesh *mesh, double *selected, afc_error *error) {
    selection found = {.mesh = mesh, .nodes = selected};
    const bool ok = section->is_interior ? afc_formula_select_nodes(problem, &section->where, mesh,
                                                                    0, selected, error)
                                         : select_groups(section, &found, error);
    return ok && (any_of(selected, mesh->n_nodes) ||
                  fail_unmatched(problem, section,
                                 section->is_interior
                                     ? "'where' holds at no node"
                                     : "adaptive refinement does not keep interior groups",
                                 error));
}

bool afc_problem_match_interior(const afc_problem *problem, const afc_mesh *mesh,
                                int32_t *section_of_node, afc_error *error) {
    const afc_mesh *open = afc_open_mesh(mesh);
    bool ok = true;
    for (int32_t s = problem->n_sections; ok && s-- > 0;) {
        if (!afc_section_is_interior(&problem->sections[s], mesh)) {
            continue;
        }
        double *selected = AFC_NEW(double, open->n_nodes);
        ok = select_interior(problem, &problem->sections[s], open, selected, error);
        for (int32_t i = 0; ok && i < open->n_nodes; i++) {
            if (selected[i] != 0) {
                section_of_node[mesh->gluing ? mesh->gluing->node_of_open[i] : i] = s + 1;
            }
        }
        afc_free(selected);
    }
    return ok;
}

bool afc_problem_glue(const afc_problem *problem, afc_mesh *mesh, const int32_t *section_of_facet,
                      afc_error *error) {
    uint8_t *is_seam = AFC_NEW(uint8_t, mesh->n_facets);
    int line = 0;
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        const afc_boundary_section *section = &problem->sections[section_of_facet[f]];
        is_seam[f] = section->kind == AFC_PERIODIC;
        line = is_seam[f] && (line == 0 || section->line < line) ? section->line : line;
    }
    const bool ok = line == 0 || mesh->gluing || afc_mesh_glue(mesh, is_seam, error) ||
                    afc_ini_blame(problem->file, line, error);
    afc_free(is_seam);
    return ok;
}
