#include "mesh/read.h"

#include "base/memory.h"
#include "mesh/read/draft.h"
#include "text/decode.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The file, its draft and the mesh, in units of the file's size. */
static const double MEMORY_PER_BYTE = 4;

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t length) {
    return size >= length && memcmp(bytes, mark, length) == 0;
}

static void fail_format(afc_scanner *s) {
    const size_t size = (size_t)(s->end - s->begin);
    const char *suffix = strrchr(s->label, '.');
    const char *advice = "it starts with neither Gmsh's $MeshFormat nor Medit's "
                         "MeshVersionFormatted";
    if (s->item == s->end) {
        advice = "it is empty";
    } else if (starts_with(s->begin, size, "\x1f\x8b", 2)) {
        advice = "it is compressed; unpack it with gunzip";
    } else if (starts_with(s->begin, size, "\1\0\0\0", 4) ||
               starts_with(s->begin, size, "\0\0\0\1", 4)) {
        advice = "Medit's binary format is not supported; save it as text";
    } else if (suffix && strcmp(suffix, ".geo") == 0) {
        advice = "it is a geometry; mesh it with gmsh -2 or gmsh -3";
    }
    afc_scan_fail(s, NULL, "not a mesh that afcbench reads: %s", advice);
}

static afc_mesh *parse(const char *label, const char *bytes, size_t size, afc_error *error) {
    const char *start = bytes + (starts_with(bytes, size, "\xef\xbb\xbf", 3) ? 3 : 0);
    afc_scanner s = {.label = label,
                     .begin = bytes,
                     .end = bytes + size,
                     .at = start,
                     .comments = true,
                     .error = error};
    afc_draft draft = {.scanner = &s};
    const bool is_gmsh = afc_scan_word(&s) && *s.item == '$';
    if (is_gmsh || afc_scan_is(&s, "MeshVersionFormatted") || afc_scan_is(&s, "Dimension")) {
        s.at = s.item;
        s.comments = !is_gmsh;
        (is_gmsh ? afc_draft_gmsh : afc_draft_medit)(&draft);
    } else {
        fail_format(&s);
    }
    afc_mesh *mesh = afc_draft_finish(&draft);
    afc_draft_free(&draft);
    return mesh;
}

afc_mesh *afc_mesh_parse(const char *label, const void *bytes, size_t size, afc_error *error) {
    if (!starts_with(bytes, size, "\xff\xfe", 2) && !starts_with(bytes, size, "\xfe\xff", 2)) {
        return parse(label, bytes, size, error);
    }
    char *text = afc_text_decode(label, bytes, size, NULL, error);
    afc_mesh *mesh = text ? parse(label, text, strlen(text), error) : NULL;
    afc_free(text);
    return mesh;
}

/* Each case reads the mesh anew, so a pipe will not do. */
static char *load(int descriptor, size_t *size, afc_error *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        afc_error_set(error, AFC_BAD_INPUT, "a mesh must be a regular file");
        return NULL;
    }
    if (!afc_memory_fits(MEMORY_PER_BYTE * (double)status.st_size, "reading it", error)) {
        return NULL;
    }
    char *bytes = AFC_NEW(char, status.st_size);
    for (ssize_t got = 1; got != 0 && *size < (size_t)status.st_size;) {
        got = read(descriptor, bytes + *size, (size_t)status.st_size - *size);
        if (got < 0 && errno != EINTR) {
            afc_error_set(error, AFC_ENVIRONMENT, "cannot read the mesh: %s", strerror(errno));
            afc_free(bytes);
            return NULL;
        }
        *size += got > 0 ? (size_t)got : 0;
    }
    return bytes;
}

afc_mesh *afc_mesh_read(const char *path, afc_error *error) {
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        afc_error_set(error, AFC_BAD_INPUT, "%s: cannot open the mesh: %s", path, strerror(errno));
        return NULL;
    }
    size_t size = 0;
    char *bytes = load(descriptor, &size, error);
    close(descriptor);
    if (!bytes) {
        afc_error_prefix(error, "%s", path);
        return NULL;
    }
    afc_mesh *mesh = afc_mesh_parse(path, bytes, size, error);
    afc_free(bytes);
    return mesh;
}
