#include "reports/manifest.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char heading[] = "# afcbench manifest 1: it replaces or removes only these files\n";

void afc_manifest_add(json_t *manifest, const char *name, const char *checksum) {
    if (!json_object_get(manifest, name)) {
        json_object_set_new(manifest, name, json_object());
    }
    json_object_set_new(json_object_get(manifest, name), checksum, json_true());
}

bool afc_manifest_has(const json_t *manifest, const char *name, const char *checksum) {
    return json_object_get(json_object_get(manifest, name), checksum) != NULL;
}

bool afc_manifest_load(json_t *manifest, FILE *stream) {
    char *line = NULL;
    size_t capacity = 0;
    const bool known = getline(&line, &capacity, stream) < 0 || strcmp(line, heading) == 0;
    while (known && getline(&line, &capacity, stream) > 0) {
        char *space = strchr(line, ' ');
        char *end = strchr(line, '\n');
        if (space && end) {
            *space = *end = '\0';
            afc_manifest_add(manifest, space + 1, line);
        }
    }
    free(line);
    return known;
}

void afc_manifest_print(FILE *stream, json_t *manifest) {
    const char *name = NULL, *checksum = NULL;
    json_t *checksums = NULL, *unused = NULL;
    fputs(heading, stream);
    json_object_foreach(manifest, name, checksums) {
        json_object_foreach(checksums, checksum, unused) {
            fprintf(stream, "%s %s\n", checksum, name);
        }
    }
}

bool afc_manifest_append(int descriptor, const char *name, const char *checksum) {
    /* O_APPEND alone is not atomic on NFS. Where there are no locks, it has to do. */
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    while (fcntl(descriptor, F_SETLKW, &lock) != 0 && errno == EINTR) {
    }
    const off_t size = lseek(descriptor, 0, SEEK_END);
    char *text = afc_format("%s%s %s\n", size == 0 ? heading : "", checksum, name);
    const ssize_t written = write(descriptor, text, strlen(text));
    const bool complete = written == (ssize_t)strlen(text);
    const int cause = written < 0 ? errno : ENOSPC;
    afc_free(text);
    /* Half a line would spoil the next one. */
    if (!complete && ftruncate(descriptor, size) == 0) {
        errno = cause;
    }
    return complete;
}
