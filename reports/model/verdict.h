/* Whether each method passed, in plain words. */
#ifndef AFC_REPORTS_MODEL_VERDICT_H
#define AFC_REPORTS_MODEL_VERDICT_H

#include "reports/model/sheet.h"

typedef enum afc_statement {
    AFC_FAILS,
    AFC_UNPROVEN, /* a failure without a violation */
    AFC_HOLDS,
    AFC_UNCLAIMED,
    AFC_UNTESTED,
    AFC_STATEMENTS
} afc_statement;

typedef struct afc_statement_style {
    const char *opening; /* "Holds" */
    afc_tone tone;
} afc_statement_style;

extern const afc_statement_style afc_statement_styles[AFC_STATEMENTS];

/* What is to be said of one method, or of several alike. */
typedef struct afc_assessment {
    char *methods;
    size_t n_methods;
    char *properties[AFC_STATEMENTS]; /* each a list in words; "" if it is empty */
} afc_assessment;

typedef struct afc_plain_verdict {
    bool passed;
    bool reserved;  /* a maximum principle is violated, if only where it is not claimed */
    char *headline; /* follows "PASS: " or "FAIL: " */
    afc_assessment *assessments; /* the n_failing come first */
    size_t count, n_failing;
} afc_plain_verdict;

/* More assessments than this would push the overview out of sight. */
enum { AFC_FEW_ASSESSMENTS = 4 };

afc_plain_verdict afc_plain_verdict_of(const json_t *results);
void afc_plain_verdict_free(afc_plain_verdict *verdict);

#endif
