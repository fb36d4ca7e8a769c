/* One stage of the third-order Runge-Kutta scheme of Shu & Osher (1988):
 *     U <- U0 + weight (U + dt L(U) - U0),
 * followed by the merging of cells near the axis, and the floors. */
#include "codelets/hydro.h"
#include "codelets/ring.h"
#include "physics/sources.h"
#include "runtime/task.h"

static const double STAGE_WEIGHT[STAGES] = {1.0, 1.0 / 4, 2.0 / 3};

typedef struct {
    Site site;
    int stage;
    double dt;
} UpdateArgs;

/* What one ring's stage reads. */
typedef struct {
    Orbit orbit;
    FaceAreas area;
    ptrdiff_t pitch;
    double dt, weight;
    double per_r, per_phi, per_z;            /* 1 / the distance between opposite neighbours */
    double rise_inward, rise_outward;        /* of the centrifugal potential */
    const double *start, *primitive, *rates; /* rates starts with the inner mass flux */
    const double *outer_mass_flux, *upper_mass_flux;
    const double *potential, *inner_potential, *outer_potential, *lower_potential, *upper_potential;
} Stage;

POINT Around mass_inflow(const Stage *s, int k) {
    const double *around = s->rates + ALONG_PHI * s->pitch, *lower = s->rates + ALONG_Z * s->pitch;
    return (Around){s->area.inner * s->rates[k], -s->area.outer * s->outer_mass_flux[k],
                    s->area.phi * around[k],     -s->area.phi * around[k + 1],
                    s->area.z * lower[k],        -s->area.z * s->upper_mass_flux[k]};
}

POINT Around potential_heights(const Stage *s, int k) {
    const double here = s->potential[k];
    return (Around){s->inner_potential[k] - here + s->rise_inward,
                    s->outer_potential[k] - here + s->rise_outward,
                    s->potential[k - 1] - here,
                    s->potential[k + 1] - here,
                    s->lower_potential[k] - here,
                    s->upper_potential[k] - here};
}

POINT double combined(const Stage *s, int variable, int k, double now, double rate) {
    const double start = s->start[variable * s->pitch + k];
    return start + s->weight * ((now - start) + s->dt * rate);
}

POINT double with_source(const Stage *s, int variable, int k, double now, double source) {
    return combined(s, variable, k, now, s->rates[rate_field(variable) * s->pitch + k] + source);
}

POINT void advance_cell(const Stage *s, int k, double *result) {
    const Primitive w = load_primitive(s->primitive + k, s->pitch);
    const Conserved u = gas_conserved(s->orbit, w);
    const Around inflow = mass_inflow(s, k);
    const double g_r = (s->inner_potential[k] - s->outer_potential[k]) * s->per_r;
    const double torque = (s->potential[k - 1] - s->potential[k + 1]) * s->per_phi;
    const double g_z = (s->lower_potential[k] - s->upper_potential[k]) * s->per_z;
    const double force_r = w.density * g_r + centrifugal_force(s->orbit, w);
    const double work = potential_work(inflow, potential_heights(s, k));
    store_conserved(
        result + k, s->pitch,
        (Conserved){combined(s, DENSITY, k, u.density, around_sum(inflow)),
                    with_source(s, MOMENTUM_R, k, u.momentum_r, force_r),
                    with_source(s, ANGULAR_MOMENTUM, k, u.angular_momentum, w.density * torque),
                    with_source(s, MOMENTUM_Z, k, u.momentum_z, w.density * g_z),
                    with_source(s, ENERGY, k, u.energy, work),
                    with_source(s, ENTROPY, k, u.entropy, 0.0)});
}

static void advance_ring(Stage stage, const Model *model, double *result) {
    const int n = model->grid.nphi;
#pragma omp simd
    for (int k = 0; k < n; k++)
        advance_cell(&stage, k, result);
    if (model_radiates(model)) {
        const double *energy = stage.primitive + RADIATION_DENSITY * stage.pitch;
#pragma omp simd
        for (int k = 0; k < n; k++)
            result[RADIATION * stage.pitch + k] = with_source(&stage, RADIATION, k, energy[k], 0.0);
    }
}

/* The potential energy that leaves the grid with the gas, at the potential of the faces. */
static double potential_outflow(const Ring *ring, const Stage *s) {
    const double *mass_flux[SIDES] = {NULL, s->outer_mass_flux, s->rates + ALONG_Z * s->pitch,
                                      s->upper_mass_flux};
    const double *beyond[SIDES] = {NULL, s->outer_potential, s->lower_potential,
                                   s->upper_potential};
    double rate = 0.0;
    for (Side side = SIDE_OUTER; side < SIDES; side++) {
        if (!model_on_boundary(ring->model, side, ring->j, ring->l))
            continue;
        const double centrifugal =
            s->orbit.potential + (side == SIDE_OUTER ? 0.5 * s->rise_outward : 0.0);
        const double *flux = mass_flux[side], *inside = s->potential, *outside = beyond[side];
        const int n = ring->model->grid.nphi;
        double sum = 0.0;
#pragma omp simd reduction(+ : sum)
        for (int k = 0; k < n; k++)
            sum += flux[k] * (0.5 * (inside[k] + outside[k]) + centrifugal);
        rate += (side_is_far(side) ? sum : -sum) *
                model_boundary_area(ring->model, side, ring->j, ring->l);
    }
    return rate;
}

/* Each stage took (its potential) x (its change of density) from E_G. Keep the sum, less the first
 * stage's potential, for the task that closes the step. */
