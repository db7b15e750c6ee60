#include "formats/xdmf_items.h"

#include "formats/hdf5.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_REFERENCES = 8 };

void afc_xdmf_free(afc_xdmf *xdmf) {
    afc_xml_free(&xdmf->xml);
    afc_free((const void *)xdmf->included.items);
}

static bool select_some(const afc_xml *xml, const afc_xml_node *node, const char *pointer,
                        afc_xml_nodes *found, afc_error *error) {
    const bool understood = afc_xpath_select(xml, pointer, found);
    return (understood && found->count > 0) ||
           afc_xml_fail(xml, node, error, "the reference '%.200s' %s", pointer,
                        understood ? "leads nowhere" : "is of a kind that is not supported");
}

static const afc_xml_node *follow(const afc_xml *xml, const afc_xml_node *node, afc_error *error) {
    for (int k = 0; node && *afc_xml_attribute(node, "Reference", ""); k++) {
        if (k == MAX_REFERENCES) {
            afc_xml_fail(xml, node, error, "the references go in a circle");
            return NULL;
        }
        char *path = afc_xml_is(node, "Reference", "XML")
                         ? afc_xml_text(node)
                         : afc_strdup(afc_xml_attribute(node, "Reference", ""));
        afc_xml_nodes found;
        node = select_some(xml, node, path, &found, error) ? found.items[0] : NULL;
        afc_free((const void *)found.items);
        afc_free(path);
    }
    return node;
}

static bool include(afc_xdmf *xdmf, const afc_xml_node *node, afc_error *error) {
    const char *pointer = afc_xml_attribute(node, "xpointer", "");
    if (*afc_xml_attribute(node, "href", "")) {
        return afc_xml_fail(&xdmf->xml, node, error, "an include of another file is not followed");
    }
    if (xdmf->pointer && strcmp(pointer, xdmf->pointer) == 0) {
        return true;
    }
    afc_free((const void *)xdmf->included.items);
    const bool ok = select_some(&xdmf->xml, node, pointer, &xdmf->included, error);
    xdmf->pointer = ok ? pointer : NULL;
    return ok;
}

static bool add_if_named(const afc_xml *xml, const afc_xml_node *node, const char *name,
                         afc_xml_nodes *children, afc_error *error) {
    if (strcmp(node->name, name) != 0) {
        return true;
    }
    const afc_xml_node *target = follow(xml, node, error);
    if (target) {
        afc_xml_nodes_add(children, target);
    }
    return target != NULL;
}

bool afc_xdmf_children(afc_xdmf *xdmf, const afc_xml_node *parent, const char *name,
                       afc_xml_nodes *children, afc_error *error) {
    *children = (afc_xml_nodes){0};
    bool ok = true;
    for (const afc_xml_node *child = parent->first; ok && child; child = child->next) {
        const bool is_include = strcmp(child->name, "include") == 0;
        ok = is_include ? include(xdmf, child, error)
                        : add_if_named(&xdmf->xml, child, name, children, error);
        for (size_t k = 0; ok && is_include && k < xdmf->included.count; k++) {
            ok = add_if_named(&xdmf->xml, xdmf->included.items[k], name, children, error);
        }
    }
    return ok;
}

const afc_xml_node *afc_xdmf_child(afc_xdmf *xdmf, const afc_xml_node *parent, const char *name,
                                   afc_error *error) {
    afc_xml_nodes children;
    const bool ok = afc_xdmf_children(xdmf, parent, name, &children, error) &&
                    (children.count > 0 ||
                     afc_xml_fail(&xdmf->xml, parent, error, "%s has no %s", parent->name, name));
    const afc_xml_node *first = ok && children.items ? children.items[0] : NULL;
    afc_free((const void *)children.items);
    return first;
}

/* Reads whole numbers as far as there are some, and returns how many. */
static size_t scan_sizes(const char **at, uint64_t sizes[AFC_MAX_RANK]) {
    size_t count = 0;
    for (char *end = NULL; count < AFC_MAX_RANK; *at = end, count++) {
        sizes[count] = strtoull(*at, &end, 10);
        if (end == *at) {
            break;
        }
    }
    return count;
}

int32_t afc_xdmf_columns(const afc_xml_node *item) {
    const char *text = afc_xml_attribute(item, "Dimensions", "");
    uint64_t sizes[AFC_MAX_RANK];
    const size_t rank = scan_sizes(&text, sizes);
    return rank > 1 && sizes[rank - 1] > 0 && sizes[rank - 1] <= INT32_MAX
               ? (int32_t)sizes[rank - 1]
               : 1;
}

static bool count_numbers(const uint64_t *sizes, size_t rank, size_t *count, afc_error *error) {
    double product = 1;
    for (size_t k = 0; k < rank; k++) {
        product *= (double)sizes[k];
    }
    if (rank == 0) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "it has no Dimensions");
    }
    const bool ok = afc_numbers_allowed(product, error);
    *count = ok ? (size_t)product : 0;
    return ok;
}

/* XDMF's default precision is 4, but writers of text leave it out for any. */
static afc_number_type type_of(const afc_xml_node *item, bool text) {
    const char *name =
        afc_xml_attribute(item, "NumberType", afc_xml_attribute(item, "DataType", "Float"));
    const char digit = *afc_xml_attribute(item, "Precision", text ? "8" : "4");
    const afc_number_kind kind = *name == 'F' ? AFC_REAL : *name == 'U' ? AFC_UNSIGNED : AFC_SIGNED;
    const bool narrow = kind != AFC_REAL && (digit == '1' || digit == '2');
    return (afc_number_type){kind,
                             strstr(name, "Char")     ? 1
                             : narrow || digit == '8' ? (size_t)(digit - '0')
                                                      : 4,
                             afc_xml_is(item, "Endian", "Big")};
}

