#include "rings/state.h"

#include "rings/crossing.h"

POINT void set_primitive(Gas gas, Orbit at, ptrdiff_t pitch, ConstCells conserved,
                         Cells primitive) {
    store_primitive(primitive, pitch, gas_primitive(gas, at, load_conserved(conserved, pitch)));
}

static void radiation_primitives(const Ring *ring, ConstCells energy, Cells primitive) {
    const Radiation rad = ring->model->radiation;
    const Grid *grid = &ring->model->grid;
    const ptrdiff_t pitch = ring->pitch;
    const int n = ring->n;
    const double size = fmax(fmax(grid->r.width[ring->grid_j], grid->z.width[ring->grid_l]),
                             ring->orbit.r * grid->dphi);
#pragma omp simd
    for (EACH(k, n)) {
        Cells w = primitive + k;
        const double opacity =
            total_opacity(rad, w[DENSITY], opacity_law(rad, w[DENSITY], w[HEAT * pitch]));
        w[RADIATION_DENSITY * pitch] = energy[k];
        w[STIFFNESS * pitch] = radiation_stiffness(energy[k], w[DENSITY], opacity, size);
        w[OPACITY * pitch] = opacity;
    }
}

POINT void gas_primitives(Gas gas, const Ring *ring, ConstCells conserved, Cells primitive) {
    const Orbit at = ring->orbit;
    const ptrdiff_t pitch = ring->pitch;
    const int n = ring->n;
#pragma omp simd
    for (EACH(k, n))
        set_primitive(gas, at, pitch, conserved + k, primitive + k);
}

void ring_primitives(const Ring *ring, ConstCells conserved, Cells primitive) {
    const ptrdiff_t pitch = ring->pitch;
    const int n = ring->n, traced = ring->model->traces ? n : 0;
    WITH_KNOWN_GAS(gas, ring->model->gas, gas_primitives(gas, ring, conserved, primitive));
    ConstCells tracer = conserved + model_tracer(ring->model);
    Cells fraction = primitive + model_fraction(ring->model);
#pragma omp simd
    for (EACH(k, traced))
        fraction[k] = tracer[k] / conserved[k];
    if (ring->model->radiates)
        radiation_primitives(ring, conserved + RADIATION * pitch, primitive);
    for (int f = 0; f < ring->model->primitive_fields; f++)
        wrap_ghosts(primitive + f * pitch, n);
}

/* The ambient gas may overshoot zero by a little. Anything more means that the step was too long,
 * and the floor would hide it. */
static double lowest_density(const Ring *ring) { return -1e3 * ring->model->gas.density_floor; }

static Fault find_fault(const Ring *ring, ConstCells conserved) {
    for (int v = 0; v < ring->model->conserved_fields; v++)
        for (int k = 0; k < ring->n; k++) {
            const double value = conserved[v * ring->pitch + k];
            if (!isfinite(value) || (v == DENSITY && value < lowest_density(ring)))
                return (Fault){true, 0, v, ring->grid_j, ring->grid_l, k, value};
        }
    return (Fault){0};
}

typedef struct {
    double mass, angular_momentum, energy;
} Change;

POINT Change floor_cell(Gas gas, Orbit at, ptrdiff_t pitch, double potential, Cells cell) {
    const Conserved before = load_conserved(cell, pitch), after = gas_floored(gas, at, before);
    store_conserved(cell, pitch, after);
    const double mass = after.density - before.density;
    return (Change){mass, after.angular_momentum - before.angular_momentum,
                    (after.energy - before.energy) + mass * (potential + at.potential)};
}

double ring_floor_radiation(const Ring *ring, Cells energy) {
    const double least = ring->model->radiation.energy_floor;
    const int n = ring->model->radiates ? ring->n : 0;
    double added = 0.0;
#pragma omp simd reduction(+ : added)
    for (EACH(k, n)) {
        const double raised = greater(least, energy[k]);
        added += raised - energy[k];
        energy[k] = raised;
    }
    return ring->volume * team_sum(ring, added);
}

/* The ambient gas is not the donor's. Returns the tracer added. */
static double floor_tracer(const Ring *ring, int cells_to_check, Cells conserved) {
    const Gas gas = ring->model->gas;
    const int n = ring->model->traces ? cells_to_check : 0;
    Cells tracer = conserved + model_tracer(ring->model);
    double added = 0.0;
#pragma omp simd reduction(+ : added)
    for (EACH(k, n)) {
        const double kept = gas_is_empty(gas, conserved[k]) ? 0.0 : tracer[k];
        added += kept - tracer[k];
        tracer[k] = kept;
    }
    return ring->volume * team_sum(ring, added);
}

Floored ring_apply_floors(const Ring *ring, ConstCells potential, Cells conserved) {
    const Gas gas = ring->model->gas;
    const Orbit at = ring->orbit;
    const ptrdiff_t pitch = ring->pitch;
    const int n = ring->n;
    const double lowest = lowest_density(ring);
    const double radiation = ring_floor_radiation(ring, conserved + RADIATION * pitch);

    double spoilt = 0.0 * radiation, low = 0.0; /* 0 x is NaN unless x is finite */
#pragma omp simd reduction(+ : spoilt, low)
    for (EACH(k, n)) {
        ConstCells u = conserved + k;
        const double sum = u[DENSITY] + u[MOMENTUM_R * pitch] + u[ANGULAR_MOMENTUM * pitch] +
                           u[MOMENTUM_Z * pitch] + u[ENERGY * pitch] + u[ENTROPY * pitch];
        spoilt += 0.0 * sum + (u[DENSITY] < lowest ? 1.0 : 0.0);
        low += (u[DENSITY] < gas.density_floor ? 1.0 : 0.0) +
               (u[ENTROPY * pitch] < gas.entropy_floor ? 1.0 : 0.0);
    }
    const Fault fault = team_sum(ring, spoilt) == 0.0 ? (Fault){0} : find_fault(ring, conserved);
    team_wait();

    const int cells_to_check = low > 0.0 ? n : 0;
    const double tracer = floor_tracer(ring, cells_to_check, conserved);
    double mass = 0.0, angular_momentum = 0.0, energy = 0.0;
#pragma omp simd reduction(+ : mass, angular_momentum, energy)
    for (EACH(k, cells_to_check)) {
        const Change change = floor_cell(gas, at, pitch, potential[k], conserved + k);
        mass += change.mass;
        angular_momentum += change.angular_momentum;
        energy += change.energy;
    }
    Floored floored = {.fault = fault};
    floored.added[TOTAL_MASS] = ring->volume * team_sum(ring, mass);
    floored.added[TOTAL_ANGULAR_MOMENTUM] = ring->volume * team_sum(ring, angular_momentum);
    floored.added[TOTAL_ENERGY] = ring->volume * team_sum(ring, energy) + radiation;
    floored.added[TOTAL_TRACER] = tracer;
    return floored;
}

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
        record.fault = earlier_fault(record.fault, find_fault(ring, conserved), STAGE_AFTER_ALL);
    return record;
}
