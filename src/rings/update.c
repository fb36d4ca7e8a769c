/* One stage of the third-order Runge-Kutta scheme of Shu & Osher (1988):
 *     U <- U0 + weight (U + dt L(U) - U0),
 * followed by the merging of cells near the axis, and the floors. */
#include "physics/sources.h"
#include "rings/gradient.h"
#include "rings/hydro.h"
#include "rings/state.h"

static double stage_weight(int stage) { return stage == 0 ? 1.0 : stage == 1 ? 1.0 / 4 : 2.0 / 3; }

/* What one ring's stage reads. */
typedef struct {
    Orbit orbit;
    FaceAreas area;
    ptrdiff_t pitch;
    double dt, weight;
    double rise_inward, rise_outward;   /* of the centrifugal potential */
    ConstCells start, primitive, rates; /* rates starts with the inner mass flux */
    ConstCells outer_mass_flux, upper_mass_flux;
    Stencil potential;
} Stage;

POINT Around mass_inflow(const Stage *s, int k) {
    ConstCells around = s->rates + ALONG_PHI * s->pitch, lower = s->rates + ALONG_Z * s->pitch;
    return (Around){s->area.inner * s->rates[k], -s->area.outer * s->outer_mass_flux[k],
                    s->area.phi * around[k],     -s->area.phi * around[k + 1],
                    s->area.z * lower[k],        -s->area.z * s->upper_mass_flux[k]};
}

/* The plain scheme's stand-in for that: the cell's own momentum, through both faces. It makes the
 * work -rho u . grad Phi_eff, with centred differences. */
POINT Around plain_inflow(const Stage *s, Primitive w) {
    const double along_r = 2.0 * s->potential.per_r * w.density * w.u_r,
                 along_z = 2.0 * s->potential.per_z * w.density * w.u_z;
    const double around = s->area.phi * w.density * w.u_phi;
    return (Around){along_r, -along_r, around, -around, along_z, -along_z};
}

POINT Around potential_heights(const Stage *s, int k) {
    const double here = s->potential.here[k];
    return (Around){s->potential.inner[k] - here + s->rise_inward,
                    s->potential.outer[k] - here + s->rise_outward,
                    s->potential.here[k - 1] - here,
                    s->potential.here[k + 1] - here,
                    s->potential.lower[k] - here,
                    s->potential.upper[k] - here};
}

POINT double combined(const Stage *s, int variable, int k, double now, double rate) {
    const double start = s->start[variable * s->pitch + k];
    return start + s->weight * ((now - start) + s->dt * rate);
}

POINT double with_source(const Stage *s, int variable, int k, double now, double source) {
    return combined(s, variable, k, now, s->rates[rate_field(variable) * s->pitch + k] + source);
}

POINT void advance_cell(Gas gas, bool plain, const Stage *s, int k, Cells result) {
    const Primitive w = load_primitive(s->primitive + k, s->pitch);
    const Conserved u = gas_conserved(gas, s->orbit, w);
    const Around inflow = mass_inflow(s, k);
    const Vector uphill = centred_gradient(&s->potential, k);
    const double force_r = centrifugal_force(s->orbit, w) - w.density * uphill.r;
    const double torque = -w.density * centred_turn(&s->potential, k);
    const double work =
        potential_work(plain ? plain_inflow(s, w) : inflow, potential_heights(s, k));
    store_conserved(result + k, s->pitch,
                    (Conserved){combined(s, DENSITY, k, u.density, around_sum(inflow)),
                                with_source(s, MOMENTUM_R, k, u.momentum_r, force_r),
                                with_source(s, ANGULAR_MOMENTUM, k, u.angular_momentum, torque),
                                with_source(s, MOMENTUM_Z, k, u.momentum_z, -w.density * uphill.z),
                                with_source(s, ENERGY, k, u.energy, work),
                                with_source(s, ENTROPY, k, u.entropy, 0.0)});
}

POINT void advance_gas(Gas gas, bool plain, Stage stage, int n, Cells result) {
#pragma omp simd
    for (EACH(k, n))
        advance_cell(gas, plain, &stage, k, result);
}

static void advance_cells(Stage stage, const Model *model, Cells result) {
    const int n = model->grid.nphi;
    if (model->plain_work)
        WITH_KNOWN_GAS(gas, model->gas, advance_gas(gas, true, stage, n, result));
    else
        WITH_KNOWN_GAS(gas, model->gas, advance_gas(gas, false, stage, n, result));
    if (model->traces) {
        const int tracer = tracer_field(model);
        ConstCells fraction = stage.primitive + model_fraction(model);
#pragma omp simd
        for (EACH(k, n))
            result[tracer * stage.pitch + k] =
                with_source(&stage, tracer, k, stage.primitive[k] * fraction[k], 0.0);
    }
    if (model->radiates) {
        ConstCells energy = stage.primitive + RADIATION_DENSITY * stage.pitch;
#pragma omp simd
        for (EACH(k, n))
            result[RADIATION * stage.pitch + k] = with_source(&stage, RADIATION, k, energy[k], 0.0);
    }
}

