/* What every task may know about the run. It does not change while tasks are in flight. */
#pragma once

#include "core/geometry.h"
#include "core/tile.h"
#include "physics/gas.h"
#include "physics/radiation.h"
#ifndef __OPENCL_VERSION__
#include "core/grid.h"
#include "core/tiling.h"
#endif

typedef struct {
    Grid grid;
    Gas gas;
    Radiation radiation;
    double omega;    /* the grid's angular velocity */
    double sky;      /* the E_R of the light on a marshak boundary: 4 F / c */
    ptrdiff_t pitch; /* from one field of a ring to the next, in doubles */
    int conserved_fields, primitive_fields; /* there is no room for what a run does not have */
    Boundary boundary[SIDES]; /* beyond a side that has no neighbour; the inner one is the axis */
    bool gravitates, radiates, traces;
    bool plain_work, polytropic; /* the energy scheme, if it is not E* */
#ifdef __OPENCL_VERSION__
    __local double *shared; /* for the team's sums */
#else
    Params params;
    Tiling tiling;
#endif
} Model;

/* A Model without its pointers, as a device is sent it. */
typedef struct {
    Gas gas;
    Radiation radiation;
    double omega, sky, dphi;
    int nr, nz, nphi, merged_rings, equatorial_symmetry, pitch, conserved_fields, primitive_fields;
    int gravitates, radiates, traces, plain_work, polytropic;
    int boundary[SIDES];
} PackedModel;

/* The tracer's field among the conserved variables or faces, and among the primitives. */
static inline int tracer_field(const Model *model) { return GAS_CONSERVED + model->radiates; }
static inline int fraction_field(const Model *model) {
    return model->radiates ? RADIATING_PRIMITIVES : GAS_PRIMITIVES;
}

/* Where those fields lie in a ring. */
static inline ptrdiff_t model_tracer(const Model *model) {
    return tracer_field(model) * model->pitch;
}
static inline ptrdiff_t model_fraction(const Model *model) {
    return fraction_field(model) * model->pitch;
}

static inline bool model_closes_energy(const Model *model) {
    return model->gravitates && !model->plain_work;
}

static inline bool model_has_wall(const Model *model, Side side) {
    const Boundary boundary = model->boundary[side];
    return boundary == BOUNDARY_REFLECT || boundary == BOUNDARY_MARSHAK;
}

static inline Orbit model_orbit(const Model *model, double r) { return orbit_at(r, model->omega); }

/* Whether ring (j, l) has faces on that side through which gas could leave the grid. */
static inline bool model_on_boundary(const Model *model, Side side, int j, int l) {
    const bool last[SIDES] = {false, j == model->grid.r.n - 1, l == 0, l == model->grid.z.n - 1};
    return last[side] && model->boundary[side] != BOUNDARY_PERIODIC;
}

/* The area of one such face, with its mirror image's. */
static inline double model_boundary_area(const Model *model, Side side, int j, int l) {
    const FaceAreas area = grid_face_areas(&model->grid, j, l);
    return grid_volume(&model->grid, j, l) * (side_is_radial(side) ? area.outer : area.z);
}
