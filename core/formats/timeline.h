/* A file as a sequence of datasets, one for each time. */
#ifndef AFC_FORMATS_TIMELINE_H
#define AFC_FORMATS_TIMELINE_H

#include "formats/dataset.h"
#include "formats/file.h"

/* What a step is made of: a file, or a grid in one. */
typedef struct afc_timeline_entry {
    double time;      /* NaN for none */
    const void *item; /* the reader's own */
    /* Entries of one time are pieces of one step, until the part of its first comes again. */
    int64_t part;
    size_t order; /* set by afc_timeline_add */
} afc_timeline_entry;

typedef struct afc_timeline afc_timeline;

/* Each format fills one. */
typedef struct afc_format_reader {
    /* Adds the entries, and may set `state`. */
    bool (*open)(afc_timeline *timeline, afc_error *error);
    bool (*read)(afc_timeline *timeline, const void *item, afc_dataset *dataset, afc_error *error);
    /* Optional: adds to every step what has no time. */
    bool (*complete)(afc_timeline *timeline, afc_dataset *dataset, afc_error *error);
    void (*close)(void *state); /* optional */
} afc_format_reader;

/* Starts as {0} but for the file and the choice, which it owns. */
struct afc_timeline {
    afc_file file;
    afc_array_choice choice;
    const afc_format_reader *reader;
    void *state;
    AFC_LIST(afc_timeline_entry) entries;
    AFC_LIST(size_t) steps; /* the first entry of each; none if the chosen array is nowhere */
};

/* By the content: for VTK's formats and XDMF, and else NULL. */
const afc_format_reader *afc_timeline_reader(const afc_file *file);

/* Close the timeline also after a failure. */
bool afc_timeline_open(afc_timeline *timeline, const afc_format_reader *reader, afc_error *error);
void afc_timeline_close(afc_timeline *timeline);

/* Free the dataset also after a failure. It has no values if the step lacks the array. */
bool afc_timeline_read(afc_timeline *timeline, size_t step, afc_dataset *dataset, afc_error *error);

/* For readers. */
void afc_timeline_add(afc_timeline *timeline, afc_timeline_entry entry);

#endif
