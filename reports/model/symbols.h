/* How the papers write the values that tables and figures show. */
#ifndef AFC_REPORTS_MODEL_SYMBOLS_H
#define AFC_REPORTS_MODEL_SYMBOLS_H

typedef struct afc_symbol {
    const char *key;
    const char *text;
    const char *latex;
    const char *html;
} afc_symbol;

/* NULL for a key that stands for itself. */
const afc_symbol *afc_symbol_of(const char *key);
const char *afc_symbol_text(const char *key);

#endif
