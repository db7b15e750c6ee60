#include "reports/model/verdict.h"

#include "reports/buffer.h"
#include "reports/records.h"

#include <math.h>
#include <string.h>

const afc_statement_style afc_statement_styles[AFC_STATEMENTS] = {
    [AFC_FAILS] = {"Fails on", AFC_BAD},
    [AFC_UNPROVEN] = {"Fails, because this could not be tested", AFC_BAD},
    [AFC_HOLDS] = {"Holds", AFC_GOOD},
    [AFC_UNCLAIMED] = {"Violated, though not claimed (xfail)", AFC_NOTABLE},
    [AFC_UNTESTED] = {"Not tested", AFC_MUTED}};

/* What the runs and checks of one method say of one property. */
typedef struct evidence {
    const char *words;
    bool seen[AFC_STATEMENTS];
    afc_names scopes[AFC_STATEMENTS]; /* of the property checks */
    bool holds_where_claimed;
    const json_t *worst; /* of the runs that violate it, that with the widest range */
} evidence;

typedef struct dossier {
    evidence *items;
    size_t count, capacity;
} dossier;

static evidence *find_evidence(const dossier *all, const char *words) {
    for (size_t k = 0; k < all->count; k++) {
        if (strcmp(all->items[k].words, words) == 0) {
            return &all->items[k];
        }
    }
    return NULL;
}

static evidence *evidence_of(dossier *all, const char *words) {
    evidence *found = find_evidence(all, words);
    if (found) {
        return found;
    }
    AFC_RESERVE(all->items, all->capacity, all->count + 1);
    all->items[all->count] = (evidence){.words = words};
    return &all->items[all->count++];
}

/* A gate on orders or bounds has the user's numbers, so it shows a property only if it says so. */
static const char *subject_of(const json_t *check) {
    const char *name =
        afc_text_at(check, afc_text_is(check, "name", "timeout") ? "property" : "name");
    const bool own = json_object_get(check, "gate") && !afc_text_is(check, "property", name);
    return own && strcmp(name, "order") == 0    ? "the given orders"
           : own && strcmp(name, "bounds") == 0 ? "the given bounds"
                                                : afc_property_words(name);
}

static afc_statement statement_of(const json_t *check) {
    if (afc_check_failing(check)) {
        return json_is_true(json_object_get(check, "undecided")) ? AFC_UNPROVEN : AFC_FAILS;
    }
    return afc_text_is(check, "status", "pass")    ? AFC_HOLDS
           : afc_text_is(check, "status", "xfail") ? AFC_UNCLAIMED
                                                   : AFC_UNTESTED;
}

static void add_check(dossier *all, const json_t *check) {
    evidence *found = evidence_of(all, subject_of(check));
    const afc_statement statement = statement_of(check);
    found->seen[statement] = true;
    if (statement == AFC_HOLDS && json_is_true(json_object_get(check, "claimed"))) {
        found->holds_where_claimed = true;
    }
    if (!json_object_get(check, "gate") && !json_object_get(check, "series")) {
        afc_names_take(&found->scopes[statement], afc_strdup(afc_text_at(check, "scope")));
    }
}

static double range_of(const json_t *run) {
    return afc_number_at(run, "max") - afc_number_at(run, "min");
}

/* A run measures properties also where no gate asks for them. */
static void add_run(dossier *all, const json_t *run) {
    const json_t *properties = json_object_get(run, "properties");
    AFC_EACH_KEY (name, properties) {
        const json_t *property = json_object_get(properties, name);
        if (strcmp(name, "global-bounds") == 0 &&
            afc_text_is(afc_shown_principle(run), "finding", "holds")) {
            continue; /* the maximum principle includes them */
        }
        evidence *found = evidence_of(all, afc_property_words(name));
        const bool violated = afc_text_is(property, "finding", "violated");
        const bool holds = afc_text_is(property, "finding", "holds");
        found->seen[violated ? AFC_UNCLAIMED : holds ? AFC_HOLDS : AFC_UNTESTED] = true;
        if (violated && property == afc_shown_principle(run) &&
            (!found->worst || range_of(run) > range_of(found->worst))) {
            found->worst = run;
        }
    }
}

