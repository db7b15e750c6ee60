#ifndef AFC_VERIFY_FINDING_H
#define AFC_VERIFY_FINDING_H

/* What a measurement says about a property. */
typedef enum afc_finding {
    AFC_FINDING_HOLDS,
    AFC_FINDING_VIOLATED,
    AFC_FINDING_UNDECIDED, /* the measurement cannot tell, and its `detail` says why */
} afc_finding;

#endif
