#include "judge/verdict.h"

#include "base/memory.h"
#include "judge/finding.h"
#include "reports/model/readable.h"
#include "reports/records.h"

#include <string.h>

enum { MAX_NAMED_METHODS = 6, MAX_NAMED_RUNS = 3, MAX_NAMED_GAPS = 3 };

/* What can be said of a property, the gravest first. */
typedef enum statement {
    FAILS,
    UNTESTABLE, /* a failure without a violation */
    UNCLAIMED,
    PROVED,
    HOLDS,
    UNDECIDED,
    UNTESTED,
    STATEMENTS
} statement;

static const char *const keys[] = {"fails", "untestable", "unclaimed", "proved",
                                   "holds", "undecided",  "untested"};

/* A gate on orders or bounds has the user's numbers, so it shows a property only if it says so. */
static const char *topic_of(const json_t *check) {
    const char *name =
        afc_text_at(check, afc_text_is(check, "name", "timeout") ? "property" : "name");
    const bool own = json_object_get(check, "gate") && !afc_text_is(check, "property", name);
    return own && strcmp(name, "order") == 0    ? "the given orders"
           : own && strcmp(name, "bounds") == 0 ? "the given bounds"
                                                : afc_property_words(name);
}

static statement statement_of(const json_t *check) {
    switch (afc_check_grade(check)) {
    case AFC_GRADE_SKIP:
        return afc_text_is(check, "finding", "undecided") ? UNDECIDED : UNTESTED;
    case AFC_GRADE_PASS:
        return afc_text_is(check, "finding", "proved") ? PROVED : HOLDS;
    case AFC_GRADE_XFAIL:
        return UNCLAIMED;
    default:
        return afc_flag_at(check, "undecided") ? UNTESTABLE : FAILS;
    }
}

/* The evidence on one method is an object of topics. Each has, under the key of every statement
 * that was seen, the scopes of the property checks that made it. */
static void add_check(json_t *evidence, const json_t *check) {
    json_t *topic = afc_json_object_at(evidence, topic_of(check));
    json_t *scopes = afc_json_array_at(topic, keys[statement_of(check)]);
    if (!json_object_get(check, "gate") && !json_object_get(check, "series")) {
        afc_json_add_once(scopes, afc_text_at(check, "scope"));
    }
    if (afc_flag_at(check, "partial")) {
        afc_json_array_at(topic, keys[UNDECIDED]);
    }
    if (afc_check_grade(check) == AFC_GRADE_PASS && afc_flag_at(check, "claimed")) {
        json_object_set_new(topic, "claimed", json_true());
    }
}

static double range_of(const json_t *run) {
    return afc_number_at(run, "max") - afc_number_at(run, "min");
}

/* A run measures properties also where no gate asks for them. The smooth problems that serve a
 * check say nothing of them, and are not passed. */
static void add_run(json_t *evidence, json_t *run) {
    static const statement statements[] = {UNDECIDED, PROVED, HOLDS, UNCLAIMED};
    const json_t *properties = json_object_get(run, "properties");
    AFC_EACH_KEY (name, properties) {
        const afc_finding finding = afc_recorded_finding(run, name);
        if (strcmp(name, "global-bounds") == 0 &&
            !afc_text_is(afc_shown_principle(run), "finding", "violated")) {
            continue; /* the maximum principle has said it all */
        }
        json_t *topic = afc_json_object_at(evidence, afc_property_words(name));
        afc_json_array_at(
            topic, keys[afc_is_blocked(&finding, AFC_INAPPLICABLE) ? UNTESTED
                                                                   : statements[finding.outcome]]);
        if (finding.outcome == AFC_VIOLATED &&
            json_object_get(properties, name) == afc_shown_principle(run) &&
            !(range_of(run) <= range_of(json_object_get(topic, "widest")))) {
            json_object_set(topic, "widest", run);
        }
    }
}

/* The settings in which a claim is made and was not judged. */
static void add_gaps(json_t *evidence, const json_t *plugin) {
    const json_t *coverage = json_object_get(plugin, "coverage");
    AFC_EACH_KEY (property, coverage) {
        const json_t *row = json_object_get(coverage, property);
        json_t *topic = afc_json_object_at(evidence, afc_property_words(property));
        AFC_EACH_KEY (setting, row) {
            if (afc_text_is(row, setting, "open")) {
                afc_json_add_once(afc_json_array_at(topic, "gaps"), setting);
            }
        }
    }
}

