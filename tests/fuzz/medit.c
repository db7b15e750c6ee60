#include "tests/fuzz/mesh.h"

/* A '$' would lead to the reader that has its own target. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    return memchr(bytes, '$', size) ? 0 : fuzz_mesh(bytes, size);
}
