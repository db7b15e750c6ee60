/* Reading a plugin's descriptor, whichever release it was compiled for. */
#ifndef AFC_PLUGIN_DESCRIPTOR_H
#define AFC_PLUGIN_DESCRIPTOR_H

#include "plugin/method.h"

/* Checks the `symbol_size` bytes at `symbol`, and fills the method's `plugin` and its tables. */
bool afc_descriptor_read(const void *symbol, size_t symbol_size, afc_method *method,
                         afc_error *error);

#endif