/* The properties that a reader would ask about, and those claimed, if nothing was seen of them. */
static void add_unseen(json_t *evidence, const json_t *plugin) {
    static const char *const usual[] = {"order", "linearity", "continuity", "invariance", "upwind"};
    if (!json_object_get(evidence, afc_property_words("bounds"))) {
        afc_json_object_at(evidence, afc_property_words("dmp"));
    }
    /* Of these, a solution alone can show only the first. */
    for (size_t k = 0; k < (afc_is_external(plugin) ? 1 : AFC_COUNT(usual)); k++) {
        afc_json_object_at(evidence, afc_property_words(usual[k]));
    }
    AFC_EACH (claim, json_object_get(plugin, "claims")) {
        afc_json_object_at(evidence, afc_property_words(afc_text_at(claim, "property")));
    }
}

static void state(json_t *assessment, statement said, char *text) {
    afc_json_add_once(afc_json_array_at(assessment, keys[said]), text);
    afc_free(text);
}

static statement gravest_from(statement first, const json_t *topic) {
    while (first < UNTESTED && !json_object_get(topic, keys[first])) {
        first++;
    }
    return first;
}

static statement conclude(const char *words, const json_t *topic, json_t *assessment) {
    statement gravest = gravest_from(FAILS, topic);
    /* A proof with a scope says no more than that, and leaves the rest to the samples. */
    if (gravest >= UNCLAIMED && json_array_size(json_object_get(topic, keys[PROVED])) > 0) {
        char *scopes = afc_json_join(json_object_get(topic, keys[PROVED]), "; ");
        state(assessment, PROVED, afc_format("%s (%s)", words, scopes));
        afc_free(scopes);
        gravest = gravest == PROVED ? gravest_from(HOLDS, topic) : gravest;
        if (gravest > HOLDS) {
            return PROVED;
        }
    }
    afc_names remarks = {0};
    if (gravest < PROVED && json_array_size(json_object_get(topic, keys[HOLDS])) > 0) {
        afc_names_take(&remarks, afc_json_join(json_object_get(topic, keys[gravest]), ", "));
    }
    if (gravest == HOLDS && json_object_get(topic, keys[UNDECIDED])) {
        afc_names_add(&remarks, "where it could be judged");
    }
    const json_t *widest = json_object_get(topic, "widest");
    if (widest) {
        afc_names_take(
            &remarks,
            afc_format("u in [%.5g, %.5g]",
                       afc_without_round_off(afc_number_at(widest, "min"), range_of(widest)),
                       afc_without_round_off(afc_number_at(widest, "max"), range_of(widest))));
    }
    const bool holds_where_claimed = gravest == UNCLAIMED && afc_flag_at(topic, "claimed");
    if (json_object_get(topic, "gaps") && (gravest == HOLDS || holds_where_claimed)) {
        char *settings = afc_json_join(json_object_get(topic, "gaps"), ", ");
        char *gap = afc_format("%s with %s", words, settings);
        afc_json_add_once(afc_json_array_at(assessment, "gaps"), gap);
        state(assessment, UNTESTED, gap);
        afc_free(settings);
    }
    char *remark = afc_names_join(&remarks, "; ");
    state(assessment, gravest, *remark ? afc_format("%s (%s)", words, remark) : afc_strdup(words));
    if (holds_where_claimed) {
        state(assessment, HOLDS, afc_format("%s where claimed", words));
    }
    afc_free(remark);
    afc_names_free(&remarks);
    return gravest;
}

/* The runs that have no solution. Those that the verdict does without are named, if they are few.
 */
static void add_unsolved(json_t *assessment, const json_t *runs) {
    json_t *kinds = json_object();
    AFC_EACH (run, runs) {
        if (!afc_shown_ok(run)) {
            afc_json_file_under(afc_json_object_at(kinds, afc_shown_failing(run) ? "failing" : ""),
                                afc_shown_status(run), run);
        }
    }
    AFC_EACH_KEY (kind, kinds) {
        AFC_EACH_KEY (status, json_object_get(kinds, kind)) {
            const json_t *alike = json_object_get(json_object_get(kinds, kind), status);
            const size_t count = json_array_size(alike);
            const statement said = *kind                            ? FAILS
                                   : strcmp(status, "skipped") == 0 ? UNTESTED
                                                                    : UNDECIDED;
            const size_t named = said == UNDECIDED && count <= MAX_NAMED_RUNS ? count : 0;
            for (size_t k = 0; k < named; k++) {
                char *name = afc_shown_run_name(json_array_get(alike, k));
                state(assessment, said, afc_format("the run \"%s\" (%s)", name, status));
                afc_free(name);
            }
            if (named == 0) {
                state(assessment, said,
                      afc_format("%zu run%s (%s)", count, count > 1 ? "s" : "", status));
            }
        }
    }
    json_decref(kinds);
}