/* The properties that a reader would ask about, and those claimed, if nothing was seen of them. */
static void add_gaps(dossier *all, const json_t *results, const char *label) {
    static const char *const usual[] = {"order", "linearity", "continuity", "invariance", "upwind"};
    const json_t *about = NULL;
    AFC_EACH (plugin, json_object_get(results, "plugins")) {
        about = afc_text_is(plugin, "label", label) ? plugin : about;
    }
    if (!find_evidence(all, afc_property_words("bounds"))) {
        evidence_of(all, afc_property_words("dmp"));
    }
    /* Of these, a solution alone can show only the first. */
    for (size_t k = 0; k < (afc_is_external(about) ? 1 : AFC_COUNT(usual)); k++) {
        evidence_of(all, afc_property_words(usual[k]));
    }
    AFC_EACH (claim, json_object_get(about, "claims")) {
        evidence_of(all, afc_property_words(afc_text_at(claim, "property")));
    }
}

static void conclude(const evidence *found, afc_names *lists) {
    static const afc_statement ranked[] = {AFC_FAILS, AFC_UNPROVEN, AFC_UNCLAIMED, AFC_HOLDS};
    afc_statement worst = AFC_UNTESTED;
    for (size_t k = AFC_COUNT(ranked); k-- > 0;) {
        worst = found->seen[ranked[k]] ? ranked[k] : worst;
    }
    afc_names remarks = {0};
    if (worst != AFC_HOLDS && found->scopes[AFC_HOLDS].count > 0) {
        afc_names_take(&remarks, afc_names_join(&found->scopes[worst], ", "));
    }
    if (worst == AFC_HOLDS && found->seen[AFC_UNTESTED]) {
        afc_names_add(&remarks, "where it could be judged");
    }
    if (found->worst) {
        afc_names_take(&remarks, afc_format("u in [%.5g, %.5g]", afc_number_at(found->worst, "min"),
                                            afc_number_at(found->worst, "max")));
    }
    char *remark = afc_names_join(&remarks, "; ");
    afc_names_take(&lists[worst], *remark ? afc_format("%s (%s)", found->words, remark)
                                          : afc_strdup(found->words));
    if (worst == AFC_UNCLAIMED && found->holds_where_claimed) {
        afc_names_take(&lists[AFC_HOLDS], afc_format("%s where claimed", found->words));
    }
    afc_free(remark);
    afc_names_free(&remarks);
}

/* Counts the runs that have no solution by their status: "2 runs (timed out)". */
static void add_unsolved(afc_names *list, const json_t *runs, bool failing) {
    json_t *by_status = json_object();
    AFC_EACH (run, runs) {
        if (!afc_shown_ok(run) && afc_shown_failing(run) == failing) {
            afc_json_file_under(by_status, afc_shown_status(run), run);
        }
    }
    AFC_EACH_KEY (status, by_status) {
        const size_t count = json_array_size(json_object_get(by_status, status));
        afc_names_take(list, afc_format("%zu run%s (%s)", count, count > 1 ? "s" : "", status));
    }
    json_decref(by_status);
}

/* Adds each property to `lists`, which has one for each statement. */
static void assess(afc_names *lists, const json_t *results, const char *label, const json_t *runs,
                   const json_t *checks) {
    dossier all = {0};
    AFC_EACH (check, checks) {
        add_check(&all, check);
    }
    AFC_EACH (run, runs) {
        add_run(&all, afc_shown_ok(run) ? run : NULL);
    }
    if (*label) {
        add_gaps(&all, results, label);
    }
    for (size_t k = 0; k < all.count; k++) {
        conclude(&all.items[k], lists);
        for (afc_statement s = 0; s < AFC_STATEMENTS; s++) {
            afc_names_free(&all.items[k].scopes[s]);
        }
    }
    afc_free(all.items);
    add_unsolved(&lists[AFC_FAILS], runs, true);
    add_unsolved(&lists[AFC_UNTESTED], runs, false);
}

