/* From VTK's cells to those of a dataset. */
#ifndef AFC_FORMATS_CELLS_H
#define AFC_FORMATS_CELLS_H

#include "formats/dataset.h"

/* Adds a cell whose row, label and rank are set; a chain of lines or points becomes several. The
 * dataset has its points and values already. */
bool afc_dataset_add_cell(afc_dataset *dataset, afc_file_cell cell, double vtk_type,
                          const int32_t *nodes, size_t n_nodes, afc_error *error);

#endif
