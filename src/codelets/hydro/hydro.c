/* The codelets of the explicit scheme. Priorities rise along the path that the next stage waits
 * for. */
#include "codelets/hydro/hydro.h"

#include "codelets/hydro/fused.h"
#include "codelets/ring_task.h"
#include "rings/hydro/axis/merge.h"
#include "rings/hydro/fluxes/passes.h"
#include "rings/hydro/fluxes/rates.h"
#include "rings/hydro/state.h"

static RingCodelet halo = {.codelet = RING_CODELET("halo", PRIORITY_URGENT),
                           .passes = {PASS(halo_ring, .scratch_fields = 0)}};

static Filling filling_of(const TileData *tile, Side side) {
    if (tile->tile->neighbour[side] != NO_NEIGHBOUR)
        return FROM_NEIGHBOUR;
    if (side == SIDE_INNER)
        return ACROSS_AXIS;
    return model_has_wall(tile->model, side) ? MIRRORED : REPEATED;
}

_Static_assert(MOST_PRIMITIVES <= 8 * sizeof(Bits), "a ghost's mask has a bit for each primitive");

static Bits primitives_with(const Model *model, Side side, Filling filling, Ghost wanted) {
    Bits found = 0;
    for (int f = 0; f < model->layout.primitives; f++) {
        const Field *field = field_of_primitive(&model->fields, f);
        const Ghost at_wall = side_is_radial(side) ? field->at_side_wall : field->at_end_wall;
        const Ghost ghost = filling == ACROSS_AXIS ? field->across_axis
                            : filling == MIRRORED  ? at_wall
                                                   : field->at_opening;
        found |= (Bits)(ghost == wanted) << f;
    }
    return found;
}

static Ghosts ghosts_of(const TileData *tile, Side side) {
    const Filling filling = filling_of(tile, side);
    Ghosts ghosts = {(int)filling};
    if (filling == FROM_NEIGHBOUR)
        return ghosts;
    if (side != SIDE_LOWER || !tile->model->grid.equatorial_symmetry)
        ghosts.continued = primitives_with(tile->model, side, filling, GHOST_CONTINUED);
    ghosts.reversed = primitives_with(tile->model, side, filling, GHOST_REVERSED);
    ghosts.corotating = primitives_with(tile->model, side, filling, GHOST_COROTATING);
    return ghosts;
}

void insert_halos(const TileData *tile, const bool wanted[SIDES], const TileData *source) {
    HaloArgs args = {*source->tile};
    RingJob job = {site_of(tile), WITH_ARGS(&args)};
    Data *halos[SIDES] = {NULL};
    int count = 0;
    for (Side side = 0; side < SIDES; side++)
        if (wanted[side]) {
            args.of[side] = ghosts_of(tile, side);
            halos[side] = tile->halo[side];
            job.extent = count++ == 0 ? halo_extent(tile->tile, side) : (Extent){0};
        }
    if (count > 0)
        INSERT_RINGS(&halo, job, HaloBlocks, .source = &READS(source->primitive),
                     .halo = SIDES_AS(WRITES, halos));
}

#define ON_FACES .program = OF_FACES, .grouping = EACH_FACE
#define RATES_PASS PASS(rates_ring, .scratch_fields = RATES_SCRATCH_FIELDS)

static RingCodelet reconstruct = {
    .codelet = RING_CODELET("reconstruct", PRIORITY_LOW),
    .passes = {PASS(edges_ring, ON_FACES, .scratch_fields = 1, .before = 1, .after = 1)}};
static RingCodelet flux = {
    .codelet = RING_CODELET("flux", PRIORITY_NORMAL),
    .passes = {PASS(faces_ring, ON_FACES, .scratch_fields = 1, .after = 1), RATES_PASS}};
static RingCodelet fused = {RING_CODELET("reconstruct_flux", PRIORITY_LOW),
                            {DEVICE_PASS(edges_and_faces_ring, ON_FACES, .after = 1), RATES_PASS},
                            .whole_tile = fused_tile};

