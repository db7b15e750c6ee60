#include "formats/timeline.h"

#include "formats/readers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const afc_format_reader *afc_timeline_reader(const afc_file *file) {
    if (afc_file_starts_with(file, "# vtk")) {
        return &afc_legacy_vtk_reader;
    }
    if (!afc_file_starts_with(file, "<")) {
        return NULL;
    }
    const char *vtk = memmem(file->bytes, file->size, "<VTKFile", strlen("<VTKFile"));
    const size_t before = vtk ? (size_t)(vtk - file->bytes) : file->size;
    return memmem(file->bytes, before, "<Xdmf", strlen("<Xdmf")) ? &afc_xdmf_reader
                                                                 : &afc_xml_vtk_reader;
}

void afc_timeline_add(afc_timeline *timeline, afc_timeline_entry entry) {
    entry.order = timeline->entries.count;
    *AFC_PUSH(timeline->entries) = entry;
}

static double sort_key(const afc_timeline_entry *entry) {
    return isnan(entry->time) ? -INFINITY : entry->time;
}

static int by_time(const void *left, const void *right) {
    const afc_timeline_entry *a = left;
    const afc_timeline_entry *b = right;
    return sort_key(a) != sort_key(b) ? (sort_key(a) > sort_key(b)) - (sort_key(a) < sort_key(b))
                                      : (a->order > b->order) - (a->order < b->order);
}

static bool check_choice(const afc_timeline *timeline, afc_error *error) {
    if (!afc_array_choice_is_clear(&timeline->choice, error)) {
        afc_error_prefix(error, "%s", timeline->file.path);
        return false;
    }
    return true;
}

bool afc_timeline_open(afc_timeline *timeline, const afc_format_reader *reader, afc_error *error) {
    timeline->reader = reader;
    if (!reader->open(timeline, error) || !check_choice(timeline, error)) {
        return false;
    }
    afc_timeline_entry *entries = timeline->entries.items;
    if (entries) {
        qsort(entries, timeline->entries.count, sizeof *entries, by_time);
    }
    for (size_t k = 0, first = 0; entries && k < timeline->entries.count; k++) {
        if (sort_key(&entries[k]) != sort_key(&entries[first]) ||
            entries[k].part == entries[first].part) {
            *AFC_PUSH(timeline->steps) = first = k;
        }
    }
    return true;
}

bool afc_timeline_read(afc_timeline *timeline, size_t step, afc_dataset *dataset,
                       afc_error *error) {
    const size_t first = timeline->steps.items[step];
    const size_t end = step + 1 < timeline->steps.count ? timeline->steps.items[step + 1]
                                                        : timeline->entries.count;
    *dataset = (afc_dataset){.time = timeline->entries.items[first].time};
    for (size_t k = first; k < end; k++) {
        if (!timeline->reader->read(timeline, timeline->entries.items[k].item, dataset, error)) {
            return false;
        }
    }
    return check_choice(timeline, error) &&
           (!timeline->reader->complete || timeline->reader->complete(timeline, dataset, error));
}

void afc_timeline_close(afc_timeline *timeline) {
    if (timeline->state) {
        timeline->reader->close(timeline->state);
    }
    afc_file_free(&timeline->file);
    afc_array_choice_free(&timeline->choice);
    afc_free(timeline->entries.items);
    afc_free(timeline->steps.items);
}
