#include "reports/escape.h"

#include "reports/writers/pages.h"

/* More checks than this start folded. */
enum { MAX_OPEN_CHECKS = 60 };

static const char *const head =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"script-src 'none'\">\n"
    "<style>\n"
    "body { font: 15px/1.45 system-ui, sans-serif; color: #1c2128; background: #fff;\n"
    "  max-width: 62rem; margin: 1.5rem auto; padding: 0 1rem; overflow-wrap: anywhere }\n"
    "h1 { font-size: 1.5rem } h3 { font-size: 1rem; margin: 1.8rem 0 .5rem }\n"
    "h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #d0d7de }\n"
    "a { color: #0b5cad } nav a { margin-right: .8rem; display: inline-block }\n"
    ".verdict { padding: .8rem 1rem; font-size: 1.15rem; border-left: .4rem solid }\n"
    ".passed { background: #e6f3f0; border-color: #00705a }\n"
    ".failed { background: #fdece6; border-color: #b32d00 }\n"
    "pre { background: #f3f5f7; padding: .5rem .7rem; white-space: pre-wrap; user-select: all }\n"
    ".scroll { overflow-x: auto } summary { cursor: pointer; margin: .5rem 0 }\n"
    "table { border-collapse: collapse; border-block: 2px solid; font-size: .9rem;\n"
    "  font-variant-numeric: tabular-nums }\n"
    "th, td { padding: .12rem .55rem; white-space: nowrap; text-align: left; vertical-align: top "
    "}\n"
    "thead { border-bottom: 1px solid } th[colspan] { text-align: center }\n"
    "tbody tr:hover { background: #f3f5f7 } .block { border-top: 1px solid #c3cad2 }\n"
    ".right { text-align: right } .prose { white-space: normal; min-width: 16rem }\n"
    ".good { color: #00705a } .bad { color: #b32d00; font-weight: 600 }\n"
    ".notable { color: #855c00 } .muted, .note, figcaption { color: #59636e }\n"
    ".note, figcaption { font-size: .85rem; margin: .3rem 0 }\n"
    "figure { margin: 1.3rem 0 } img { max-width: 100%; height: auto }\n"
    "</style>\n";

typedef struct page {
    FILE *stream;
    const afc_document *document;
    const afc_gallery *gallery;
} page;

/* Nothing for an empty text. */
static void put_element(FILE *stream, const char *open, const char *text, const char *close) {
    if (*text) {
        fputs(open, stream);
        afc_put_xml(stream, text);
        fputs(close, stream);
    }
}

static void put_entry(FILE *stream, const afc_entry *entry) {
    if (entry->symbol) {
        fputs(entry->symbol->html, stream);
    } else {
        afc_put_xml(stream, afc_entry_text(entry));
    }
}

static void put_cell(FILE *stream, const char *tag, const afc_column *column,
                     const afc_entry *entry) {
    static const char *const alignments[] = {"", "right", "prose"};
    static const char *const tones[] = {"", " good", " bad", " notable", " muted"};
    fprintf(stream, "<%s", tag);
    if (column->alignment != AFC_LEFT || entry->tone != AFC_PLAIN) {
        fprintf(stream, " class=\"%s%s\"", alignments[column->alignment], tones[entry->tone]);
    }
    putc('>', stream);
    put_entry(stream, entry);
    fprintf(stream, "</%s>", tag);
}

static void put_groups(FILE *stream, const afc_sheet *sheet) {
    fputs("<tr>", stream);
    for (size_t c = 0; c < sheet->n_columns;) {
        const size_t span = sheet->columns[c].span > 0 ? sheet->columns[c].span : 1;
        fprintf(stream, "<th colspan=\"%zu\">", span);
        put_entry(stream, &sheet->columns[c].group);
        fputs("</th>", stream);
        c += span;
    }
    fputs("</tr>\n", stream);
}

