/* The public meshes of ../shared, against the counts in their SOURCES.tsv. */
#include "mesh/read.h"
#include "tests/mesh/checks.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { SKIPPED = 77 };

/* Columns. */
enum { NAME, FORMAT = 4, DIM, CELL_TYPE, NODES, CELLS, FACETS = 12, TAGGED, MEASURE = 17, COLUMNS };

static void assert_counts(const afc_mesh *mesh, char *const *row) {
    int32_t simplices = 0;
    int32_t tagged = 0;
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        simplices += (afc_cell_type_of(mesh, cell) & AFC_SIMPLICES) != 0;
    }
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        tagged += mesh->facets[f].patch >= 0;
    }
    char *cells = strchr(row[CELLS], '+')
                      ? afc_format("%d+%d", simplices, mesh->n_cells - simplices)
                      : afc_format("%d", mesh->n_cells);
    char *found = afc_format("%s %d %s %d %d", row[NAME], mesh->dim, cells, mesh->n_facets, tagged);
    char *listed =
        afc_format("%s %s %s %s %s", row[NAME], row[DIM], row[CELLS], row[FACETS], row[TAGGED]);
    ck_assert_str_eq(found, listed);
    if (strcmp(row[CELL_TYPE], "triangle6") != 0) {
        ck_assert_int_eq(mesh->n_nodes, strtol(row[NODES], NULL, 10));
    }
    /* Medit's version 1 declares single precision, and the table has no more than that. */
    const double tolerance = strcmp(row[FORMAT], "medit ascii v1") == 0 ? 1e-7 : 1e-9;
    ASSERT_RELATIVE(enclosed_measure(mesh), strtod(row[MEASURE], NULL), tolerance);
    afc_free(cells);
    afc_free(found);
    afc_free(listed);
}

static void check_row(const char *folder, char *line) {
    char *row[COLUMNS];
    for (int k = 0; k < COLUMNS; k++) {
        row[k] = strsep(&line, "\t");
        ck_assert_ptr_nonnull(row[k]);
    }
    char *path = afc_format("%s/%s", folder, row[NAME]);
    afc_error error;
    afc_mesh *mesh = afc_mesh_read(path, &error);
    ASSERT_OK(mesh, error);
    assert_valid(mesh);
    assert_counts(mesh, row);
    mesh = refined(mesh, NULL, 1);
    assert_valid(mesh);
    afc_mesh_free(mesh);
    afc_free(path);
}

START_TEST(every_public_mesh_has_its_listed_counts) {
    char *folder = source_path("../shared/meshes/public");
    char *path = afc_format("%s/SOURCES.tsv", folder);
    FILE *table = fopen(path, "r");
    ck_assert_ptr_nonnull(table);
    char line[1024];
    int n_lines = 0;
    while (fgets(line, sizeof line, table)) {
        if (n_lines++ > 0) {
            check_row(folder, line);
        }
    }
    ck_assert_int_gt(n_lines, 1);
    fclose(table);
    afc_free(path);
    afc_free(folder);
}
END_TEST

void add_tests(TCase *tests) {
    const char *source = getenv("AFC_SOURCE");
    char *folder = afc_format("%s/../shared/meshes/public", source ? source : ".");
    if (access(folder, R_OK) != 0) {
        printf("SKIP: %s is absent\n", folder);
        fflush(stdout);
        rmdir(scratch_path(""));
        _exit(SKIPPED);
    }
    afc_free(folder);
    tcase_add_test(tests, every_public_mesh_has_its_listed_counts);
}
