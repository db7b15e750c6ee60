/* The element DataArray of VTK's XML files: text, base64 or raw, inline or appended, plain or in
 * blocks of zlib. */
#ifndef AFC_FORMATS_VTU_ARRAY_H
#define AFC_FORMATS_VTU_ARRAY_H

#include "formats/xml.h"

/* The array must have exactly `count` numbers. */
bool afc_vtu_array(const afc_xml *xml, const afc_xml_node *array, double count,
                   afc_numbers *numbers, afc_error *error);

/* False for strings and bits. */
bool afc_vtu_array_is_numeric(const afc_xml_node *array);

#endif
