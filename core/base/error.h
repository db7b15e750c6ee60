/* The one way to report an error: fill the caller's afc_error and return false or NULL. */
#ifndef AFC_BASE_ERROR_H
#define AFC_BASE_ERROR_H

#include <stdbool.h>

#define AFC_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Whose fault it is. The first four are the program's exit statuses. */
typedef enum afc_status {
    AFC_OK = 0,
    AFC_FAILED = 1, /* a gate, a solve or a plugin */
    AFC_BAD_INPUT = 2,
    AFC_ENVIRONMENT = 3,
    AFC_SINGULAR, /* a matrix; bad input, unless the caller can do without its inverse */
} afc_status;

static inline afc_status afc_exit_status(afc_status status) {
    return status == AFC_SINGULAR ? AFC_BAD_INPUT : status;
}

typedef struct afc_error {
    afc_status status;
    char message[2048]; /* "FILE:LINE: cause", in lower case and without a full stop */
} afc_error;

void afc_error_set(afc_error *error, afc_status status, const char *format, ...) AFC_PRINTF(3);

/* Puts the formatted text and ": " before the message. */
void afc_error_prefix(afc_error *error, const char *format, ...) AFC_PRINTF(2);

/* For `return AFC_FAIL(error, status, format, ...);` */
#define AFC_FAIL(...) (afc_error_set(__VA_ARGS__), false)

/* Warnings and notices do not stop the work. They go to standard error unless a handler is set. */
typedef void afc_warning_handler(void *data, const char *message);
void afc_set_warning_handler(afc_warning_handler *handler, void *data);
void afc_warn(const char *format, ...) AFC_PRINTF(1);

#endif
