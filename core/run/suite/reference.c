#include "run/suite/reference.h"

#include "base/memory.h"
#include "base/number.h"
#include "reports/records.h"
#include "text/decode.h"

#include <ctype.h>
#include <string.h>

/* Reads one cell of a line, and moves *cursor to the separator or the end that follows it. */
static bool read_cell(const char **cursor, char separator, char *cell, afc_error *error) {
    const char *c = *cursor + strspn(*cursor, separator == '\t' ? " " : " \t");
    char *end = cell;
    if (*c == '"') {
        for (c++; *c != '"' || c[1] == '"'; c += 1 + (*c == '"')) {
            if (*c == '\0') {
                return AFC_FAIL(error, AFC_BAD_INPUT, "a quotation is not closed");
            }
            *end++ = *c;
        }
        c++;
    }
    for (; *c && *c != separator; c++) {
        *end++ = *c;
    }
    while (end > cell && isspace((unsigned char)end[-1])) {
        end--;
    }
    *end = '\0';
    *cursor = c;
    return true;
}

static bool split_line(const char *line, char separator, afc_names *cells, afc_error *error) {
    char *cell = afc_strdup(line);
    bool ok = true;
    do {
        ok = read_cell(&line, separator, cell, error);
        afc_names_add(cells, ok ? cell : "");
    } while (ok && *line++ == separator);
    afc_free(cell);
    return ok;
}

static bool parse_level(const char *text, const char *what, int32_t *level, afc_error *error) {
    int64_t value = 0;
    const bool ok = afc_parse_integer(text, what, 0, INT32_MAX, &value, error);
    *level = (int32_t)value;
    return ok;
}

static bool take_cell(afc_reference_row *row, const char *column, const char *cell,
                      const afc_names *columns, afc_error *error) {
    for (afc_aspect aspect = 0; aspect < AFC_ASPECTS; aspect++) {
        if (strcasecmp(column, afc_aspect_names[aspect]) == 0) {
            afc_names_add(&row->selector.patterns[aspect], cell);
            return true;
        }
    }
    const char *parameter = afc_after_prefix(column, "set.");
    if (parameter) {
        afc_names_add(afc_sweeps_reset(&row->selector.parameters, parameter), cell);
    } else if (strcasecmp(column, "source") == 0) {
        afc_free(row->source);
        row->source = afc_strdup(cell);
    } else if (strcasecmp(column, "ne") == 0) {
        return parse_level(cell, column, &row->ne, error);
    } else if (strcasecmp(column, "refine") == 0) {
        return parse_level(cell, column, &row->refine, error);
    } else if (columns->count == 0 || afc_names_contain(columns, column)) {
        afc_reference_value *value = &row->values[row->n_values++];
        value->key = afc_strdup(column);
        return afc_parse_real(cell, column, &value->value, error);
    }
    return true;
}

static void free_row(afc_reference_row *row) {
    for (size_t k = 0; k < row->n_values; k++) {
        afc_free(row->values[k].key);
    }
    afc_free(row->values);
    afc_free(row->source);
    afc_selector_free(&row->selector);
}

typedef struct reader {
    afc_reference *reference;
    size_t capacity;
    const afc_names *columns;
    afc_names header;
    char separator;
} reader;

static bool read_row(reader *in, const char *line, int number, afc_error *error) {
    afc_names cells = {0};
    afc_reference_row row = {.line = number,
                             .source = afc_choice_name(in->reference->path),
                             .ne = AFC_ANY_LEVEL,
                             .refine = AFC_ANY_LEVEL,
                             .values = AFC_NEW(afc_reference_value, in->header.count)};
    bool ok = split_line(line, in->separator, &cells, error);
    if (ok && cells.count != in->header.count) {
        ok = AFC_FAIL(error, AFC_BAD_INPUT, "the row has %zu cells and the header %zu%s",
                      cells.count, in->header.count,
                      cells.count > in->header.count ? "; is there a decimal comma?" : "");
    }
    for (size_t k = 0; ok && k < cells.count; k++) {
        ok = cells.items[k][0] == '\0' ||
             take_cell(&row, in->header.items[k], cells.items[k], in->columns, error);
    }
    if (ok && row.n_values > 0) {
        AFC_RESERVE(in->reference->rows, in->capacity, in->reference->n_rows + 1);
        in->reference->rows[in->reference->n_rows++] = row;
    } else {
        free_row(&row);
    }
    afc_names_free(&cells);
    return ok;
}

/* "L2" is "l2". A quantity's name keeps its letter case. */
static void lower_error_key(char *column) {
    char *lower = afc_strdup(column);
    for (char *c = lower; *c; c++) {
        *c = (char)tolower((unsigned char)*c);
    }
    if (afc_key_is_error(lower)) {
        memcpy(column, lower, strlen(lower) + 1);
    }
    afc_free(lower);
}

static bool read_header(reader *in, const char *line, afc_error *error) {
    const char *separator = strchr(line, ',') ? NULL : strpbrk(line, ";\t");
    in->separator = *(separator ? separator : ",");
    if (!split_line(line, in->separator, &in->header, error)) {
        return false;
    }
    for (size_t k = 0; k < in->header.count; k++) {
        lower_error_key(in->header.items[k]);
    }
    for (size_t k = 0; k < in->columns->count; k++) {
        if (!afc_names_contain(&in->header, in->columns->items[k])) {
            afc_error_unknown(error, "column", in->columns->items[k], &in->header);
            return false;
        }
    }
    return true;
}

bool afc_reference_read(const char *path, const afc_names *columns, afc_reference *reference,
                        afc_error *error) {
    reference->path = afc_strdup(path);
    reader in = {.reference = reference, .columns = columns};
    char *text = afc_text_read(path, NULL, error);
    bool ok = text != NULL;
    char *rest = text;
    for (int number = 1; ok && rest; number++) {
        const char *line = strsep(&rest, "\n");
        const char first = line[strspn(line, " \t")];
        if (first == '\0' || first == '#') {
            continue;
        }
        ok = in.header.count ? read_row(&in, line, number, error) : read_header(&in, line, error);
        if (!ok) {
            afc_error_prefix(error, "%s:%d", path, number);
        }
    }
    afc_names_free(&in.header);
    afc_free(text);
    return ok && (reference->n_rows > 0 ||
                  AFC_FAIL(error, AFC_BAD_INPUT, "%s: there are no reference values", path));
}

void afc_reference_free(afc_reference *reference) {
    for (size_t k = 0; k < reference->n_rows; k++) {
        free_row(&reference->rows[k]);
    }
    afc_free(reference->rows);
    afc_free(reference->path);
    *reference = (afc_reference){0};
}
