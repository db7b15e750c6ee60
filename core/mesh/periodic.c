#include "mesh/periodic.h"

#include "base/memory.h"
#include "formats/union_find.h"
#include "mesh/cell.h"
#include "mesh/groups.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The pairs of at most this many groups suggest translations. */
enum { MAX_GROUPS = 16 };

/* The share of a period by which round-off may change it. */
static const double MISMATCH = 1e-5;

typedef struct seam_facet {
    double height; /* of the centre, along AFC_SKEW_DIRECTION */
    afc_vector centre;
    afc_vector normal;
    afc_facet facet;
    bool is_paired;
} seam_facet;

typedef struct seam {
    const afc_mesh *mesh;
    seam_facet *facets; /* by height */
    int32_t count;
    int32_t *sets; /* of the nodes that are one */
    afc_gluing gluing;
} seam;

static int by_height(const void *left, const void *right) {
    const double a = ((const seam_facet *)left)->height;
    const double b = ((const seam_facet *)right)->height;
    return (a > b) - (a < b);
}

static int32_t first_from(const seam *s, double height) {
    int32_t low = 0;
    for (int32_t high = s->count; low < high;) {
        const int32_t middle = low + (high - low) / 2;
        const bool below = s->facets[middle].height < height;
        low = below ? middle + 1 : low;
        high = below ? high : middle;
    }
    return low;
}

typedef enum action { COUNT, PAIR } action;

/* Whether the translation takes one facet onto the other. Pairing merges their nodes. */
static bool join(seam *s, afc_facet from, afc_facet to, afc_vector translation, double tolerance,
                 action what) {
    const afc_mesh *mesh = s->mesh;
    int32_t nodes[AFC_MAX_FACET_NODES];
    int32_t others[AFC_MAX_FACET_NODES];
    int32_t images[AFC_MAX_FACET_NODES];
    const int32_t count = afc_side_nodes(mesh, from.cell, from.side, nodes);
    bool fits = afc_side_nodes(mesh, to.cell, to.side, others) == count;
    for (int32_t k = 0; fits && k < count; k++) {
        fits = false;
        for (int32_t l = 0; !fits && l < count; l++) {
            images[k] = others[l];
            fits = afc_length(afc_sub(afc_mesh_offset(mesh, nodes[k], images[k]), translation)) <=
                   tolerance;
        }
    }
    for (int32_t k = 0; fits && what == PAIR && k < count; k++) {
        afc_sets_unite(s->sets, nodes[k], images[k]);
    }
    return fits;
}

/* Keeps the translation unless it is a combination of the periods so far. Their dual basis grows as
 * in Gram and Schmidt's process. */
static void add_period(afc_gluing *gluing, afc_vector translation) {
    afc_vector rest = translation;
    for (int32_t k = 0; k < gluing->n_periods; k++) {
        rest = afc_sub(rest, afc_scale(afc_dot(gluing->duals[k], translation), gluing->periods[k]));
    }
    if (gluing->n_periods == 3 || afc_length(rest) <= MISMATCH * afc_length(translation)) {
        return;
    }
    const afc_vector dual = afc_scale(1 / afc_dot(rest, rest), rest);
    for (int32_t k = 0; k < gluing->n_periods; k++) {
        gluing->duals[k] =
            afc_sub(gluing->duals[k], afc_scale(afc_dot(gluing->duals[k], translation), dual));
    }
    gluing->periods[gluing->n_periods] = translation;
    gluing->duals[gluing->n_periods++] = dual;
}

/* Returns the number of new pairs. */
static int32_t match(seam *s, afc_vector translation, action what) {
    int32_t n_pairs = 0;
    for (seam_facet *from = s->facets; from < s->facets + s->count; from++) {
        const afc_vector target = afc_add(from->centre, translation);
        const double height = afc_dot(AFC_SKEW_DIRECTION, target);
        const double tolerance = afc_cell_round_off(s->mesh, from->facet.cell) +
                                 64 * DBL_EPSILON * (afc_length(from->centre) + afc_length(target));
        if (afc_length(translation) <= tolerance) {
            continue;
        }
        for (int32_t k = first_from(s, height - 2 * tolerance);
             !from->is_paired && k < s->count && s->facets[k].height <= height + 2 * tolerance;
             k++) {
            seam_facet *to = &s->facets[k];
            if (!to->is_paired && afc_dot(from->normal, to->normal) < 0 &&
                join(s, from->facet, to->facet, translation, tolerance, what)) {
                from->is_paired = to->is_paired = what == PAIR;
                n_pairs++;
            }
        }
    }
    if (n_pairs > 0 && what == PAIR) {
        add_period(&s->gluing, translation);
    }
    return n_pairs;
}

