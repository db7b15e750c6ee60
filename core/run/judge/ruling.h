/* What one gate finds in one series. */
#ifndef AFC_RUN_JUDGE_RULING_H
#define AFC_RUN_JUDGE_RULING_H

#include "run/suite/gate.h"

#include <jansson.h>

/* From best to worst. */
typedef enum afc_ruling_kind {
    AFC_RULING_SKIP,
    AFC_RULING_HOLDS,
    AFC_RULING_VIOLATED,
    AFC_RULING_BROKEN, /* there is nothing sound to judge, which no claim or expectation excuses */
} afc_ruling_kind;

typedef struct afc_ruling {
    afc_ruling_kind kind;
    bool claimed;      /* the plugin claims the gate's property where it was decided */
    const json_t *run; /* the one that decided it; may be NULL */
    char detail[768];
} afc_ruling;

/* For every kind of gate but references. */
afc_ruling afc_rule_series(const afc_gate *gate, const json_t *runs);

afc_ruling afc_rule_reference(const afc_gate *gate, const afc_reference_row *row,
                              const json_t *run);

/* Whether the run is within the gate's min-ne, max-ne and min-dofs. */
bool afc_gate_takes_level(const afc_gate *gate, const json_t *run);

#endif
