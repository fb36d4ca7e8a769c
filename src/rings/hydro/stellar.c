#include "rings/hydro/stellar.h"

#if HAS_STELLAR_GAS

/* In scratch: the members of each cell's Composition, and then what was found of it. */
enum { IONS, ELECTRONS, LATTICE, BRAKING, STATES, IS_DOUBTFUL, FOUND_ENTROPY, IS_SHOCKED };

/* Over the density floor. The state of gas this thin need only be right to a few per cent. */
#define MASSLESS 1e6

typedef struct {
    StellarEos eos;
    Radiation radiation;
    Orbit orbit;
    double coldest, massless, per_gamma_less_one;
    int n, own_opacity;
    ptrdiff_t pitch;
    ConstCells conserved;
    Cells primitive, thermal, scratch; /* `thermal` begins at TEMPERATURE */
} StellarRing;

static StellarRing stellar_ring(const Ring *ring, ConstCells conserved, Cells primitive,
                                Cells scratch) {
    const Model *model = ring->model;
    StellarRing cells = {model->stellar->eos,
                         model->radiation,
                         ring->orbit,
                         model->stellar->coldest,
                         MASSLESS * model->gas.density_floor,
                         1.0 / (model->gas.gamma - 1.0),
                         ring->n,
                         model->stellar->own_opacity,
                         ring->pitch,
                         conserved,
                         primitive,
                         primitive + model->layout.thermal * ring->pitch,
                         scratch};
    cells.eos.table = model->electron_table;
    return cells;
}

POINT Composition load_composition(ConstCells cell, ptrdiff_t pitch) {
    return (Composition){cell[IONS * pitch], cell[ELECTRONS * pitch], cell[LATTICE * pitch],
                         cell[BRAKING * pitch], cell[STATES * pitch]};
}

POINT void add_species(Composition part, double fraction, ptrdiff_t pitch, Cells cell) {
    const Composition sum = composition_add(load_composition(cell, pitch), fraction, part);
    cell[IONS * pitch] = sum.ions;
    cell[ELECTRONS * pitch] = sum.electrons;
    cell[LATTICE * pitch] = sum.lattice;
    cell[BRAKING * pitch] = sum.braking;
    cell[STATES * pitch] = sum.states;
}

/* `first` is the first passive scalar's field, per mass or per volume. */
static void mix_species(const Ring *ring, ConstCells first, Cells scratch) {
    const Layout layout = ring->model->layout;
    const ptrdiff_t pitch = ring->pitch;
    const int n = ring->n;
    for (int f = IONS; f <= STATES; f++)
        field_clear(n, scratch + f * pitch);
    for (int s = 0; s < layout.species; s++) {
        const Composition part = ring->model->stellar->species[s];
        ConstCells fraction = first + (layout.first_species + s) * pitch;
#pragma omp simd
        for (EACH(k, n))
            add_species(part, fraction[k], pitch, scratch + k);
    }
}

typedef struct {
    Matter matter;
    Evidence evidence;
} StellarCell;

POINT StellarCell stellar_cell(const StellarRing *ring, int k) {
    const Conserved u = load_conserved(ring->conserved + k, ring->pitch);
    const Matter matter =
        stellar_matter(ring->eos, load_composition(ring->scratch + k, ring->pitch), u.density);
    return (StellarCell){matter, evidence_of(ring->eos, matter, ring->orbit, u)};
}

POINT void keep_state(const StellarRing *ring, StellarCell cell, Thermal state, int k) {
    const ptrdiff_t pitch = ring->pitch;
    const Conserved u = load_conserved(ring->conserved + k, pitch);
    const double volume = 1.0 / u.density;
    const double as_ideal =
        (cell.matter.cold.pressure + state.thermal_pressure) * volume * ring->per_gamma_less_one;
    store_primitive(
        ring->primitive + k, pitch,
        (Primitive){.density = u.density,
                    .u_r = u.momentum_r * volume,
                    .u_phi = rotating_momentum(ring->orbit, u.density, u.angular_momentum) * volume,
                    .u_z = u.momentum_z * volume,
                    .heat = as_ideal,
                    .entropy = u.entropy * volume,
                    .excess = (cell.evidence.heat + cell.matter.cold.energy) - as_ideal});
    ring->thermal[TEMPERATURE * pitch + k] = state.temperature;
    ring->thermal[HEAT_CAPACITY * pitch + k] = state.heat_capacity;
    ring->scratch[FOUND_ENTROPY * pitch + k] = state.entropy;
    ring->scratch[IS_SHOCKED * pitch + k] = was_shocked(cell.evidence, state.heat) ? 1.0 : 0.0;
    const bool will_do =
        thermal_settled(state) | ((u.density < ring->massless) & (state.correction < 0.3));
    ring->scratch[IS_DOUBTFUL * pitch + k] =
        (will_do & (state.temperature >= ring->coldest)) ? 0.0 : 1.0;
}

POINT void find_state(const StellarRing *ring, bool warm, int k) {
    const StellarCell cell = stellar_cell(ring, k);
    const Given given = trusted_in(cell.evidence);
    const double value = trusted_value(cell.evidence);
    keep_state(ring, cell,
               warm ? stellar_refine(ring->eos, cell.matter, given, value,
                                     ring->thermal[TEMPERATURE * ring->pitch + k])
                    : stellar_quick(ring->eos, cell.matter, given, value),
               k);
}

