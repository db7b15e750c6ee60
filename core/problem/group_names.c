/* The mesh's groups that a section names. */
#include "problem/internal.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A name as written wins over a number, and that over a name in other letter case. */
static const afc_group *find_in(afc_groups groups, const char *name) {
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    const afc_group *by_number = NULL;
    const afc_group *by_letters = NULL;
    for (int32_t g = 0; g < groups.count; g++) {
        const afc_group *group = &groups.items[g];
        if (group->name && strcmp(group->name, name) == 0) {
            return group;
        }
        by_number = end != name && *end == '\0' && group->number == number ? group : by_number;
        by_letters = group->name && strcasecmp(group->name, name) == 0 ? group : by_letters;
    }
    return by_number ? by_number : by_letters;
}

static bool visit_group(const afc_group_search *search, const char *name) {
    const afc_group *group = find_in(search->groups, name);
    const afc_group *other = group ? NULL : find_in(search->others, name);
    if (group || other) {
        search->visit(search->data, group ? group : other, !group);
    }
    return group || other;
}

static void list_groups(afc_groups groups, afc_names *known) {
    for (int32_t g = 0; g < groups.count; g++) {
        if (groups.items[g].name) {
            afc_names_add(known, groups.items[g].name);
        }
    }
    for (int32_t g = 0; g < groups.count; g++) {
        char *number = afc_format("%d", groups.items[g].number);
        afc_names_add(known, number);
        afc_free(number);
    }
}

static bool fail_unknown(const afc_group_search *search, const char *name, afc_error *error) {
    afc_names known = {0};
    list_groups(search->groups, &known);
    list_groups(search->others, &known);
    if (known.count > 0) {
        afc_error_unknown(error, search->what, name, &known);
    } else {
        afc_error_set(error, AFC_BAD_INPUT,
                      "unknown %s '%.200s': the mesh has no groups of that kind, so select with "
                      "'where'",
                      search->what, name);
    }
    afc_names_free(&known);
    return false;
}

/* A group's own name may hold commas. */
bool afc_visit_named_groups(const afc_group_search *search, const char *name, afc_error *error) {
    if (visit_group(search, name)) {
        return true;
    }
    afc_names names = {0};
    afc_ini_split(name, &names);
    bool ok = true;
    for (size_t k = 0; ok && k < names.count; k++) {
        ok = visit_group(search, names.items[k]) || fail_unknown(search, names.items[k], error);
    }
    afc_names_free(&names);
    return ok;
}
