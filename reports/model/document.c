#include "reports/model/document.h"

#include "base/memory.h"
#include "reports/escape.h"
#include "reports/model/layout.h"
#include "reports/records.h"

size_t afc_part_rows(afc_part part) {
    size_t rows = 0;
    for (size_t k = 0; k < part.count; k++) {
        rows += part.sheets[k]->n_rows;
    }
    return rows;
}

static void add_failed_run(afc_document *document, const json_t *run) {
    char *name = afc_shown_run_name(run);
    document->incidents[document->n_incidents++] =
        (afc_incident){.record = run,
                       .heading = afc_format("%s: %s", name, afc_shown_status(run)),
                       .detail = afc_text_at(run, "failure"),
                       .command = afc_shell_command(json_object_get(run, "command"))};
    afc_free(name);
}

static void add_violation(afc_document *document, const json_t *check) {
    char *name = afc_shown_check_name(check);
    const char *plugin = afc_shown_plugin(check);
    document->incidents[document->n_incidents++] =
        (afc_incident){.record = check,
                       .expected = !afc_check_failing(check),
                       .heading = afc_format("%s%s%s", plugin, *plugin ? ": " : "", name),
                       .detail = afc_text_at(check, "detail"),
                       .command = afc_shell_command(json_object_get(check, "command")),
                       .patch = afc_lay_out_counterexample(&document->sheets, check)};
    afc_free(name);
}

static void add_incidents(afc_document *document, const json_t *runs, const json_t *checks) {
    document->incidents = AFC_NEW(afc_incident, json_array_size(runs) + json_array_size(checks));
    AFC_EACH (run, runs) {
        if (afc_shown_failing(run)) {
            add_failed_run(document, run);
        }
    }
    AFC_EACH (check, checks) {
        if (afc_check_failing(check)) {
            add_violation(document, check);
        }
    }
    document->n_failures = document->n_incidents;
    AFC_EACH (check, checks) {
        if (afc_text_is(check, "status", "xfail") &&
            json_is_object(json_object_get(check, "counterexample"))) {
            add_violation(document, check);
        }
    }
}

static void add_warnings(afc_names *warnings, const json_t *runs) {
    AFC_EACH (run, runs) {
        AFC_EACH (warning, json_object_get(run, "warnings")) {
            if (!afc_names_contain(warnings, afc_json_text(warning))) {
                afc_names_add(warnings, afc_json_text(warning));
            }
        }
    }
}

static void add_parts(afc_document *document, const json_t *runs, const json_t *checks) {
    const struct {
        afc_part *part;
        void (*lay_out)(afc_sheets *, const json_t *);
    } parts[] = {
        {&document->tables, afc_lay_out_tables},        {&document->changes, afc_lay_out_changes},
        {&document->tally, afc_lay_out_tally},          {&document->checks, afc_lay_out_checks},
        {&document->gates, afc_lay_out_gates},          {&document->meshes, afc_lay_out_meshes},
        {&document->provenance, afc_lay_out_provenance}};
    for (size_t k = 0; k < AFC_COUNT(parts); k++) {
        const size_t before = document->sheets.count;
        parts[k].lay_out(&document->sheets, document->results);
        parts[k].part->count = document->sheets.count - before;
    }
    add_incidents(document, runs, checks);
    /* Only now has the array of sheets stopped moving. */
    afc_sheet *const *next = document->sheets.items;
    for (size_t k = 0; k < AFC_COUNT(parts); k++) {
        parts[k].part->sheets = next;
        next += parts[k].part->count;
    }
}

afc_document afc_document_create(const json_t *results) {
    const json_t *runs = json_object_get(results, "runs");
    afc_document document = {.results = results,
                             .title = afc_shown_title(results),
                             .summary =
                                 afc_text_at(json_object_get(results, "verdict"), "summary")};
    add_parts(&document, runs, json_object_get(results, "checks"));
    add_warnings(&document.warnings, runs);
    document.passed = afc_shown_passed(results) && document.n_failures == 0;
    return document;
}

void afc_document_free(afc_document *document) {
    for (size_t k = 0; k < document->n_incidents; k++) {
        afc_free(document->incidents[k].heading);
        afc_free(document->incidents[k].command);
    }
    afc_free(document->incidents);
    afc_names_free(&document->warnings);
    afc_sheets_free(&document->sheets);
}
