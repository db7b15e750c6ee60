/* The orders of convergence, on meshes and problems that meet the conditions of the claims. */
#ifndef AFC_VERIFY_ORDER_ORDER_H
#define AFC_VERIFY_ORDER_ORDER_H

#include "solution/solution.h"
#include "verify/checks.h"

/* Appends the orders in space and in time of a plugin that has a flux limiter. */
bool afc_check_transient_orders(const afc_check_options *options, json_t *checks, afc_error *error);

/* Appends a record for each claim of a steady scheme that Example 1 on triangles does not meet. */
void afc_check_steady_orders(const afc_check_options *options, json_t *checks);

/* The rest is shared by these two. */

typedef struct afc_order_mesh {
    const char *generator;
    uint32_t cells;
    int32_t dim;
} afc_order_mesh;

/* Ends with a NULL generator. */
extern const afc_order_mesh afc_order_meshes[];

/* One level of a study. It owns all three. */
typedef struct afc_order_level {
    afc_problem *problem;
    afc_mesh *mesh;
    afc_solution solution;
} afc_order_level;

/* Makes the problem and the mesh. The caller frees the level, also after a failure. */
bool afc_order_level_create(const afc_order_mesh *mesh, int32_t ne, const char *problem,
                            afc_order_level *level, afc_error *error);
void afc_order_level_free(afc_order_level *level);

/* Whether the method supports the mesh, and the problem on it meets the conditions. */
bool afc_order_mesh_fits(const afc_order_mesh *mesh, const afc_method *method, const char *problem,
                         uint32_t conditions);

/* Appends the record of a study. A violation fails if the order is claimed there, or required. */
void afc_record_order(json_t *checks, const afc_check_options *options, const char *scope,
                      bool claimed, bool holds, const char *detail);

#endif
