#include "plugin/method.h"

#include "base/memory.h"
#include "plugin/descriptor.h"
#include "plugin/options.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* The dynamic loader maps segments without checking that the file holds them, and would crash. */
static bool holds_segments(FILE *file, const ElfW(Ehdr) * header) {
    struct stat status;
    if (fstat(fileno(file), &status) != 0 || fseeko(file, (off_t)header->e_phoff, SEEK_SET) != 0) {
        return false;
    }
    for (int k = 0; k < header->e_phnum; k++) {
        ElfW(Phdr) segment;
        if (fread(&segment, sizeof segment, 1, file) != 1 ||
            segment.p_offset + segment.p_filesz > (uint64_t)status.st_size) {
            return false;
        }
    }
    return true;
}

static bool check_file(const char *path, afc_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "cannot open the plugin: %s", strerror(errno));
    }
    ElfW(Ehdr) header;
    const char *flaw = NULL;
    if (fread(&header, sizeof header, 1, file) != 1 ||
        memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_type != ET_DYN) {
        flaw = "it is not a shared object (compile it with -shared -fPIC)";
    } else if (header.e_phentsize == sizeof(ElfW(Phdr)) && !holds_segments(file, &header)) {
        flaw = "the shared object is truncated";
    }
    fclose(file);
    return !flaw || AFC_FAIL(error, AFC_BAD_INPUT, "not a plugin: %s", flaw);
}

/* What the symbol table says of a data symbol; 0 for a function. */
static size_t symbol_size(const void *symbol) {
    Dl_info info;
    const ElfW(Sym) *entry = NULL;
    if (!dladdr1(symbol, &info, (void **)&entry, RTLD_DL_SYMENT) || !entry) {
        return 0;
    }
    return ELF64_ST_TYPE(entry->st_info) == STT_OBJECT ? entry->st_size : 0;
}

static bool open_library(afc_method *method, afc_error *error) {
    if (!check_file(method->path, error)) {
        return false;
    }
    method->library = dlopen(method->path, RTLD_NOW | RTLD_LOCAL);
    if (!method->library) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "cannot load the plugin: %s", dlerror());
    }
    const void *symbol = dlsym(method->library, "afcbench_plugin");
    if (!symbol) {
        return AFC_FAIL(error, AFC_BAD_INPUT,
                        "not a plugin: it does not export the symbol afcbench_plugin");
    }
    return afc_descriptor_read(symbol, symbol_size(symbol), method, error) &&
           afc_options_declare(method, error);
}

static bool apply_options(afc_method *method, const afc_settings *given, afc_error *error) {
    method->label = afc_strdup(method->plugin.name);
    for (size_t k = 0; k < given->count; k++) {
        const afc_setting *setting = &given->items[k];
        if (!afc_options_set(method, setting, error)) {
            afc_error_prefix(error, "plugin '%s'", method->plugin.name);
            return false;
        }
        char *longer = afc_format("%s:%s=%s", method->label, setting->key, setting->value);
        afc_free(method->label);
        method->label = longer;
    }
    return true;
}

static const afc_claim *claims_of(const afc_method *method) {
    static const afc_claim none = {AFC_PROPERTY_NONE, AFC_ALWAYS};
    const afc_plugin *plugin = &method->plugin;
    const afc_claim *claims =
        plugin->claims_for ? plugin->claims_for(method->values) : plugin->claims;
    return claims ? claims : &none;
}

static bool load(afc_method *method, const char *choice, afc_error *error) {
    method->path = afc_method_locate(choice, error);
    if (!method->path) {
        return false;
    }
    if (!open_library(method, error)) {
        afc_error_prefix(error, "%s", method->path);
        return false;
    }
    afc_choice parsed;
    const bool applied =
        afc_choice_parse(choice, &parsed, error) && apply_options(method, &parsed.options, error);
    afc_choice_free(&parsed);
    return applied;
}

afc_method *afc_method_load(const char *choice, afc_error *error) {
    afc_method *method = AFC_NEW(afc_method, 1);
    if (!load(method, choice, error)) {
        afc_method_free(method);
        return NULL;
    }
    method->claims = claims_of(method);
    return method;
}

void afc_method_free(afc_method *method) {
    if (!method) {
        return;
    }
    if (method->library) {
        dlclose(method->library);
    }
    afc_free(method->path);
    afc_free(method->label);
    afc_settings_free(&method->settings);
    afc_free(method->values);
    afc_free(method);
}

bool afc_method_supports(const afc_method *method, uint32_t cell_types, afc_error *error) {
    static const char *const names[] = {"triangles", "quadrilaterals", "tetrahedra", "hexahedra"};
    for (size_t bit = 0; bit < AFC_COUNT(names); bit++) {
        if (cell_types & ~method->plugin.cells & (1U << bit)) {
            return AFC_FAIL(error, AFC_BAD_INPUT, "plugin '%s' does not support %s",
                            method->plugin.name, names[bit]);
        }
    }
    return true;
}
