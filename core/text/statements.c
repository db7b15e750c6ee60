#include "text/statements.h"

#include "text/decode.h"

#include <ctype.h>
#include <string.h>

static bool is_space(char c) { return isspace((unsigned char)c); }
static bool is_letter(char c) { return isalpha((unsigned char)c) || c == '_'; }
static bool is_digit(char c) { return isdigit((unsigned char)c); }
static bool is_word(char c) { return is_letter(c) || is_digit(c); }

static bool words_meet_at(const char *text, size_t k) {
    return k >= 2 && is_word(text[k - 2]) && text[k - 1] == ' ' && is_word(text[k]);
}

bool afc_is_prose(const char *text, size_t length) {
    for (size_t k = 0; k < length; k++) {
        if (words_meet_at(text, k)) {
            return true;
        }
    }
    return false;
}

/* A marker needs a space before it, so that titles and paths can hold one. After the last number
 * or bracket of a formula it does not. "#1" is text. */
static bool comment_starts_at(const char *line, size_t k, bool in_prose) {
    const char *next = line + k + 1;
    if (line[k] != ';' && line[k] != '#') {
        return false;
    }
    if (k == 0 || is_space(line[k - 1])) {
        return k == 0 || line[k] == ';' || !(in_prose && is_digit(*next));
    }
    next += strspn(next, " \t");
    const bool ends_formula = !in_prose && (is_digit(line[k - 1]) || line[k - 1] == ')');
    return *next == '\0' || *next == ';' || *next == '#' || line[k - 1] == ']' ||
           (ends_formula && is_letter(*next));
}

static void cut_comment(char *line) {
    bool in_prose = false;
    for (size_t k = 0; line[k]; k++) {
        const char *closing = line[k] == '"' ? strchr(line + k + 1, '"') : NULL;
        if (closing) {
            k = (size_t)(closing - line);
        } else if (comment_starts_at(line, k, in_prose)) {
            line[k] = '\0';
            return;
        }
        in_prose = in_prose || words_meet_at(line, k);
    }
}

/* Makes the next line that holds more than a comment pending. */
static void read_line(afc_statements *statements) {
    statements->pending = NULL;
    while (!statements->pending && statements->rest) {
        char *line = strsep(&statements->rest, "\n");
        statements->lines_read++;
        statements->pending_indent = strspn(line, " \t");
        line += statements->pending_indent;
        cut_comment(line);
        line = afc_text_trim(line);
        statements->pending = *line ? line : NULL;
    }
}

static bool looks_like_entry(const char *line) {
    const char *end = line + strcspn(line, "=:<>!(),?*/^+&|");
    return end > line && end[0] == '=' && end[1] != '=';
}

/* Entries may be indented too, so indentation alone does not continue a value. */
static bool is_continued(char last, bool is_indented, const char *line) {
    if (line[0] == '[') {
        return false;
    }
    if (last == '\\' || (is_indented && last == ',')) {
        return true;
    }
    return !looks_like_entry(line) && (is_indented || strchr("+-*/^,(?:&|", last));
}

char *afc_next_statement(afc_statements *statements, int *line) {
    if (!statements->pending) {
        read_line(statements);
    }
    char *statement = statements->pending;
    if (!statement) {
        return NULL;
    }
    const size_t indent = statements->pending_indent;
    char *end = statement + strlen(statement);
    *line = statements->lines_read;
    read_line(statements);
    while (statement[0] != '[' && statements->pending &&
           is_continued(end[-1], statements->pending_indent > indent, statements->pending)) {
        end -= end[-1] == '\\';
        while (end > statement && is_space(end[-1])) {
            end--;
        }
        const size_t length = strlen(statements->pending);
        *end++ = ' ';
        memmove(end, statements->pending, length + 1);
        end += length;
        read_line(statements);
    }
    return statement;
}