/* Two groups that are translates have corresponding corners of their bounding boxes. */
static void pair_by_groups(seam *s) {
    afc_vector corners[MAX_GROUPS];
    int32_t n_corners = 0;
    for (int32_t g = 0; g < s->mesh->n_groups && n_corners < MAX_GROUPS; g++) {
        afc_box box = AFC_EMPTY_BOX;
        for (int32_t k = 0; k < s->count; k++) {
            if (afc_group_has_patch(&s->mesh->groups[g], s->facets[k].facet.patch)) {
                afc_box_include(&box, s->facets[k].centre);
            }
        }
        corners[n_corners] = box.low;
        n_corners += isfinite(box.low.x) != 0;
    }
    for (int32_t k = 1; k < n_corners; k++) {
        for (int32_t l = 0; l < k; l++) {
            match(s, afc_sub(corners[k], corners[l]), PAIR);
        }
    }
}

/* The same holds for a flat side and the one that faces the other way. 0 if there is none. */
static afc_vector across_flat_sides(const seam *s, afc_vector normal) {
    afc_box sides[2] = {AFC_EMPTY_BOX, AFC_EMPTY_BOX};
    for (const seam_facet *f = s->facets; f < s->facets + s->count; f++) {
        const double cosine = afc_dot(f->normal, normal);
        if (!f->is_paired && fabs(cosine) > 1 - MISMATCH) {
            afc_box_include(&sides[cosine < 0], f->centre);
        }
    }
    return isfinite(sides[1].low.x) ? afc_sub(sides[1].low, sides[0].low) : (afc_vector){0};
}

/* Takes the guess that pairs most facets: one across the bounding box may pair parts of two slanted
 * sides, and so glue them with a twist. Returns whether it paired any. */
static bool pair_by_guess(seam *s, afc_vector size, afc_vector normal) {
    const afc_vector guesses[] = {
        {size.x, 0, 0}, {0, size.y, 0}, {0, 0, size.z}, across_flat_sides(s, normal)};
    size_t best = 0;
    int32_t most = 0;
    for (size_t k = 0; k < AFC_COUNT(guesses); k++) {
        const int32_t n_pairs = match(s, guesses[k], COUNT);
        best = n_pairs > most ? k : best;
        most = n_pairs > most ? n_pairs : most;
    }
    return most > 0 && match(s, guesses[best], PAIR) > 0;
}

/* Tries the file's translations, and those between groups, across the bounding box and between flat
 * sides. */
static bool pair_off(seam *s, afc_error *error) {
    for (int32_t k = 0; k < s->mesh->n_translations; k++) {
        match(s, s->mesh->translations[k], PAIR);
    }
    pair_by_groups(s);
    const afc_box box = afc_mesh_box(s->mesh);
    for (int32_t k = 0; k < s->count; k++) {
        bool goes_on = true;
        while (goes_on && !s->facets[k].is_paired) {
            goes_on = pair_by_guess(s, afc_sub(box.high, box.low), s->facets[k].normal);
        }
        if (!goes_on) {
            return AFC_FAIL(error, AFC_BAD_INPUT,
                            "the periodic facet at %s has no partner; opposite sides must both be "
                            "periodic, be translates of each other and have matching nodes, as "
                            "Gmsh's Periodic Curve and Periodic Surface make them",
                            afc_point_text_of(s->mesh->dim, s->facets[k].centre).text);
        }
    }
    return true;
}

