/* Reads words and numbers, as text or binary, from a file in memory. The first failure sticks:
 * after it every read gives 0, so a reader need only test `failed` in its loops.
 */
#ifndef AFC_TEXT_SCANNER_H
#define AFC_TEXT_SCANNER_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct afc_scanner {
    const char *label;
    const char *begin, *end;
    const char *at;
    const char *item; /* where the latest word or number starts */
    bool comments;    /* '#' starts one */
    bool binary_file; /* places are given in bytes, not lines */
    bool binary;      /* numbers are binary just now */
    bool swapped;     /* and in the other byte order */
    bool failed;
    afc_error *error;
} afc_scanner;

/* Fails as bad input with "FILE:LINE: cause". A NULL place blames the whole file. Returns false. */
bool afc_scan_fail(afc_scanner *s, const char *place, const char *format, ...) AFC_PRINTF(3);

/* Says that the latest item is not `what`, or that the file ends there. Returns false. */
bool afc_scan_unexpected(afc_scanner *s, const char *what);

/* Reads up to the next white space; the word is from `item` to `at`. False at the end. */
bool afc_scan_word(afc_scanner *s);

/* Whether the latest word is this one, in any letter case. */
bool afc_scan_is(const afc_scanner *s, const char *word);

/* Whether only blanks are left on the line. */
bool afc_scan_at_line_end(const afc_scanner *s);
void afc_scan_skip_line(afc_scanner *s);

/* `what` names the number in a message. A binary integer has `width` bytes, 4 or 8. */
int64_t afc_scan_integer(afc_scanner *s, int width, int64_t minimum, int64_t maximum,
                         const char *what);
int32_t afc_scan_int(afc_scanner *s, const char *what);

/* The number of `things` that follow, which the rest of the file must be able to hold. */
int64_t afc_scan_count(afc_scanner *s, int width, const char *things);

double afc_scan_real(afc_scanner *s, const char *what); /* may be NaN or infinite */
double afc_scan_coordinate(afc_scanner *s);
void afc_scan_skip_reals(afc_scanner *s, int count);

#endif
