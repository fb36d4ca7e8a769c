#include "codelets/gravity/potential.h"

#include "codelets/ring_task.h"
#include "rings/gravity/extrapolation.h"
#include "rings/gravity/imposed.h"

static RingCodelet impose = {.codelet = RING_CODELET("gravity_impose", PRIORITY_HIGH),
                             .passes = {PASS(impose_ring, .before = 1, .after = 1)}};

void insert_impose(const TileData *tile, Imposed field, Data *potential) {
    const RingJob job = {site_of(tile), WITH_ARGS(&field)};
    if (is_imposed(field))
        INSERT_RINGS(&impose, job, ImposeBlocks, .potential = &UPDATES(potential));
}

static RingCodelet extrapolate = {.codelet = RING_CODELET("gravity_extrapolate", PRIORITY_HIGH),
                                  .passes = {PASS(extrapolate_ring, .before = 1, .after = 1)}};

void insert_extrapolate(const TileData *tile, double ratio) {
    const RingJob job = {site_of(tile), WITH_ARGS(&ratio)};
    INSERT_RINGS(&extrapolate, job, ExtrapolateBlocks, .first = &READS(tile->now.potential),
                 .potential = &UPDATES(tile->next.potential));
}
