/* An XDMF file's references and its element DataItem: inline, in a raw file, or in HDF5. */
#ifndef AFC_FORMATS_XDMF_ITEMS_H
#define AFC_FORMATS_XDMF_ITEMS_H

#include "formats/xpath.h"

typedef struct afc_xdmf {
    afc_xml xml;
    /* The latest include, which every step of a time series repeats. */
    const char *pointer;
    afc_xml_nodes included;
} afc_xdmf;

void afc_xdmf_free(afc_xdmf *xdmf);

/* The children with this name, with includes and references followed. The caller frees the list's
 * items, also after a failure. */
bool afc_xdmf_children(afc_xdmf *xdmf, const afc_xml_node *parent, const char *name,
                       afc_xml_nodes *children, afc_error *error);

/* The first of them. If there is none, that is a failure. */
const afc_xml_node *afc_xdmf_child(afc_xdmf *xdmf, const afc_xml_node *parent, const char *name,
                                   afc_error *error);

bool afc_xdmf_item(afc_xdmf *xdmf, const afc_xml_node *item, afc_numbers *numbers,
                   afc_error *error);

/* The last of an item's Dimensions, if it has several; else 1. */
int32_t afc_xdmf_columns(const afc_xml_node *item);

#endif
