#include "mesh/read.h"

#include "formats/timeline.h"
#include "mesh/data.h"
#include "mesh/read/draft.h"

#include <string.h>

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t length) {
    return size >= length && memcmp(bytes, mark, length) == 0;
}

static void fail_format(afc_scanner *s) {
    const size_t size = (size_t)(s->end - s->begin);
    const char *suffix = strrchr(s->label, '.');
    const char *advice = "it starts with neither Gmsh's $MeshFormat nor Medit's "
                         "MeshVersionFormatted, and is neither VTK nor XDMF";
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

static afc_mesh *parse_draft(const afc_file *file, afc_error *error) {
    afc_scanner s = {.label = file->path,
                     .begin = file->bytes,
                     .end = file->bytes + file->size,
                     .at = file->bytes,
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

/* Takes over the file. */
static afc_mesh *parse(afc_file *file, afc_error *error) {
    if (afc_timeline_reader(file)) {
        return afc_data_mesh(file, error);
    }
    afc_mesh *mesh = parse_draft(file, error);
    afc_file_free(file);
    return mesh;
}

afc_mesh *afc_mesh_parse(const char *label, const void *bytes, size_t size, afc_error *error) {
    afc_file file;
    return afc_file_from_memory(label, bytes, size, &file, error) ? parse(&file, error) : NULL;
}

afc_mesh *afc_mesh_read(const char *path, afc_error *error) {
    afc_file file;
    return afc_file_load(path, &file, error) ? parse(&file, error) : NULL;
}
