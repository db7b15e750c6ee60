/* Text as editors save it, turned into plain UTF-8. */
#ifndef AFC_TEXT_DECODE_H
#define AFC_TEXT_DECODE_H

#include "base/error.h"

#include <stddef.h>

enum { AFC_MAX_TEXT_BYTES = 16 << 20 };

/* Accepts UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and ends every line with
 * "\n". Unicode's spaces and minus sign become ASCII, and its invisible characters are dropped.
 * Text that is none of these is read as Windows-1252, and *guessed (which may be NULL) is set.
 * `label` stands for the file in messages. The caller frees the text. */
char *afc_text_decode(const char *label, const char *bytes, size_t size, bool *guessed,
                      afc_error *error);

/* The same for a file or a pipe. */
char *afc_text_read(const char *path, bool *guessed, afc_error *error);

/* For JSON: turns a file of any length into UTF-8 without a byte-order mark, and changes no
 * character. */
char *afc_text_read_verbatim(const char *path, size_t *length, afc_error *error);

/* For a part of a file whose code page was guessed: warns if the guess matters there, and returns
 * whether it does. */
bool afc_text_warn_if_guessed(const char *label, int line, const char *text);

/* Replaces the dashes and operators of typeset formulas by their ASCII forms. */
void afc_text_untypeset(char *text);

/* Cuts the white space off the end, and returns the first character that is none. */
char *afc_text_trim(char *text);

#endif