static void put_sheet(FILE *stream, const afc_sheet *sheet) {
    fputs("<div class=\"scroll\"><table>\n<thead>", stream);
    if (afc_sheet_has_groups(sheet)) {
        put_groups(stream, sheet);
    }
    fputs("<tr>", stream);
    for (size_t c = 0; c < sheet->n_columns; c++) {
        put_cell(stream, "th", &sheet->columns[c], &sheet->columns[c].heading);
    }
    fputs("</tr></thead>\n<tbody>\n", stream);
    for (size_t r = 0; r < sheet->n_rows; r++) {
        fputs(afc_sheet_divides(sheet, r) ? "<tr class=\"block\">" : "<tr>", stream);
        for (size_t c = 0; c < sheet->n_columns; c++) {
            put_cell(stream, "td", &sheet->columns[c], &sheet->rows[r].entries[c]);
        }
        fputs("</tr>\n", stream);
    }
    fputs("</tbody></table></div>\n", stream);
    for (size_t k = 0; k < sheet->notes.count; k++) {
        put_element(stream, "<p class=\"note\">", sheet->notes.items[k], "</p>\n");
    }
}

static void put_figures(const page *at, afc_section section, const json_t *owner) {
    for (size_t k = 0; k < at->gallery->count; k++) {
        const afc_figure *figure = &at->gallery->figures[k];
        if (figure->section != section || figure->owner != owner) {
            continue;
        }
        fputs("<figure>", at->stream);
        if (figure->drawn) {
            fprintf(at->stream, "<img src=\"figures/%s.%s\" width=\"%d\" height=\"%d\"",
                    figure->name, afc_figure_format(figure), figure->width, figure->height);
            put_element(at->stream, " alt=\"", figure->caption, "\">");
        }
        put_element(at->stream, "<figcaption>", figure->caption,
                    figure->drawn ? "" : " Not drawn.");
        fprintf(at->stream, " <a href=\"figures/%s.gp\">Script</a></figcaption></figure>\n",
                figure->name);
    }
}

static void put_part(const page *at, afc_part part) {
    for (size_t k = 0; k < part.count; k++) {
        const afc_sheet *sheet = part.sheets[k];
        fprintf(at->stream, "<h3 id=\"table-%s\">", sheet->name);
        afc_put_xml(at->stream, sheet->title);
        fprintf(at->stream, " <a class=\"note\" href=\"tables/%s.tex\">LaTeX</a></h3>\n",
                sheet->name);
        put_sheet(at->stream, sheet);
        put_figures(at, AFC_BESIDE_TABLE, sheet->table);
    }
}

static void put_incidents(const page *at, size_t first, size_t end) {
    for (size_t k = first; k < end; k++) {
        const afc_incident *incident = &at->document->incidents[k];
        put_element(at->stream, incident->expected ? "<h3>" : "<h3 class=\"bad\">",
                    incident->heading, "</h3>\n");
        put_element(at->stream, "<p>", incident->detail, "</p>\n");
        put_element(at->stream, "<pre>", incident->command, "</pre>\n");
        if (incident->patch) {
            put_sheet(at->stream, incident->patch);
            put_figures(at, AFC_BESIDE_INCIDENT, incident->record);
        }
    }
}

static void put_failures(const page *at) { put_incidents(at, 0, at->document->n_failures); }

static void put_expected(const page *at) {
    fputs("<p>These violate properties that the plugin does not claim.</p>\n", at->stream);
    put_incidents(at, at->document->n_failures, at->document->n_incidents);
}

static void put_warnings(const page *at) {
    for (size_t k = 0; k < at->document->warnings.count; k++) {
        put_element(at->stream, "<p class=\"notable\">", at->document->warnings.items[k], "</p>\n");
    }
}

static void put_changes(const page *at) { put_sheet(at->stream, at->document->changes.sheets[0]); }