/* The nearest image of a neighbour must be the one in the cell. Then two nodes have one edge. */
static bool check_resolution(const seam *s, afc_error *error) {
    const afc_mesh *mesh = s->mesh;
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        const int32_t *nodes = afc_cell_nodes(mesh, cell);
        for (int32_t p = 0; p < s->gluing.n_periods; p++) {
            double low = 0;
            double high = 0;
            for (int32_t k = 1; k < afc_cell_size(mesh, cell); k++) {
                const double share =
                    afc_dot(s->gluing.duals[p], afc_mesh_offset(mesh, nodes[0], nodes[k]));
                low = fmin(low, share);
                high = fmax(high, share);
            }
            if (high - low > 0.5 - MISMATCH) {
                return AFC_FAIL(error, AFC_BAD_INPUT,
                                "the cell at %s spans half a period or more; a periodic mesh needs "
                                "at least three cells across",
                                afc_point_text_of(mesh->dim, afc_cell_centre(mesh, cell)).text);
            }
        }
    }
    return true;
}

static void merge_nodes(afc_mesh *mesh, seam *s, const uint8_t *is_seam) {
    afc_gluing *gluing = AFC_COPY(afc_gluing, &s->gluing, 1);
    gluing->open = afc_mesh_copy(mesh);
    gluing->is_seam = AFC_COPY(uint8_t, is_seam, mesh->n_facets);
    gluing->node_of_open = AFC_NEW(int32_t, mesh->n_nodes);
    mesh->n_nodes = 0;
    for (int32_t node = 0; node < gluing->open->n_nodes; node++) {
        const int32_t first = afc_set_of(s->sets, node);
        if (first == node) {
            mesh->points[mesh->n_nodes] = mesh->points[node];
        }
        gluing->node_of_open[node] = first == node ? mesh->n_nodes++ : gluing->node_of_open[first];
    }
    for (int32_t k = 0; k < mesh->cell_start[mesh->n_cells]; k++) {
        mesh->cell_nodes[k] = gluing->node_of_open[mesh->cell_nodes[k]];
    }
    afc_free(mesh->origin);
    mesh->origin = NULL;
    mesh->gluing = gluing;
}

bool afc_mesh_glue(afc_mesh *mesh, const uint8_t *is_seam, afc_error *error) {
    seam s = {.mesh = mesh,
              .facets = AFC_NEW(seam_facet, mesh->n_facets),
              .sets = afc_sets_create(mesh->n_nodes)};
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        if (is_seam[f]) {
            const afc_facet facet = mesh->facets[f];
            const afc_vector centre = afc_side_centre(mesh, facet.cell, facet.side);
            s.facets[s.count++] =
                (seam_facet){afc_dot(AFC_SKEW_DIRECTION, centre), centre,
                             afc_side_normal(mesh, facet.cell, facet.side), facet, false};
        }
    }
    qsort(s.facets, (size_t)s.count, sizeof *s.facets, by_height);
    const bool ok = pair_off(&s, error) && check_resolution(&s, error);
    if (ok) {
        merge_nodes(mesh, &s, is_seam);
    }
    afc_free(s.facets);
    afc_free(s.sets);
    return ok;
}

double *afc_mesh_spread(const afc_mesh *mesh, const double *values) {
    const int32_t count = afc_open_mesh(mesh)->n_nodes;
    double *spread = AFC_NEW(double, count);
    for (int32_t node = 0; node < count; node++) {
        spread[node] = values[mesh->gluing ? mesh->gluing->node_of_open[node] : node];
    }
    return spread;
}

double afc_mesh_gather(const afc_mesh *mesh, const double *open_values, double *values) {
    if (!mesh->gluing) {
        memmove(values, open_values, (size_t)mesh->n_nodes * sizeof *values);
        return 0;
    }
    const int32_t *node_of = mesh->gluing->node_of_open;
    for (int32_t node = mesh->gluing->open->n_nodes; node-- > 0;) {
        values[node_of[node]] = open_values[node];
    }
    double mismatch = 0;
    for (int32_t node = 0; node < mesh->gluing->open->n_nodes; node++) {
        mismatch = fmax(mismatch, fabs(open_values[node] - values[node_of[node]]));
    }
    return mismatch;
}
