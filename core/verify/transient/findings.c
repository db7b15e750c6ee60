#include "verify/transient/findings.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

/* A step whose residual explains more than this share of max |u| shows nothing. */
static const double loosest_tolerance = 1e-6;

AFC_PRINTF(2) static afc_run_finding finding_of(afc_finding finding, const char *format, ...) {
    afc_run_finding found = {.finding = finding, .node = -1};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(found.detail, sizeof found.detail, format, arguments);
    va_end(arguments);
    return found;
}

static afc_run_finding violation(const afc_watch *watch, const char *what) {
    afc_run_finding found = finding_of(
        AFC_FINDING_VIOLATED,
        "%s by %.3g in the step to t = %.6g, where round-off and the residual explain %.1e; "
        "%" PRId64 " of %" PRId64 " steps fail",
        what, watch->excess, watch->time, watch->tolerance, watch->violated, watch->tested);
    found.node = watch->node;
    found.excess = watch->excess;
    return found;
}

static afc_run_finding too_loose(double loosest) {
    return finding_of(
        AFC_FINDING_UNDECIDED,
        "the residuals and round-off explain errors of %.1e max |u|, too much to tell", loosest);
}

static afc_run_finding above_limit(const afc_run_in_time *run) {
    return finding_of(AFC_FINDING_UNDECIDED, "dt = %.6g is above the positivity limit %.6g",
                      afc_time_step(run->time), run->report->step_limit);
}

static const char *sides_tested(const afc_transient_report *report) {
    const bool upper = report->upper.tested == report->substeps;
    const bool lower = report->lower.tested == report->substeps;
    if (upper && lower) {
        return "both bounds";
    }
    if (upper || lower) {
        return upper ? "the upper bound (the source or the row sums rule out the lower one)"
                     : "the lower bound (the source or the row sums rule out the upper one)";
    }
    return "the bound that its source and row sums allow";
}

/* Round-off about 0 is shown as 0. */
static double shown(double value, const afc_transient_report *report) {
    return fabs(value) < 1e-12 * afc_range_magnitude(report->range) ? 0 : value + 0.0;
}

afc_run_finding afc_judge_bounds(const afc_run_in_time *run) {
    const afc_transient_report *report = run->report;
    const afc_watch *upper = &report->upper, *lower = &report->lower;
    if (upper->violated > 0 || lower->violated > 0) {
        return upper->excess >= lower->excess ? violation(upper, "u rises above its bound")
                                              : violation(lower, "u falls below its bound");
    }
    if (report->above_limit > 0) {
        return above_limit(run);
    }
    if (report->unbounded > 0) {
        return finding_of(AFC_FINDING_UNDECIDED,
                          "the source or the row sums allow no bound in %" PRId64 " of %" PRId64
                          " steps",
                          report->unbounded, report->substeps);
    }
    const double loosest = afc_max(upper->loosest, lower->loosest);
    if (loosest > loosest_tolerance) {
        return too_loose(loosest);
    }
    return finding_of(AFC_FINDING_HOLDS,
                      "each of %" PRId64 " steps keeps %s, to %.0e max |u|; u stays in [%.6g, "
                      "%.6g], and the data allow [%.6g, %.6g]",
                      report->substeps, sides_tested(report), loosest,
                      shown(report->range.low, report), shown(report->range.high, report),
                      shown(report->allowed.low, report), shown(report->allowed.high, report));
}

double *afc_bound_violations(const afc_run_in_time *run) {
    const afc_transient_report *report = run->report;
    const afc_graph *graph = &run->solution->system->graph;
    const double *u = run->solution->u;
    double *violation = afc_node_array(graph);
    const double tolerance = afc_max(report->upper.tolerance, report->lower.tolerance);
    for (int32_t i = 0; tolerance > 0 && i < graph->n_nodes; i++) {
        const double excess = afc_max(u[i] - report->allowed.high, report->allowed.low - u[i]);
        violation[i] = excess > tolerance && report->above_limit == 0 ? excess : 0;
    }
    return violation;
}

afc_run_finding afc_judge_positivity(const afc_run_in_time *run) {
    const afc_transient_report *report = run->report;
    if (report->positivity.violated > 0) {
        return violation(&report->positivity, "with data that are not negative, u falls below 0");
    }
    if (report->above_limit > 0) {
        return above_limit(run);
    }
    if (report->positivity.tested < report->substeps) {
        return finding_of(AFC_FINDING_UNDECIDED, "the initial values, the boundary data or the "
                                                 "source are negative somewhere");
    }
    if (report->positivity.loosest > loosest_tolerance) {
        return too_loose(report->positivity.loosest);
    }
    return finding_of(AFC_FINDING_HOLDS, "the least value in %" PRId64 " steps is %.3g",
                      report->substeps, shown(report->range.low, report));
}

afc_run_finding afc_judge_mass(const afc_run_in_time *run) {
    const afc_transient_report *report = run->report;
    if (report->mass.violated > 0) {
        return violation(&report->mass, "the mass misses its balance with sources and boundary");
    }
    if (report->mass.loosest > loosest_tolerance) {
        return too_loose(report->mass.loosest);
    }
    return finding_of(AFC_FINDING_HOLDS,
                      "the mass balances the sources and the boundary fluxes in each of %" PRId64
                      " steps, and over all of them to %.1e of itself",
                      report->substeps, report->mass_defect);
}

afc_run_finding afc_judge_alpha(const afc_run_in_time *run) {
    const afc_range range = run->report->alpha_range;
    if (range.low > range.high) {
        return finding_of(AFC_FINDING_UNDECIDED, "the method limits no flux");
    }
    const bool valid = afc_is_valid_factor(range.low) && afc_is_valid_factor(range.high);
    return finding_of(valid ? AFC_FINDING_HOLDS : AFC_FINDING_VIOLATED,
                      "alpha_ij ranges from %.15g to %.15g", range.low + 0.0, range.high);
}
