#include "rings/gravity/imposed.h"

double ring_imposed_energy(const Ring *ring, Imposed field, ConstCells density) {
    const int n = cells_if(is_imposed(field), ring->n);
    const double point = ring_point_potential(ring, field);
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (EACH(k, n))
        sum += density[k] * (pull_in_cell(ring, field, k) + point);
    return team_sum(ring, sum);
}

PullTorque ring_pull_torque(const Ring *ring, ConstCells density) {
    const Grid *grid = &ring->model->grid;
    const int n = cells_if(has_pull(ring->site.imposed), ring->n);
    double moments[] = {own_dot(n, density, grid->cos_phi), own_dot(n, density, grid->sin_phi)};
    TEAM_SUMS(ring, moments);
    const double torque = ring->volume * ring->rotation.r *
                          imposed_torque(ring->site.imposed, moments[X], moments[Y]);
    return (PullTorque){torque, torque * sin(grid->dphi) / grid->dphi};
}

void ring_book_imposed(const Ring *ring, ConstCells density, Tally tally) {
    const PullTorque torque = ring_pull_torque(ring, density);
    if (!team_leads() || !has_pull(ring->site.imposed))
        return;
    const double owed = ring->model->balanced ? torque.exact : torque.given;
    tally.rate[TOTAL_ANGULAR_MOMENTUM].added[CAUSE_FRAME] += owed;
    tally.notes->self_torque += torque.given - owed;
}

/* The ring across the axis has a negative radius, and so lies half a turn on. */
void impose_ring(const Ring *ring, const void *args, const void *blocks) {
    const Imposed field = *(const Imposed *)args;
    const Ring here = *ring;
    const double point = ring_point_potential(ring, field);
    Cells potential = RING_IN(ring, potential_block, ((const ImposeBlocks *)blocks)->potential);
#pragma omp simd
    for (EACH(k, here.n))
        potential[k] += pull_in_cell(&here, field, k) + point;
    wrap_ghosts(potential, here.n);
}
