/* The sections of a Gmsh file, and what its versions have in common. */
#include "mesh/read/gmsh.h"

#include "base/memory.h"
#include "text/decode.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SECTION_NAME = 64, MAX_GROUP_NAME = 1000 };

/* clang-format off */
/* By Gmsh's element type: points, lines, triangles, quadrilaterals, tetrahedra and hexahedra, with
 * the complete and then the incomplete elements up to order 5. */
static const afc_element_kind kinds[] = {
    [15] = {0, 1, 1},
    [1] = {1, 2, 2}, [8] = {1, 2, 3}, [26] = {1, 2, 4}, [27] = {1, 2, 5}, [28] = {1, 2, 6},
    [2] = {2, 3, 3}, [9] = {2, 3, 6}, [21] = {2, 3, 10}, [23] = {2, 3, 15}, [25] = {2, 3, 21},
    [3] = {2, 4, 4}, [10] = {2, 4, 9}, [36] = {2, 4, 16}, [37] = {2, 4, 25}, [38] = {2, 4, 36},
    [4] = {3, 4, 4}, [11] = {3, 4, 10}, [29] = {3, 4, 20}, [30] = {3, 4, 35}, [31] = {3, 4, 56},
    [5] = {3, 8, 8}, [12] = {3, 8, 27}, [92] = {3, 8, 64}, [93] = {3, 8, 125}, [94] = {3, 8, 216},
    [20] = {2, 3, 9}, [22] = {2, 3, 12}, [24] = {2, 3, 15},
    [16] = {2, 4, 8}, [39] = {2, 4, 12}, [40] = {2, 4, 16}, [41] = {2, 4, 20},
    [137] = {3, 4, 16}, [32] = {3, 4, 22}, [33] = {3, 4, 28},
    [17] = {3, 8, 20}, [99] = {3, 8, 32}, [100] = {3, 8, 44}, [101] = {3, 8, 56},
};
/* clang-format on */

afc_element_kind afc_gmsh_scan_kind(afc_scanner *s) {
    const int32_t type = afc_scan_int(s, "an element type");
    if (type > 0 && (size_t)type < AFC_COUNT(kinds) && kinds[type].n_nodes > 0) {
        return kinds[type];
    }
    const char *name = type == 6 || type == 13 || type == 18   ? " (a prism)"
                       : type == 7 || type == 14 || type == 19 ? " (a pyramid)"
                                                               : "";
    afc_scan_fail(s, s->item,
                  "element type %d%s is not supported; cells are lines, triangles, "
                  "quadrilaterals, tetrahedra or hexahedra, of order 1 to 5",
                  type, name);
    return (afc_element_kind){0};
}

void afc_gmsh_begin_data(afc_scanner *s) {
    if (s->binary_file) {
        /* A lone '\n' ends the line; what follows may look like another. */
        const char *end = memchr(s->at, '\n', (size_t)(s->end - s->at));
        s->at = end ? end + 1 : s->end;
        s->binary = true;
    }
}

void afc_gmsh_end_row(afc_scanner *s, const char *row) {
    if (!s->binary && !afc_scan_at_line_end(s)) {
        afc_scan_fail(s, row, "the row has too few or too many numbers");
    }
}

static void read_format(afc_gmsh *file) {
    afc_scanner *s = file->s;
    afc_scan_word(s);
    if (afc_scan_is(s, "2.2") || afc_scan_is(s, "2.1") || afc_scan_is(s, "2.0") ||
        afc_scan_is(s, "2")) {
        file->version = 2;
    } else if (afc_scan_is(s, "4.1")) {
        file->version = 4;
    } else {
        afc_scan_unexpected(s, "version 2.2 or 4.1 (save with -format msh41)");
    }
    const bool binary = afc_scan_integer(s, AFC_GMSH_INT, 0, 1, "a file type");
    file->width = afc_scan_int(s, "a data size");
    if (!binary) {
        return;
    }
    if (file->width != 8 && (file->width != 4 || file->version == 2)) {
        afc_scan_unexpected(s, "a data size of 8");
    }
    s->binary_file = true;
    s->swapped = false;
    afc_gmsh_begin_data(s);
    const int32_t one = afc_scan_int(s, "the mark of the byte order");
    s->swapped = one == 1 << 24;
    if (one != 1 && !s->swapped) {
        afc_scan_fail(s, s->item, "the header says binary, but the binary 1 does not follow it");
    }
}

/* The rest of the line, without its quotes, as UTF-8 and without control characters. */
static char *scan_name(afc_scanner *s) {
    const char *start = s->at;
    afc_scan_skip_line(s);
    if (s->at - start > MAX_GROUP_NAME) {
        afc_scan_fail(s, start, "the name is longer than %d bytes", MAX_GROUP_NAME);
        return NULL;
    }
    afc_error cause;
    char *line = afc_text_decode("the name", start, (size_t)(s->at - start), NULL, &cause);
    if (!line) {
        afc_scan_fail(s, start, "the name is not text");
        return NULL;
    }
    for (char *c = line; *c; c++) {
        *c = (char)((unsigned char)*c < ' ' ? ' ' : *c);
    }
    const char *text = afc_text_trim(line);
    const size_t length = strlen(text);
    const bool quoted = length >= 2 && text[0] == '"' && text[length - 1] == '"';
    char *name = quoted ? afc_strndup(text + 1, length - 2) : afc_strdup(text);
    afc_free(line);
    return name;
}