/* Frees the lists. What is in `shared` is not repeated as untested. */
static afc_assessment put_in_words(const char *methods, afc_names *lists, const afc_names *shared) {
    afc_assessment assessment = {afc_strdup(methods), 1, {NULL}};
    for (afc_statement s = 0; s < AFC_STATEMENTS; s++) {
        afc_names own = {0};
        for (size_t k = 0; k < lists[s].count; k++) {
            if (s != AFC_UNTESTED || !afc_names_contain(shared, lists[s].items[k])) {
                afc_names_add(&own, lists[s].items[k]);
            }
        }
        assessment.properties[s] = afc_names_join(&own, ", ");
        afc_names_free(&own);
        afc_names_free(&lists[s]);
    }
    return assessment;
}

static bool fails(const afc_assessment *assessment) {
    return *assessment->properties[AFC_FAILS] || *assessment->properties[AFC_UNPROVEN];
}

static void free_assessment(const afc_assessment *assessment) {
    afc_free(assessment->methods);
    for (afc_statement s = 0; s < AFC_STATEMENTS; s++) {
        afc_free(assessment->properties[s]);
    }
}

/* Joins it to an assessment that says the same, or else gives it its place. */
static void add_assessment(afc_plain_verdict *verdict, afc_assessment added) {
    for (size_t k = 0; k < verdict->count; k++) {
        afc_assessment *other = &verdict->assessments[k];
        bool same = true;
        for (afc_statement s = 0; s < AFC_STATEMENTS; s++) {
            same = same && strcmp(other->properties[s], added.properties[s]) == 0;
        }
        if (same) {
            char *both = afc_format("%s, %s", other->methods, added.methods);
            afc_free(other->methods);
            other->methods = both;
            other->n_methods++;
            free_assessment(&added);
            return;
        }
    }
    size_t place = verdict->count++;
    for (; fails(&added) && place > verdict->n_failing; place--) {
        verdict->assessments[place] = verdict->assessments[place - 1];
    }
    verdict->n_failing += fails(&added);
    verdict->assessments[place] = added;
}

typedef struct method_list {
    afc_name names;
    size_t count;
} method_list;

/* The methods of which a statement is made about `words`; with "", about anything. */
static method_list methods_with(const afc_plain_verdict *verdict, afc_statement statement,
                                const char *words) {
    enum { MAX_NAMED = 6 };
    afc_names names = {0};
    method_list list = {.count = 0};
    for (size_t k = 0; k < verdict->count; k++) {
        const afc_assessment *assessment = &verdict->assessments[k];
        const char *said = assessment->properties[statement];
        if (statement == AFC_FAILS ? fails(assessment) : *said && strstr(said, words)) {
            afc_names_add(&names, assessment->methods);
            list.count += assessment->n_methods;
        }
    }
    char *text = list.count > MAX_NAMED ? afc_format("%zu methods", list.count)
                                        : afc_names_join(&names, ", ");
    snprintf(list.names.text, sizeof list.names.text, "%s", text);
    afc_free(text);
    afc_names_free(&names);
    return list;
}

/* What the `count` methods violate without claiming it, if they are alike in that. */
static const char *unclaimed_by_all(const afc_plain_verdict *verdict, size_t count) {
    for (size_t k = 0; k < verdict->count; k++) {
        const afc_assessment *assessment = &verdict->assessments[k];
        if (*assessment->properties[AFC_UNCLAIMED] && assessment->n_methods == count) {
            return assessment->properties[AFC_UNCLAIMED];
        }
    }
    return "what is not claimed";
}

