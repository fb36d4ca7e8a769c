#include "codelets/diagnostics/census.h"

#include "codelets/ring_task.h"

static RingCodelet sighting = {.codelet = RING_CODELET("sighting", PRIORITY_URGENT),
                               .passes = {PASS(sight_ring, .program = OF_DIAGNOSTICS)}};
static RingCodelet census = {.codelet = RING_CODELET("diagnostics", PRIORITY_URGENT),
                             .passes = {PASS(count_ring, .program = OF_DIAGNOSTICS)}};

void insert_sighting(const TileData *tile, Border border, Data *results) {
    const RingJob job = {site_of(tile), WITH_ARGS(&border)};
    INSERT_RINGS(&sighting, job, CensusBlocks, .primitive = &READS(tile->primitive),
                 .results = &WRITES(results));
}

/* The plane through L1. Its edge is soft, so that the flux through it is smooth as it moves. */
static Border border_at_l1(const Roche *roche, const Grid *grid) {
    if (roche->merged)
        return NO_BORDER;
    const Point along = from_to(roche->star[ACCRETOR], roche->star[DONOR]);
    const double share = roche->reach[ACCRETOR] / length_of(along);
    const Point l1 = {roche->star[ACCRETOR].x + share * along.x,
                      roche->star[ACCRETOR].y + share * along.y};
    return border_through(l1.x, l1.y, along.x, along.y, axis_width_at(&grid->r, length_of(l1)));
}

void insert_census(const TileData *tile, const Roche *roche, const double surface_density[STARS],
                   Data *results) {
    const CensusArgs args = {*roche,
                             border_at_l1(roche, &tile->model->grid),
                             {surface_density[DONOR], surface_density[ACCRETOR]}};
    const RingJob job = {site_of(tile), WITH_ARGS(&args)};
    INSERT_RINGS(&census, job, CensusBlocks, .primitive = &READS(tile->primitive),
                 .potential = &READS(tile->now.potential), .results = &WRITES(results),
                 .rates = &READS(tile->rates));
}
