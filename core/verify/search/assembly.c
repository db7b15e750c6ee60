#include "verify/search/assembly.h"

#include "base/memory.h"
#include "mesh/groups.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GROUP_DIRICHLET = 1, GROUP_NEUMANN = 2 };

const afc_frame afc_plain_frame = {
    .rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .length = 1, .rate = 1, .amplitude = 1};

static double component(afc_vector v, int32_t axis) {
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}

static afc_vector rotate(const afc_frame *frame, afc_vector v) {
    const afc_vector *rows = frame->rotation;
    return (afc_vector){afc_dot(rows[0], v), afc_dot(rows[1], v), afc_dot(rows[2], v)};
}

/* The problem file in the making. */
typedef struct writer {
    FILE *file;
    const afc_coefficients *coefficients;
    const afc_frame *frame;
    int32_t dim;
} writer;

/* The specimen's own coordinate, in terms of the frame's. */
static void write_coordinate(const writer *w, int32_t axis) {
    fputs("(0", w->file);
    for (int32_t k = 0; k < w->dim; k++) {
        const double weight = component(w->frame->rotation[k], axis) / w->frame->length;
        if (weight != 0) {
            fprintf(w->file, " + %.17g*%c", weight, "xyz"[k]);
        }
    }
    fputc(')', w->file);
}

static void write_term(const writer *w, double factor, const afc_phrase *expression) {
    const char *text = expression->text;
    fprintf(w->file, "%.17g*(%s", factor, *text ? "" : "0");
    for (const char *c = text; *c; c++) {
        const bool alone =
            !isalnum((unsigned char)c[1]) && (c == text || !isalnum((unsigned char)c[-1]));
        if (alone && strchr("xyz", *c)) {
            write_coordinate(w, *c - 'x');
        } else {
            fputc(*c, w->file);
        }
    }
    fputc(')', w->file);
}

static void write_scalar(const writer *w, const char *key, double factor, const afc_phrase *value) {
    if (*value->text) {
        fprintf(w->file, "%s = ", key);
        write_term(w, factor, value);
        fputc('\n', w->file);
    }
}

static void write_diffusion(const writer *w) {
    const afc_frame *frame = w->frame;
    const afc_vector fibre = rotate(frame, w->coefficients->fibre);
    const int32_t rows = afc_length(fibre) > 0 ? w->dim : 1;
    for (int32_t i = 0; i < rows; i++) {
        for (int32_t j = i; j < rows; j++) {
            const double entry = (i == j) + component(fibre, i) * component(fibre, j);
            fprintf(w->file, "%s%s", j == 0 ? "diffusion = " : ", ",
                    frame->evolving ? "(1 + t)*" : "");
            write_term(w, entry * frame->rate * frame->length * frame->length,
                       &w->coefficients->diffusion);
        }
    }
    fputc('\n', w->file);
}

static void write_convection(const writer *w) {
    const afc_frame *frame = w->frame;
    for (int32_t i = 0; i < w->dim; i++) {
        fprintf(w->file, "%s%s(0", i == 0 ? "convection = " : ", ",
                frame->evolving ? "(1 - 3*t)*" : "");
        for (int32_t k = 0; k < w->dim; k++) {
            const double weight = component(frame->rotation[i], k) * frame->rate * frame->length;
            if (weight != 0) {
                fputs(" + ", w->file);
                write_term(w, weight, &w->coefficients->convection[k]);
            }
        }
        fputc(')', w->file);
    }
    fputc('\n', w->file);
}

static void write_boundary(const writer *w, const afc_mesh *mesh) {
    for (int32_t g = 0; g < mesh->n_groups; g++) {
        fprintf(w->file, "[boundary %d]\n", mesh->groups[g].number);
        if (mesh->groups[g].number == GROUP_NEUMANN) {
            fputs("neumann = 0\n", w->file);
        } else {
            fputs("dirichlet = ", w->file);
            write_term(w, w->frame->amplitude, &w->coefficients->dirichlet);
            fputc('\n', w->file);
        }
    }
}

static afc_problem *make_problem(const afc_coefficients *coefficients, const afc_frame *frame,
                                 const afc_mesh *mesh, afc_error *error) {
    char *text = NULL;
    size_t size = 0;
    const writer w = {open_memstream(&text, &size), coefficients, frame, mesh->dim};
    if (!w.file) {
        afc_out_of_memory();
    }
    fprintf(w.file, "[equation]\nquadrature = gauss\nlump_reaction = %s\n",
            coefficients->lumped_reaction ? "yes" : "no");
    fputs(frame->group_formulation || coefficients->group_formulation ? "formulation = group\n"
                                                                      : "",
          w.file);
    write_diffusion(&w);
    write_convection(&w);
    write_scalar(&w, "reaction", frame->rate, &coefficients->reaction);
    write_scalar(&w, "source", frame->rate * frame->amplitude, &coefficients->source);
    write_scalar(&w, "exact", frame->amplitude, &coefficients->exact);
    write_boundary(&w, mesh);
    if (fclose(w.file) != 0) {
        afc_out_of_memory();
    }
    afc_problem *problem = afc_problem_parse("the trial's problem", text, NULL, error);
    free(text);
    return problem;
}

static afc_mesh *make_mesh(const afc_specimen *specimen, const afc_frame *frame) {
    afc_mesh *mesh = afc_mesh_copy(specimen->mesh);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        mesh->points[i] = afc_scale(frame->length, rotate(frame, mesh->points[i]));
    }
    afc_facet_tag *tags = AFC_NEW(afc_facet_tag, mesh->n_facets);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        tags[f] =
            (afc_facet_tag){f, afc_is_neumann_facet(specimen, f) ? GROUP_NEUMANN : GROUP_DIRICHLET};
    }
    afc_mesh_tag_boundary(mesh, tags, (size_t)mesh->n_facets);
    afc_free(tags);
    return mesh;
}

bool afc_assemble_specimen(const afc_specimen *specimen, const afc_frame *frame,
                           afc_assembly *assembly, afc_error *error) {
    *assembly = (afc_assembly){.mesh = make_mesh(specimen, frame)};
    assembly->problem = make_problem(&specimen->coefficients, frame, assembly->mesh, error);
    if (assembly->problem) {
        assembly->system =
            afc_system_create(assembly->mesh, assembly->problem, AFC_KEEP_NUMBERING, error);
    }
    bool changed = false;
    if (!assembly->system ||
        (!frame->evolving && specimen->time > 0 &&
         !afc_system_update(assembly->system, specimen->time, NULL, &changed, error))) {
        afc_assembly_free(assembly);
        return false;
    }
    return true;
}

void afc_assembly_free(afc_assembly *assembly) {
    afc_system_free(assembly->system);
    afc_problem_free(assembly->problem);
    afc_mesh_free(assembly->mesh);
    *assembly = (afc_assembly){0};
}
