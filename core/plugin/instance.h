/* One kind of a method, set up on one system. */
#ifndef AFC_PLUGIN_INSTANCE_H
#define AFC_PLUGIN_INSTANCE_H

#include "fem/system.h"
#include "plugin/method.h"

typedef struct afc_instance afc_instance;

/* Runs `setup` and `update` of `lifecycle`, which belongs to one of the method's kinds. The method
 * and the system must outlive the instance. */
afc_instance *afc_instance_create(const afc_method *method, const afc_lifecycle *lifecycle,
                                  afc_system *system, afc_error *error);
void afc_instance_free(afc_instance *instance);

/* To be called after afc_system_update. */
bool afc_instance_update(afc_instance *instance, afc_error *error);

/* What the context says of the time, without an `update`. */
void afc_instance_set_time(afc_instance *instance, double time);
/* Sets the context's `l`, or its `flux` and `potential`. They are borrowed. */
void afc_instance_share_operator(afc_instance *instance, const afc_matrix *l);
void afc_instance_share_flux(afc_instance *instance, const afc_vector *flux,
                             const afc_vector *potential);

/* Whether the plugin has asked for the source at the nodes. */
bool afc_instance_read_source(const afc_instance *instance);

/* The first argument of the plugin's operations. */
const afc_context *afc_instance_context(const afc_instance *instance);

#endif
