/* The columns that show one value of a run: with its order, its published value or its target. */
#ifndef AFC_REPORTS_MODEL_VALUES_H
#define AFC_REPORTS_MODEL_VALUES_H

#include "reports/model/sheet.h"

typedef struct afc_value_column {
    const char *key;
    const char *heading; /* of the reference values */
    int decimals;        /* negative for an exponent */
    bool order, published, distance;
    double target;
} afc_value_column;

/* `all_series` is from afc_table_series. */
afc_value_column afc_value_column_of(const json_t *table, const json_t *all_series,
                                     const char *key);

void afc_add_value_headings(afc_sheet *sheet, const afc_value_column *column);
void afc_add_values(afc_sheet *sheet, const afc_value_column *column, const json_t *run);

/* An empty entry for NaN. */
void afc_add_number(afc_sheet *sheet, afc_tone tone, int decimals, double value);

#endif