static RingJob job_with_faces(const TileData *tile) {
    return (RingJob){site_of(tile),
                     .temporary_bytes = block_bytes(faces_block(site_of(tile), NULL))};
}

void insert_reconstruct(const TileData *tile) {
    INSERT_RINGS(&reconstruct, job_on(tile), FluxBlocks, .gas = READS_GAS(tile),
                 .edges = &WRITES(tile->edges));
}

void insert_flux(const TileData *tile) {
    INSERT_RINGS(&flux, job_with_faces(tile), FluxBlocks, .gas = READS_GAS(tile),
                 .edges = &READS(tile->edges), .faces = &TEMPORARY, .rates = &WRITES(tile->rates),
                 .tallies = &UPDATES(tile->tallies));
}

void insert_reconstruct_and_flux(const TileData *tile) {
    INSERT_RINGS(&fused, job_with_faces(tile), FluxBlocks, .gas = READS_GAS(tile),
                 .faces = &TEMPORARY, .rates = &WRITES(tile->rates),
                 .tallies = &UPDATES(tile->tallies));
}

static RingCodelet update = {
    .codelet = {"update", ring_task_cpu, PRIORITY_HIGH, ring_task_device, .updates_cells = true},
    .passes = {PASS(update_ring, .scratch_fields = MERGE_SCRATCH_FIELDS, .holds_state = true)}};

double hydro_device_scratch(Layout layout, int nphi) {
    const ptrdiff_t pitch = pitch_for(nphi);
    return (double)sizeof(double) *
           (double)(scratch_doubles(DIRECTIONS * layout.faces, pitch) +
                    scratch_doubles(layout.conserved + MERGE_SCRATCH_FIELDS, pitch));
}

void insert_update(const TileData *tile, UpdateArgs args) {
    const int stage = args.stage;
    const RingJob job = {site_of(tile), WITH_ARGS(&args)};
    INSERT_RINGS(&update, job, UpdateBlocks, .start = &READS(tile->now.conserved),
                 .rates = &READS(tile->rates),
                 .first_potential = stage > 0 ? &READS(tile->now.potential) : NULL,
                 .potential = &READS(stage > 0 ? tile->next.potential : tile->now.potential),
                 .primitive = &UPDATES(tile->primitive), .tallies = &UPDATES(tile->tallies),
                 .refund = stage > 0 ? &UPDATES(tile->refund) : NULL,
                 .next = args.is_last ? &WRITES(tile->next.conserved) : NULL);
}

static RingCodelet close_step = {
    .codelet = RING_CODELET("close", PRIORITY_URGENT),
    .passes = {PASS(close_ring, .scratch_fields = PRIMITIVES_SCRATCH_FIELDS)}};
_Static_assert((int)SHARE_SCRATCH_FIELDS <= (int)PRIMITIVES_SCRATCH_FIELDS,
               "close needs the larger");
static RingCodelet survey = {
    .codelet = RING_CODELET("survey", PRIORITY_NORMAL),
    .passes = {PASS(survey_ring, .scratch_fields = PRIMITIVES_SCRATCH_FIELDS)}};

void insert_close(const TileData *tile, CloseArgs args) {
    const RingJob job = {site_of(tile), WITH_ARGS(&args)};
    INSERT_RINGS(&close_step, job, CloseBlocks, .next = {UPDATES_SURVEY(tile, tile->next)},
                 .old = &READS(tile->now.conserved), .old_potential = &READS(tile->now.potential),
                 .old_records = &READS(tile->now.records), .tallies = &READS(tile->tallies),
                 .refund = tile->model->balanced ? &UPDATES(tile->refund) : NULL);
}

void insert_survey(const TileData *tile) {
    INSERT_RINGS(&survey, job_on(tile), SurveyBlocks, UPDATES_SURVEY(tile, tile->now));
}
