/* What every task may know about the run. It does not change while tasks are in flight. */
#pragma once

#include "fields/layout.h"
#include "grid/geometry.h"
#include "grid/tile.h"
#include "physics/barotrope.h"
#include "physics/gas.h"
#include "physics/radiation/radiation.h"
#include "physics/stellar/gas.h"
#ifndef __OPENCL_VERSION__
#include "fields/table.h"
#include "grid/grid.h"
#include "grid/tiling.h"
#include "physics/gravity/imposed.h"
#endif

typedef struct {
    Grid grid;
    Gas gas;
    const GLOBAL StellarGas *stellar; /* NULL for another gas */
    StellarEos eos; /* of stellar matter, with its table as this processor or device has it */
    Radiation radiation;
    Barotrope reference; /* of the balanced scheme */
    double sky;          /* the E_R of the light on a marshak boundary: 4 F / c */
    ptrdiff_t pitch;     /* from one field of a ring to the next, in doubles */
    Layout layout;
    Boundary boundary[SIDES]; /* beyond a side that has no neighbour; the inner one is the axis */
    bool balanced, gravitates, radiates, swallows;
    bool plain_work; /* in place of E* */
#ifdef __OPENCL_VERSION__
    __local double *shared; /* for the team's sums */
#else
    /* The grid's angular velocity and what is imposed on the gas, for the submitting thread: they
     * may change while tasks are in flight, so each has its own copies in its Site. */
    double omega;
    Imposed imposed;
    Params params;
    FieldTable fields;
    Tiling tiling;
#endif
} Model;

typedef struct {
    Electrons electrons;
    double rest_temperature, gas_constant, radiation, coulomb, thomson, kramers;
} PackedEos;

/* A Model without its pointers and its program's constants, as a device is sent it. */
typedef struct {
    Gas gas;
    Radiation radiation;
    Electrons reference_electrons;
    PackedEos eos;
    Imposed imposed;
    double reference_index, omega, sky;
    int r[4], z[4]; /* the counts that begin an Axis */
    int merged_rings, equatorial_symmetry, gravitates, plain_work;
    int boundary[SIDES];
} PackedModel;

#ifndef __OPENCL_VERSION__
static inline double model_point_mass(const Model *model) {
    return model->imposed.point_gm / model->params.gravity.G;
}
#endif

static inline bool model_closes_energy(const Model *model) {
    return model->gravitates && !model->plain_work;
}

static inline bool model_has_wall(const Model *model, Side side) {
    const Boundary boundary = model->boundary[side];
    return boundary == BOUNDARY_REFLECT || boundary == BOUNDARY_MARSHAK;
}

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
