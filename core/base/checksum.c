#include "base/checksum.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

uint64_t afc_checksum_add(uint64_t checksum, const void *bytes, size_t count) {
    const unsigned char *byte = bytes;
    for (size_t k = 0; k < count; k++) {
        checksum = (checksum ^ byte[k]) * UINT64_C(0x100000001b3);
    }
    return checksum;
}

bool afc_checksum_file(const char *path, uint64_t *checksum, afc_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "%s: %s", path, strerror(errno));
    }
    unsigned char buffer[1 << 14];
    size_t count = 0;
    *checksum = AFC_CHECKSUM_START;
    while ((count = fread(buffer, 1, sizeof buffer, file)) > 0) {
        *checksum = afc_checksum_add(*checksum, buffer, count);
    }
    const int cause = ferror(file) ? errno : 0;
    fclose(file);
    return cause == 0 || AFC_FAIL(error, AFC_BAD_INPUT, "%s: %s", path, strerror(cause));
}
