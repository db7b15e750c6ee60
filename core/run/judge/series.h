/* What one gate finds in one series. */
#ifndef AFC_RUN_JUDGE_SERIES_H
#define AFC_RUN_JUDGE_SERIES_H

#include "run/suite/gate.h"

#include <jansson.h>

/* The findings of verify/finding.h, and the reasons why a series may have none. */
typedef enum afc_series_state {
    AFC_SERIES_EXCUSED, /* the plugin does not fit, or the suite allows what is lacking */
    AFC_SERIES_ABSENT,  /* this kind of problem does not have the gate's property */
    AFC_SERIES_HOLDS,
    AFC_SERIES_UNDECIDED,
    AFC_SERIES_VIOLATED,
    AFC_SERIES_BROKEN, /* a run or a value is missing, which no claim or expectation excuses */
} afc_series_state;

typedef struct afc_series_finding {
    afc_series_state state;
    bool claimed;          /* the plugin claims the gate's property where it was decided */
    const json_t *unsound; /* the run that decided it by not being ok, or NULL */
    char detail[768];
} afc_series_finding;

/* For every kind of gate but references. */
afc_series_finding afc_examine_series(const afc_gate *gate, const json_t *runs);

afc_series_finding afc_examine_reference(const afc_gate *gate, const afc_reference_row *row,
                                         const json_t *run);

/* Whether the run is within the gate's min-ne, max-ne and min-dofs. */
bool afc_gate_takes_level(const afc_gate *gate, const json_t *run);

#endif
