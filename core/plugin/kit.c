#include "plugin/kit.h"

#include "base/home.h"
#include "base/memory.h"
#include "base/names.h"
#include "kit_templates.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ALPHANUMERIC "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

const char *const afc_plugin_kinds[] = {"edge-diffusion", "flux-limiter", "operator", NULL};

static const char steady_study[] = "--problem=example1 --mesh=grid4 --ne=16,32,64";

/* In the order of afc_plugin_kinds. */
static const struct {
    const char *source;
    const char *first_study;
} templates[] = {
    {template_edge_diffusion, steady_study},
    {template_flux_limiter, "--problem=rotation --mesh=quad --ne=32"},
    {template_operator, steady_study},
};

_Static_assert(AFC_COUNT(templates) + 1 == AFC_COUNT(afc_plugin_kinds), "one template per kind");

static bool fail_on(const char *path, const char *action, afc_error *error) {
    const int cause = errno;
    if (cause == EEXIST) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "%s exists, and is left alone; name another folder",
                        path);
    }
    const bool environment = cause == ENOSPC || cause == EDQUOT || cause == EIO || cause == EFBIG;
    return AFC_FAIL(error, environment ? AFC_ENVIRONMENT : AFC_BAD_INPUT, "%s: cannot %s: %s", path,
                    action, strerror(cause));
}

/* The folder's last part, also if it is written as "." or "..". */
static char *name_of(const char *folder) {
    const char *slash = strrchr(folder, '/');
    const char *last = slash ? slash + 1 : folder;
    char *real = strcmp(last, ".") == 0 || strcmp(last, "..") == 0 ? realpath(folder, NULL) : NULL;
    char *name = afc_strdup(real ? strrchr(real, '/') + 1 : last);
    afc_free(real);
    return name;
}

/* The name goes into C, into a Makefile and onto the command line as it is. */
static bool check_name(const char *name, afc_error *error) {
    if (isalnum((unsigned char)name[0]) && !name[strspn(name, ALPHANUMERIC "_-.+")]) {
        return true;
    }
    return AFC_FAIL(error, AFC_BAD_INPUT,
                    "'%s' cannot name a plugin: the folder's name must start with a letter or a "
                    "digit, and may also have _ - . +",
                    name);
}

static bool make_folders(char *path, afc_error *error) {
    for (char *end = path + 1;; end++) {
        const char kept = *end;
        if (kept != '/' && kept != '\0') {
            continue;
        }
        *end = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST) {
            return fail_on(path, "create the folder", error);
        }
        *end = kept;
        if (!kept) {
            return true;
        }
    }
}

/* One word for the shell; with `for_make`, as the value of a variable that a recipe expands. */
static void put_word(FILE *stream, const char *text, bool for_make) {
    if (!text[strspn(text, ALPHANUMERIC "_-.+/")]) {
        fputs(text, stream);
        return;
    }
    fputc('\'', stream);
    for (; *text; text++) {
        if (*text == '\'') {
            fputs("'\\''", stream);
        } else if (for_make && (*text == '$' || *text == '#')) {
            fputs(*text == '$' ? "$$" : "'\\#'", stream);
        } else {
            fputc(for_make && *text == '\n' ? '?' : *text, stream);
        }
    }
    fputc('\'', stream);
}

static bool skip(const char **text, const char *marker) {
    const bool found = strncmp(*text, marker, strlen(marker)) == 0;
    *text += found ? strlen(marker) : 0;
    return found;
}

static bool write_template(const char *path, const char *text, const char *name, afc_error *error) {
    FILE *file = fopen(path, "wx");
    if (!file) {
        return fail_on(path, "create the file", error);
    }
    while (*text) {
        if (skip(&text, "@NAME@")) {
            fputs(name, file);
        } else if (skip(&text, "@PKGCONFIG@")) {
            char *folder = afc_home(AFC_HOME_PKGCONFIG);
            put_word(file, folder, true);
            afc_free(folder);
        } else {
            fputc(*text++, file);
        }
    }
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed) {
        fail_on(path, "write the file", error);
        unlink(path);
        return false;
    }
    return true;
}

/* Both files, or neither. */
static bool write_files(const char *folder, const char *name, const char *source,
                        afc_error *error) {
    char *source_path = afc_format("%s/%s.c", folder, name);
    char *makefile_path = afc_format("%s/Makefile", folder);
    bool written = write_template(source_path, source, name, error);
    if (written && !write_template(makefile_path, template_Makefile, name, error)) {
        unlink(source_path);
        written = false;
    }
    afc_free(source_path);
    afc_free(makefile_path);
    return written;
}

static void instruct(FILE *stream, const char *folder, const char *name, const char *study) {
    char *library = afc_format("%s/%s.so", folder, name);
    fprintf(stream, "Wrote %s/%s.c and its Makefile. Next:\n\n  make -C ", folder, name);
    put_word(stream, folder, false);
    fputs("\n  afcbench --check --plugin=", stream);
    put_word(stream, library, false);
    fprintf(stream, "\n  afcbench %s --plugin=", study);
    put_word(stream, library, false);
    fputc('\n', stream);
    afc_free(library);
}

bool afc_new_plugin(const char *folder, const char *kind, FILE *instructions, afc_error *error) {
    const int choice = kind ? afc_choose("kind of plugin", kind, afc_plugin_kinds, error) : 0;
    if (choice < 0) {
        return false;
    }
    size_t length = strlen(folder);
    while (length > 0 && folder[length - 1] == '/') {
        length--;
    }
    char *path = afc_strndup(folder, length);
    char *name = name_of(path);
    const bool written = check_name(name, error) && make_folders(path, error) &&
                         write_files(path, name, templates[choice].source, error);
    if (written) {
        instruct(instructions, path, name, templates[choice].first_study);
    }
    afc_free(path);
    afc_free(name);
    return written;
}
