#include "mesh/read/draft.h"

#include "base/memory.h"

#include <inttypes.h>

afc_draft_element *afc_draft_scan_element(afc_draft *draft, afc_element_kind kind, int width,
                                          afc_draft_element element) {
    afc_draft_layer *layer = &draft->layers[kind.dim];
    const size_t first = layer->corners.count;
    bool placeholder = kind.n_corners > 1;
    for (int32_t k = 0; k < kind.n_nodes; k++) {
        const int64_t tag = afc_scan_integer(draft->scanner, width, 0, INT64_MAX, "a node number");
        placeholder = placeholder && tag == 0;
        if (k < kind.n_corners) {
            *AFC_PUSH(layer->corners) = tag;
        } else {
            *AFC_PUSH(layer->others) = tag;
        }
    }
    if (placeholder) {
        layer->corners.count = first;
        layer->others.count -= (size_t)(kind.n_nodes - kind.n_corners);
        return NULL;
    }
    layer->higher_order |= kind.n_nodes > kind.n_corners;
    element.n_corners = kind.n_corners;
    element.n_nodes = kind.n_nodes;
    afc_draft_element *copy = AFC_PUSH(layer->elements);
    *copy = element;
    return copy;
}

afc_vector afc_draft_scan_point(afc_draft *draft, int32_t dim) {
    double x[3] = {0, 0, 0};
    for (int32_t axis = 0; axis < dim; axis++) {
        x[axis] = afc_scan_coordinate(draft->scanner);
    }
    return (afc_vector){x[0], x[1], x[2]};
}

int32_t afc_draft_node_tagged(const afc_draft *draft, int64_t tag) {
    const afc_draft_node *nodes = draft->nodes.items;
    const int64_t count = (int64_t)draft->nodes.count;
    const int64_t guess = count > 0 ? tag - nodes[0].tag : -1;
    if (guess >= 0 && guess < count && nodes[guess].tag == tag) {
        return (int32_t)guess;
    }
    for (int64_t low = 0, high = count; low < high;) {
        const int64_t middle = (low + high) / 2;
        if (nodes[middle].tag == tag) {
            return (int32_t)middle;
        }
        low = nodes[middle].tag < tag ? middle + 1 : low;
        high = nodes[middle].tag < tag ? high : middle;
    }
    return -1;
}

int32_t afc_draft_find_node(const afc_draft *draft, int64_t tag, const afc_draft_element *user) {
    const int32_t node = afc_draft_node_tagged(draft, tag);
    if (node < 0) {
        afc_scan_fail(draft->scanner, user->place,
                      "the element uses node %" PRId64 ", which the file does not define", tag);
    }
    return node;
}

void afc_draft_free(afc_draft *draft) {
    afc_free(draft->nodes.items);
    for (afc_draft_layer *layer = draft->layers; layer < draft->layers + 4; layer++) {
        for (size_t k = 0; k < layer->names.count; k++) {
            afc_free(layer->names.items[k].name);
        }
        afc_free(layer->elements.items);
        afc_free(layer->corners.items);
        afc_free(layer->others.items);
        afc_free(layer->memberships.items);
        afc_free(layer->names.items);
        afc_free(layer->partners.items);
    }
}
