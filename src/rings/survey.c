/* What a ring adds to the totals, and what it says of the next step. */
#include "rings/crossing.h"
#include "rings/state.h"

POINT double own_crossing_rate(Gas gas, const Ring *ring, ConstCells primitive) {
    const Crossing crossing = crossing_of(gas, ring, primitive);
    const int n = ring->n;
    double peak = 0.0;
#pragma omp simd reduction(max : peak)
    for (EACH(k, n))
        peak = greater(peak, crossing_rate_at(&crossing, k));
    return peak;
}

static double crossing_rate(const Ring *ring, ConstCells primitive) {
    double peak = 0.0;
    WITH_KNOWN_GAS(gas, ring->model->gas, peak = own_crossing_rate(gas, ring, primitive));
    return team_peak(ring, peak);
}

/* The same ring, with no cells unless it is wanted. */
static Ring ring_if(const Ring *ring, bool wanted) {
    Ring copy = *ring;
    copy.n = wanted ? ring->n : 0;
    return copy;
}

Record ring_survey(const Ring *ring, ConstCells conserved, ConstCells potential, Cells primitive,
                   Record record) {
    ring_primitives(ring, conserved, primitive);
    record.crossing_rate = crossing_rate(ring, primitive);
    record.max_density = field_peak(ring, conserved);
    const Ring lit = ring_if(ring, ring->model->radiates),
               traced = ring_if(ring, ring->model->traces);
    record.radiation_energy = ring->volume * field_sum(&lit, conserved + RADIATION * ring->pitch);
    record.max_radiation = field_peak(&lit, conserved + RADIATION * ring->pitch);

    const double mass = field_sum(ring, conserved);
    const double energy = field_sum(ring, conserved + ENERGY * ring->pitch) +
                          0.5 * field_dot(ring, conserved, potential) +
                          mass * ring->orbit.potential;
    record.total[TOTAL_MASS] = ring->volume * mass;
    record.total[TOTAL_ANGULAR_MOMENTUM] =
        ring->volume * field_sum(ring, conserved + ANGULAR_MOMENTUM * ring->pitch);
    record.total[TOTAL_ENERGY] = ring->volume * energy + record.radiation_energy;
    record.total[TOTAL_TRACER] =
        ring->volume * field_sum(&traced, conserved + model_tracer(ring->model));

    const Grid *grid = &ring->model->grid;
    record.moment[X] = ring->volume * ring->orbit.r * field_dot(ring, conserved, grid->cos_phi);
    record.moment[Y] = ring->volume * ring->orbit.r * field_dot(ring, conserved, grid->sin_phi);
    record.moment[Z] =
        grid->equatorial_symmetry ? 0.0 : ring->volume * grid->z.centre[ring->grid_l] * mass;
    if (!isfinite(record.total[TOTAL_ENERGY]))
        record.fault =
            earlier_fault(record.fault, ring_find_fault(ring, conserved), STAGE_AFTER_ALL);
    return record;
}
