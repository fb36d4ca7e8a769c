#include "rings/matter/stellar.h"

#include "physics/stellar/shock.h"
#include "rings/hydro/arcs.h"

/* In scratch: the members of each cell's Composition, and then what was found of it. */
enum { IONS, ELECTRONS, LATTICE, BRAKING, STATES, IS_DOUBTFUL, FOUND_ENTROPY };

/* Over the density floor. The state of gas this thin need only be right to a few per cent. */
#define MASSLESS 1e6

typedef struct {
    StellarEos eos;
    Radiation radiation;
    Rotation rotation;
    double coldest, massless, thin, per_gamma_less_one;
    int n, own_opacity;
    ptrdiff_t pitch;
    ConstCells conserved;
    Cells primitive, thermal, scratch; /* `thermal` begins at TEMPERATURE */
} StellarRing;

static StellarRing stellar_ring(const Ring *ring, ConstCells conserved, Cells primitive,
                                Cells scratch) {
    const Model *model = ring->model;
    return (StellarRing){model->eos,
                         model->radiation,
                         ring->rotation,
                         model->stellar->coldest,
                         MASSLESS * model->gas.density_floor,
                         model->gas.thin_density,
                         1.0 / (model->gas.gamma - 1.0),
                         ring->n,
                         model->stellar->own_opacity,
                         ring->pitch,
                         conserved,
                         primitive,
                         primitive + model->layout.thermal * ring->pitch,
                         scratch};
}

static StellarRing stellar_arc(StellarRing cells, Arc arc) {
    cells.conserved += arc.first;
    cells.primitive += arc.first;
    cells.thermal += arc.first;
    cells.scratch += arc.first;
    cells.n = arc.n;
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
    return (StellarCell){matter, evidence_of(ring->eos, matter.cold.energy, ring->rotation, u)};
}

POINT void keep_warmth(const StellarRing *ring, bool wanted, double cold_pressure, Thermal state,
                       int k) {
    const ptrdiff_t pitch = ring->pitch;
    put(wanted, ring->primitive + IDEAL_ENERGY * pitch + k,
        (cold_pressure + state.thermal_pressure) * (1.0 / ring->conserved[k]) *
            ring->per_gamma_less_one);
    put(wanted, ring->thermal + TEMPERATURE * pitch + k, state.temperature);
    put(wanted, ring->thermal + HEAT_CAPACITY * pitch + k, state.heat_capacity);
}

POINT void keep_state(const StellarRing *ring, StellarCell cell, Thermal state, int k) {
    const ptrdiff_t pitch = ring->pitch;
    const double density = ring->conserved[k];
    keep_warmth(ring, true, cell.matter.cold.pressure, state, k);
    ring->scratch[FOUND_ENTROPY * pitch + k] = state.entropy;
    const bool is_dense = density > ring->thin;
    const bool is_close =
        thermal_settled(state) | ((density < ring->massless) & (state.correction < 0.3));
    const bool is_suspect = may_have_leapt(ring->eos, cell.matter, cell.evidence, state);
    const bool will_do = is_close & !is_suspect;
    ring->scratch[IS_DOUBTFUL * pitch + k] =
        (is_dense & !(will_do & (state.temperature >= ring->coldest))) ? 1.0 : 0.0;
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
    for (EACH_IN_ARC(k, ring.n))
        find_state(&ring, true, k);
}

static void guess_states(StellarRing ring) {
#pragma omp simd
    for (EACH_IN_ARC(k, ring.n))
        find_state(&ring, false, k);
}

/* Then another look-up for the whole ring costs less than solving for those cells one by one. */
static bool has_many_doubts(const StellarRing *ring) {
    double doubtful = 0.0;
    for (EACH_IN_ARC(k, ring->n))
        doubtful += ring->scratch[IS_DOUBTFUL * ring->pitch + k];
    return 8.0 * doubtful > ring->n;
}

