/* One stage of the third-order Runge-Kutta scheme of Shu & Osher (1988):
 *     U <- U0 + weight (U + dt L(U) - U0),
 * followed by the merging of cells near the axis, and the floors. */
#include "physics/sources.h"
#include "rings/hydro.h"
#include "rings/state.h"

static double stage_weight(int stage) { return stage == 0 ? 1.0 : stage == 1 ? 1.0 / 4 : 2.0 / 3; }

/* What one ring's stage reads. */
typedef struct {
    Orbit orbit;
    FaceAreas area;
    ptrdiff_t pitch;
    double dt, weight;
    double per_r, per_phi, per_z;       /* 1 / the distance between opposite neighbours */
    double rise_inward, rise_outward;   /* of the centrifugal potential */
    ConstCells start, primitive, rates; /* rates starts with the inner mass flux */
    ConstCells outer_mass_flux, upper_mass_flux;
    ConstCells potential, inner_potential, outer_potential, lower_potential, upper_potential;
} Stage;

POINT Around mass_inflow(const Stage *s, int k) {
    ConstCells around = s->rates + ALONG_PHI * s->pitch, lower = s->rates + ALONG_Z * s->pitch;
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

POINT void advance_cell(const Stage *s, int k, Cells result) {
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

static void advance_cells(Stage stage, const Model *model, Cells result) {
    const int n = model->grid.nphi;
#pragma omp simd
    for (EACH(k, n))
        advance_cell(&stage, k, result);
    if (model_radiates(model)) {
        ConstCells energy = stage.primitive + RADIATION_DENSITY * stage.pitch;
#pragma omp simd
        for (EACH(k, n))
            result[RADIATION * stage.pitch + k] = with_source(&stage, RADIATION, k, energy[k], 0.0);
    }
}

/* Each stage took (its potential) x (its change of density) from E_G. Keep the sum, less the first
 * stage's potential, for the task that closes the step. */
static void accumulate_closure(const Stage *s, int n, double keep, ConstCells first_potential,
                               ConstCells density, Cells closure) {
    ConstCells start = s->start, before = s->primitive, potential = s->potential;
    const double weight = s->weight;
#pragma omp simd
    for (EACH(k, n)) {
        const double change = (density[k] - start[k]) - weight * (before[k] - start[k]);
        closure[k] =
            (keep > 0.0 ? keep * closure[k] : 0.0) + (potential[k] - first_potential[k]) * change;
    }
}

/* The potential energy that leaves the grid with the gas, at the potential of the faces. */
static double potential_outflow(const Ring *ring, const Stage *s) {
    const ConstCells mass_flux[SIDES] = {s->rates, s->outer_mass_flux,
                                         s->rates + ALONG_Z * s->pitch, s->upper_mass_flux};
    const ConstCells beyond[SIDES] = {s->inner_potential, s->outer_potential, s->lower_potential,
                                      s->upper_potential};
    double rate = 0.0;
    for (int side = SIDE_OUTER; side < SIDES; side++) {
        if (!ring_on_boundary(ring, (Side)side))
            continue;
        const double centrifugal =
            s->orbit.potential + (side == SIDE_OUTER ? 0.5 * s->rise_outward : 0.0);
        double sum = 0.0;
        for (EACH(k, ring->n))
            sum += mass_flux[side][k] * (0.5 * (s->potential[k] + beyond[side][k]) + centrifugal);
        rate += (side_is_far((Side)side) ? sum : -sum) *
                model_boundary_area(ring->model, (Side)side, ring->grid_j, ring->grid_l);
    }
    return team_sum(ring, rate);
}

static Stage stage_of(const Ring *ring, const UpdateArgs *args, const UpdateBlocks *in) {
    const Model *model = ring->model;
    const int j = ring->j, l = ring->l;
    ConstCells r = &model->grid.r.centre[ring->grid_j], z = &model->grid.z.centre[ring->grid_l];
    const Block rates = rates_block(ring->site, in->rates),
                potential = potential_block(ring->site, in->potential);
    return (Stage){.orbit = ring->orbit,
                   .area = grid_face_areas(&model->grid, ring->grid_j, ring->grid_l),
                   .pitch = model->pitch,
                   .dt = args->dt,
                   .weight = stage_weight(args->stage),
                   .per_r = 1.0 / (r[1] - r[-1]),
                   .per_phi = 0.5 / model->grid.dphi,
                   .per_z = 1.0 / (z[1] - z[-1]),
                   .rise_inward = model_orbit(model, r[-1]).potential - ring->orbit.potential,
                   .rise_outward = model_orbit(model, r[1]).potential - ring->orbit.potential,
                   .start = RING_IN(ring, conserved_block, in->start),
                   .primitive = RING_IN(ring, primitive_block, in->primitive),
                   .rates = block_ring(rates, j, l),
                   .outer_mass_flux = block_ring(rates, j + 1, l) + ALONG_R * model->pitch,
                   .upper_mass_flux = block_ring(rates, j, l + 1) + ALONG_Z * model->pitch,
                   .potential = block_ring(potential, j, l),
                   .inner_potential = block_ring(potential, j - 1, l),
                   .outer_potential = block_ring(potential, j + 1, l),
                   .lower_potential = block_ring(potential, j, l - 1),
                   .upper_potential = block_ring(potential, j, l + 1)};
}

/* The books go through the same Runge-Kutta stages as the gas. */
static void keep_books(const UpdateArgs *args, double potential_rate, Floored floored,
                       GLOBAL Tally *tally) {
    const double weight = stage_weight(args->stage);
    Ledger rate = tally->rate;
    rate.outflow[TOTAL_ENERGY] += potential_rate;
    Ledger ledger = ledger_combined(weight, args->stage > 0 ? tally->ledger : (Ledger){0},
                                    weight * args->dt, rate);
    for (int x = 0; x < TOTALS; x++)
        ledger.added[CAUSE_FLOOR][x] += floored.added[x];
    tally->ledger = ledger;
    tally->fault =
        earlier_fault(args->stage > 0 ? tally->fault : (Fault){0}, floored.fault, args->stage);
}

/* The last stage gives the new state. The others' results are only needed as primitives. */
static Cells result_of(const Ring *ring, const UpdateArgs *args, const UpdateBlocks *in) {
    return args->stage == STAGES - 1 ? RING_IN(ring, conserved_block, in->next) : ring->scratch;
}

void advance_ring(const Ring *ring, const void *args, const void *blocks) {
    advance_cells(stage_of(ring, args, blocks), ring->model, result_of(ring, args, blocks));
}

void merge_ring(const Ring *ring, const void *args, const void *blocks) {
    const UpdateBlocks *in = blocks;
    if (ring->grid_j < ring->model->grid.merged_rings)
        ring_merge(ring, RING_IN(ring, potential_block, in->potential), result_of(ring, args, in),
                   ring->scratch + MOST_CONSERVED * ring->pitch);
}

void finish_ring(const Ring *ring, const void *arguments, const void *blocks) {
    const UpdateArgs *args = arguments;
    const UpdateBlocks *in = blocks;
    const Stage stage = stage_of(ring, args, in);
    Cells result = result_of(ring, args, in);
    const double potential_rate = potential_outflow(ring, &stage);
    const Floored floored = ring_apply_floors(ring, stage.potential, result);
    if (team_leads())
        keep_books(args, potential_rate, floored, (GLOBAL Tally *)in->tallies + ring_number(ring));

    if (args->stage > 0 && ring->model->gravitates)
        accumulate_closure(&stage, ring->n, args->stage > 1 ? stage.weight : 0.0,
                           RING_IN(ring, potential_block, in->first_potential), result,
                           RING_IN(ring, scalar_block, in->closure));
    if (args->stage < STAGES - 1)
        ring_primitives(ring, result, RING_IN(ring, primitive_block, in->primitive));
}
