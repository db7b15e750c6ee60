/* A plugin's passes on one system, as a map from states to fluxes. A scheme and a flux limiter look
 * the same through it, and the coefficients follow the state as they do in a solve. */
#ifndef AFC_SUBJECT_FLUX_MAP_H
#define AFC_SUBJECT_FLUX_MAP_H

#include "scheme/scheme.h"
#include "solve/transient/law.h"
#include "solve/transient/limiter.h"
#include "subject/given.h"

/* The input of the passes, and a line from it to another. For a scheme that goes from u to v. For a
 * flux limiter u is the predictor, and only the fluxes move: from those made of (u, v) to those
 * made of (v, u). The arrays are borrowed. */
typedef struct afc_states {
    const double *u, *v;
    const double *previous;
    double dt;
    double strength;  /* of the fluxes, against those that move u by its own size */
    double alignment; /* the share of them that steepens the predictor */
    bool unscaled;    /* as in files without dt, whose states are near 1 */
    const json_t *given;
} afc_states;

typedef struct afc_flux_map afc_flux_map;

typedef struct afc_flux_map_ops {
    /* Sets the plugin up, and fills the fields up to `output`. */
    bool (*open)(afc_flux_map *map, afc_error *error);
    bool (*update)(afc_flux_map *map, afc_error *error);
    void (*close)(afc_flux_map *map); /* also after a failed `open` */
    /* Sets the input, and returns the state in it that the coefficients follow. */
    const double *(*load)(afc_flux_map *map, const afc_states *states, double t);
    void (*weigh)(afc_flux_map *map);
    void (*pass)(const afc_flux_map *map, afc_pass pass, int32_t begin, int32_t end,
                 double *output);
    void (*run)(afc_flux_map *map);
} afc_flux_map_ops;

extern const afc_flux_map_ops afc_scheme_map, afc_limiter_map;

/* Read-only for its users, but for `frozen`. The arrays are padded. */
struct afc_flux_map {
    const afc_flux_map_ops *ops;
    const afc_method *method;
    afc_system *system; /* borrowed */

    afc_scheme *scheme; /* one of the two is NULL */
    afc_limiter *limiter;
    afc_instance *instance;
    const char *flux_name, *output_name;
    bool on_edges; /* else a flux is a node's whole row */
    bool moves_u;  /* along the line */
    int32_t n_fluxes, n_outputs;
    int32_t pass_size[AFC_PASSES];
    const double *output; /* of the last run: b, f, alpha or an operator's terms */

    double *flux;   /* of the last run; 0 if it enters no equation */
    double *weight; /* the size of a flux, if u varies by 1 and nothing cancels */
    bool is_weighed;
    afc_states states;
    afc_fluxes input; /* owns its arrays; a scheme has only the predictor, which is its u */
    bool frozen;      /* a convection that depends on u stays as it is. A law always follows */
    afc_law *law;
    afc_range range;   /* of a law's table, into which every state is clipped */
    afc_error failure; /* of the first `update` that the plugin has declined */
};

/* Sets the plugin up at the system's time, and loads the start of the line. */
afc_flux_map *afc_flux_map_open(const afc_flux_map_ops *ops, const afc_method *method,
                                afc_system *system, const afc_states *states, afc_error *error);
void afc_flux_map_close(afc_flux_map *map);

/* Takes other states, and loads the start of their line. */
void afc_flux_map_set(afc_flux_map *map, const afc_states *states);

/* Brings the coefficients to that time. */
void afc_flux_map_advance(afc_flux_map *map, double time);

/* Load the point t of the line; or the start of one that has this u, and is else the same. */
void afc_flux_map_load(afc_flux_map *map, double t);
void afc_flux_map_load_state(afc_flux_map *map, const double *u);

/* Runs the passes on what is loaded, and returns `flux`. */
const double *afc_flux_map_run(afc_flux_map *map);

static inline bool afc_flux_map_is_sound(const afc_flux_map *map) {
    return map->failure.status == AFC_OK;
}

/* Zeros, with an entry per flux. The caller frees them. */
double *afc_flux_array(const afc_flux_map *map);

afc_place afc_flux_map_place(const afc_flux_map *map, int32_t flux);

/* The size of the load that a flux may hold, whatever u is. */
double afc_flux_load(const afc_flux_map *map, int32_t flux);

/* In time, a linear operator has a mass matrix M of its own. If the map is of one, and at t > 0,
 * this fills M u and the size of M's rows, per node. */
bool afc_apply_own_mass(const afc_flux_map *map, double *product, double *weight);

/* Per flux: the most that it moves, in a few tries, when all of u is off by up to `noise`. The
 * caller frees the array. It leaves the map run at the start of its line. */
double *afc_flux_sensitivity(afc_flux_map *map, double noise);

#endif
