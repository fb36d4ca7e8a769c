#include "codelets/burning/burning.h"

#include "codelets/ring_task.h"
#include "rings/hydro/state.h"

static RingCodelet shocks = {.codelet = RING_CODELET("burning_shocks", PRIORITY_NORMAL),
                             .passes = {PASS(shocked_ring, .program = OF_BURNING)}};
static RingCodelet burn = {
    .codelet = RING_CODELET("burning", PRIORITY_HIGH),
    .passes = {PASS(burn_ring, .program = OF_BURNING, .scratch_fields = BURN_SCRATCH_FIELDS)}};
static RingCodelet ash = {
    .codelet = RING_CODELET("burning_ash", PRIORITY_HIGH),
    .passes = {PASS(ash_ring, .program = OF_BURNING, .scratch_fields = PRIMITIVES_SCRATCH_FIELDS)}};

BurningTile burning_tile_create(const TileData *tile) {
    const Site site = site_of(tile);
    const size_t rings = (tile_rings(tile->tile) + BURNING_PARTS - 1) / BURNING_PARTS;
    BurningTile burning = {0};
    if (tile->model->params.gas.hydrodynamics)
        burning.shocked = block_create(site, "shocked", scalar_block(site, NULL));
    for (int part = 0; part < BURNING_PARTS; part++)
        burning.ash[part] = tile_bytes_create(
            site, "ash", rings * (size_t)ash_doubles(tile->model) * sizeof(double));
    return burning;
}

void insert_shocked(const TileData *tile, const BurningTile *burning) {
    INSERT_RINGS(&shocks, job_on(tile), ShockedBlocks, .gas = READS_GAS(tile),
                 .potential = &READS(tile->now.potential), .shocked = &WRITES(burning->shocked));
}

void insert_burning(const TileData *tile, const BurningTile *burning, const Network *network,
                    BurnArgs args, AshArgs causes, Data *reports) {
    _Static_assert(BURNING_PARTS == 4, "the tasks name each");
    /* A launch lasts as long as its slowest cell, and a card makes them one after another. */
    const int at_once = tile_is_on_device(tile) ? BURNING_PARTS : 1;
    for (int first = 0; first < BURNING_PARTS; first += at_once) {
        Data *parts[BURNING_PARTS] = {NULL};
        for (int part = first; part < first + at_once; part++)
            parts[part] = burning->ash[part];
        const RingJob job = {site_of(tile), WITH_ARGS(&args), .table = network,
                             .table_bytes = sizeof *network};
        INSERT_RINGS(
            &burn, job, BurnBlocks, .primitive = &READS(tile->primitive),
            .shocked = &READS(burning->shocked), .network = &TABLE_OF_JOB,
            .ash = {&WRITES(parts[0]), &WRITES(parts[1]), &WRITES(parts[2]), &WRITES(parts[3])});
    }
    const RingJob job = {site_of(tile), WITH_ARGS(&causes)};
    INSERT_RINGS(&ash, job, AshBlocks,
                 .next = {.conserved = &UPDATES(tile->next.conserved),
                          .potential = &READS(tile->next.potential),
                          .primitive = &UPDATES(tile->primitive),
                          .records = &UPDATES(tile->next.records)},
                 .ash = {&READS(burning->ash[0]), &READS(burning->ash[1]), &READS(burning->ash[2]),
                         &READS(burning->ash[3])},
                 .reports = &WRITES(reports));
}
