#include "run/suite/selector.h"

#include "base/memory.h"

#include <fnmatch.h>
#include <string.h>

const char *const afc_aspect_names[] = {"study", "problem", "mesh", "plugin", NULL};
const char *const afc_aspect_plurals[] = {"studies", "problems", "meshes", "plugins", NULL};

static bool matches(const char *pattern, const char *label) {
    return strcmp(pattern, label) == 0 || fnmatch(pattern, label, FNM_NOESCAPE) == 0;
}

bool afc_pattern_matches(const char *pattern, afc_aspect aspect, const afc_identity *identity) {
    if (!identity->labels[aspect] || matches(pattern, identity->labels[aspect])) {
        return true;
    }
    if (aspect == AFC_ASPECT_STUDY) {
        return false;
    }
    /* A file may be named as the study names it. */
    char *label = afc_choice_label(pattern);
    const bool found = matches(label, identity->labels[aspect]) ||
                       (aspect == AFC_ASPECT_PLUGIN && matches(label, identity->plugin_alias));
    afc_free(label);
    return found;
}

/* The same spelling, or else the same but for letter case. */
static const char *value_of(const afc_settings *settings, const char *key) {
    const char *value = afc_settings_get(settings, key);
    for (size_t k = 0; !value && k < settings->count; k++) {
        value = strcasecmp(settings->items[k].key, key) == 0 ? settings->items[k].value : NULL;
    }
    return value;
}

static bool takes_value(const afc_sweep *sweep, const afc_identity *identity) {
    const char *value = value_of(identity->given, sweep->key);
    value = value ? value : value_of(identity->parameters, sweep->key);
    for (size_t k = 0; value && k < sweep->values.count; k++) {
        if (afc_same_value(sweep->values.items[k], value)) {
            return true;
        }
    }
    return false;
}

bool afc_selects(const afc_selector *selector, const afc_identity *identity) {
    bool selected = true;
    for (afc_aspect aspect = 0; selected && aspect < AFC_ASPECTS; aspect++) {
        const afc_names *patterns = &selector->patterns[aspect];
        selected = patterns->count == 0;
        for (size_t k = 0; !selected && k < patterns->count; k++) {
            selected = afc_pattern_matches(patterns->items[k], aspect, identity);
        }
    }
    for (size_t k = 0; selected && k < selector->parameters.count; k++) {
        selected = takes_value(&selector->parameters.items[k], identity);
    }
    return selected;
}

void afc_selector_free(afc_selector *selector) {
    for (afc_aspect aspect = 0; aspect < AFC_ASPECTS; aspect++) {
        afc_names_free(&selector->patterns[aspect]);
    }
    afc_sweeps_free(&selector->parameters);
}

const char *afc_after_prefix(const char *key, const char *prefix) {
    const size_t length = strlen(prefix);
    return strncasecmp(key, prefix, length) == 0 && key[length] ? key + length : NULL;
}
