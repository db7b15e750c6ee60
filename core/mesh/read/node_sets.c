#include "mesh/read/node_sets.h"

#include "base/memory.h"
#include "base/random.h"

afc_node_sets afc_node_sets_create(const afc_mesh *mesh, afc_node_lister *list, size_t max_items) {
    const size_t n_slots = 2 * max_items + 1;
    return (afc_node_sets){mesh, list, n_slots, AFC_NEW(int32_t, n_slots)};
}

static bool includes(const int32_t *all, const int32_t *some, int32_t count) {
    bool found = true;
    for (int32_t k = 0; found && k < count; k++) {
        found = false;
        for (int32_t l = 0; l < count; l++) {
            found |= all[l] == some[k];
        }
    }
    return found;
}

bool afc_same_nodes(const int32_t *a, const int32_t *b, int32_t count) {
    return includes(a, b, count) && includes(b, a, count);
}

int32_t *afc_node_sets_slot(const afc_node_sets *sets, const int32_t *nodes, int32_t count) {
    uint64_t hash = 0;
    for (int32_t k = 0; k < count; k++) {
        hash += afc_random_bits(&(afc_random){(uint64_t)nodes[k]});
    }
    size_t slot = hash % sets->n_slots;
    for (; sets->slots[slot] != 0; slot = (slot + 1) % sets->n_slots) {
        int32_t other[AFC_MAX_CELL_NODES];
        if (sets->list(sets->mesh, sets->slots[slot] - 1, other) == count &&
            afc_same_nodes(other, nodes, count)) {
            break;
        }
    }
    return &sets->slots[slot];
}
