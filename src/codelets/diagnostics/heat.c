#include "codelets/diagnostics/heat.h"

#include "codelets/ring_task.h"

static RingCodelet heat = {.codelet = RING_CODELET("heat", PRIORITY_URGENT),
                           .passes = {PASS(sum_heat_ring, .program = OF_DIAGNOSTICS)}};

void insert_heat(const TileData *tile, double least_density, Data *results) {
    const RingJob job = {site_of(tile), WITH_ARGS(&least_density)};
    INSERT_RINGS(&heat, job, HeatBlocks, .primitive = &READS(tile->primitive),
                 .results = &WRITES(results));
}