/* What the headline is made of. */
typedef struct digest {
    json_t *groups;    /* by their text: the assessments, each with the `labels` that share it */
    json_t *violating; /* by topic: the methods that violate it without claiming it */
    json_t *gaps;      /* of the claims of all methods */
    bool any_holds;
    const json_t *open_run; /* one that is in doubt, or else one that has not converged */
} digest;

static void assess(digest *all, const char *label, const json_t *records) {
    json_t *evidence = json_object(), *assessment = json_object();
    AFC_EACH (check, json_object_get(records, "checks")) {
        add_check(evidence, check);
    }
    AFC_EACH (run, json_object_get(records, "runs")) {
        add_run(evidence, afc_shown_ok(run) && !json_object_get(run, "part_of") ? run : NULL);
        if (afc_doubt_of(run, AFC_DOUBT_ALL) || afc_doubt_of(run, AFC_DOUBT_ERRORS) ||
            (!all->open_run && afc_flag_at(run, "tolerated"))) {
            all->open_run = run;
        }
    }
    if (*label) {
        add_unseen(evidence, json_object_get(records, "plugin"));
        add_gaps(evidence, json_object_get(records, "plugin"));
    }
    json_t *name = afc_json_string(*label ? label : "the run as a whole");
    AFC_EACH_KEY (words, evidence) {
        const statement said = conclude(words, json_object_get(evidence, words), assessment);
        all->any_holds |= said == HOLDS || said == PROVED;
        if (said == UNCLAIMED) {
            afc_json_file_under(all->violating, words, name);
        }
    }
    AFC_EACH (gap, json_object_get(assessment, "gaps")) {
        afc_json_add_once(all->gaps, afc_json_text(gap));
    }
    add_unsolved(assessment, json_object_get(records, "runs"));
    char *text = json_dumps(assessment, JSON_SORT_KEYS);
    json_t *group = afc_json_object_at(all->groups, text);
    afc_json_file_under(group, "labels", name);
    json_object_update_new(group, assessment);
    afc_free(text);
    json_decref(name);
    json_decref(evidence);
}

static bool fails(const json_t *assessment) {
    return json_object_get(assessment, keys[FAILS]) ||
           json_object_get(assessment, keys[UNTESTABLE]);
}

/* "a, b violate WHAT". The caller frees it. */
static char *sentence(const json_t *labels, const char *verb, const char *what) {
    const size_t count = json_array_size(labels);
    char *names =
        count > MAX_NAMED_METHODS ? afc_format("%zu methods", count) : afc_json_join(labels, ", ");
    char *text = afc_format("%s %s%s%s", names, verb, count > 1 ? "" : "s", what);
    afc_free(names);
    return text;
}

static char *headline_of_failure(const json_t *verdict) {
    const json_t *methods = json_object_get(verdict, "methods"),
                 *first = json_array_get(methods, 0);
    json_t *labels = json_array();
    AFC_EACH (assessment, methods) {
        json_array_extend(labels, fails(assessment) ? json_object_get(assessment, "labels") : NULL);
    }
    const bool violates = json_object_get(first, keys[FAILS]);
    char *list = afc_json_join(json_object_get(first, keys[violates ? FAILS : UNTESTABLE]), ", ");
    char *what = fails(json_array_get(methods, 1))
                     ? afc_strdup("")
                     : afc_format(violates ? " on %s" : " for lack of evidence on %s", list);
    char *text =
        fails(first) ? sentence(labels, "fail", what) : afc_strdup(afc_text_at(verdict, "summary"));
    afc_free(what);
    afc_free(list);
    json_decref(labels);
    return text;
}

/* The gravest of what is violated without being claimed, or NULL. */
static const char *gravest_violation(const digest *all, bool *is_principle) {
    const char *dmp = afc_property_words("dmp"), *bounds = afc_property_words("bounds");
    const char *principle = json_object_get(all->violating, dmp) ? dmp : bounds;
    *is_principle = json_object_get(all->violating, principle);
    return *is_principle ? principle : json_object_iter_key(json_object_iter(all->violating));
}

static char *headline_of_pass(const digest *all, const char *violated) {
    if (!violated) {
        return afc_strdup(all->any_holds ? "everything that was tested holds"
                                         : "nothing failed, but no property was decided");
    }
    char *what = afc_format(" %s", violated);
    char *clause = sentence(json_object_get(all->violating, violated), "violate", what);
    char *text = afc_format("no claim is broken, but %s", clause);
    afc_free(clause);
    afc_free(what);
    return text;
}

