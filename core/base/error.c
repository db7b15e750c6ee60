#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

static afc_warning_handler *warning_handler;
static void *warning_data;

void afc_error_set(afc_error *error, afc_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void afc_error_prefix(afc_error *error, const char *format, ...) {
    const afc_error cause = *error;
    char prefix[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);
    afc_error_set(error, cause.status, "%s: %s", prefix, cause.message);
}

void afc_set_warning_handler(afc_warning_handler *handler, void *data) {
    warning_handler = handler;
    warning_data = data;
}

void afc_warn(const char *format, ...) {
    char message[sizeof((afc_error *)NULL)->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (warning_handler) {
        warning_handler(warning_data, message);
    } else {
        fprintf(stderr, "afcbench: warning: %s\n", message);
    }
}
