#include "base/home.h"

#include "base/memory.h"
#include "base/system.h"
#include "build_info.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *uninstalled;
    const char *installed;
} folders[] = {
    [AFC_HOME_PLUGINS] = {"plugins", AFC_PLUGIN_DIR},
    [AFC_HOME_SUITES] = {"suites", AFC_SUITE_DIR},
    [AFC_HOME_INCLUDE] = {"include", AFC_INCLUDE_DIR},
    [AFC_HOME_PKGCONFIG] = {"pkgconfig", AFC_PKGCONFIG_DIR},
};

/* The real path of BASE/MIDDLE/TAIL, or NULL if there is no such file. */
static char *existing(const char *base, const char *middle, const char *tail) {
    char *path = afc_format("%s/%s/%s", base, middle, tail);
    char *resolved = realpath(path, NULL);
    afc_free(path);
    return resolved;
}

char *afc_home(afc_home_folder folder) {
    const char *installed = folders[folder].installed;
    const size_t prefix_length = strlen(AFC_PREFIX);
    char *found = NULL;
    char *program = afc_program_path();
    if (program) {
        *strrchr(program, '/') = '\0';
        found = existing(program, "uninstalled", folders[folder].uninstalled);
        if (!found && strncmp(installed, AFC_PREFIX, prefix_length) == 0) {
            found = existing(program, "..", installed + prefix_length);
        }
        afc_free(program);
    }
    return found ? found : afc_strdup(installed);
}
