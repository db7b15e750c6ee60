#include "reports/report.h"

#include "reports/writers/csv.h"

static bool write_csv(FILE *stream, const void *results, afc_error *error) {
    (void)error;
    afc_print_runs_csv(stream, results);
    return true;
}

bool afc_write_report(afc_folder *folder, const json_t *results, const afc_report_options *options,
                      afc_error *error) {
    (void)options;
    return afc_folder_write_with(folder, "results.csv", write_csv, results, error);
}
