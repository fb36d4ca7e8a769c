/* Giving the gas what its burn has left, and keeping the books. */
#include "rings/burning/burning.h"

void ash_ring(const Ring *any, const void *arguments, const void *blocks) {
    const AshArgs *args = arguments;
    const AshBlocks *in = blocks;
    GLOBAL BurnReport *report = ash_report(any, part_of_ring(any, in->ash));
    GLOBAL Record *record = ring_record(any, in->next.records);
    ConstCells from = (ConstCells)report;
    Cells to = (Cells)((GLOBAL BurnReport *)in->reports + ring_number(any));
    for (size_t i = 0; team_leads() && i < sizeof *report / sizeof *from; i++)
        to[i] = from[i];
    if (team_leads() && report->has_failed)
        record->fault = earlier_fault(
            record->fault,
            (Fault){true, 0, UNBURNT, any->grid_j, any->grid_l, (int)report->failed.k},
            STAGE_AFTER_ALL);
    const Ring ring = ring_if(any, report->has_burnt != 0.0);
    if (team_may_skip(ring.n == 0))
        return;

    const Layout layout = ring.model->layout;
    ConstCells ash = ash_fields(report);
    matter_deposit(&ring, (Deposit){ash + ASH_HEATING * ring.pitch, ash + ASH_SPECIES * ring.pitch},
                   RING_IN(&ring, primitive_block, in->next.primitive),
                   RING_IN(&ring, conserved_block, in->next.conserved));
    GLOBAL Account *books = record_accounts(record);
    const double nuclear = ring.volume * own_sum(ring.n, ash + ASH_NUCLEAR * ring.pitch),
                 neutrinos = ring.volume * own_sum(ring.n, ash + ASH_NEUTRINOS * ring.pitch),
                 held = ring.volume * own_sum(ring.n, ash + ASH_HEATING * ring.pitch) - nuclear -
                        neutrinos;
    Cells energy = books[TOTAL_ENERGY].added;
    const Posting postings[] = {{energy + args->burning, nuclear},
                                {energy + args->neutrinos, neutrinos},
                                {energy + args->thermostat, held}};
    TEAM_POST(&ring, postings);
    for (int s = 0; s < layout.species; s++)
        team_enter(&ring, &books[GAS_TOTALS + layout.first_species + s].added[args->burning],
                   ring.volume * own_sum(ring.n, ash + (ASH_SPECIES + s) * ring.pitch));
    team_wait();
    survey_ring(&ring, 0, &in->next);
}
