/* The points and cells of one grid of an XDMF file. */
#ifndef AFC_FORMATS_XDMF_GRID_H
#define AFC_FORMATS_XDMF_GRID_H

#include "formats/piece.h"
#include "formats/xdmf_items.h"

bool afc_xdmf_grid(afc_xdmf *xdmf, const afc_xml_node *grid, afc_piece *piece, afc_error *error);

#endif
