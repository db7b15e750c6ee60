#include "tests/verify/harness.h"

afc_method *load_method(const char *name) {
    const int length = (int)strcspn(name, ":");
    char *relative = afc_format("tests/verify/%.*s.so%s", length, name, name + length);
    char *path = build_path(relative);
    afc_error error;
    afc_method *method = afc_method_load(strchr(name, '/') ? path : name, &error);
    ASSERT_OK(method, error);
    afc_free(path);
    afc_free(relative);
    return method;
}

json_t *run_check(const char *plugin, const char *check, uint32_t required) {
    afc_method *method = load_method(plugin);
    const afc_check_options options = {.method = method, .seed = 1, .required = required};
    json_t *records = json_array();
    afc_error error;
    ASSERT_OK(afc_check_run(&options, check, records, &error), error);
    afc_method_free(method);
    return records;
}

const char *text_of(const json_t *record, const char *key) {
    const char *text = json_string_value(json_object_get(record, key));
    return text ? text : "";
}

void assert_statuses(const json_t *records, const char *expected) {
    afc_names statuses = {0}, details = {0};
    for (size_t k = 0; k < json_array_size(records); k++) {
        afc_names_add(&statuses, text_of(json_array_get(records, k), "status"));
        afc_names_add(&details, text_of(json_array_get(records, k), "detail"));
    }
    char *found = afc_names_join(&statuses, " "), *why = afc_names_join(&details, " | ");
    ck_assert_msg(strcmp(found, expected) == 0, "%s: '%s', not '%s': %.1500s",
                  text_of(json_array_get(records, 0), "plugin_label"), found, expected, why);
    afc_free(found);
    afc_free(why);
    afc_names_free(&statuses);
    afc_names_free(&details);
}
