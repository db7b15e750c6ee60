#include "base/memory.h"
#include "reports/escape.h"
#include "reports/model/document.h"
#include "reports/records.h"
#include "reports/report.h"

#include <string.h>

enum { LINE_WIDTH = 100, MIN_PROSE_WIDTH = 40, GAP = 2, INDENT = 2 };

/* More than these are counted, and only their failures are spelt out. */
enum { MAX_LISTED_CHECKS = 100, MAX_LISTED_GATES = 15 };

/* Spaces are held back until text follows, so that no line ends in them. */
typedef struct line {
    FILE *stream;
    int column;
} line;

static void put_at(line *at, int column, const char *text) {
    if (*text) {
        const int spaces = column > at->column ? column - at->column : 0;
        fprintf(at->stream, "%*s", spaces, "");
        afc_put_plain(at->stream, text);
        at->column += spaces + afc_text_width(text);
    }
}

static void end_line(line *at) {
    putc('\n', at->stream);
    at->column = 0;
}

static void put_wrapped(line *at, int margin, const char *text) {
    const int limit = margin + MIN_PROSE_WIDTH > LINE_WIDTH ? margin + MIN_PROSE_WIDTH : LINE_WIDTH;
    while (*(text += strspn(text, " \n"))) {
        char *word = afc_strndup(text, strcspn(text, " \n"));
        if (at->column > margin && at->column + 1 + afc_text_width(word) > limit) {
            end_line(at);
        }
        put_at(at, at->column > margin ? at->column + 1 : margin, word);
        text += strlen(word);
        afc_free(word);
    }
}

static void put_paragraph(line *at, int margin, const char *text) {
    if (*text) {
        put_wrapped(at, margin, text);
        end_line(at);
    }
}

/* Where each column starts, and after them where a further one would. The caller frees it. */
static int *column_starts(const afc_sheet *sheet, int margin) {
    int *starts = AFC_NEW(int, sheet->n_columns + 1);
    starts[0] = margin;
    for (size_t c = 0; c < sheet->n_columns; c++) {
        int width = afc_sheet_width(sheet, c);
        if (sheet->columns[c].alignment == AFC_WRAPPED && starts[c] + width > LINE_WIDTH) {
            width =
                LINE_WIDTH - starts[c] > MIN_PROSE_WIDTH ? LINE_WIDTH - starts[c] : MIN_PROSE_WIDTH;
        }
        starts[c + 1] = starts[c] + width + GAP;
    }
    return starts;
}

static void put_entry(line *at, const afc_column *column, const int *starts,
                      const afc_entry *entry) {
    const char *text = afc_entry_text(entry);
    if (column->alignment == AFC_WRAPPED) {
        put_wrapped(at, starts[0], text);
    } else {
        put_at(at,
               column->alignment == AFC_LEFT ? starts[0] : starts[1] - GAP - afc_text_width(text),
               text);
    }
}

static void put_rule(line *at, int from, int to) {
    for (int column = from; column < to; column++) {
        put_at(at, column, "-");
    }
}

static void put_groups(line *at, const afc_sheet *sheet, const int *starts) {
    for (size_t c = 0; c < sheet->n_columns; c++) {
        if (sheet->columns[c].span > 0) {
            const char *text = sheet->columns[c].group.text;
            const int end = starts[c + sheet->columns[c].span] - GAP;
            const int begin = starts[c] + (end - starts[c] - afc_text_width(text)) / 2;
            put_rule(at, starts[c], begin - 1);
            put_at(at, begin, text);
            put_rule(at, at->column + 1, end);
        }
    }
    end_line(at);
}

static void put_sheet(line *at, const afc_sheet *sheet, int margin) {
    int *starts = column_starts(sheet, margin);
    if (afc_sheet_has_groups(sheet)) {
        put_groups(at, sheet, starts);
    }
    for (size_t c = 0; c < sheet->n_columns; c++) {
        put_entry(at, &sheet->columns[c], starts + c, &sheet->columns[c].heading);
    }
    end_line(at);
    put_rule(at, margin, starts[sheet->n_columns] - GAP);
    end_line(at);
    for (size_t r = 0; r < sheet->n_rows; r++) {
        if (afc_sheet_divides(sheet, r)) {
            end_line(at);
        }
        for (size_t c = 0; c < sheet->n_columns; c++) {
            put_entry(at, &sheet->columns[c], starts + c, &sheet->rows[r].entries[c]);
        }
        end_line(at);
    }
    for (size_t k = 0; k < sheet->notes.count; k++) {
        put_paragraph(at, margin, sheet->notes.items[k]);
    }
    afc_free(starts);
}

static void put_part(line *at, afc_part part) {
    for (size_t k = 0; k < part.count; k++) {
        put_paragraph(at, 0, part.sheets[k]->title);
        put_sheet(at, part.sheets[k], 0);
        end_line(at);
    }
}

static void put_labelled(line *at, int margin, const char *label, const char *text) {
    if (*text) {
        put_at(at, margin, label);
        put_at(at, at->column + 1, text);
        end_line(at);
    }
}

static void put_incident(line *at, const afc_incident *incident) {
    put_labelled(at, 0, incident->expected ? "xfail" : "FAIL", incident->heading);
    put_labelled(at, INDENT, "reason:", incident->detail);
    if (incident->patch) {
        put_sheet(at, incident->patch, INDENT);
    }
    put_labelled(at, INDENT, "saved in the output folder:",
                 afc_text_at(json_object_get(incident->record, "counterexample"), "file"));
    put_labelled(at, INDENT, "reproduce:", incident->command);
    end_line(at);
}

/* What matters most comes last, where a terminal leaves it in view. */
void afc_print_text(FILE *stream, const json_t *results) {
    afc_document document = afc_document_create(results);
    const bool listed = afc_part_rows(document.checks) <= MAX_LISTED_CHECKS;
    const bool gates_listed = afc_part_rows(document.gates) <= MAX_LISTED_GATES;
    line at = {stream, 0};
    put_part(&at, document.meshes);
    put_part(&at, document.tables);
    if (listed) {
        put_part(&at, document.checks);
    }
    if (gates_listed) {
        put_part(&at, document.gates);
    }
    if (!listed || !gates_listed) {
        put_part(&at, document.tally);
    }
    put_part(&at, document.changes);
    for (size_t k = document.n_failures; listed && k < document.n_incidents; k++) {
        put_incident(&at, &document.incidents[k]);
    }
    for (size_t k = 0; k < document.n_failures; k++) {
        put_incident(&at, &document.incidents[k]);
    }
    put_at(&at, 0, document.passed ? "PASS" : "FAIL");
    put_at(&at, 0, *document.summary ? ": " : "");
    put_at(&at, 0, document.summary);
    end_line(&at);
    afc_document_free(&document);
}
