#include "plugin/options.h"

#include "base/memory.h"
#include "base/number.h"

#include <string.h>

static bool parse_choice(const afc_option *option, const char *text, int64_t *choice,
                         afc_error *error) {
    afc_names words = {0};
    *choice = -1;
    const char *word = option->choices;
    for (int64_t place = 0; *word; place++) {
        const size_t length = strcspn(word, "|");
        char *copy = afc_strndup(word, length);
        if (strcmp(copy, text) == 0) {
            *choice = place;
        }
        afc_names_add(&words, copy);
        afc_free(copy);
        word += length + (word[length] == '|');
    }
    if (*choice < 0) {
        afc_error_unknown(error, "value", text, &words);
        afc_error_prefix(error, "%s", option->name);
    }
    afc_names_free(&words);
    return *choice >= 0;
}

static bool check_range(const afc_option *option, const char *text, double value,
                        afc_error *error) {
    const bool unbounded = option->minimum == 0 && option->maximum == 0;
    if (unbounded || (value >= option->minimum && value <= option->maximum)) {
        return true;
    }
    const bool low = value < option->minimum;
    return AFC_FAIL(error, AFC_BAD_INPUT, "%s must be at %s %g, not %s", option->name,
                    low ? "least" : "most", low ? option->minimum : option->maximum, text);
}

static bool parse_value(const afc_option *option, const char *text, afc_option_value *value,
                        afc_error *error) {
    switch (option->type) {
    case AFC_OPTION_REAL:
        if (strcmp(text, "auto") == 0 && strcmp(option->default_value, "auto") == 0) {
            value->real = NAN;
            return true;
        }
        return afc_parse_real(text, option->name, &value->real, error) &&
               check_range(option, text, value->real, error);
    case AFC_OPTION_INTEGER:
        return afc_parse_integer(text, option->name, INT64_MIN, INT64_MAX, &value->integer,
                                 error) &&
               check_range(option, text, (double)value->integer, error);
    case AFC_OPTION_CHOICE:
        return parse_choice(option, text, &value->choice, error);
    }
    return AFC_FAIL(error, AFC_BAD_INPUT, "its type %d is unknown", (int)option->type);
}

static bool declare(const afc_option *option, afc_settings *settings, afc_option_value *value,
                    afc_error *error) {
    if (!option->name[0] || strpbrk(option->name, ":=,/ ")) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "a name is not empty, and has no space or : = , /");
    }
    if (afc_settings_get(settings, option->name)) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "it is declared twice");
    }
    if (!option->default_value) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "it has no default");
    }
    if (option->type == AFC_OPTION_CHOICE && !option->choices) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "it has no choices");
    }
    afc_settings_put(settings, option->name, option->default_value);
    return parse_value(option, option->default_value, value, error);
}

bool afc_options_declare(afc_method *method, afc_error *error) {
    const afc_option *options = method->plugin.options;
    size_t count = 0;
    while (options && options[count].name) {
        count++;
    }
    method->values = AFC_NEW(afc_option_value, count);
    for (size_t k = 0; k < count; k++) {
        if (!declare(&options[k], &method->settings, &method->values[k], error)) {
            afc_error_prefix(error, "malformed plugin descriptor: option '%s'", options[k].name);
            return false;
        }
    }
    return true;
}

bool afc_options_set(afc_method *method, const afc_setting *setting, afc_error *error) {
    const afc_option *options = method->plugin.options;
    const size_t count = method->settings.count;
    for (size_t k = 0; k < count; k++) {
        if (strcmp(options[k].name, setting->key) == 0) {
            afc_settings_put(&method->settings, setting->key, setting->value);
            return parse_value(&options[k], setting->value, &method->values[k], error);
        }
    }
    if (count == 0) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "unknown option '%s'; the plugin has none",
                        setting->key);
    }
    afc_names known = {0};
    for (size_t k = 0; k < count; k++) {
        afc_names_add(&known, options[k].name);
    }
    afc_error_unknown(error, "option", setting->key, &known);
    afc_names_free(&known);
    return false;
}
