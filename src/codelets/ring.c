#include "codelets/ring.h"

POINT void set_primitive(Gas gas, Orbit at, ptrdiff_t pitch, const double *conserved,
                         double *primitive) {
    store_primitive(primitive, pitch, gas_primitive(gas, at, load_conserved(conserved, pitch)));
}

static void radiation_primitives(const Ring *ring, const double *energy, double *primitive) {
    const Radiation rad = ring->model->radiation;
    const Grid *grid = &ring->model->grid;
    const ptrdiff_t pitch = ring->model->pitch;
    const int n = grid->nphi;
    const double size =
        fmax(fmax(grid->r.width[ring->j], grid->z.width[ring->l]), ring->orbit.r * grid->dphi);
#pragma omp simd
    for (int k = 0; k < n; k++) {
        double *w = primitive + k;
        const double opacity =
            total_opacity(rad, w[DENSITY], opacity_law(rad, w[DENSITY], w[HEAT * pitch]));
        w[RADIATION_DENSITY * pitch] = energy[k];
        w[STIFFNESS * pitch] = radiation_stiffness(energy[k], w[DENSITY], opacity, size);
        w[OPACITY * pitch] = opacity;
    }
}

void ring_primitives(const Ring *ring, const double *conserved, double *primitive) {
    const Gas gas = ring->model->gas;
    const Orbit at = ring->orbit;
    const ptrdiff_t pitch = ring->model->pitch;
    const int n = ring->model->grid.nphi;
#pragma omp simd
    for (int k = 0; k < n; k++)
        set_primitive(gas, at, pitch, conserved + k, primitive + k);
    if (model_radiates(ring->model))
        radiation_primitives(ring, conserved + RADIATION * pitch, primitive);
    for (int f = 0; f < ring->model->primitive_fields; f++)
        wrap_ghosts(primitive + f * pitch, n);
}

/* The ambient gas may overshoot zero by a little. Anything more means that the step was too long,
 * and the floor would hide it. */
static double lowest_density(const Ring *ring) { return -1e3 * ring->model->gas.density_floor; }

static Fault find_fault(const Ring *ring, const double *conserved) {
    for (int v = 0; v < ring->model->conserved_fields; v++)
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

double ring_floor_radiation(const Ring *ring, double *energy) {
    const double floor = ring->model->radiation.energy_floor;
    const int n = ring->model->grid.nphi;
    double added = 0.0;
#pragma omp simd reduction(+ : added)
    for (int k = 0; k < n; k++) {
        const double raised = greater(floor, energy[k]);
        added += raised - energy[k];
        energy[k] = raised;
    }
    return ring->volume * added;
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
    if (model_radiates(ring->model)) {
        const double energy = ring_floor_radiation(ring, conserved + RADIATION * pitch);
        added[TOTAL_ENERGY] += energy;
        spoilt += 0.0 * energy;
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

    const double radiates = model_radiates(ring->model) ? 1.0 : 0.0;
    const double *stiffness = primitive + (model_radiates(ring->model) ? STIFFNESS : HEAT) * pitch;
    double energy = 0.0, crossing_rate = 0.0;
#pragma omp simd reduction(+ : energy) reduction(max : crossing_rate)
    for (int k = 0; k < n; k++) {
        const double *w = primitive + k;
        const double sound =
            sqrt(sound_speed_squared(gas, w[HEAT * pitch], radiates * stiffness[k]));
        const double rate = (fabs(w[VELOCITY_R * pitch]) + sound) * per_r +
                            (fabs(w[VELOCITY_PHI * pitch]) + sound) * per_arc +
                            (fabs(w[VELOCITY_Z * pitch]) + sound) * per_z;
        crossing_rate = greater(crossing_rate, rate);

        energy += conserved[ENERGY * pitch + k] + w[DENSITY] * (0.5 * potential[k] + centrifugal);
    }
    record->total[TOTAL_MASS] = ring->volume * field_sum(conserved, n);
    record->total[TOTAL_ANGULAR_MOMENTUM] =
        ring->volume * field_sum(conserved + ANGULAR_MOMENTUM * pitch, n);
    record->total[TOTAL_ENERGY] = ring->volume * energy;
    record->max_density = field_peak(conserved, n);
    record->crossing_rate = crossing_rate;
    if (model_radiates(ring->model)) {
        record->radiation_energy = ring->volume * field_sum(conserved + RADIATION * pitch, n);
        record->max_radiation = field_peak(conserved + RADIATION * pitch, n);
        record->total[TOTAL_ENERGY] += record->radiation_energy;
    }
    if (!isfinite(record->total[TOTAL_ENERGY]))
        fault_note(&record->fault, find_fault(ring, conserved), STAGE_AFTER_ALL);
}