static char *headline_of(const afc_plain_verdict *verdict, const json_t *results) {
    static const char *const gravest[] = {"dmp", "bounds", ""};
    const method_list failing = methods_with(verdict, AFC_FAILS, "");
    if (failing.count > 0) {
        const afc_assessment *first = verdict->assessments;
        const char *what = first->n_methods == failing.count ? first->properties[AFC_FAILS] : "";
        return afc_format("%s fail%s%s%s.", failing.names.text, failing.count > 1 ? "" : "s",
                          *what ? " on " : "", what);
    }
    if (!verdict->passed) {
        return afc_strdup(afc_text_at(json_object_get(results, "verdict"), "summary"));
    }
    for (size_t k = 0; k < AFC_COUNT(gravest); k++) {
        const char *words = afc_property_words(gravest[k]);
        const method_list violating = methods_with(verdict, AFC_UNCLAIMED, words);
        if (violating.count > 0) {
            return afc_format("no claim is broken, but %s violate%s %s.", violating.names.text,
                              violating.count > 1 ? "" : "s",
                              *words ? words : unclaimed_by_all(verdict, violating.count));
        }
    }
    return afc_strdup(methods_with(verdict, AFC_HOLDS, "").count > 0
                          ? "everything that was tested holds."
                          : "nothing failed, but no property was tested.");
}

/* `runs` and `checks` are filed under the methods' labels. What none of several methods was tested
 * for is said once. */
static void add_assessments(afc_plain_verdict *verdict, const json_t *results, json_t *runs,
                            json_t *checks) {
    json_t *labels = json_copy(runs);
    json_object_update(labels, checks);
    const size_t count = json_object_size(labels);
    afc_names *lists = AFC_NEW(afc_names, (count + 1) * AFC_STATEMENTS), *next = lists;
    AFC_EACH_KEY (label, labels) {
        assess(next, results, label, json_object_get(runs, label), json_object_get(checks, label));
        next += AFC_STATEMENTS;
    }
    afc_names *shared = &next[AFC_UNTESTED];
    for (size_t k = 0; count > 1 && k < lists[AFC_UNTESTED].count; k++) {
        const char *words = lists[AFC_UNTESTED].items[k];
        size_t m = 1;
        while (m < count && afc_names_contain(&lists[m * AFC_STATEMENTS + AFC_UNTESTED], words)) {
            m++;
        }
        afc_names_take(shared, afc_strdup(m == count ? words : ""));
    }
    verdict->assessments = AFC_NEW(afc_assessment, count + 1);
    next = lists;
    AFC_EACH_KEY (label, labels) {
        add_assessment(verdict, put_in_words(*label ? label : "the run as a whole", next, shared));
        next += AFC_STATEMENTS;
    }
    if (shared->count > 0 && verdict->count == 1) {
        afc_free(verdict->assessments->properties[AFC_UNTESTED]);
        verdict->assessments->properties[AFC_UNTESTED] = afc_names_join(shared, ", ");
        afc_names_free(shared);
    } else if (shared->count > 0) {
        verdict->assessments[verdict->count++] = put_in_words("all methods", next, &(afc_names){0});
    }
    afc_free(lists);
    json_decref(labels);
}

afc_plain_verdict afc_plain_verdict_of(const json_t *results) {
    json_t *runs = json_object(), *checks = json_object();
    AFC_EACH (run, json_object_get(results, "runs")) {
        afc_json_file_under(runs, afc_shown_plugin(run), run);
    }
    AFC_EACH (check, json_object_get(results, "checks")) {
        if (*afc_shown_plugin(check) || afc_check_failing(check)) {
            afc_json_file_under(checks, afc_shown_plugin(check), check);
        }
    }
    afc_plain_verdict verdict = {0};
    add_assessments(&verdict, results, runs, checks);
    verdict.passed = afc_shown_passed(results) && verdict.n_failing == 0;
    verdict.reserved =
        methods_with(&verdict, AFC_UNCLAIMED, afc_property_words("dmp")).count +
            methods_with(&verdict, AFC_UNCLAIMED, afc_property_words("bounds")).count >
        0;
    verdict.headline = headline_of(&verdict, results);
    json_decref(checks);
    json_decref(runs);
    return verdict;
}

void afc_plain_verdict_free(afc_plain_verdict *verdict) {
    for (size_t k = 0; k < verdict->count; k++) {
        free_assessment(&verdict->assessments[k]);
    }
    afc_free(verdict->assessments);
    afc_free(verdict->headline);
}