static void solve_state(const StellarRing *ring, int k) {
    const StellarCell cell = stellar_cell(ring, k);
    keep_state(ring, cell, believed_state(ring->eos, cell.matter, cell.evidence, ring->coldest), k);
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

static void find_dense_states(StellarRing cells, bool warm) {
    if (warm)
        refine_states(cells);
    else
        guess_states(cells);
    if (has_many_doubts(&cells))
        refine_states(cells);
    for (EACH_IN_ARC(k, cells.n))
        if (cells.scratch[IS_DOUBTFUL * cells.pitch + k] > 0.0)
            solve_state(&cells, k);
}

typedef struct {
    Dilute gas;
    Evidence evidence;
    double by_heat, by_entropy; /* beta */
} ThinCell;

POINT ThinCell thin_cell(const StellarRing *ring, int k) {
    const StellarEos eos = ring->eos;
    const Conserved u = load_conserved(ring->conserved + k, ring->pitch);
    const Dilute gas =
        dilute_matter(eos, load_composition(ring->scratch + k, ring->pitch), u.density);
    const Evidence evidence = evidence_of(eos, 0.0, ring->rotation, u);
    const double least = ring->coldest / eos.rest_temperature;
    const double heat = greater(evidence.heat, 0.0) * (1.0 / enthalpy_scale(eos.electrons));
    return (ThinCell){
        gas, evidence, greater(least, dilute_from_heat(gas, heat)),
        greater(least, dilute_from_entropy(gas, evidence.entropy * (1.0 / eos.gas_constant)))};
}

POINT void find_thin_state(const StellarRing *ring, int k) {
    const ThinCell cell = thin_cell(ring, k);
    const double beta = trusted_in(cell.evidence) == GIVEN_HEAT ? cell.by_heat : cell.by_entropy;
    keep_warmth(ring, ring->conserved[k] <= ring->thin, 0.0,
                dilute_state(ring->eos, cell.gas, ring->conserved[k], beta), k);
}

POINT void find_thin_entropy(const StellarRing *ring, int k) {
    const ThinCell cell = thin_cell(ring, k);
    const bool by_heat = trusted_in(cell.evidence) == GIVEN_HEAT;
    put(ring->conserved[k] <= ring->thin, ring->scratch + FOUND_ENTROPY * ring->pitch + k,
        either(by_heat, ring->eos.gas_constant * dilute_entropy(cell.gas, cell.by_heat),
               cell.evidence.entropy));
}

/* Whatever energy the pressure leaves over is the excess. */
POINT void set_motion(const StellarRing *ring, int k) {
    const Conserved u = load_conserved(ring->conserved + k, ring->pitch);
    const double volume = 1.0 / u.density,
                 as_ideal = ring->primitive[IDEAL_ENERGY * ring->pitch + k];
    store_primitive(
        ring->primitive + k, ring->pitch,
        (Primitive){.density = u.density,
                    .u_r = u.momentum_r * volume,
                    .u_phi =
                        rotating_momentum(ring->rotation, u.density, u.angular_momentum) * volume,
                    .u_z = u.momentum_z * volume,
                    .ideal_energy = as_ideal,
                    .entropy = u.entropy * volume,
                    .excess = evidence_of(ring->eos, 0.0, ring->rotation, u).heat - as_ideal});
}

/* With each cell's composition in scratch. */
static StellarRing mixed_ring(const Ring *ring, ConstCells conserved, Cells primitive,
                              Cells scratch) {
    mix_species(ring, primitive + ring->model->layout.first_fraction * ring->pitch, scratch);
    return stellar_ring(ring, conserved, primitive, scratch);
}

static Sieve sieve_of_cells(const Ring *ring, ConstCells density) {
    Sieve sieve = sieve_of(ring->model, density, density, density);
    sieve.n = ring->n;
    return sieve;
}

static void find_thin_states(StellarRing cells) {
    const int n = cells_if(cells.thin > 0.0, cells.n);
#pragma omp simd
    for (EACH_IN_ARC(k, n))
        find_thin_state(&cells, k);
}

void stellar_primitives(const Ring *ring, ConstCells conserved, bool warm, Cells primitive,
                        Cells scratch) {
    if (!ring->model->gas.stellar)
        return;
    const StellarRing cells = mixed_ring(ring, conserved, primitive, scratch);
    const Sieve sieve = sieve_of_cells(ring, conserved);
    for (EACH_ARC(arc, &sieve))
        find_dense_states(stellar_arc(cells, arc), warm);
    for (EACH_THIN_ARC(arc, &sieve))
        find_thin_states(stellar_arc(cells, arc));
#pragma omp simd
    for (EACH(k, cells.n))
        set_motion(&cells, k);
    if (ring->model->radiates)
        find_opacities(cells);
}

void stellar_take_shock_heat(const Ring *ring, ConstCells heating, double dt, double weight,
                             ConstCells primitive, Cells conserved) {
    if (!ring->model->gas.stellar)
        return;
    const ptrdiff_t pitch = ring->pitch;
    const int n = ring->n;
    const double scale = weight / ring->model->eos.gas_constant;
    ConstCells thermal = primitive + ring->model->layout.thermal * pitch;
#pragma omp simd
    for (EACH(k, n))
        conserved[ENTROPY * pitch + k] +=
            scale * primitive[k] *
            entropy_of_heating(dt * heating[k], thermal[TEMPERATURE * pitch + k],
                               thermal[HEAT_CAPACITY * pitch + k]);
}

void stellar_synchronise(const Ring *ring, Cells conserved, Cells primitive, Cells scratch) {
    if (!ring->model->gas.stellar)
        return;
    const ptrdiff_t pitch = ring->pitch;
    const StellarRing cells = mixed_ring(ring, conserved, primitive, scratch);
    const Sieve sieve = sieve_of_cells(ring, conserved);
    for (EACH_ARC(arc, &sieve))
        find_dense_states(stellar_arc(cells, arc), true);
    const int thin = cells_if(cells.thin > 0.0, cells.n);
#pragma omp simd
    for (EACH(k, thin))
        find_thin_entropy(&cells, k);
#pragma omp simd
    for (EACH(k, cells.n))
        conserved[ENTROPY * pitch + k] =
            conserved[k] * carried_entropy(cells.eos, scratch[FOUND_ENTROPY * pitch + k]);
}

/* Per volume. */
POINT double cold_energy(StellarEos eos, double density, Composition per_volume) {
    return density * stellar_matter(
                         eos, composition_add((Composition){0}, 1.0 / density, per_volume), density)
                         .cold.energy;
}

void stellar_set_cold_aside(const Ring *ring, Cells conserved, Cells aside, Cells scratch) {
    if (!ring->model->gas.stellar)
        return;
    const StellarEos eos = ring->model->eos;
    const ptrdiff_t pitch = ring->pitch;
    const double least = ring->model->gas.density_floor;
    const int n = ring->n;
    mix_species(ring, conserved + ring->model->layout.first_scalar * pitch, scratch);
#pragma omp simd
    for (EACH(k, n)) {
        const double cold = cold_energy(eos, conserved[k], load_composition(scratch + k, pitch));
        const bool is_sound = (conserved[k] > least) & (scratch[ELECTRONS * pitch + k] > 0.0);
        const double kept = is_sound ? cold : 0.0;
        conserved[ENERGY * pitch + k] -= kept;
        aside[k] += kept;
    }
}
