/* The end of a step. The stages traded E_G for potential energy at the old potential. Total energy
 * is exact if the trade is made at the mean of the old and the new instead, because the gravity
 * solver is symmetric. That is so of the gas's own potential. An imposed one changes only after
 * the step, and the energy that this takes is booked. */
#include "rings/gravity/imposed.h"
#include "rings/hydro/axis/chunks.h"
#include "rings/hydro/hydro.h"
#include "rings/hydro/state.h"
#include "rings/orbit/correction.h"

static void close_energy(const Ring *ring, const CloseBlocks *in, Imposed change, Cells conserved) {
    ConstCells old_density = RING_IN(ring, conserved_block, in->old);
    ConstCells old_potential = RING_IN(ring, potential_block, in->old_potential);
    ConstCells potential = RING_IN(ring, potential_block, in->next.potential);
    /* Merging may empty a cell, which must not then be given a full one's share. */
    const bool shares = ring->model->balanced;
    const int n = cells_if(model_closes_energy(ring->model), ring->n), shared = cells_if(shares, n);
    Cells energy = conserved + ENERGY * ring->pitch;
    Cells owed = shared > 0 ? RING_IN(ring, scalar_block, in->refund) : energy;
#pragma omp simd
    for (EACH(k, n))
        owed[k] -= 0.5 * (potential[k] - old_potential[k]) * (conserved[k] - old_density[k]);
    const int changed = cells_if(is_imposed(change), n);
    const Ring here = *ring;
    const double point = ring_point_potential(ring, change);
#pragma omp simd
    for (EACH(k, changed))
        owed[k] += 0.5 * (pull_in_cell(&here, change, k) + point) * (conserved[k] - old_density[k]);
    chunks_share_by_mass(ring, shared > 0, conserved, owed);
#pragma omp simd
    for (EACH(k, shared))
        energy[k] += owed[k];
}

POINT double adiabatic_shortfall(Gas gas, Rotation at, Conserved u) {
    return gas_thermal(gas, u.entropy) - gas_remainder(gas, at, u);
}

/* The polytropic scheme instead sets E_G from the entropy, and so forgets the heat of shocks.
 * Returns this member's part of the energy added. */
POINT double keep_adiabatic(Gas gas, const Ring *ring, Cells conserved) {
    const Rotation at = ring->rotation;
    const ptrdiff_t pitch = ring->pitch;
    const int n = cells_if(ring->model->gas.polytropic, ring->n);
    double added = 0.0;
#pragma omp simd reduction(+ : added)
    for (EACH(k, n)) {
        const double shortfall = adiabatic_shortfall(gas, at, load_conserved(conserved + k, pitch));
        conserved[ENERGY * pitch + k] += shortfall;
        added += shortfall;
    }
    return ring->volume * added;
}

static void carry_books_forward(const Ring *ring, const CloseBlocks *in) {
    const Tally tally = ring_tally(ring, in->tallies);
    const GLOBAL Account *old = record_accounts(ring_record(ring, in->old_records));
    GLOBAL Record *record = ring_record(ring, in->next.records);
    if (team_leads())
        *record = (Record){.fault = tally.notes->fault};
    for (EACH_OF_MANY(x, ring->model->layout.totals))
        record_accounts(record)[x] = account_combined(1.0, old[x], 1.0, tally.step[x]);
}

/* Few rings reach the ceiling, and those are surveyed again. The loop keeps a kernel to one copy of
 * the survey. */
static void survey_and_calm(const Ring *ring, Ceiling ceiling, const SurveyBlocks *in) {
    GLOBAL Record *record = ring_record(ring, in->records);
    ROLLED
    for (int again = 0; again < 2; again++) {
        team_wait();
        const Ring hasty =
            ring_if(ring, again && ceiling.density > 0.0 && record->crossing_rate > ceiling.rate);
        if (!team_may_skip(hasty.n == 0))
            ring_apply_ceiling(&hasty, ceiling, RING_IN(ring, primitive_block, in->primitive),
                               RING_IN(ring, conserved_block, in->conserved),
                               record_accounts(record));
        const Ring surveyed = ring_if(ring, !again || hasty.n > 0);
        if (!team_may_skip(surveyed.n == 0))
            survey_ring(&surveyed, 0, in);
    }
}

void close_ring(const Ring *before, const void *args, const void *blocks) {
    const CloseBlocks *in = blocks;
    Cells conserved = RING_IN(before, conserved_block, in->next.conserved);
    const Correction correction = ((const CloseArgs *)args)->correction;
    const Imposed change = imposed_change(before->site.imposed, correction.imposed);
    close_energy(before, in, change, conserved);
    const double of_imposed =
        before->volume *
        ring_imposed_energy(before, (Imposed){change.pull_x, change.pull_y}, conserved);
    const double of_growth = before->volume * ring_point_potential(before, change) *
                             own_sum(cells_if(before->model->swallows, before->n), conserved);
    const double of_frame = ring_correct(before, correction, conserved);
    const Ring after = ring_at(
                   (Site){before->model, before->site.tile, correction.omega, correction.imposed},
                   before->j, before->l, before->scratch),
               *ring = &after;
    double added = 0.0;
    Cells primitive = RING_IN(ring, primitive_block, in->next.primitive);
    matter_synchronise(ring, conserved, primitive, ring->scratch);
    WITH_KNOWN_GAS(gas, ring->model->gas, added = keep_adiabatic(gas, ring, conserved));

    carry_books_forward(ring, in);
    GLOBAL Account *books = record_accounts(ring_record(ring, in->next.records));
    team_enter(ring, &books[TOTAL_ENERGY].added[CAUSE_POLYTROPIC], added);
    team_enter(ring, &books[TOTAL_ENERGY].added[CAUSE_FRAME],
               of_frame + (team_leads() ? of_imposed : 0.0));
    if (ring->model->swallows)
        team_enter(ring, &books[TOTAL_ENERGY].added[CAUSE_SINK], of_growth);
    survey_and_calm(ring, ((const CloseArgs *)args)->ceiling, &in->next);
}
