#include "codelets/diffusion.h"

DiffusionTile diffusion_tile_create(const TileData *gas, const Patch *system) {
    const Site site = site_of(gas);
    DiffusionTile tile = {.gas = gas, .system = system};
    tile.slopes = block_create(site, "slopes", slopes_block(site, NULL));
    tile.medium = block_create(site, "medium", medium_block(site, NULL));
    tile.energy = block_create(site, "radiation", scalar_block(site, NULL));
    tile.exchange = block_create(site, "exchange", exchange_block(site, NULL));
    tile.p = block_create(site, "direction", scalar_block(site, NULL));
    tile.ap = block_create(site, "direction_image", scalar_block(site, NULL));
    tile.results = per_ring_create(site, "results", DIFFUSION_RESULTS * sizeof(double));
    tile.slopes_rim = rim_create(site, DIRECTIONS);
    tile.energy_rim = rim_create(site, 1);
    return tile;
}

static Rim slopes_beyond(const DiffusionTile *tile) {
    const Rim *neighbours[SIDES];
    for (Side side = 0; side < SIDES; side++)
        neighbours[side] = tile->neighbour[side] ? &tile->neighbour[side]->slopes_rim : NULL;
    return rim_beyond(&tile->slopes_rim, neighbours);
}

static Rim energy_beyond(const DiffusionTile *tile) {
    const Rim *neighbours[SIDES];
    for (Side side = 0; side < SIDES; side++)
        neighbours[side] = tile->neighbour[side] ? &tile->neighbour[side]->energy_rim : NULL;
    return rim_beyond(&tile->energy_rim, neighbours);
}

static RingCodelet slopes = {.codelet = RING_CODELET("radiation_slopes", PRIORITY_HIGH),
                             .passes = {PASS(slopes_ring, .scratch_fields = 0)}};
static RingCodelet coefficients = {.codelet =
                                       RING_CODELET("radiation_coefficients", PRIORITY_NORMAL),
                                   .passes = {PASS(coefficients_ring, .scratch_fields = 0)}};
static RingCodelet relax = {.codelet = RING_CODELET("radiation_relax", PRIORITY_NORMAL),
                            .passes = {PASS(relax_ring, .scratch_fields = 2)}};
static RingCodelet assemble = {.codelet = RING_CODELET("radiation_assemble", PRIORITY_HIGH),
                               .passes = {PASS(assemble_ring, .scratch_fields = 0)}};
static RingCodelet apply = {.codelet = RING_CODELET("radiation_operator", PRIORITY_URGENT),
                            .passes = {PASS(operator_ring, .scratch_fields = 0)}};
static RingCodelet descend = {.codelet = RING_CODELET("radiation_descend", PRIORITY_NORMAL),
                              .passes = {PASS(descend_ring, .scratch_fields = 0)}};
static RingCodelet settle = {.codelet = RING_CODELET("radiation_settle", PRIORITY_URGENT),
                             .passes = {PASS(settle_ring, .scratch_fields = 0)}};

static RingJob job_with(const DiffusionTile *tile, const DiffusionArgs *args) {
    return (RingJob){site_of(tile->gas), WITH_ARGS(args)};
}

void insert_slopes(const DiffusionTile *tile) {
    INSERT_RINGS(&slopes, job_on(tile->gas), READS_GAS(tile->gas), WRITES(tile->slopes),
                 SIDES_AS(WRITES, tile->slopes_rim.side));
}

void insert_coefficients(const DiffusionTile *tile, double dt) {
    const DiffusionArgs args = {.dt = dt};
    const Rim beyond = slopes_beyond(tile);
    INSERT_RINGS(&coefficients, job_with(tile, &args), READS_GAS(tile->gas), READS(tile->slopes),
                 SIDES_AS(READS, beyond.side), WRITES(tile->system->conductance),
                 WRITES(tile->medium), WRITES(tile->energy),
                 SIDES_AS(WRITES, tile->energy_rim.side));
}

void insert_relax(const DiffusionTile *tile, double dim, bool first) {
    const DiffusionArgs args = {.dim = dim, .first = first};
    const Patch *system = tile->system;
    const Rim beyond = energy_beyond(tile);
    INSERT_RINGS(&relax, job_with(tile, &args), READS(system->conductance), READS(tile->medium),
                 READS(tile->energy), SIDES_AS(READS, beyond.side), UPDATES(tile->exchange),
                 WRITES(system->mass), UPDATES(tile->results), WRITES(system->solution),
                 SIDES_AS(WRITES, system->rim[RED].side));
}

void insert_assemble(const DiffusionTile *tile) {
    const Patch *system = tile->system;
    const Rim beyond = solution_beyond(system, RED);
    INSERT_RINGS(&assemble, job_on(tile->gas), READS(system->conductance), READS(system->solution),
                 SIDES_AS(READS, beyond.side), UPDATES(tile->energy), WRITES(system->rhs),
                 UPDATES(tile->results));
}

void insert_operator(const DiffusionTile *tile, double dim) {
    const DiffusionArgs args = {.dim = dim};
    const Patch *system = tile->system;
    const Rim beyond = solution_beyond(system, RED);
    INSERT_RINGS(&apply, job_with(tile, &args), READS(system->conductance), READS(system->mass),
                 READS(system->solution), SIDES_AS(READS, beyond.side), READS(system->rhs),
                 READS(tile->ap), READS(tile->energy), WRITES(system->work),
                 UPDATES(tile->results));
}

void insert_descend(const DiffusionTile *tile, double alpha, double beta) {
    const DiffusionArgs args = {.alpha = alpha, .beta = beta};
    const Patch *system = tile->system;
    INSERT_RINGS(&descend, job_with(tile, &args), READS(system->solution), READS(system->work),
                 UPDATES(tile->p), UPDATES(tile->ap), UPDATES(system->rhs), UPDATES(tile->energy),
                 SIDES_AS(WRITES, tile->energy_rim.side));
}

void insert_settle(const DiffusionTile *tile, double dt, double fraction) {
    const DiffusionArgs args = {.dt = dt, .fraction = fraction};
    INSERT_RINGS(&settle, job_with(tile, &args), UPDATES_SURVEY(tile->gas, tile->gas->next),
                 READS(tile->energy), READS(tile->exchange), READS(tile->medium));
}
