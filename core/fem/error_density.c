#include "fem/error_density.h"

#include "fem/field.h"

bool afc_exact_values_at(const afc_error_integrand *integrand, int32_t count, const afc_vector *x,
                         afc_exact_values *exact, afc_error *error) {
    const afc_problem *problem = integrand->problem;
    /* The values of the jet come first, and serve as u once they are there. */
    const afc_points points = {integrand->mesh->dim, count, x, integrand->time, exact->jet};
    exact->count = count;
    exact->tensor = afc_problem_describe(problem)->tensor_diffusion;
    return afc_problem_evaluate(problem, AFC_FIELD_EXACT_JET, &points, exact->jet, error) &&
           afc_problem_evaluate(problem, AFC_FIELD_DIFFUSION, &points, exact->diffusion, error) &&
           afc_problem_evaluate(problem, AFC_FIELD_SIGMA, &points, exact->sigma, error);
}

void afc_add_error_squares(const afc_exact_values *exact, int32_t p, double value,
                           afc_vector gradient, double weight, double squares[AFC_N_SQUARES]) {
    const int32_t count = exact->count;
    const double e = exact->jet[p] - value;
    const afc_vector g = afc_sub(afc_field_vector(exact->jet + count, count, p), gradient);
    const afc_vector flux = afc_diffusive_flux(exact->tensor, exact->diffusion, count, p, g);
    squares[AFC_SQUARE_L2] += weight * e * e;
    squares[AFC_SQUARE_H1] += weight * afc_dot(g, g);
    squares[AFC_SQUARE_ENERGY] += weight * (afc_dot(flux, g) + exact->sigma[p] * e * e);
}
