/* The former names of findings.h, until its users have moved. */
#include "verify/transient/findings.h"
#define afc_verdict afc_run_finding
