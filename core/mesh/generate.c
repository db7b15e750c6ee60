#include "mesh/generate.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/random.h"
#include "mesh/build.h"
#include "mesh/generators/options.h"
#include "mesh/groups.h"

#include <string.h>

typedef struct generator {
    afc_generator about; /* first, so that a pointer to it is one to the whole */
    afc_mesh_counter *count;
    afc_mesh_builder *build;
    uint32_t options;
    afc_cut cut;
    const char *const *groups;             /* for afc_mesh_tag_sides; NULL for the usual names */
    afc_vector (*curve)(afc_vector point); /* of the boundary off the sides of the box */
} generator;

static const char *const hemker_groups[] = {"inlet", "outlet", "walls", "walls", "", "", "body"};

#define RECTANGLE (AFC_TAKES_COUNTS | AFC_TAKES_XY | AFC_TAKES_DISTORTION)
#define GRADED (AFC_TAKES_LAYERS | AFC_TAKES_CELLS | AFC_TAKES_XY)
#define LATTICE afc_count_lattice, afc_build_lattice
#define BOX afc_count_box, afc_build_box, RECTANGLE | AFC_TAKES_Z

/* clang-format off */
static const generator generators[] = {
    {{"grid1", "squares cut from lower left to upper right", 1, 8},
     LATTICE, RECTANGLE, .cut = AFC_CUT_RISING},
    {{"grid2", "the square cut by both diagonals, refined uniformly", 1, 8},
     afc_count_grid2, afc_build_grid2, .options = AFC_TAKES_XY},
    {{"grid3", "nine irregular triangles, refined uniformly", 2, 8},
     afc_count_grid3, afc_build_grid3, .options = AFC_TAKES_XY},
    {{"grid4", "squares whose diagonals alternate from row to row", 1, 8},
     LATTICE, RECTANGLE, .cut = AFC_CUT_ROWS},
    {{"grid5", "grid4 with every other line of nodes shifted; not Delaunay", 1, 8},
     LATTICE, RECTANGLE | AFC_TAKES_SHIFT, .cut = AFC_CUT_ROWS},
    {{"grid6", "squares cut from upper left to lower right", 1, 8},
     LATTICE, RECTANGLE, .cut = AFC_CUT_FALLING},
    {{"grid7", "squares whose diagonals alternate like a chessboard", 1, 8},
     LATTICE, RECTANGLE, .cut = AFC_CUT_CHECKERED},
    {{"grid8", "squares cut by both diagonals", 1, 8},
     LATTICE, RECTANGLE, .cut = AFC_CUT_BOTH},
    {{"grid9", "isosceles triangles between staggered lines of nodes", 1, 8},
     afc_count_staggered, afc_build_staggered, .options = RECTANGLE},
    {{"kershaw", "the distorted mesh4_1 of FVCA5, cut along the longer diagonals", 17, 17},
     afc_count_lattice, afc_build_kershaw, AFC_TAKES_XY, .cut = AFC_CUT_LONGER},
    {{"quad", "squares", 1, 8},
     LATTICE, RECTANGLE, .cut = AFC_CUT_NONE},
    {{"mixed", "squares, of which every other is cut into two triangles", 2, 8},
     LATTICE, AFC_TAKES_XY, .cut = AFC_CUT_EVERY_OTHER},
    {{"tet", "cubes cut into six tetrahedra around the main diagonal", 1, 4},
     BOX, .cut = AFC_CUT_RISING},
    {{"hex", "cubes", 1, 4},
     BOX, .cut = AFC_CUT_NONE},
    {{"hole", "the unit square without [4/9, 5/9]^2", 9, 18},
     afc_count_hole, afc_build_hole, .options = AFC_TAKES_HOLE_CELLS | AFC_TAKES_XY},
    {{"lshape", "the unit square without its lower right quarter", 2, 8},
     afc_count_lshape, afc_build_lshape, .options = AFC_TAKES_CELLS | AFC_TAKES_XY},
    {{"hemker", "(-3, 9) x (-3, 3) without the unit disc", 0, 0},
     afc_count_hemker, afc_build_hemker, .groups = hemker_groups, .curve = afc_onto_unit_circle},
    {{"shishkin", "piecewise uniform, with half the lines in the layers", 4, 8},
     afc_count_lattice, afc_build_shishkin, .options = GRADED},
    {{"bakhvalov", "graded logarithmically towards the layers", 4, 8},
     afc_count_lattice, afc_build_bakhvalov, .options = GRADED},
    {{"acute", "triangles with angles from 45 to 74 degrees", 2, 8},
     afc_count_acute, afc_build_acute, .options = AFC_TAKES_XY},
    {{"interval", "the unit interval", 1, 16},
     afc_count_interval, afc_build_interval, .options = AFC_TAKES_X | AFC_TAKES_DISTORTION},
};
/* clang-format on */

const afc_generator *afc_generator_at(size_t k) {
    return k < AFC_COUNT(generators) ? &generators[k].about : NULL;
}

const afc_mesh_option *afc_generator_option(const afc_generator *about, size_t k) {
    return afc_option_at(((const generator *)about)->options, k);
}