static void read_names(afc_gmsh *file) {
    afc_scanner *s = file->s;
    for (int64_t left = afc_scan_count(s, AFC_GMSH_INT, "names"); left > 0 && !s->failed; left--) {
        const int64_t dim = afc_scan_integer(s, AFC_GMSH_INT, 0, 3, "a dimension");
        const int32_t group = abs(afc_scan_int(s, "the number of a group"));
        char *name = scan_name(s);
        if (name && *name) {
            *AFC_PUSH(file->draft->layers[dim].names) = (afc_group_name){group, name};
        } else {
            afc_free(name);
        }
    }
}

/* In format 2.2 the section is text even in a binary file, and the word Affine starts the optional
 * transformation. */
static void read_periodic_link(const afc_gmsh *file, afc_scanner *s) {
    const int64_t dim = afc_scan_integer(s, AFC_GMSH_INT, 0, 3, "a dimension");
    afc_scan_int(s, "an entity");
    afc_scan_int(s, "an entity");
    const char *before = s->at;
    if (file->version == 4) {
        afc_scan_skip_reals(s, (int)afc_scan_integer(s, file->width, 0, 16, "a count"));
    } else if (afc_scan_word(s) && afc_scan_is(s, "Affine")) {
        afc_scan_skip_line(s);
    } else {
        s->at = before;
    }
    const int64_t count = afc_scan_count(s, file->width, "pairs of nodes");
    for (int64_t k = 0; k < count && !s->failed; k++) {
        afc_node_pair pair;
        pair.image = afc_scan_integer(s, file->width, 0, INT64_MAX, "a node number");
        pair.source = afc_scan_integer(s, file->width, 0, INT64_MAX, "a node number");
        if (k == 0 && !s->failed) {
            *AFC_PUSH(file->draft->layers[dim].partners) = pair;
        }
    }
}

/* The section only suggests translations, which are checked against the mesh when they are used. So
 * a flaw in it is no reason to refuse the file, and it is read with a scanner of its own. */
static void peek_at_periodic(const afc_gmsh *file) {
    afc_error ignored;
    afc_scanner s = *file->s;
    s.error = &ignored;
    if (file->version == 4) {
        afc_gmsh_begin_data(&s);
    }
    for (int64_t left = afc_scan_count(&s, file->width, "links"); left > 0 && !s.failed; left--) {
        read_periodic_link(file, &s);
    }
}

static const struct {
    const char *name;
    int version; /* 0 for any */
    afc_gmsh_section *read;
} sections[] = {
    {"$MeshFormat", 0, read_format},
    {"$PhysicalNames", 0, read_names},
    {"$Nodes", 2, afc_gmsh2_nodes},
    {"$ParametricNodes", 2, afc_gmsh2_parametric_nodes},
    {"$Elements", 2, afc_gmsh2_elements},
    {"$Entities", 4, afc_gmsh4_entities},
    {"$PartitionedEntities", 4, afc_gmsh4_partitioned_entities},
    {"$Nodes", 4, afc_gmsh4_nodes},
    {"$Elements", 4, afc_gmsh4_elements},
};

/* For the section that the latest word names; NULL for one to skip. */
static afc_gmsh_section *find_reader(const afc_gmsh *file) {
    afc_scanner *s = file->s;
    for (size_t k = 0; k < AFC_COUNT(sections); k++) {
        if (afc_scan_is(s, sections[k].name) &&
            (sections[k].version == 0 || sections[k].version == file->version)) {
            return sections[k].read;
        }
    }
    if (file->version == 0 && (afc_scan_is(s, "$Nodes") || afc_scan_is(s, "$NOD"))) {
        afc_scan_unexpected(s, "$MeshFormat with version 2.2 or 4.1");
    }
    return NULL;
}

static bool is_section_name(const afc_scanner *s) {
    bool plain = *s->item == '$' && s->at - s->item <= MAX_SECTION_NAME;
    for (const char *c = s->item; plain && c < s->at; c++) {
        plain = *c > ' ' && *c <= '~';
    }
    return plain;
}

static void read_section(afc_gmsh *file) {
    afc_scanner *s = file->s;
    char end_mark[MAX_SECTION_NAME + sizeof "End"];
    snprintf(end_mark, sizeof end_mark, "$End%.*s", (int)(s->at - s->item - 1), s->item + 1);
    afc_gmsh_section *read = find_reader(file);
    if (read) {
        read(file);
        s->binary = false;
        if (!afc_scan_word(s) || !afc_scan_is(s, end_mark)) {
            afc_scan_unexpected(s, end_mark);
        }
        return;
    }
    if (afc_scan_is(s, "$Periodic")) {
        peek_at_periodic(file);
    }
    const char *found = memmem(s->at, (size_t)(s->end - s->at), end_mark, strlen(end_mark));
    if (found) {
        s->at = found + strlen(end_mark);
    } else {
        afc_scan_fail(s, s->item, "the section has no %s: the file is truncated", end_mark);
    }
}

void afc_draft_gmsh(afc_draft *draft) {
    afc_gmsh file = {.draft = draft, .s = draft->scanner};
    while (afc_scan_word(file.s)) {
        if (is_section_name(file.s)) {
            read_section(&file);
        } else {
            afc_scan_fail(file.s, file.s->item, "expected the name of a section, such as $Nodes");
        }
    }
    bool has_elements = false;
    for (size_t dim = 0; dim < AFC_COUNT(draft->layers); dim++) {
        has_elements |= draft->layers[dim].elements.count > 0;
    }
    if (!has_elements) {
        afc_scan_fail(file.s, file.s->end,
                      "the file ends without elements: it is truncated, or the geometry was saved "
                      "before it was meshed");
    }
}
