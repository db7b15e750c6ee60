/* Medit's text format: keywords, each followed by a count and that many rows. A row ends in a
 * reference number, which for an element is its group. */
#include "base/memory.h"
#include "mesh/read/draft.h"

#include <ctype.h>

enum { TEXT = 0 }; /* for the width of an integer */

static const struct {
    const char *keyword;
    afc_element_kind kind;
} element_sections[] = {
    {"Edges", {1, 2, 2}},        {"EdgesP2", {1, 2, 3}},        {"Triangles", {2, 3, 3}},
    {"TrianglesP2", {2, 3, 6}},  {"Quadrilaterals", {2, 4, 4}}, {"QuadrilateralsQ2", {2, 4, 9}},
    {"Tetrahedra", {3, 4, 4}},   {"TetrahedraP2", {3, 4, 10}},  {"Hexahedra", {3, 8, 8}},
    {"HexahedraQ2", {3, 8, 27}}, {"Quadrangles", {2, 4, 4}},    {"Hexaedra", {3, 8, 8}},
};

static void read_vertices(afc_draft *draft, int32_t dim) {
    afc_scanner *s = draft->scanner;
    if (dim == 0) {
        afc_scan_fail(s, s->item, "Dimension must come before Vertices");
    }
    const int64_t count = afc_scan_count(s, TEXT, "vertices");
    for (int64_t tag = 1; tag <= count && !s->failed; tag++) {
        const afc_vector point = afc_draft_scan_point(draft, dim);
        afc_scan_int(s, "a reference number");
        *AFC_PUSH(draft->nodes) = (afc_draft_node){tag, s->item, point};
    }
}

static void read_elements(afc_draft *draft, afc_element_kind kind) {
    afc_scanner *s = draft->scanner;
    for (int64_t left = afc_scan_count(s, TEXT, "elements"); left > 0 && !s->failed; left--) {
        afc_draft_element *element =
            afc_draft_scan_element(draft, kind, TEXT, (afc_draft_element){0});
        const int32_t reference = afc_scan_int(s, "a reference number");
        if (element) {
            element->place = s->item;
            element->group = reference;
        }
    }
}

/* Returns false for a keyword that says nothing about cells or their boundary. */
static bool read_section(afc_draft *draft, int32_t *dim) {
    afc_scanner *s = draft->scanner;
    for (size_t k = 0; k < AFC_COUNT(element_sections); k++) {
        if (afc_scan_is(s, element_sections[k].keyword)) {
            read_elements(draft, element_sections[k].kind);
            return true;
        }
    }
    if (afc_scan_is(s, "Dimension")) {
        *dim = (int32_t)afc_scan_integer(s, TEXT, 1, 3, "a dimension");
    } else if (afc_scan_is(s, "Vertices")) {
        read_vertices(draft, *dim);
    } else if (afc_scan_is(s, "Prisms") || afc_scan_is(s, "Pyramids") ||
               afc_scan_is(s, "Pentahedra")) {
        if (afc_scan_count(s, TEXT, "elements") > 0) {
            afc_scan_fail(s, s->item, "prisms and pyramids are not supported");
        }
    } else {
        return false;
    }
    return true;
}

void afc_draft_medit(afc_draft *draft) {
    afc_scanner *s = draft->scanner;
    int32_t dim = 0;
    bool skipping = false;
    while (afc_scan_word(s) && !afc_scan_is(s, "End")) {
        if (isalpha((unsigned char)*s->item)) {
            skipping = !read_section(draft, &dim);
        } else if (!skipping) {
            afc_scan_fail(s, s->item,
                          "expected a keyword: there are more numbers than the count "
                          "before them allows");
        } else if (*s->item == '"') {
            afc_scan_skip_line(s);
        }
    }
    if (!afc_scan_is(s, "End")) {
        afc_scan_fail(s, s->end, "the keyword End is missing: the file may be truncated");
    }
}
