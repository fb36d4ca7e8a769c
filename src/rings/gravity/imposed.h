/* An imposed potential: adding it to the gas's own, and telling the two apart again. */
#pragma once

#include "rings/gradient.h"
#include "rings/ledger.h"

/* The potential of the frame's pull, which is no part of gravity. */
static inline double pull_in_cell(const Ring *ring, Imposed field, int k) {
    const Grid *grid = &ring->model->grid;
    return ring->rotation.r * pull_potential(field, grid->cos_phi[k], grid->sin_phi[k]);
}

static inline double ring_distance(const Ring *ring) {
    return sqrt(squared(ring->rotation.r) + squared(ring->model->grid.z.centre[ring->grid_l]));
}

static inline double ring_point_potential(const Ring *ring, Imposed field) {
    return point_potential(field, ring_distance(ring));
}

/* Of gravity alone. */
static inline Vector own_gradient(const Ring *ring, const Stencil *potential, int k) {
    const Grid *grid = &ring->model->grid;
    const Vector all = centred_gradient(potential, k),
                 pull = in_cylindrical(ring->site.imposed.pull_x, ring->site.imposed.pull_y,
                                       grid->cos_phi[k], grid->sin_phi[k]);
    return (Vector){all.r + pull.r, all.phi + pull.phi, all.z};
}

/* Of the frame's pull on a ring. Centred differences give a little less than the exact one. */
typedef struct {
    double exact, given;
} PullTorque;
PullTorque ring_pull_torque(const Ring *ring, ConstCells density);

/* Enters it among the stage's rates. What is not given counts as the scheme's own. */
void ring_book_imposed(const Ring *ring, ConstCells density, Tally tally);

/* The sum of rho Phi_imposed over the ring's cells. */
double ring_imposed_energy(const Ring *ring, Imposed field, ConstCells density);

typedef struct {
    Buffer potential;
} ImposeBlocks;

/* Its argument is the Imposed. It also visits the margin. */
RingFunction impose_ring;