const afc_generator *afc_generator_find(const char *choice) {
    const size_t length = strcspn(choice, ":");
    for (size_t k = 0; k < AFC_COUNT(generators); k++) {
        const char *name = generators[k].about.name;
        if (strlen(name) == length && strncmp(name, choice, length) == 0) {
            return &generators[k].about;
        }
    }
    return NULL;
}

static void fail_unknown(const char *choice, afc_error *error) {
    afc_names known = {0};
    for (size_t k = 0; k < AFC_COUNT(generators); k++) {
        afc_names_add(&known, generators[k].about.name);
    }
    char *name = afc_strndup(choice, strcspn(choice, ":"));
    afc_error_unknown(error, "mesh", name, &known);
    afc_free(name);
    afc_names_free(&known);
}

static bool check_ne(const afc_generator *about, int32_t ne, afc_error *error) {
    if (about->ne_multiple == 0) {
        return ne == 0 ||
               AFC_FAIL(error, AFC_BAD_INPUT, "it is a fixed mesh: use --refine, not --ne");
    }
    if (ne < 0) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "ne must be positive, not %d", ne);
    }
    return ne % about->ne_multiple == 0 ||
           AFC_FAIL(error, AFC_BAD_INPUT, "ne must be a multiple of %d, such as %d or %d, not %d",
                    about->ne_multiple, about->first_ne, 2 * about->first_ne, ne);
}

static const generator *prepare(const char *text, int32_t ne, afc_recipe *recipe,
                                afc_error *error) {
    const generator *chosen = (const generator *)afc_generator_find(text);
    afc_choice choice;
    if (!chosen) {
        fail_unknown(text, error);
        return NULL;
    }
    if (!afc_choice_parse(text, &choice, error)) {
        return NULL;
    }
    const int32_t cells = ne == 0 ? chosen->about.first_ne : ne;
    *recipe = (afc_recipe){
        .ne = cells, .nx = cells, .ny = cells, .nz = cells, .cut = chosen->cut, .high = {1, 1, 1}};
    const bool ok = (!strchr(text, '/') ||
                     AFC_FAIL(error, AFC_BAD_INPUT, "options are decimal numbers, without '/'")) &&
                    check_ne(&chosen->about, ne, error) &&
                    afc_recipe_configure(recipe, chosen->options, &choice.options, error) &&
                    afc_mesh_size_check(chosen->count(recipe), error);
    afc_choice_free(&choice);
    if (!ok) {
        afc_error_prefix(error, "mesh '%s'", chosen->about.name);
    }
    return ok ? chosen : NULL;
}

bool afc_mesh_plan(const char *choice, int32_t ne, afc_mesh_size *size, afc_error *error) {
    afc_recipe recipe;
    const generator *chosen = prepare(choice, ne, &recipe, error);
    if (chosen) {
        *size = chosen->count(&recipe);
    }
    return chosen != NULL;
}

/* Moves the inner nodes of the unit box, in the same way on every run and machine. */
static void distort(afc_mesh *mesh, const afc_recipe *recipe) {
    const int32_t cells[] = {recipe->nx, recipe->ny, recipe->nz};
    afc_random random = {0};
    for (afc_vector *p = mesh->points; p < mesh->points + mesh->n_nodes; p++) {
        double *x[] = {&p->x, &p->y, &p->z};
        const int dim = mesh->dim < 3 ? mesh->dim : 3;
        bool inner = true;
        for (int axis = 0; axis < dim; axis++) {
            inner = inner && *x[axis] > 0 && *x[axis] < 1;
        }
        for (int axis = 0; inner && axis < dim; axis++) {
            *x[axis] += recipe->distortion * afc_random_real(&random, -1, 1) / cells[axis];
        }
    }
}

/* Exact at both ends, and the identity for the default extents. */
static double stretch(const afc_recipe *recipe, int axis, double s) {
    return (1 - s) * recipe->low[axis] + s * recipe->high[axis];
}

afc_mesh *afc_mesh_generate(const char *choice, int32_t ne, afc_error *error) {
    afc_recipe recipe;
    const generator *chosen = prepare(choice, ne, &recipe, error);
    if (!chosen) {
        return NULL;
    }
    afc_mesh *mesh = chosen->build(&recipe);
    if (recipe.distortion != 0) {
        distort(mesh, &recipe);
    }
    for (afc_vector *p = mesh->points; p < mesh->points + mesh->n_nodes; p++) {
        *p = (afc_vector){stretch(&recipe, 0, p->x), stretch(&recipe, 1, p->y),
                          stretch(&recipe, 2, p->z)};
    }
    if (!afc_mesh_complete(mesh, NULL, error)) {
        afc_error_prefix(error, "mesh '%s'", choice);
        afc_mesh_free(mesh);
        return NULL;
    }
    if (chosen->groups) {
        afc_mesh_tag_sides(mesh, chosen->groups);
    } else {
        afc_mesh_tag_box(mesh);
    }
    mesh->curve = chosen->curve;
    return mesh;
}
