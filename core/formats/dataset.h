/* The points, cells and one array of a file at one time: checked, and with its pieces joined. */
#ifndef AFC_FORMATS_DATASET_H
#define AFC_FORMATS_DATASET_H

#include "base/list.h"
#include "formats/piece.h"
#include "formats/shape.h"

enum { AFC_NO_LABEL = INT32_MIN, AFC_HIGHER_DEGREE = 3 };

/* Where a point or a cell is repeated, the value of the lowest rank counts. */
typedef enum afc_precedence {
    AFC_RANK_OWNED,
    AFC_RANK_GHOST,   /* another piece's, and perhaps out of date */
    AFC_RANK_DERIVED, /* a point added to complete a quadratic cell */
    AFC_RANK_NO_VALUE,
} afc_precedence;

typedef struct afc_file_cell {
    int32_t first; /* in `nodes` */
    int32_t row;   /* of its values */
    int32_t label;
    uint8_t n_nodes; /* all of a quadratic cell, and else the corners */
    uint8_t shape;   /* an afc_shape_id */
    uint8_t degree;  /* 1, 2 or AFC_HIGHER_DEGREE */
    uint8_t rank;
} afc_file_cell;

/* Starts as {0}, but for the time. */
typedef struct afc_dataset {
    double time; /* NaN if the file gives none */
    int32_t dim; /* the highest of a cell */
    afc_numbers coordinates;
    AFC_LIST(uint8_t) ranks; /* per point */
    AFC_LIST(afc_file_cell) cells;
    AFC_LIST(int32_t) nodes;
    size_t n_rows; /* of cell data */
    afc_numbers values;
    int32_t n_components; /* 0 if there are no values */
    bool per_cell;
} afc_dataset;

/* Messages do not name the file. */
bool afc_dataset_add(afc_dataset *dataset, const afc_piece *piece, afc_error *error);

bool afc_dataset_same_grid(const afc_dataset *a, const afc_dataset *b);
void afc_dataset_free(afc_dataset *dataset);

static inline const double *afc_dataset_point(const afc_dataset *dataset, int32_t point) {
    return dataset->coordinates.items + 3 * (size_t)point;
}

/* Of a point, or of a cell's row. */
static inline const double *afc_dataset_values(const afc_dataset *dataset, int32_t index) {
    return dataset->values.items + (size_t)dataset->n_components * (size_t)index;
}

/* The square of the distance between two points. */
double afc_dataset_separation(const afc_dataset *dataset, int32_t a, int32_t b);

#endif
