#include "fem/steps.h"

#include "fem/field.h"

enum { GAPS = 8, POINTS = GAPS + 1 };

/* The samples resolve a step once its hidden change has fallen to this share of its height. */
static const double ENTERED = 1.0 / 16;

typedef struct segment {
    afc_vector from, along;
} segment;

typedef struct window {
    double low, high;
    double hidden; /* the change of u across it that no slope between those at its ends gives */
} window;

static double hidden_between(const afc_vector *x, const double *jet, int32_t p, int32_t q) {
    const afc_vector along = afc_sub(x[q], x[p]);
    const double first = afc_dot(along, afc_field_vector(jet + POINTS, POINTS, p));
    const double second = afc_dot(along, afc_field_vector(jet + POINTS, POINTS, q));
    const double change = jet[q] - jet[p];
    return fabs(change - (first + second) / 2) - fabs(first - second) / 2;
}

/* Samples the window, and finds the gap between samples with the largest hidden change. Two gaps
 * count as one if the sample between them lies on the step, since its slope masks the change. */
static bool narrow(const afc_step_search *search, const segment *line, window whole, window *part,
                   afc_error *error) {
    const double gap = (whole.high - whole.low) / GAPS;
    afc_vector x[POINTS];
    for (int32_t k = 0; k < POINTS; k++) {
        x[k] = afc_add(line->from, afc_scale(whole.low + k * gap, line->along));
    }
    const afc_error_integrand *integrand = search->integrand;
    const afc_points points = {integrand->mesh->dim, POINTS, x, integrand->time, NULL};
    double jet[4 * POINTS];
    if (!afc_problem_evaluate(integrand->problem, AFC_FIELD_EXACT_JET, &points, jet, error)) {
        return false;
    }
    *part = (window){0};
    for (int32_t span = 1; span <= 2; span++) {
        const double to_beat = span == 1 ? 0 : 2 * part->hidden;
        for (int32_t k = 0; k + span < POINTS; k++) {
            const double hidden = hidden_between(x, jet, k, k + span);
            if (hidden > to_beat && hidden > part->hidden) {
                *part = (window){whole.low + k * gap, whole.low + (k + span) * gap, hidden};
            }
        }
    }
    return true;
}

static bool search_window(afc_step_search *search, const segment *line, window whole,
                          afc_cuts *cuts, afc_error *error) {
    window step;
    if (!narrow(search, line, whole, &step, error)) {
        return false;
    }
    const double height = step.hidden;
    if (height <= search->noise || cuts->count + 2 > AFC_MAX_CUTS) {
        return true;
    }
    const double length = afc_length(line->along);
    for (window inner = step; inner.hidden > ENTERED * height;) {
        step = inner;
        if ((step.high - step.low) * length <= search->resolution) {
            search->found_jump = true;
            break;
        }
        if (!narrow(search, line, step, &inner, error)) {
            return false;
        }
    }
    cuts->at[cuts->count++] = step.low;
    cuts->at[cuts->count++] = step.high;
    return search_window(search, line, (window){whole.low, step.low, 0}, cuts, error) &&
           search_window(search, line, (window){step.high, whole.high, 0}, cuts, error);
}

bool afc_find_steps(afc_step_search *search, afc_vector from, afc_vector to, afc_cuts *cuts,
                    afc_error *error) {
    const segment line = {from, afc_sub(to, from)};
    return search_window(search, &line, (window){0, 1, 0}, cuts, error);
}