static void refine_states(StellarRing ring) {
#pragma omp simd
    for (EACH(k, ring.n))
        find_state(&ring, true, k);
}

static void guess_states(StellarRing ring) {
#pragma omp simd
    for (EACH(k, ring.n))
        find_state(&ring, false, k);
}

/* Then another look-up for the whole ring costs less than solving for those cells one by one. */
static bool has_many_doubts(const StellarRing *ring) {
    double doubtful = 0.0;
    for (EACH(k, ring->n))
        doubtful += ring->scratch[IS_DOUBTFUL * ring->pitch + k];
    return 8.0 * doubtful > ring->n;
}

static void solve_state(const StellarRing *ring, bool by_heat, int k) {
    const StellarCell cell = stellar_cell(ring, k);
    Thermal state =
        stellar_solve(ring->eos, cell.matter, by_heat ? GIVEN_HEAT : trusted_in(cell.evidence),
                      by_heat ? cell.evidence.heat : trusted_value(cell.evidence));
    if (state.temperature < ring->coldest)
        state = stellar_at(ring->eos, cell.matter, ring->coldest);
    keep_state(ring, cell, state, k);
}

POINT void set_opacities(const StellarRing *ring, int k) {
    const ptrdiff_t pitch = ring->pitch;
    const double density = ring->conserved[k], temperature = ring->thermal[TEMPERATURE * pitch + k];
    const Opacities own = stellar_opacities(ring->eos, load_composition(ring->scratch + k, pitch),
                                            density, temperature);
    const double law = opacity_law(ring->radiation, density, temperature);
    ring->primitive[OPACITY * pitch + k] = ring->own_opacity
                                               ? own.scattering + own.rosseland
                                               : total_opacity(ring->radiation, density, law);
    ring->thermal[ABSORPTION * pitch + k] =
        ring->own_opacity ? own.planck : absorption(ring->radiation, law);
}

static void find_opacities(StellarRing ring) {
#pragma omp simd
    for (EACH(k, ring.n))
        set_opacities(&ring, k);
}

void stellar_primitives(const Ring *ring, ConstCells conserved, bool warm, Cells primitive,
                        Cells scratch) {
    if (!ring->model->gas.stellar)
        return;
    const StellarRing cells = stellar_ring(ring, conserved, primitive, scratch);
    mix_species(ring, primitive + ring->model->layout.first_fraction * ring->pitch, scratch);
    if (warm)
        refine_states(cells);
    else
        guess_states(cells);
    if (has_many_doubts(&cells))
        refine_states(cells);
    for (EACH(k, ring->n))
        if (scratch[IS_DOUBTFUL * ring->pitch + k] > 0.0)
            solve_state(&cells, false, k);
    if (ring->model->radiates)
        find_opacities(cells);
}

void stellar_synchronise(const Ring *ring, Cells conserved, Cells primitive, Cells scratch) {
    if (!ring->model->gas.stellar)
        return;
    const ptrdiff_t pitch = ring->pitch;
    const StellarRing cells = stellar_ring(ring, conserved, primitive, scratch);
    stellar_primitives(ring, conserved, true, primitive, scratch);
    for (EACH(k, ring->n)) {
        if (scratch[IS_SHOCKED * pitch + k] > 0.0)
            solve_state(&cells, true, k);
        conserved[ENTROPY * pitch + k] =
            conserved[k] * carried_entropy(cells.eos, scratch[FOUND_ENTROPY * pitch + k]);
    }
}

/* Per mass, at `density`, of the mixture in gas of the density `holder`. */
POINT double cold_energy(StellarEos eos, double density, Composition per_volume, double holder) {
    return stellar_matter(eos, composition_add((Composition){0}, 1.0 / holder, per_volume), density)
        .cold.energy;
}

void stellar_set_cold_aside(const Ring *ring, ConstCells primitive, Cells conserved, Cells aside,
                            Cells old_heat, Cells scratch) {
    if (!ring->model->gas.stellar)
        return;
    const StellarEos eos = ring->model->stellar->eos;
    const ptrdiff_t pitch = ring->pitch;
    const double least = ring->model->gas.density_floor;
    const int n = ring->n;
    mix_species(ring, conserved + ring->model->layout.first_scalar * pitch, scratch);
#pragma omp simd
    for (EACH(k, n)) {
        const double density = conserved[k];
        const double now = cold_energy(eos, density, load_composition(scratch + k, pitch), density),
                     before = cold_energy(eos, primitive[k], load_composition(scratch + k, pitch),
                                          density);
        const bool is_sound = (density > least) & (scratch[ELECTRONS * pitch + k] > 0.0);
        const double kept = is_sound ? density * now : 0.0;
        old_heat[k] =
            primitive[HEAT * pitch + k] + primitive[EXCESS * pitch + k] - (is_sound ? before : 0.0);
        conserved[ENERGY * pitch + k] -= kept;
        aside[k] += kept;
    }
}
#endif
