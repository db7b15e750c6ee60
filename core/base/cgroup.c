/* The formats are those of cgroups(7), and of proc(5) for mountinfo. */
#include "base/cgroup.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef double limit_reader(const char *folder);

static FILE *open_in(const char *folder, const char *name) {
    char *path = afc_format("%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    afc_free(path);
    return file;
}

/* The file's number at that place, or NAN where it has none, or says "max" or -1 for no limit. */
static double number_in(const char *folder, const char *name, int place) {
    char line[64] = "";
    FILE *file = open_in(folder, name);
    char *at = file && fgets(line, sizeof line, file) ? line : NULL;
    double number = 0;
    for (int k = 0; at && k <= place; k++) {
        number = strtod(at, &at);
    }
    if (file) {
        fclose(file);
    }
    return number > 0 ? number : NAN;
}

static double memory_of(const char *folder) {
    return fmin(fmin(number_in(folder, "memory.max", 0), number_in(folder, "memory.high", 0)),
                number_in(folder, "memory.limit_in_bytes", 0));
}

static double cores_of(const char *folder) {
    return fmin(number_in(folder, "cpu.max", 0) / number_in(folder, "cpu.max", 1),
                number_in(folder, "cpu.cfs_quota_us", 0) /
                    number_in(folder, "cpu.cfs_period_us", 0));
}

static bool lists(const char *list, const char *word) {
    char *padded = afc_format(",%s,", list), *wanted = afc_format(",%s,", word);
    const bool found = strstr(padded, wanted) != NULL;
    afc_free(wanted);
    afc_free(padded);
    return found;
}

/* This process's group in the hierarchy of the controller, which is "" for version 2; or NULL. */
static char *own_group(const char *root, const char *controller) {
    FILE *file = open_in(root, "proc/self/cgroup");
    char *line = NULL, *group = NULL;
    for (size_t capacity = 0; file && !group && getline(&line, &capacity, file) > 0;) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        group = rest && lists(controllers, controller) ? afc_strdup(strsep(&rest, "\n")) : NULL;
    }
    if (file) {
        fclose(file);
    }
    afc_free(line);
    return group;
}

/* The group `top` is mounted at `mount`. In a container that is not the hierarchy's root. */
static double least_up_from(const char *group, const char *top, const char *mount,
                            limit_reader *limit_of) {
    const size_t shared = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group, top, shared) != 0 || (group[shared] != '/' && group[shared] != '\0')) {
        return INFINITY;
    }
    char *folder = afc_format("%s%s", mount, group + shared);
    double least = fmin(INFINITY, limit_of(folder));
    for (char *slash = NULL; (slash = strrchr(folder + strlen(mount), '/'));) {
        *slash = '\0';
        least = fmin(least, limit_of(folder));
    }
    afc_free(folder);
    return least;
}

static double limit_at_mount(const char *root, const char *line, const char *controller,
                             limit_reader *limit_of) {
    char top[1024], point[1024], type[16], options[256];
    const char *tail = strstr(line, " - ");
    if (!tail || sscanf(line, "%*s %*s %*s %1023s %1023s", top, point) != 2 ||
        sscanf(tail, " - %15s %*s %255s", type, options) != 2) {
        return INFINITY;
    }
    const bool unified = strcmp(type, "cgroup2") == 0;
    if (!unified && (strcmp(type, "cgroup") != 0 || !lists(options, controller))) {
        return INFINITY;
    }
    char *group = own_group(root, unified ? "" : controller);
    char *mount = afc_format("%s%s", root, point);
    const double limit = group ? least_up_from(group, top, mount, limit_of) : INFINITY;
    afc_free(mount);
    afc_free(group);
    return limit;
}

static double least_limit(const char *root, const char *controller, limit_reader *limit_of) {
    FILE *mounts = root ? open_in(root, "proc/self/mountinfo") : NULL;
    char *line = NULL;
    double least = INFINITY;
    for (size_t capacity = 0; mounts && getline(&line, &capacity, mounts) > 0;) {
        least = fmin(least, limit_at_mount(root, line, controller, limit_of));
    }
    if (mounts) {
        fclose(mounts);
    }
    afc_free(line);
    return least;
}

double afc_cgroup_memory(const char *root) { return least_limit(root, "memory", memory_of); }
double afc_cgroup_cores(const char *root) { return least_limit(root, "cpu", cores_of); }
