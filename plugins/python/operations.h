/* The operations of the C interface, each a call into the open script. */
#ifndef AFC_PYTHON_OPERATIONS_H
#define AFC_PYTHON_OPERATIONS_H

#include "interpreter.h"

typedef struct afc_python_script {
    PyObject *object; /* an afcbench_bridge.script.Script; borrowed */
    size_t n_options;
    uint32_t needs;
} afc_python_script;

/* The operations below then stand for this script. */
void afc_python_serve(afc_python_script served);

/* With every optional operation. */
extern const afc_edge_diffusion_ops afc_python_edge_diffusion;
extern const afc_edge_flux_ops afc_python_edge_flux;
extern const afc_flux_limiter_ops afc_python_flux_limiter;

void afc_python_solution(const afc_context *context, const double *u, double *w);

/* The list lasts until the next call. */
const afc_claim *afc_python_claims(const afc_option_value *values);

#endif
