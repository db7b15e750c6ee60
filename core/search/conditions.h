/* The names of properties and conditions, and which conditions a system meets. */
#ifndef AFC_SEARCH_CONDITIONS_H
#define AFC_SEARCH_CONDITIONS_H

#include "fem/system.h"
#include "plugin/method.h"

/* "dmp", "linearity", ... NULL for AFC_PROPERTY_NONE and for a property of a later release. */
const char *afc_property_name(afc_property property);
/* AFC_PROPERTY_NONE and an error for an unknown name. */
afc_property afc_property_parse(const char *name, afc_error *error);

/* Adds a phrase, such as "simplicial meshes", for each of the AFC_IF_ bits. */
void afc_conditions_describe(uint32_t conditions, afc_names *phrases);

/* Those of the `asked` bits that hold up to round-off. One of a later release never holds. */
uint32_t afc_conditions_met(const afc_system *system, uint32_t asked);

/* Those that go without saying when a property is required and not claimed. At a free boundary a
 * linear function has an extremum, where the DMP needs the diffusion that they rule out. */
static inline uint32_t afc_conditions_of_demand(afc_property property) {
    return property == AFC_PROPERTY_LINEARITY || property == AFC_PROPERTY_ORDER ? AFC_IF_NO_NEUMANN
                                                                                : AFC_ALWAYS;
}

/* The situations in which the property is defined, and that the conditions leave open. */
uint32_t afc_situations_of_claim(afc_property property, uint32_t conditions);

/* A loop over a method's or a subject's claims of one property. */
#define AFC_EACH_CLAIM(claim, method, of)                                                          \
    for (const afc_claim *(claim) = (method)->claims; (claim)->property != AFC_PROPERTY_NONE;      \
         (claim)++)                                                                                \
        if ((claim)->property == (of))

bool afc_is_claimed_with_conditions_only(const afc_claim *claims, afc_property property);

/* Bit p is set if the method claims the afc_property p on this system. */
uint32_t afc_claimed_properties(const afc_method *method, const afc_system *system);

bool afc_is_claimed(const afc_method *method, afc_property property, const afc_system *system);

#endif