/* "FILE:NAME", to which OpenGeoSys and ParaView add "|START:STRIDE:COUNT:SIZES". */
static bool read_hdf5(const afc_xml *xml, char *text, afc_slab slab, size_t count,
                      afc_numbers *numbers, afc_error *error) {
    char *bar = strrchr(text, '|');
    if (bar) {
        *bar = '\0';
        const char *at = bar + 1;
        slab.rank = scan_sizes(&at, slab.start);
        if (*at++ != ':' || scan_sizes(&at, slab.stride) != slab.rank || *at++ != ':' ||
            scan_sizes(&at, slab.count) != slab.rank) {
            return AFC_FAIL(error, AFC_BAD_INPUT, "expected START:STRIDE:COUNT after '|'");
        }
    }
    char *colon = strstr(text, ":/");
    colon = colon ? colon : strrchr(text, ':');
    if (!colon) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "expected FILE:NAME, not '%.80s'", text);
    }
    *colon = '\0';
    char *path = afc_file_neighbour(xml->file->path, text);
    const bool ok = afc_hdf5_read(path, colon + 1, &slab, count, numbers, error);
    afc_free(path);
    return ok;
}

static bool read_raw(const afc_xml *xml, const afc_xml_node *item, const char *name, size_t count,
                     afc_numbers *numbers, afc_error *error) {
    const afc_number_type type = type_of(item, false);
    const size_t seek = strtoull(afc_xml_attribute(item, "Seek", "0"), NULL, 10);
    char *path = afc_file_neighbour(xml->file->path, name);
    afc_file file;
    const bool ok = afc_file_load_raw(path, &file, error) &&
                    ((seek <= file.size && count * type.width <= file.size - seek) ||
                     AFC_FAIL(error, AFC_BAD_INPUT, "%s is truncated", path));
    if (ok) {
        afc_numbers_from_bytes(file.bytes + seek, count, type, numbers);
    }
    afc_file_free(&file);
    afc_free(path);
    return ok;
}

static bool read_stored(const afc_xml *xml, const afc_xml_node *item, afc_slab slab,
                        afc_numbers *numbers, afc_error *error) {
    const char *dimensions = afc_xml_attribute(item, "Dimensions", "");
    uint64_t sizes[AFC_MAX_RANK];
    const size_t rank = slab.rank ? slab.rank : scan_sizes(&dimensions, sizes);
    size_t count = 0;
    if (!count_numbers(slab.rank ? slab.count : sizes, rank, &count, error)) {
        return false;
    }
    const bool hdf5 = afc_xml_is(item, "Format", "HDF");
    if (slab.rank > 0 && !hdf5) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "a hyperslab is read only from HDF5");
    }
    if (!hdf5 && !afc_xml_is(item, "Format", "Binary")) {
        return afc_xml_numbers(item, count, type_of(item, true), numbers, error);
    }
    char *text = afc_xml_text(item);
    const bool ok = hdf5 ? read_hdf5(xml, text, slab, count, numbers, error)
                         : read_raw(xml, item, text, count, numbers, error);
    afc_free(text);
    return ok;
}

/* The rows of the item are the starts, the strides and the counts. */
static bool read_slab(const afc_xml *xml, const afc_xml_node *item, afc_slab *slab,
                      afc_error *error) {
    afc_numbers rows = {0};
    bool ok = read_stored(xml, item, (afc_slab){0}, &rows, error);
    slab->rank = rows.count / 3;
    uint64_t *const targets[] = {slab->start, slab->stride, slab->count};
    const bool shaped = rows.count % 3 == 0 && slab->rank > 0 && slab->rank <= AFC_MAX_RANK;
    ok = ok && (shaped || AFC_FAIL(error, AFC_BAD_INPUT, "a hyperslab needs three rows"));
    for (size_t k = 0; ok && k < rows.count; k++) {
        ok = afc_numbers_allowed(rows.items[k], error);
        targets[k / slab->rank][k % slab->rank] = ok ? (uint64_t)rows.items[k] : 0;
    }
    afc_numbers_free(&rows);
    return ok || afc_xml_blame(xml, item, error);
}

bool afc_xdmf_item(afc_xdmf *xdmf, const afc_xml_node *item, afc_numbers *numbers,
                   afc_error *error) {
    const afc_xml *xml = &xdmf->xml;
    const char *kind = afc_xml_attribute(item, "ItemType", afc_xml_attribute(item, "Type", ""));
    afc_slab slab = {0};
    if (strcmp(kind, "HyperSlab") == 0) {
        afc_xml_nodes parts;
        const bool ok = afc_xdmf_children(xdmf, item, "DataItem", &parts, error) &&
                        (parts.count == 2 ||
                         afc_xml_fail(xml, item, error, "a hyperslab needs two DataItems")) &&
                        parts.items && read_slab(xml, parts.items[0], &slab, error);
        item = ok ? parts.items[1] : NULL;
        afc_free((const void *)parts.items);
    } else if (*kind && strcmp(kind, "Uniform") != 0) {
        return afc_xml_fail(xml, item, error, "a DataItem of type '%.40s' is not supported", kind);
    }
    return item &&
           (read_stored(xml, item, slab, numbers, error) || afc_xml_blame(xml, item, error));
}
