#include "codelets/ring.h"

POINT void set_primitive(Gas gas, Orbit at, ptrdiff_t pitch, const double *conserved,
                         double *primitive) {
    store_primitive(primitive, pitch, gas_primitive(gas, at, load_conserved(conserved, pitch)));
}

void ring_primitives(const Ring *ring, const double *conserved, double *primitive) {
    const Gas gas = ring->model->gas;
    const Orbit at = ring->orbit;
    const ptrdiff_t pitch = ring->model->pitch;
    const int n = ring->model->grid.nphi;
#pragma omp simd
    for (int k = 0; k < n; k++)
        set_primitive(gas, at, pitch, conserved + k, primitive + k);
    for (int f = 0; f < PRIMITIVE_FIELDS; f++)
        wrap_ghosts(primitive + f * pitch, n);
}

/* The ambient gas may overshoot zero by a little. Anything more means that the step was too long,
 * and the floor would hide it. */
static double lowest_density(const Ring *ring) { return -1e3 * ring->model->gas.density_floor; }

static Fault find_fault(const Ring *ring, const double *conserved) {
    for (int v = 0; v < CONSERVED_FIELDS; v++)
        for (int k = 0; k < ring->model->grid.nphi; k++) {
            const double value = conserved[v * ring->model->pitch + k];
            if (!isfinite(value) || (v == DENSITY && value < lowest_density(ring)))
                return (Fault){true, 0, v, ring->j, ring->l, k, value};
        }
    return (Fault){0};
}

typedef struct {
    double mass, angular_momentum, energy;
} Change;

POINT Change floor_cell(Gas gas, Orbit at, ptrdiff_t pitch, double potential, double *cell) {
    const Conserved before = load_conserved(cell, pitch), after = gas_floored(gas, at, before);
    store_conserved(cell, pitch, after);
    const double mass = after.density - before.density;
    return (Change){mass, after.angular_momentum - before.angular_momentum,
                    (after.energy - before.energy) + mass * (potential + at.potential)};
}

Fault ring_apply_floors(const Ring *ring, const double *potential, double *conserved,
                        double added[TOTALS]) {
    const Gas gas = ring->model->gas;
    const Orbit at = ring->orbit;
    const ptrdiff_t pitch = ring->model->pitch;
    const int n = ring->model->grid.nphi;
    const double lowest = lowest_density(ring);

    double spoilt = 0.0, low = 0.0; /* 0 x is NaN unless x is finite */
#pragma omp simd reduction(+ : spoilt, low)
    for (int k = 0; k < n; k++) {
        const double *u = conserved + k;
        const double sum = u[DENSITY] + u[MOMENTUM_R * pitch] + u[ANGULAR_MOMENTUM * pitch] +
                           u[MOMENTUM_Z * pitch] + u[ENERGY * pitch] + u[ENTROPY * pitch];
        spoilt += 0.0 * sum + (u[DENSITY] < lowest ? 1.0 : 0.0);
        low += (u[DENSITY] < gas.density_floor ? 1.0 : 0.0) +
               (u[ENTROPY * pitch] < gas.entropy_floor ? 1.0 : 0.0);
    }
    const Fault fault = spoilt == 0.0 ? (Fault){0} : find_fault(ring, conserved);
    if (low == 0.0)
        return fault;

    double mass = 0.0, angular_momentum = 0.0, energy = 0.0;
#pragma omp simd reduction(+ : mass, angular_momentum, energy)
    for (int k = 0; k < n; k++) {
        const Change change = floor_cell(gas, at, pitch, potential[k], conserved + k);
        mass += change.mass;
        angular_momentum += change.angular_momentum;
        energy += change.energy;
    }
    added[TOTAL_MASS] += ring->volume * mass;
    added[TOTAL_ANGULAR_MOMENTUM] += ring->volume * angular_momentum;
    added[TOTAL_ENERGY] += ring->volume * energy;
    return fault;
}

void ring_survey(const Ring *ring, const double *conserved, const double *potential,
                 double *primitive, Record *record) {
    ring_primitives(ring, conserved, primitive);

    const Grid *grid = &ring->model->grid;
    const Gas gas = ring->model->gas;
    const ptrdiff_t pitch = ring->model->pitch;
    const int n = grid->nphi;
    const double centrifugal = ring->orbit.potential;
    const double per_r = 1.0 / grid->r.width[ring->j], per_z = 1.0 / grid->z.width[ring->l];
    const double per_arc = ring->orbit.inverse_r / (grid->dphi * grid->chunks[ring->j].narrowest);

    double energy = 0.0, max_density = 0.0, crossing_rate = 0.0;
#pragma omp simd reduction(+ : energy) reduction(max : max_density, crossing_rate)
    for (int k = 0; k < n; k++) {
        const double *w = primitive + k;
        const double sound = gas_sound_speed(gas, w[HEAT * pitch]);
        const double rate = (fabs(w[VELOCITY_R * pitch]) + sound) * per_r +
                            (fabs(w[VELOCITY_PHI * pitch]) + sound) * per_arc +
                            (fabs(w[VELOCITY_Z * pitch]) + sound) * per_z;
        crossing_rate = greater(crossing_rate, rate);
        max_density = greater(max_density, w[DENSITY]);
        energy += conserved[ENERGY * pitch + k] + w[DENSITY] * (0.5 * potential[k] + centrifugal);
    }
    record->total[TOTAL_MASS] = ring->volume * field_sum(conserved, n);
    record->total[TOTAL_ANGULAR_MOMENTUM] =
        ring->volume * field_sum(conserved + ANGULAR_MOMENTUM * pitch, n);
    record->total[TOTAL_ENERGY] = ring->volume * energy;
    record->max_density = max_density;
    record->crossing_rate = crossing_rate;
    if (!isfinite(energy))
        fault_note(&record->fault, find_fault(ring, conserved), STAGE_AFTER_ALL);
}
