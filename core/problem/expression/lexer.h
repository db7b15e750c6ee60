/* The tokens of an expression, and the messages for those that are out of place. */
#ifndef AFC_PROBLEM_EXPRESSION_LEXER_H
#define AFC_PROBLEM_EXPRESSION_LEXER_H

#include "base/error.h"

#include <stddef.h>

/* After a failure it stands at an empty text, so that every rule of the parser returns at once. */
typedef struct afc_lexer {
    const char *text;
    const char *at;
    bool failed;
    afc_error *error; /* keeps the first failure */
} afc_lexer;

/* These skip white space. */
bool afc_lex_sees(afc_lexer *in, const char *token);
bool afc_lex_accept(afc_lexer *in, const char *token);
bool afc_lex_accept_word(afc_lexer *in, const char *word);
/* Accepts one of the characters, also after MATLAB's '.', and returns it; or 0. */
char afc_lex_operator(afc_lexer *in, const char *operators);
/* Accepts a prefix such as "np." or "std::". */
bool afc_lex_module(afc_lexer *in);
void afc_lex_expect(afc_lexer *in, const char *token, const char *complaint);

/* False if no number starts here. */
bool afc_lex_number(afc_lexer *in, double *value);

/* Whether it stands at a comma between two digits. */
bool afc_lex_sees_decimal_comma(const afc_lexer *in);

/* Fails with the message that the error already holds. */
void afc_lex_stop(afc_lexer *in);
void afc_lex_fail(afc_lexer *in, const char *cause);
/* Fails with the likeliest reason why an expression cannot go on here. */
void afc_lex_unexpected(afc_lexer *in, const char *otherwise);

/* Bytes beyond ASCII count as letters, so that a parameter can be Greek. */
size_t afc_name_length(const char *text);

/* The first comma that stands between two digits, or NULL. */
const char *afc_decimal_comma(const char *text);

#endif