/* A stage takes (its potential) x (its change of density) from E_G. This gives back all but the
 * first stage's potential, which leaves close_ring() little to do. */
static void add_refund(const Stage *s, int n, ConstCells first_potential, ConstCells density,
                       Cells energy) {
    ConstCells start = s->start, before = s->primitive, potential = s->potential.here;
    const double weight = s->weight;
#pragma omp simd
    for (EACH(k, n)) {
        const double change = (density[k] - start[k]) - weight * (before[k] - start[k]);
        energy[k] += (potential[k] - first_potential[k]) * change;
    }
}

/* The potential energy that leaves the grid with the gas, at the potential of the faces. */
static double potential_outflow(const Ring *ring, const Stage *s) {
    const ConstCells mass_flux[SIDES] = {s->rates, s->outer_mass_flux,
                                         s->rates + ALONG_Z * s->pitch, s->upper_mass_flux};
    const ConstCells beyond[SIDES] = {s->potential.inner, s->potential.outer, s->potential.lower,
                                      s->potential.upper};
    double rate = 0.0;
    for (int side = SIDE_OUTER; side < SIDES; side++) {
        if (!ring_on_boundary(ring, (Side)side))
            continue;
        const double centrifugal =
            s->orbit.potential + (side == SIDE_OUTER ? 0.5 * s->rise_outward : 0.0);
        double sum = 0.0;
        for (EACH(k, ring->n))
            sum +=
                mass_flux[side][k] * (0.5 * (s->potential.here[k] + beyond[side][k]) + centrifugal);
        rate += (side_is_far((Side)side) ? sum : -sum) *
                model_boundary_area(ring->model, (Side)side, ring->grid_j, ring->grid_l);
    }
    return team_sum(ring, rate);
}

static Stage stage_of(const Ring *ring, const UpdateArgs *args, const UpdateBlocks *in) {
    const Model *model = ring->model;
    const int j = ring->j, l = ring->l;
    ConstCells r = &model->grid.r.centre[ring->grid_j];
    const Block rates = rates_block(ring->site, in->rates);
    return (Stage){.orbit = ring->orbit,
                   .area = grid_face_areas(&model->grid, ring->grid_j, ring->grid_l),
                   .pitch = model->pitch,
                   .dt = args->dt,
                   .weight = stage_weight(args->stage),
                   .rise_inward = model_orbit(model, r[-1]).potential - ring->orbit.potential,
                   .rise_outward = model_orbit(model, r[1]).potential - ring->orbit.potential,
                   .start = RING_IN(ring, conserved_block, in->start),
                   .primitive = RING_IN(ring, primitive_block, in->primitive),
                   .rates = block_ring(rates, j, l),
                   .outer_mass_flux = block_ring(rates, j + 1, l) + ALONG_R * model->pitch,
                   .upper_mass_flux = block_ring(rates, j, l + 1) + ALONG_Z * model->pitch,
                   .potential = potential_stencil(ring, in->potential)};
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

/* The middle stage's refund must not reach the last stage's fluxes, so it waits here, in the next
 * state's E_G. */
static Cells next_energy(const Ring *ring, const UpdateBlocks *in) {
    return RING_IN(ring, conserved_block, in->next) + ENERGY * ring->pitch;
}

void advance_ring(const Ring *ring, const void *arguments, const void *blocks) {
    const UpdateArgs *args = arguments;
    const UpdateBlocks *in = blocks;
    const Stage stage = stage_of(ring, args, in);
    Cells result = result_of(ring, args, in);
    const int refunded =
        args->stage == STAGES - 1 && model_closes_energy(ring->model) ? ring->n : 0;
    Cells refund = ring->scratch, energy = result + ENERGY * ring->pitch;
    field_copy(refunded, energy, refund);
    advance_cells(stage, ring->model, result);
#pragma omp simd
    for (EACH(k, refunded))
        energy[k] += stage.weight * refund[k];
    ring_force(ring, args->forcing, stage.weight * stage.dt, stage.primitive, result,
               &((GLOBAL Tally *)in->tallies)[ring_number(ring)].rate);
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
    const Floored floored = ring_apply_floors(ring, stage.potential.here, result);
    if (team_leads())
        keep_books(args, potential_rate, floored, (GLOBAL Tally *)in->tallies + ring_number(ring));

    if (args->stage > 0 && model_closes_energy(ring->model))
        add_refund(&stage, ring->n, RING_IN(ring, potential_block, in->first_potential), result,
                   field_clear(args->stage == 1 ? ring->n : 0, next_energy(ring, in)));
    if (args->stage < STAGES - 1)
        ring_primitives(ring, result, RING_IN(ring, primitive_block, in->primitive));
}
