#include "verify/search/draw.h"

#include "afcbench/plugin/claims.h"
#include "base/memory.h"
#include "mesh/build.h"
#include "mesh/cell.h"
#include "mesh/generate.h"
#include "verify/search/deform.h"

enum {
    SYMMETRIC = AFC_IF_SYMMETRIC_PATCHES,
    SIMPLICIAL = AFC_IF_SIMPLICES,
    DELAUNAY = AFC_IF_XU_ZIKATANOV,
    NON_OBTUSE = SIMPLICIAL | DELAUNAY | AFC_IF_WEAKLY_ACUTE,
    ANGLES = DELAUNAY | AFC_IF_WEAKLY_ACUTE | AFC_IF_STRICTLY_ACUTE,
    GEOMETRIC = SYMMETRIC | SIMPLICIAL | ANGLES,
};

typedef enum finishing { AS_IT_IS, EQUILATERAL, RANDOM_CUTS, SOME_CUTS, FAN } finishing;

typedef struct family {
    const char *name;
    const char *generator;
    finishing finish;
    uint32_t cells;
    uint32_t conditions; /* that it meets as it is made */
    bool along_axes;     /* scaling an axis keeps its right angles */
    int32_t share;
} family;

static const family families[] = {
    {"grid1", "grid1", AS_IT_IS, AFC_TRIANGLE, SYMMETRIC | NON_OBTUSE, true, 2},
    {"grid2", "grid2", AS_IT_IS, AFC_TRIANGLE, NON_OBTUSE, false, 1},
    {"grid3", "grid3", AS_IT_IS, AFC_TRIANGLE, SIMPLICIAL, false, 2},
    {"grid4", "grid4", AS_IT_IS, AFC_TRIANGLE, NON_OBTUSE, true, 2},
    {"grid5", "grid5", AS_IT_IS, AFC_TRIANGLE, SIMPLICIAL, false, 1},
    {"grid5:shift=0.8", "grid5:shift=0.8", AS_IT_IS, AFC_TRIANGLE, SIMPLICIAL, false, 1},
    {"grid6", "grid6", AS_IT_IS, AFC_TRIANGLE, SYMMETRIC | NON_OBTUSE, true, 1},
    {"grid7", "grid7", AS_IT_IS, AFC_TRIANGLE, SYMMETRIC | NON_OBTUSE, true, 2},
    {"grid8", "grid8", AS_IT_IS, AFC_TRIANGLE, SYMMETRIC | NON_OBTUSE, false, 1},
    {"grid9", "grid9", AS_IT_IS, AFC_TRIANGLE, NON_OBTUSE, false, 1},
    {"equilateral triangles", "grid6", EQUILATERAL, AFC_TRIANGLE, GEOMETRIC, false, 2},
    {"irregular triangles", "quad", RANDOM_CUTS, AFC_TRIANGLE, NON_OBTUSE, true, 5},
    {"a fan of triangles", NULL, FAN, AFC_TRIANGLE, SIMPLICIAL, false, 2},
    {"quadrilaterals", "quad", AS_IT_IS, AFC_QUADRILATERAL, SYMMETRIC | DELAUNAY, false, 4},
    {"mixed cells", "quad", SOME_CUTS, AFC_TRIANGLE | AFC_QUADRILATERAL, DELAUNAY, false, 2},
    {"tetrahedra", "tet", AS_IT_IS, AFC_TETRAHEDRON, SYMMETRIC | NON_OBTUSE, true, 5},
    {"hexahedra", "hex", AS_IT_IS, AFC_HEXAHEDRON, SYMMETRIC | DELAUNAY, false, 3},
};

/* NULL if none has the cells and meets the conditions. */
static const family *draw_family(afc_random *random, uint32_t cells, uint32_t conditions) {
    const family *chosen = NULL;
    int32_t total = 0;
    for (const family *f = families; f < families + AFC_COUNT(families); f++) {
        if (!(f->cells & ~cells) && !(conditions & ~f->conditions)) {
            total += f->share;
            chosen = afc_random_below(random, total) < f->share ? f : chosen;
        }
    }
    return chosen;
}

/* A mesh in the making. */
typedef struct draft {
    afc_random *random;
    const family *family;
    uint32_t conditions; /* to keep */
    int32_t ne;
    afc_mesh *mesh;
    afc_phrase origin;
} draft;

static void note(draft *d, const char *change) {
    d->origin = afc_phrase_of("%s, %s", d->origin.text, change);
}

static int32_t draw_ne(const draft *d, afc_extent extent) {
    static const int32_t ranges[][2][2] = {
        [AFC_EXTENT_PATCHES] = {{3, 6}, {3, 3}},
        [AFC_EXTENT_LAYERS] = {{4, 10}, {3, 4}},
        [AFC_EXTENT_THREADED] = {{48, 48}, {12, 12}},
    };
    const int32_t *range = ranges[extent][d->family->cells >= AFC_TETRAHEDRON];
    const int32_t ne = range[0] + afc_random_below(d->random, range[1] - range[0] + 1);
    const afc_generator *generator = afc_generator_find(d->family->generator);
    return ne - ne % generator->ne_multiple;
}

static bool start(draft *d, afc_extent extent, afc_error *error) {
    d->origin = afc_phrase_of("%s", d->family->name);
    if (d->family->finish == FAN) {
        d->ne = 5;
        d->mesh = afc_make_fan(4 + afc_random_below(d->random, 20));
        return afc_mesh_complete(d->mesh, NULL, error);
    }
    d->ne = draw_ne(d, extent);
    d->mesh = afc_mesh_generate(d->family->generator, d->ne, error);
    for (int32_t i = 0; d->mesh && d->family->finish == EQUILATERAL && i < d->mesh->n_nodes; i++) {
        afc_vector *x = &d->mesh->points[i];
        *x = (afc_vector){x->x + x->y / 2, x->y * sqrt(3) / 2, 0};
    }
    return d->mesh != NULL;
}

