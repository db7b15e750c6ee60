/* Cuts the text of an INI file into statements: section headers and entries, without comments and
 * with continued lines joined. Private to text/. */
#ifndef AFC_TEXT_STATEMENTS_H
#define AFC_TEXT_STATEMENTS_H

#include <stdbool.h>
#include <stddef.h>

/* Starts as {.rest = text}, and writes into that text. */
typedef struct afc_statements {
    char *rest;
    int lines_read;
    char *pending; /* the line that ended the last statement, already without its comment */
    size_t pending_indent;
} afc_statements;

/* The next statement, which lies within the text, and the line it starts on. NULL at the end. */
char *afc_next_statement(afc_statements *statements, int *line);

/* Whether two words stand side by side in the first `length` bytes, as they never do in a formula
 * or a list. */
bool afc_is_prose(const char *text, size_t length);

#endif
