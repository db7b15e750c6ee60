/* Passes over all that a term is made of. */
#include "problem/expression/terms.h"

#include "base/memory.h"

/* Bounds the time that many formulas can spend on one large parameter. */
enum { MAX_VISITS = 20 * AFC_MAX_TERMS };

typedef struct term_list {
    afc_term *items;
    size_t count;
    size_t capacity;
} term_list;

static void append(term_list *list, afc_term term) {
    AFC_RESERVE(list->items, list->capacity, list->count + 1);
    list->items[list->count++] = term;
}

/* A `place` left by an earlier list does not point back at its term, so none needs clearing. */
static bool is_listed(const afc_terms *terms, const term_list *order, afc_term term) {
    const size_t place = (size_t)terms->nodes[term].place;
    return order->items && place < order->count && order->items[place] == term;
}

static afc_term unlisted_operand(const afc_terms *terms, const term_list *order, afc_term term) {
    const afc_term *operands = terms->nodes[term].operands;
    for (int k = 0; k < 3 && operands[k] != AFC_NO_TERM; k++) {
        if (!is_listed(terms, order, operands[k])) {
            return operands[k];
        }
    }
    return AFC_NO_TERM;
}

afc_term *afc_terms_order(afc_terms *terms, const afc_term *roots, size_t n_roots, size_t *count) {
    term_list order = {0};
    term_list path = {0};
    for (size_t r = 0; r < n_roots; r++) {
        if (!is_listed(terms, &order, roots[r])) {
            append(&path, roots[r]);
        }
        while (path.count > 0) {
            const afc_term term = path.items[path.count - 1];
            const afc_term operand = unlisted_operand(terms, &order, term);
            if (operand != AFC_NO_TERM) {
                append(&path, operand);
            } else {
                terms->nodes[term].place = (int32_t)order.count;
                append(&order, term);
                path.count--;
            }
        }
    }
    afc_free(path.items);
    terms->visits += order.count;
    terms->too_large = terms->too_large || terms->visits > MAX_VISITS;
    *count = order.count;
    return order.items;
}

static afc_term rebuild(afc_terms *terms, afc_term_node node, const afc_term *rebuilt) {
    afc_term *operands = node.operands;
    for (int k = 0; k < 3 && operands[k] != AFC_NO_TERM; k++) {
        operands[k] = rebuilt[terms->nodes[operands[k]].place];
    }
    if (operands[1] == AFC_NO_TERM) {
        return afc_term_call(terms, node.function, operands[0]);
    }
    return node.op == AFC_OP_SELECT ? afc_term_select(terms, operands[0], operands[1], operands[2])
                                    : afc_term_binary(terms, node.op, operands[0], operands[1]);
}

afc_term afc_term_substitute(afc_terms *terms, afc_term root, afc_term variable, afc_term value) {
    size_t count = 0;
    afc_term *list = afc_terms_order(terms, &root, 1, &count);
    for (size_t k = 0; k < count; k++) {
        if (terms->nodes[list[k]].uses & 1U << variable) {
            list[k] = list[k] == variable ? value : rebuild(terms, terms->nodes[list[k]], list);
        }
        root = list[k];
    }
    afc_free(list);
    return root;
}
