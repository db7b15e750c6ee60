#ifndef AFC_PROBLEM_EXPRESSION_DERIVATIVE_H
#define AFC_PROBLEM_EXPRESSION_DERIVATIVE_H

#include "problem/expression/terms.h"

/* The exact partial derivative. That of a conditional is that of its selected branch. */
afc_term afc_term_derivative(afc_terms *terms, afc_term root, afc_term variable);

#endif
