#include "run/work/files.h"

#include "base/memory.h"
#include "export/export.h"
#include "reports/plot_data.h"
#include "run/json.h"

#include <math.h>

/* Per node: the share of the low-order method's diffusion that is kept. */
static double *kept_diffusion(const afc_solution *solution) {
    const afc_graph *graph = &solution->system->graph;
    double *kept = AFC_NEW(double, graph->n_nodes);
    double *all = AFC_NEW(double, graph->n_nodes);
    for (int32_t e = 0; e < graph->n_edges; e++) {
        const int32_t ends[] = {graph->edge_i[e], graph->edge_j[e]};
        for (size_t k = 0; k < AFC_COUNT(ends); k++) {
            kept[ends[k]] += fabs(solution->b[e]);
            all[ends[k]] += fabs(solution->system->d[e]);
        }
    }
    for (int32_t node = 0; node < graph->n_nodes; node++) {
        kept[node] = all[node] > 0 ? kept[node] / all[node] : 0;
    }
    afc_free(all);
    return kept;
}

static bool write_plot(const afc_execution *execution, const afc_level *level, json_t *files,
                       afc_error *error) {
    const afc_solution *solution = level->solution;
    const afc_mesh *mesh = solution->system->mesh;
    const afc_plot_source source = {.dim = mesh->dim,
                                    .n_nodes = mesh->n_nodes,
                                    .n_cells = mesh->n_cells,
                                    .points = (const double *)mesh->points,
                                    .cell_start = mesh->cell_start,
                                    .cell_nodes = mesh->cell_nodes,
                                    .u = solution->u,
                                    .limiter = solution->b ? kept_diffusion(solution) : NULL,
                                    .violation = level->dmp_violation};
    afc_json_format(files, "plot", "plots/%s.plot", execution->spec->stem);
    const bool ok = afc_plot_write(execution->folder, afc_text_at(files, "plot"), &source, error);
    afc_free(source.limiter);
    return ok;
}

static bool write_exports(const afc_execution *execution, const afc_level *level, json_t *files,
                          afc_error *error) {
    const afc_solution *solution = level->solution;
    const afc_export data = {solution->system, solution->u, solution->b, level->dmp_violation,
                             level->time};
    const bool matrices = execution->spec->matrix_market;
    const struct {
        bool wanted;
        const char *key, *folder, *suffix;
        afc_writer *writer;
    } exports[] = {
        {execution->spec->vtu, "vtu", "vtu", ".vtu", afc_export_vtu},
        {matrices, "matrix", "matrices", "-A.mtx", afc_export_matrix},
        {matrices, "rhs", "matrices", "-rhs.mtx", afc_export_rhs},
        {matrices && solution->b, "diffusion", "matrices", "-B.mtx", afc_export_diffusion},
        {matrices, "nodes", "matrices", "-nodes.mtx", afc_export_nodes},
    };
    bool ok = true;
    for (size_t k = 0; ok && k < AFC_COUNT(exports); k++) {
        if (exports[k].wanted) {
            afc_json_format(files, exports[k].key, "%s/%s%s", exports[k].folder,
                            execution->spec->stem, exports[k].suffix);
            ok = afc_folder_write_with(execution->folder, afc_text_at(files, exports[k].key),
                                       exports[k].writer, &data, error);
        }
    }
    return ok;
}

bool afc_write_case_files(const afc_execution *execution, const afc_level *level, json_t *record,
                          afc_error *error) {
    json_t *files = afc_json_object_at(record, "files");
    return (!execution->spec->plot || write_plot(execution, level, files, error)) &&
           write_exports(execution, level, files, error);
}

bool afc_write_case_counterexamples(const afc_execution *execution, afc_error *error) {
    bool ok = true;
    AFC_EACH (check, execution->checks) {
        json_t *found = json_object_get(check, "counterexample");
        const json_t *text = json_object_get(found, "text");
        if (ok && text) {
            afc_json_format(found, "file", "counterexamples/%s-%zu.json", execution->spec->stem,
                            check_index + 1);
            ok = afc_folder_write(execution->folder, afc_text_at(found, "file"),
                                  json_string_value(text), json_string_length(text), error);
        }
        json_object_del(found, "text");
    }
    return ok;
}
