/* Plugins written in Python, which the bridge in plugins/python runs. */
#ifndef AFC_PLUGIN_SCRIPT_H
#define AFC_PLUGIN_SCRIPT_H

#include "afcbench/plugin.h"
#include "base/names.h"

#define AFC_SCRIPT_SUFFIX ".py"

bool afc_is_script(const char *path);

/* Runs the script, and adds the other files that its results depend on to `sources`. The descriptor
 * lives until afc_script_close, which must come before the next script, also after a failure. An
 * error names the file. */
const afc_plugin *afc_script_open(const char *path, afc_names *sources, afc_error *error);
void afc_script_close(void);

/* The folder of the bridge and of the Python package `afcbench`. The caller frees it. */
char *afc_python_folder(void);

#endif
