/* A quadrature rule for one cell or facet that follows a rough datum. Private to fem/. */
#ifndef AFC_FEM_ADAPTED_RULE_H
#define AFC_FEM_ADAPTED_RULE_H

#include "fem/features.h"
#include "fem/quadrature.h"

/* On the element's reference cell, and accurate for the datum times a polynomial. Errors below
 * `negligible`, in the integral over that cell, are not pursued. Clears *is_trusted if the error
 * may exceed 1%. */
afc_quadrature afc_adapted_rule(const afc_element *element, const afc_datum *datum, double time,
                                double negligible, bool *is_trusted);

/* The warning for a rule that is not trusted. */
void afc_warn_of_untrusted_rule(const afc_datum *datum, int32_t dim, afc_vector near);

#endif
