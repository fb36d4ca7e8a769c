#include "rings/diagnostics/heat.h"

#include "rings/matter/cell.h"

void sum_heat_ring(const Ring *ring, const void *args, const void *blocks) {
    const HeatBlocks *in = blocks;
    const double least = *(const double *)args;
    ConstCells cells = RING_IN(ring, primitive_block, in->primitive),
               temperature = cells + (ring->model->layout.thermal + TEMPERATURE) * ring->pitch;
    double thermal = 0.0, gap = 0.0;
    Hottest mine = {0};
    for (EACH(k, ring->n)) {
        const Primitive w = load_primitive(cells + k, ring->pitch);
        const CellState state = cell_state(ring->model, cells + k);
        thermal += ring->volume * w.density * state.heat;
        gap += ring->volume * w.density *
               (specific_internal(ring->model->gas, w) - state.cold - state.heat);
        if (w.density >= least)
            mine = hotter(mine, (Hottest){temperature[k], w.density});
    }
    RingHeat all;
    all.sums.thermal = team_sum(ring, thermal);
    all.sums.gap = team_sum(ring, gap);
    all.hottest.temperature = team_peak(ring, mine.temperature);
    all.hottest.density =
        team_peak(ring, mine.temperature == all.hottest.temperature ? mine.density : 0.0);
    if (team_leads())
        ((GLOBAL RingHeat *)in->results)[ring_number(ring)] = all;
}
