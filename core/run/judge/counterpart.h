/* The former names of match.h, until baseline.c uses the new ones. */
#include "run/judge/match.h"
#define afc_counterpart afc_match
#define afc_find_counterpart afc_find_match
#define afc_counterpart_value afc_match_value
