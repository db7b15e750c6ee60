/* report.tex. Nothing in it floats: a suite has more tables than LaTeX can hold back. */
#include "reports/escape.h"
#include "reports/writers/pages.h"

static const char *const preamble =
    "\\documentclass[a4paper]{article}\n"
    "\\usepackage[utf8]{inputenc}\n"
    "\\usepackage[margin=2cm]{geometry}\n"
    "\\usepackage{booktabs,graphicx}\n"
    "\\setlength{\\parindent}{0pt}\n"
    "\\setlength{\\tabcolsep}{5pt}\n"
    "\\raggedright\\raggedbottom\n"
    "% A table that is too wide shrinks to the page.\n"
    "\\newsavebox{\\tablebox}\n"
    "\\let\\plaintabular\\tabular\n"
    "\\let\\endplaintabular\\endtabular\n"
    "\\renewenvironment{tabular}[1]\n"
    "  {\\begin{lrbox}{\\tablebox}\\small\\plaintabular{#1}}\n"
    "  {\\endplaintabular\\end{lrbox}\\ifdim\\wd\\tablebox>\\linewidth\n"
    "   \\resizebox{\\linewidth}{!}{\\usebox{\\tablebox}}\\else\\usebox{\\tablebox}\\fi}\n"
    "\\newcounter{shown}\n"
    "\\newcommand{\\showtable}[2]{\\subsubsection*{#2}\\input{tables/#1}\\par}\n"
    "\\newcommand{\\showfigure}[2]{\\par\\bigskip\\stepcounter{shown}%\n"
    "  \\begin{minipage}{\\linewidth}\\centering\n"
    "  \\IfFileExists{figures/#1.pdf}{\\includegraphics{figures/#1.pdf}}\n"
    "    {\\fbox{Not drawn: run \\texttt{afcbench -{}-report=DIR -{}-pdf} with gnuplot "
    "installed.}}\n"
    "  \\par\\smallskip{\\small Figure \\theshown: #2\\par}\\end{minipage}\\par}\n"
    "\\begin{document}\n";

/* Nothing for an empty text. */
static void put_text(FILE *stream, const char *open, const char *text, const char *close) {
    if (*text) {
        fputs(open, stream);
        afc_put_latex(stream, text);
        fputs(close, stream);
    }
}

static void put_shown(FILE *stream, const char *macro, const char *name, const char *caption) {
    fprintf(stream, "\\%s{%s}{", macro, name);
    afc_put_latex(stream, caption);
    fputs("}\n", stream);
}

static void put_figures(FILE *stream, const afc_gallery *gallery, afc_section section,
                        const json_t *owner) {
    for (size_t k = 0; k < gallery->count; k++) {
        const afc_figure *figure = &gallery->figures[k];
        if (figure->section == section && figure->owner == owner) {
            put_shown(stream, "showfigure", figure->name, figure->caption);
        }
    }
}

static void put_section(FILE *stream, const char *title, bool present) {
    if (present) {
        fprintf(stream, "\n\\section*{%s}\n", title);
    }
}

static void put_part(FILE *stream, const afc_gallery *gallery, afc_part part) {
    for (size_t k = 0; k < part.count; k++) {
        put_shown(stream, "showtable", part.sheets[k]->name, part.sheets[k]->title);
        put_figures(stream, gallery, AFC_BESIDE_TABLE, part.sheets[k]->table);
    }
}

static void put_incidents(FILE *stream, const afc_gallery *gallery, const char *title,
                          const afc_incident *incidents, size_t count) {
    put_section(stream, title, count > 0);
    for (size_t k = 0; k < count; k++) {
        put_text(stream, "\\subsubsection*{", incidents[k].heading, "}\n");
        put_text(stream, "", incidents[k].detail, "\\par\n");
        put_text(stream, "\\smallskip{\\small\\ttfamily ", incidents[k].command, "\\par}\n");
        if (incidents[k].patch) {
            fprintf(stream, "\\medskip\\input{tables/%s}\\par\n", incidents[k].patch->name);
            put_figures(stream, gallery, AFC_BESIDE_INCIDENT, incidents[k].record);
        }
    }
}

void afc_print_latex(FILE *stream, const afc_document *document, const afc_gallery *gallery) {
    fputs(preamble, stream);
    put_text(stream, "{\\LARGE ", document->title, "\\par}\\bigskip\n");
    fprintf(stream, "{\\large\\textbf{%s}\\quad ", document->passed ? "PASS" : "FAIL");
    afc_put_latex(stream, document->summary);
    fputs("\\par}\n", stream);
    put_incidents(stream, gallery, "What failed", document->incidents, document->n_failures);
    put_section(stream, "Warnings", document->warnings.count > 0);
    for (size_t k = 0; k < document->warnings.count; k++) {
        put_text(stream, "", document->warnings.items[k], "\\par\\smallskip\n");
    }
    put_part(stream, gallery, document->changes);
    put_section(stream, "Tables", document->tables.count > 0);
    put_part(stream, gallery, document->tables);
    put_section(stream, "Checks", document->tally.count > 0);
    put_part(stream, gallery, document->tally);
    put_part(stream, gallery, document->checks);
    put_part(stream, gallery, document->gates);
    put_incidents(stream, gallery, "Expected violations",
                  document->incidents + document->n_failures,
                  document->n_incidents - document->n_failures);
    put_section(stream, "Solutions", afc_gallery_has(gallery, AFC_SOLUTIONS));
    put_figures(stream, gallery, AFC_SOLUTIONS, NULL);
    put_section(stream, "Meshes",
                document->meshes.count > 0 || afc_gallery_has(gallery, AFC_MESHES));
    put_figures(stream, gallery, AFC_MESHES, NULL);
    put_part(stream, gallery, document->meshes);
    put_part(stream, gallery, document->provenance);
    fputs("\\end{document}\n", stream);
}