static void accumulate_closure(const Stage *s, int n, double keep, const double *first_potential,
                               const double *density, double *closure) {
    const double *start = s->start, *before = s->primitive, *potential = s->potential;
    const double weight = s->weight;
#pragma omp simd
    for (int k = 0; k < n; k++) {
        const double change = (density[k] - start[k]) - weight * (before[k] - start[k]);
        closure[k] =
            (keep > 0.0 ? keep * closure[k] : 0.0) + (potential[k] - first_potential[k]) * change;
    }
}

enum { START, RATES, FIRST_POTENTIAL, POTENTIAL, PRIMITIVE, CLOSURE, TALLIES, NEXT };

static Stage stage_of(const UpdateArgs *args, void *const buffers[], const Ring *ring, int j,
                      int l) {
    const Model *model = args->site.model;
    const double *r = &model->grid.r.centre[ring->j], *z = &model->grid.z.centre[ring->l];
    const Block rates = rates_block(args->site, buffers[RATES]);
    const Block potential = potential_block(args->site, buffers[POTENTIAL]);
    return (Stage){.orbit = ring->orbit,
                   .area = grid_face_areas(&model->grid, ring->j, ring->l),
                   .pitch = model->pitch,
                   .dt = args->dt,
                   .weight = STAGE_WEIGHT[args->stage],
                   .per_r = 1.0 / (r[1] - r[-1]),
                   .per_phi = 0.5 / model->grid.dphi,
                   .per_z = 1.0 / (z[1] - z[-1]),
                   .rise_inward = model_orbit(model, r[-1]).potential - ring->orbit.potential,
                   .rise_outward = model_orbit(model, r[1]).potential - ring->orbit.potential,
                   .start = block_ring(conserved_block(args->site, buffers[START]), j, l),
                   .primitive = block_ring(primitive_block(args->site, buffers[PRIMITIVE]), j, l),
                   .rates = block_ring(rates, j, l),
                   .outer_mass_flux = block_ring(rates, j + 1, l) + ALONG_R * model->pitch,
                   .upper_mass_flux = block_ring(rates, j, l + 1) + ALONG_Z * model->pitch,
                   .potential = block_ring(potential, j, l),
                   .inner_potential = block_ring(potential, j - 1, l),
                   .outer_potential = block_ring(potential, j + 1, l),
                   .lower_potential = block_ring(potential, j, l - 1),
                   .upper_potential = block_ring(potential, j, l + 1)};
}

static void update_ring(const UpdateArgs *args, void *const buffers[], int j, int l,
                        double *scratch) {
    const Site site = args->site;
    const Ring ring = ring_at(site, j, l);
    const Stage stage = stage_of(args, buffers, &ring, j, l);
    const int n = site.model->grid.nphi;
    const bool last = args->stage == STAGES - 1;
    double *spare = take_fields(&scratch, MOST_CONSERVED, stage.pitch);
    double *result = last ? block_ring(conserved_block(site, buffers[NEXT]), j, l) : spare;

    Tally *tally = (Tally *)buffers[TALLIES] + ring_index(site.tile, j, l);
    if (args->stage == 0) {
        tally->ledger = (Ledger){0};
        tally->fault = (Fault){0};
    }
    tally->rate.outflow[TOTAL_ENERGY] += potential_outflow(&ring, &stage);
    ledger_combine(&tally->ledger, stage.weight, stage.weight * stage.dt, &tally->rate);

    advance_ring(stage, site.model, result);
    if (site.model->grid.chunks[ring.j].count < n)
        ring_merge(&ring, stage.potential, result,
                   take_fields(&scratch, MERGE_SCRATCH_FIELDS, stage.pitch));
    const Fault fault =
        ring_apply_floors(&ring, stage.potential, result, tally->ledger.added[CAUSE_FLOOR]);
    fault_note(&tally->fault, fault, args->stage);

    if (args->stage > 0 && site.model->params.gravity.enabled)
        accumulate_closure(&stage, n, args->stage > 1 ? stage.weight : 0.0,
                           block_ring(potential_block(site, buffers[FIRST_POTENTIAL]), j, l),
                           result, block_ring(scalar_block(site, buffers[CLOSURE]), j, l));
    if (!last)
        ring_primitives(&ring, result, block_ring(primitive_block(site, buffers[PRIMITIVE]), j, l));
}

static void update_cpu(void *const buffers[], const void *arguments) {
    const UpdateArgs *args = arguments;
    double *scratch = task_scratch(
        scratch_doubles(MOST_CONSERVED + MERGE_SCRATCH_FIELDS, args->site.model->pitch));
    for (int j = 0; j < args->site.tile->nr; j++)
        for (int l = 0; l < args->site.tile->nz; l++)
            update_ring(args, buffers, j, l, scratch);
}

static Codelet update = {.name = "update", .cpu = update_cpu, .priority = PRIORITY_HIGH};

void insert_update(const TileData *tile, int stage, double dt) {
    const UpdateArgs args = {site_of(tile), stage, dt};
    const Access access[] = {[START] = READS(tile->now.conserved),
                             [RATES] = READS(tile->rates),
                             [FIRST_POTENTIAL] = READS(tile->now.potential),
                             [POTENTIAL] =
                                 READS(stage == 0 ? tile->now.potential : tile->next.potential),
                             [PRIMITIVE] = UPDATES(tile->primitive),
                             [CLOSURE] = UPDATES(tile->closure),
                             [TALLIES] = UPDATES(tile->tallies),
                             [NEXT] = WRITES(tile->next.conserved)};
    task_insert(&update, &args, sizeof args, access, stage == STAGES - 1 ? NEXT + 1 : NEXT);
}
