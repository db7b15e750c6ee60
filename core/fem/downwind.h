/* A numbering of the nodes that follows the flow. Private to fem/. */
#ifndef AFC_FEM_DOWNWIND_H
#define AFC_FEM_DOWNWIND_H

#include "fem/system.h"

/* Each node's new index. Free nodes come after their upwind neighbours wherever the flow has no
 * cycle, and front by front, so that neighbours are close in memory and the nodes of a front are
 * independent of each other. The caller frees it. */
int32_t *afc_downwind_numbering(const afc_system *system);

#endif
