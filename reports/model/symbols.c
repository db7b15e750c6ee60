#include "reports/model/symbols.h"

#include "base/memory.h"

#include <string.h>

#define HTML_ERROR "<i>u</i> − <i>u<sub>h</sub></i>"

static const afc_symbol symbols[] = {
    {"l2", "L2 error", "$\\|u-u_h\\|_{0,\\Omega}$", "‖" HTML_ERROR "‖<sub>0</sub>"},
    {"h1", "H1 error", "$|u-u_h|_{1,\\Omega}$", "|" HTML_ERROR "|<sub>1</sub>"},
    {"h", "h-norm", "$\\|u-u_h\\|_h$", "‖" HTML_ERROR "‖<sub><i>h</i></sub>"},
    {"energy", "energy error", "$\\|u-u_h\\|_a$", "‖" HTML_ERROR "‖<sub><i>a</i></sub>"},
    {"e1", "E1", "$E_1$", "<i>E</i><sub>1</sub>"},
    {"e2", "E2", "$E_2$", "<i>E</i><sub>2</sub>"},
    {"max_error", "max error", "$\\max_i|u(x_i)-u_i|$", "max |" HTML_ERROR "|"},
    {"eta", "eta", "$\\eta$", "<i>η</i>"},
    {"eta1", "eta1", "$\\eta_1$", "<i>η</i><sub>1</sub>"},
    {"eta2", "eta2", "$\\eta_2$", "<i>η</i><sub>2</sub>"},
    {"eta3", "eta3", "$\\eta_3$", "<i>η</i><sub>3</sub>"},
    {"dofs", "nodes", "nodes", "nodes"},
    {"iterations", "iter.", "iterations", "iterations"},
    {"seconds", "time/s", "time (s)", "time (s)"},
};

const afc_symbol *afc_symbol_of(const char *key) {
    for (size_t k = 0; k < AFC_COUNT(symbols); k++) {
        if (strcmp(symbols[k].key, key) == 0) {
            return &symbols[k];
        }
    }
    return NULL;
}

const char *afc_symbol_text(const char *key) {
    const afc_symbol *symbol = afc_symbol_of(key);
    return symbol ? symbol->text : key;
}
