// An operator to start from: discrete upwinding within each cell. It assembles the cell's Galerkin
// matrix and adds the least symmetric diffusion that leaves no positive entry off the diagonal.
#include <afcbench/plugin.hpp>

#include <algorithm>

namespace {

// a(phi_l, phi_k) on the cell, without the reaction.
double galerkin_entry(const afc_cell &cell, int32_t k, int32_t l) {
    double entry = 0;
    std::for_each(cell.points, cell.points + cell.n_points, [&](const afc_cell_point &point) {
        const auto along = [&](afc_vector v) { return afc_dot(v, point.gradient[l]); };
        const afc_vector *rows = point.diffusion;
        entry += point.weight *
                 (afc_dot({along(rows[0]), along(rows[1]), along(rows[2])}, point.gradient[k]) +
                  along(point.convection) * point.value[k]);
    });
    return entry;
}

// One object per mesh. An exception fails the case with its message.
struct Upwinding {
    explicit Upwinding(afc_context &) {}

    void assemble(const afc_cell *cell, afc_operator_terms *terms) const {
        for (int32_t k = 0; k < cell->n_nodes; k++) {
            for (int32_t l = 0; l < cell->n_nodes; l++) {
                if (l != k) {
                    const double a_kl = galerkin_entry(*cell, k, l);
                    terms->matrix[k][l] = a_kl - std::max({a_kl, 0.0, galerkin_entry(*cell, l, k)});
                    terms->matrix[k][k] -= terms->matrix[k][l];
                }
            }
        }
    }
};

// afcbench keeps the Galerkin terms that are not named here.
const afc_operator_ops ops = afc::cell_operator<Upwinding>(
    AFC_REPLACES_DIFFUSION | AFC_REPLACES_CONVECTION | AFC_LUMPS_REACTION | AFC_LUMPS_MASS);

// `afcbench --check` fails if one of these is broken.
const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {},
};

} // namespace

const afc_plugin afcbench_plugin = [] {
    afc_plugin plugin = afc::plugin("@NAME@", "a new operator", claims);
    plugin.cell_operator = &ops;
    // Lines and periodic meshes are opt-in.
    plugin.cells |= AFC_LINE;
    plugin.supports = AFC_SUPPORTS_PERIODIC;
    return plugin;
}();
