/* What every task may know about the run. It does not change while tasks are in flight. */
#pragma once

#include <stddef.h>

#include "core/grid.h"
#include "core/tiling.h"
#include "physics/gas.h"
#include "physics/radiation.h"

typedef struct {
    Params params;
    Grid grid;
    Tiling tiling;
    Gas gas;
    Radiation radiation;
    int conserved_fields, primitive_fields; /* a run without radiation has no room for it */
    double omega;                           /* the grid's angular velocity */
    ptrdiff_t pitch;                        /* from one field of a ring to the next, in doubles */
} Model;

static inline bool model_radiates(const Model *model) { return model->params.radiation.enabled; }

/* What lies beyond a side that has no neighbour. The inner side is the axis, and has no entry. */
static inline Boundary model_boundary(const Model *model, Side side) {
    return side == SIDE_OUTER   ? model->params.boundary.r_outer
           : side == SIDE_LOWER ? model->params.boundary.z_lower
                                : model->params.boundary.z_upper;
}

static inline bool model_has_wall(const Model *model, Side side) {
    const Boundary boundary = model_boundary(model, side);
    return boundary == BOUNDARY_REFLECT || boundary == BOUNDARY_MARSHAK;
}

static inline Orbit model_orbit(const Model *model, double r) { return orbit_at(r, model->omega); }

/* Whether ring (j, l) has faces on that side through which gas could leave the grid. */
static inline bool model_on_boundary(const Model *model, Side side, int j, int l) {
    const bool last[SIDES] = {false, j == model->grid.r.n - 1, l == 0, l == model->grid.z.n - 1};
    return last[side] && model_boundary(model, side) != BOUNDARY_PERIODIC;
}

/* The area of one such face, with its mirror image's. */
static inline double model_boundary_area(const Model *model, Side side, int j, int l) {
    const FaceAreas area = grid_face_areas(&model->grid, j, l);
    return grid_volume(&model->grid, j, l) * (side_is_radial(side) ? area.outer : area.z);
}
