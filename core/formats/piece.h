/* One piece of a grid as a file gives it, unchecked. Readers only fill pieces, so the oddities of
 * every format are mended in one place, afc_dataset_add. */
#ifndef AFC_FORMATS_PIECE_H
#define AFC_FORMATS_PIECE_H

#include "formats/choice.h"
#include "formats/numbers.h"

/* Bits of VTK's array vtkGhostType, and one of ours that is beyond them. */
enum {
    AFC_GHOST_DUPLICATE = 1,
    AFC_GHOST_REFINED_CELL = 8,
    AFC_GHOST_HIDDEN_CELL = 32,
    AFC_GHOST_NO_VALUE = 256,
};

/* Starts as {0}. The arrays from `values` on are optional. */
typedef struct afc_piece {
    afc_numbers points;       /* x, y and z of each */
    afc_numbers connectivity; /* the cells' nodes, one cell after another */
    afc_numbers ends;         /* per cell: where its nodes end */
    afc_numbers types;        /* per cell: an afc_vtk_type */
    afc_numbers values;
    bool per_cell; /* of the values */
    int32_t n_components;
    afc_numbers point_ghosts, cell_ghosts;
    afc_numbers labels; /* per cell: its material or boundary group */
} afc_piece;

/* Where the reader is to put this array; NULL if it is of no use. */
afc_numbers *afc_piece_slot(afc_piece *piece, afc_array_choice *choice, afc_array_header array);

/* Fills up with zeros points that were read with `dim` coordinates each. */
void afc_piece_widen_points(afc_piece *piece, size_t dim);

/* Adds `count` cells of one type, with `size` nodes each, to `ends` and `types`. */
void afc_piece_add_cells(afc_piece *piece, size_t count, size_t size, int type);

/* Makes the cells of a structured grid with these numbers of points, x running fastest. */
void afc_piece_make_lattice(afc_piece *piece, const size_t n_points[3]);

void afc_piece_free(afc_piece *piece);

#endif