static void add_headline(json_t *verdict, const digest *all, bool passed) {
    bool is_principle = false;
    const char *violated = gravest_violation(all, &is_principle);
    char *text = passed ? headline_of_pass(all, violated) : headline_of_failure(verdict);
    const json_t *open = passed ? all->open_run : NULL;
    char *name = afc_shown_run_name(open);
    const size_t n_gaps = passed ? json_array_size(all->gaps) : 0;
    char *gaps = n_gaps > MAX_NAMED_GAPS
                     ? afc_format("%zu claims in some of their settings", n_gaps)
                     : afc_json_join(n_gaps > 0 ? all->gaps : NULL, "; ");
    afc_json_format(verdict, "headline", "%s%s%s%s%s%s.", text, n_gaps > 0 ? "; not judged: " : "",
                    gaps, open ? "; undecided: " : "", name,
                    !open                ? ""
                    : afc_shown_ok(open) ? " (see the warning)"
                                         : " (not converged)");
    json_object_set_new(verdict, "reserved",
                        json_boolean(is_principle || all->open_run || n_gaps > 0));
    afc_free(gaps);
    afc_free(name);
    afc_free(text);
}

/* Returns whether anything has failed. */
static bool add_counts(json_t *verdict, const json_t *results) {
    int runs = 0, failed_runs = 0, counts[AFC_GRADES] = {0};
    AFC_EACH (run, json_object_get(results, "runs")) {
        runs += !afc_text_is(run, "status", "skipped");
        failed_runs += afc_shown_failing(run);
    }
    AFC_EACH (check, json_object_get(results, "checks")) {
        counts[afc_check_grade(check)]++;
    }
    json_object_update_new(verdict, json_pack("{sisi}", "runs", runs, "failed_runs", failed_runs));
    for (afc_grade grade = 0; grade < AFC_GRADES; grade++) {
        json_object_set_new(verdict, afc_grade_names[grade], json_integer(counts[grade]));
    }
    afc_json_format(verdict, "summary",
                    "%d run%s, %d failed; checks: %d pass, %d fail, %d xfail, %d skip", runs,
                    runs == 1 ? "" : "s", failed_runs, counts[AFC_GRADE_PASS],
                    counts[AFC_GRADE_FAIL], counts[AFC_GRADE_XFAIL], counts[AFC_GRADE_SKIP]);
    return failed_runs + counts[AFC_GRADE_FAIL] > 0;
}

/* By label: each method's `runs`, `checks` and `plugin`. */
static json_t *records_by_method(const json_t *results) {
    json_t *methods = json_object();
    AFC_EACH (run, json_object_get(results, "runs")) {
        afc_json_file_under(afc_json_object_at(methods, afc_shown_plugin(run)), "runs", run);
    }
    AFC_EACH (check, json_object_get(results, "checks")) {
        if (*afc_shown_plugin(check) || afc_check_failing(check)) {
            afc_json_file_under(afc_json_object_at(methods, afc_shown_plugin(check)), "checks",
                                check);
        }
    }
    AFC_EACH (plugin, json_object_get(results, "plugins")) {
        json_object_set(json_object_get(methods, afc_text_at(plugin, "label")), "plugin", plugin);
    }
    return methods;
}

void afc_pass_verdict(json_t *results) {
    const bool has_failed =
        json_object_size(json_object_get(results, "verdict")) > 0 && !afc_shown_passed(results);
    json_t *verdict = json_object();
    json_object_set_new(results, "verdict", verdict);
    const bool passed = !add_counts(verdict, results) && !has_failed;
    afc_json_put(verdict, "status", passed ? "pass" : "fail");

    json_t *methods = records_by_method(results);
    digest all = {.groups = json_object(), .violating = json_object(), .gaps = json_array()};
    AFC_EACH_KEY (label, methods) {
        assess(&all, label, json_object_get(methods, label));
    }
    json_t *assessments = afc_json_array_at(verdict, "methods");
    for (int failing = 1; failing >= 0; failing--) {
        AFC_EACH_KEY (text, all.groups) {
            if (fails(json_object_get(all.groups, text)) == failing) {
                json_array_append(assessments, json_object_get(all.groups, text));
            }
        }
    }
    add_headline(verdict, &all, passed);
    json_decref(all.gaps);
    json_decref(all.violating);
    json_decref(all.groups);
    json_decref(methods);
}
