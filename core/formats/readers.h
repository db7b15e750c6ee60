/* The readers among which afc_timeline_reader chooses. */
#ifndef AFC_FORMATS_READERS_H
#define AFC_FORMATS_READERS_H

#include "formats/timeline.h"

extern const afc_format_reader afc_legacy_vtk_reader;
extern const afc_format_reader afc_xml_vtk_reader; /* VTU, PVTU and PVD */
extern const afc_format_reader afc_xdmf_reader;

/* A legacy file, which a PVD file may list too. */
bool afc_legacy_vtk_read(const afc_file *file, afc_array_choice *choice, afc_dataset *dataset,
                         afc_error *error);

#endif