static void put_tables(const page *at) {
    const afc_part tables = at->document->tables;
    if (tables.count > 3) {
        fputs("<details><summary>List of tables</summary><ul>\n", at->stream);
        for (size_t k = 0; k < tables.count; k++) {
            fprintf(at->stream, "<li><a href=\"#table-%s\">", tables.sheets[k]->name);
            afc_put_xml(at->stream, tables.sheets[k]->title);
            fputs("</a></li>\n", at->stream);
        }
        fputs("</ul></details>\n", at->stream);
    }
    put_part(at, tables);
}

static void put_listings(const page *at, afc_part part) {
    const char *open =
        afc_part_rows(part) <= MAX_OPEN_CHECKS ? "<details open><summary>" : "<details><summary>";
    for (size_t k = 0; k < part.count; k++) {
        put_element(at->stream, open, part.sheets[k]->title, "</summary>\n");
        put_sheet(at->stream, part.sheets[k]);
        fputs("</details>\n", at->stream);
    }
}

static void put_checks(const page *at) {
    put_sheet(at->stream, at->document->tally.sheets[0]);
    put_listings(at, at->document->checks);
    put_listings(at, at->document->gates);
}

static void put_solutions(const page *at) { put_figures(at, AFC_SOLUTIONS, NULL); }

static void put_meshes(const page *at) {
    put_figures(at, AFC_MESHES, NULL);
    put_part(at, at->document->meshes);
}

static void put_provenance(const page *at) {
    put_sheet(at->stream, at->document->provenance.sheets[0]);
    if (at->gallery->n_left_out > 0) {
        fprintf(at->stream, "<p>%zu further pictures are left out, to keep the report small.</p>\n",
                at->gallery->n_left_out);
    }
    fputs("<p><a href=\"results.json\">results.json</a>, <a href=\"results.csv\">results.csv</a>, "
          "<a href=\"report.tex\">report.tex</a>, <a href=\"summary.md\">summary.md</a></p>\n",
          at->stream);
}

void afc_print_html(FILE *stream, const afc_document *document, const afc_gallery *gallery) {
    const struct {
        const char *id, *title;
        bool present;
        void (*put)(const page *);
    } sections[] = {
        {"failures", "What failed", document->n_failures > 0, put_failures},
        {"warnings", "Warnings", document->warnings.count > 0, put_warnings},
        {"changes", "Changes against the baseline", document->changes.count > 0, put_changes},
        {"tables", "Tables", document->tables.count > 0, put_tables},
        {"checks", "Checks", document->tally.count > 0, put_checks},
        {"expected", "Expected violations", document->n_incidents > document->n_failures,
         put_expected},
        {"solutions", "Solutions", afc_gallery_has(gallery, AFC_SOLUTIONS), put_solutions},
        {"meshes", "Meshes", document->meshes.count > 0 || afc_gallery_has(gallery, AFC_MESHES),
         put_meshes},
        {"provenance", "Provenance", true, put_provenance}};
    const char *verdict = document->passed ? "PASS" : "FAIL";
    fprintf(stream, "%s<title>%s: ", head, verdict);
    afc_put_xml(stream, document->title);
    fprintf(stream, "</title>\n</head>\n<body>\n<p class=\"verdict %s\"><b>%s</b> ",
            document->passed ? "passed" : "failed", verdict);
    afc_put_xml(stream, document->summary);
    put_element(stream, "</p>\n<h1>", document->title, "</h1>\n<nav>");
    for (size_t k = 0; k < AFC_COUNT(sections); k++) {
        if (sections[k].present) {
            fprintf(stream, "<a href=\"#%s\">%s</a> ", sections[k].id, sections[k].title);
        }
    }
    fputs("</nav>\n", stream);
    for (size_t k = 0; k < AFC_COUNT(sections); k++) {
        if (sections[k].present) {
            fprintf(stream, "<h2 id=\"%s\">%s</h2>\n", sections[k].id, sections[k].title);
            sections[k].put(&(page){stream, document, gallery});
        }
    }
    fputs("</body>\n</html>\n", stream);
}
