/* The end of a step. The stages traded E_G for potential energy at the old potential. Total energy
 * is exact if the trade is made at the mean of the old and the new instead, because the gravity
 * solver is symmetric. */
#include "rings/hydro.h"
#include "rings/state.h"

static void close_energy(const Ring *ring, const CloseBlocks *in, Cells conserved) {
    ConstCells old_density = RING_IN(ring, conserved_block, in->old);
    ConstCells old_potential = RING_IN(ring, potential_block, in->old_potential);
    ConstCells potential = RING_IN(ring, potential_block, in->next.potential);
    Cells energy = conserved + ENERGY * ring->pitch;
    const int n = ring->n;
#pragma omp simd
    for (EACH(k, n))
        energy[k] -= 0.5 * (potential[k] - old_potential[k]) * (conserved[k] - old_density[k]);
}

POINT void synchronise_cell(Gas gas, Orbit at, ptrdiff_t pitch, Cells cell) {
    cell[ENTROPY * pitch] = gas_synchronised_entropy(gas, at, load_conserved(cell, pitch));
}

/* The implicit step of radiation sets the entropy itself. */
POINT void synchronise_entropy(Gas gas, const Ring *ring, Cells conserved) {
    const Orbit at = ring->orbit;
    const ptrdiff_t pitch = ring->pitch;
    const int n = ring->model->polytropic || ring->model->radiates ? 0 : ring->n;
#pragma omp simd
    for (EACH(k, n))
        synchronise_cell(gas, at, pitch, conserved + k);
}

POINT double adiabatic_shortfall(Gas gas, Orbit at, Conserved u) {
    return gas_thermal(gas, u.entropy) - gas_remainder(gas, at, u);
}

/* The polytropic scheme instead sets E_G from the entropy, and so forgets the heat of shocks.
 * Returns this member's part of the energy added. */
POINT double keep_adiabatic(Gas gas, const Ring *ring, Cells conserved) {
    const Orbit at = ring->orbit;
    const ptrdiff_t pitch = ring->pitch;
    const int n = ring->model->polytropic ? ring->n : 0;
    double added = 0.0;
#pragma omp simd reduction(+ : added)
    for (EACH(k, n)) {
        const double shortfall = adiabatic_shortfall(gas, at, load_conserved(conserved + k, pitch));
        conserved[ENERGY * pitch + k] += shortfall;
        added += shortfall;
    }
    return ring->volume * added;
}

void survey_and_record(const Ring *ring, const SurveyBlocks *in, Record record) {
    record = ring_survey(ring, RING_IN(ring, conserved_block, in->conserved),
                         RING_IN(ring, potential_block, in->potential),
                         RING_IN(ring, primitive_block, in->primitive), record);
    if (team_leads())
        ((GLOBAL Record *)in->records)[ring_number(ring)] = record;
}

void survey_ring(const Ring *ring, const void *args, const void *blocks) {
    (void)args;
    const SurveyBlocks *in = blocks;
    survey_and_record(ring, in, ((const GLOBAL Record *)in->records)[ring_number(ring)]);
}

void close_ring(const Ring *ring, const void *args, const void *blocks) {
    (void)args;
    const CloseBlocks *in = blocks;
    Cells conserved = RING_IN(ring, conserved_block, in->next.conserved);
    if (model_closes_energy(ring->model))
        close_energy(ring, in, conserved);
    double added = 0.0;
    WITH_KNOWN_GAS(gas, ring->model->gas, synchronise_entropy(gas, ring, conserved));
    WITH_KNOWN_GAS(gas, ring->model->gas, added = keep_adiabatic(gas, ring, conserved));

    const GLOBAL Tally *tally = (const GLOBAL Tally *)in->tallies + ring_number(ring);
    const GLOBAL Record *old = (const GLOBAL Record *)in->old_records + ring_number(ring);
    Record record = {.ledger = ledger_combined(1.0, old->ledger, 1.0, tally->ledger),
                     .fault = tally->fault};
    record.ledger.added[CAUSE_POLYTROPIC][TOTAL_ENERGY] += team_sum(ring, added);
    survey_and_record(ring, &in->next, record);
}

void density_ring(const Ring *ring, const void *args, const void *blocks) {
    const DensityBlocks *in = blocks;
    field_copy(ring->n,
               block_ring(tile_block(ring->site, *(const int *)args, 0, in->gas), ring->j, ring->l),
               RING_IN(ring, scalar_block, in->density));
}
