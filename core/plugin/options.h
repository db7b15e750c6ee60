/* The values of a plugin's options. */
#ifndef AFC_PLUGIN_OPTIONS_H
#define AFC_PLUGIN_OPTIONS_H

#include "plugin/method.h"

/* Checks the options that the method's plugin declares, and fills `values` and `settings` with
 * their defaults. */
bool afc_options_declare(afc_method *method, afc_error *error);

/* Then sets one of them. */
bool afc_options_set(afc_method *method, const afc_setting *setting, afc_error *error);

#endif
