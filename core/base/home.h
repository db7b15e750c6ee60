/* Where the bundled plugins and data are. */
#ifndef AFC_BASE_HOME_H
#define AFC_BASE_HOME_H

typedef enum afc_home_folder {
    AFC_HOME_PLUGINS, /* NAME.so */
    AFC_HOME_SUITES,  /* NAME.ini, problems/ and reference/ */
    AFC_HOME_INCLUDE, /* afcbench/plugin.h */
    AFC_HOME_PKGCONFIG,
} afc_home_folder;

/* In a build tree the folder is under `uninstalled` beside the program. Once installed it is found
 * relative to the program, so that a moved installation works, and else where configure put it.
 * The current folder plays no part. The caller frees the path. */
char *afc_home(afc_home_folder folder);

#endif
