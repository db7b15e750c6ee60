/* Which boundary section applies to which facet of a mesh. */
#include "problem/internal.h"

#include "base/memory.h"
#include "mesh/cell.h"
#include "problem/expression/parse.h"

#include <stdlib.h>
#include <string.h>

enum { UNMATCHED = -1 };

typedef struct matching {
    const afc_problem *problem;
    const afc_mesh *mesh;
    afc_points midpoints;
    double *selected; /* per facet: nonzero if the current section selects it */
    afc_error *error;
} matching;

static bool check_dimension(const afc_problem *problem, int32_t dim, afc_error *error) {
    const afc_dimension_clue *clue = dim == 2 ? &problem->needs_3d : &problem->needs_2d;
    if (!clue->entry) {
        return true;
    }
    return AFC_INI_FAIL(problem->file, clue->entry->line, error,
                        "%s %s, but the mesh has %d dimensions%s", clue->entry->key, clue->reason,
                        dim,
                        afc_decimal_comma(clue->entry->value) ? "; is there a decimal comma?" : "");
}

/* A name as written wins over a number, and that over a name in other letter case. */
static const afc_boundary_group *find_group(const afc_mesh *mesh, const char *name) {
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    const afc_boundary_group *by_number = NULL;
    const afc_boundary_group *by_letters = NULL;
    for (int32_t g = 0; g < mesh->n_groups; g++) {
        const afc_boundary_group *group = &mesh->groups[g];
        if (group->name && strcmp(group->name, name) == 0) {
            return group;
        }
        by_number = end != name && *end == '\0' && group->number == number ? group : by_number;
        by_letters = group->name && strcasecmp(group->name, name) == 0 ? group : by_letters;
    }
    return by_number ? by_number : by_letters;
}

static void report_unknown_group(const afc_mesh *mesh, const char *name, afc_error *error) {
    if (mesh->n_groups == 0) {
        afc_error_set(error, AFC_BAD_INPUT,
                      "unknown boundary group '%.200s': the mesh has no groups, so select the "
                      "facets with 'where'",
                      name);
        return;
    }
    afc_names known = {0};
    for (int32_t g = 0; g < mesh->n_groups; g++) {
        if (mesh->groups[g].name) {
            afc_names_add(&known, mesh->groups[g].name);
        }
    }
    for (int32_t g = 0; g < mesh->n_groups; g++) {
        char *number = afc_format("%d", mesh->groups[g].number);
        afc_names_add(&known, number);
        afc_free(number);
    }
    afc_error_unknown(error, "boundary group", name, &known);
    afc_names_free(&known);
}

static int ascending(const void *a, const void *b) {
    return (*(const int32_t *)a > *(const int32_t *)b) -
           (*(const int32_t *)a < *(const int32_t *)b);
}

static bool select_group(const matching *m, const char *name) {
    const afc_boundary_group *group = find_group(m->mesh, name);
    if (!group) {
        report_unknown_group(m->mesh, name, m->error);
        return false;
    }
    const size_t count = (size_t)group->n_patches;
    int32_t *patches = AFC_COPY(int32_t, group->patches, count);
    qsort(patches, count, sizeof *patches, ascending);
    for (int32_t f = 0; f < m->mesh->n_facets; f++) {
        if (bsearch(&m->mesh->facets[f].patch, patches, count, sizeof *patches, ascending)) {
            m->selected[f] = 1;
        }
    }
    afc_free(patches);
    return true;
}

static bool select_facets(const matching *m, const afc_boundary_section *section) {
    if (afc_formula_exists(&section->where)) {
        return afc_formula_evaluate(m->problem, &section->where, &m->midpoints, m->selected,
                                    m->error);
    }
    afc_names names = {0};
    if (find_group(m->mesh, section->name)) {
        afc_names_add(&names, section->name);
    } else {
        afc_ini_split(section->name, &names);
    }
    memset(m->selected, 0, (size_t)m->mesh->n_facets * sizeof *m->selected);
    bool ok = true;
    for (size_t k = 0; ok && k < names.count; k++) {
        ok = select_group(m, names.items[k]);
    }
    afc_names_free(&names);
    return ok || afc_ini_blame(m->problem->file, section->line, m->error);
}

static bool match_section(const matching *m, int32_t s, int32_t *section_of_facet) {
    const afc_boundary_section *section = &m->problem->sections[s];
    if (!select_facets(m, section)) {
        return false;
    }
    bool matches = false;
    for (int32_t f = 0; f < m->mesh->n_facets; f++) {
        matches = matches || m->selected[f] != 0;
        if (m->selected[f] != 0 && section_of_facet[f] == UNMATCHED) {
            section_of_facet[f] = s;
        }
    }
    return matches || AFC_INI_FAIL(m->problem->file, section->line, m->error,
                                   "[boundary%s%.200s] matches nothing: %s",
                                   *section->name ? " " : "", section->name,
                                   afc_formula_exists(&section->where)
                                       ? "'where' holds at the midpoint of no boundary facet"
                                       : "the group has no facet on the boundary");
}

static bool match_all(const matching *m, int32_t *section_of_facet) {
    const afc_ini *file = m->problem->file;
    int32_t rest = UNMATCHED;
    for (int32_t s = 0; s < m->problem->n_sections; s++) {
        if (afc_takes_the_rest(&m->problem->sections[s])) {
            rest = s;
        } else if (!match_section(m, s, section_of_facet)) {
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
    if (!check_dimension(problem, mesh->dim, error)) {
        return false;
    }
    afc_vector *midpoints = AFC_NEW(afc_vector, mesh->n_facets);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        int32_t nodes[AFC_MAX_FACET_NODES];
        const int32_t count =
            afc_side_nodes(mesh, mesh->facets[f].cell, mesh->facets[f].side, nodes);
        midpoints[f] = afc_nodes_centre(mesh, nodes, count);
        section_of_facet[f] = UNMATCHED;
    }
    const matching m = {
        .problem = problem,
        .mesh = mesh,
        .midpoints = {.dim = mesh->dim, .count = mesh->n_facets, .x = midpoints},
        .selected = AFC_NEW(double, mesh->n_facets),
        .error = error,
    };
    const bool ok = match_all(&m, section_of_facet);
    afc_free(m.selected);
    afc_free(midpoints);
    return ok;
}