/* Squeezes the right half, as for a boundary layer, so that neighbours differ widely in size. */
static void grade(draft *d, double most_ratio) {
    const bool has_lines =
        d->family->along_axes || (!(d->family->cells & AFC_SIMPLICES) && !(d->conditions & ANGLES));
    if (!has_lines || (d->conditions & SYMMETRIC) || !afc_draw_chance(d->random, 0.25)) {
        return;
    }
    const double line = floor(d->ne / 2.0) / d->ne;
    const double ratio = round(afc_draw_scale(d->random, 2, most_ratio));
    for (afc_vector *x = d->mesh->points; x < d->mesh->points + d->mesh->n_nodes; x++) {
        x->x = fmin(x->x, line + (x->x - line) / ratio);
    }
    note(d, afc_phrase_of("graded %g:1", ratio).text);
}

/* In mesh widths: how far nodes can move before the conditions are likely to be lost. */
static double room_to_move(const draft *d) {
    const finishing finish = d->family->finish;
    const bool only_delaunay = (d->conditions & ANGLES) == DELAUNAY;
    if (d->conditions & SYMMETRIC) {
        return 0;
    }
    if (!(d->conditions & ANGLES)) {
        return 0.45;
    }
    if (only_delaunay && (finish == EQUILATERAL || finish == RANDOM_CUTS)) {
        return 0.17;
    }
    return finish == EQUILATERAL ? 0.09 : 0;
}

static void jitter(draft *d) {
    const double room = room_to_move(d);
    if (room > 0 && afc_draw_chance(d->random, 0.6)) {
        const double reach = room * afc_random_real(d->random, 0.3, 1) / d->ne;
        afc_jitter_nodes(d->random, d->mesh, reach, afc_draw_chance(d->random, 0.5));
        note(d, "perturbed");
    }
}

static void subdivide(draft *d) {
    const finishing finish = d->family->finish;
    if (finish == SOME_CUTS) {
        d->mesh = afc_cut_quadrilaterals(d->random, d->mesh, AFC_CUT_SOME);
    } else if (finish == RANDOM_CUTS) {
        const bool delaunay = (d->conditions & ANGLES) == DELAUNAY;
        d->mesh = afc_cut_quadrilaterals(d->random, d->mesh,
                                         delaunay ? AFC_CUT_DELAUNAY : AFC_CUT_AT_RANDOM);
    }
    if ((d->family->conditions & SIMPLICIAL) && !(d->conditions & (SYMMETRIC | ANGLES)) &&
        afc_draw_chance(d->random, 0.15)) {
        d->mesh = afc_split_simplices(d->random, d->mesh);
        note(d, "with split cells");
    }
}

/* Also drops the groups. The notch makes a re-entrant corner. */
static bool close_boundary(draft *d, afc_error *error) {
    afc_mesh *whole = d->mesh;
    const bool notched = d->ne > 3 && d->family->finish != FAN && afc_draw_chance(d->random, 0.2);
    uint8_t *keep = AFC_NEW(uint8_t, whole->n_cells);
    for (int32_t cell = 0; cell < whole->n_cells; cell++) {
        const afc_vector centre =
            afc_nodes_centre(whole, afc_cell_nodes(whole, cell), afc_cell_size(whole, cell));
        keep[cell] = !notched || centre.x < 0.6 || centre.y < 0.6;
    }
    if (notched) {
        note(d, "notched");
    }
    d->mesh = afc_mesh_part(whole, keep, NULL);
    afc_free(keep);
    afc_mesh_free(whole);
    return d->mesh || AFC_FAIL(error, AFC_FAILED, "drew an invalid mesh: %s", d->origin.text);
}

/* Affine maps keep every cell valid, and patches symmetric. */
static void stretch_and_shear(draft *d, double most_stretch) {
    const bool any_angles = !(d->conditions & ANGLES);
    double stretch = 1, shear = 0;
    if ((any_angles || d->family->along_axes) && afc_draw_chance(d->random, 0.3)) {
        stretch = round(afc_draw_scale(d->random, 2, most_stretch));
        note(d, afc_phrase_of("stretched %g:1", stretch).text);
    }
    if (any_angles && afc_draw_chance(d->random, 0.2)) {
        shear = afc_random_real(d->random, -2, 2);
        note(d, "sheared");
    }
    for (int32_t i = 0; i < d->mesh->n_nodes; i++) {
        afc_vector *x = &d->mesh->points[i];
        *x = (afc_vector){x->x + shear * x->y, x->y / stretch, x->z};
    }
}

bool afc_draw_mesh(afc_random *random, const afc_wishes *wishes, afc_specimen *specimen,
                   afc_error *error) {
    draft d = {.random = random, .conditions = wishes->conditions & GEOMETRIC};
    do {
        d.family = draw_family(random, wishes->cells, d.conditions);
        d.conditions = d.family ? d.conditions : 0;
    } while (!d.family || (d.family->finish == FAN && wishes->extent == AFC_EXTENT_THREADED));
    if (!start(&d, wishes->extent, error)) {
        afc_mesh_free(d.mesh);
        return false;
    }
    grade(&d, wishes->most_stretch);
    jitter(&d);
    subdivide(&d);
    if (!close_boundary(&d, error)) {
        return false;
    }
    stretch_and_shear(&d, wishes->most_stretch);
    *specimen = (afc_specimen){.origin = d.origin, .salt = (uint32_t)afc_random_bits(random)};
    afc_specimen_set_mesh(specimen, d.mesh);
    return true;
}
