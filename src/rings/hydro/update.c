/* One Runge-Kutta stage, followed by the merging of cells near the axis, any sink, and the floors.
 */
#include "physics/hydro/sources.h"
#include "rings/gradient.h"
#include "rings/gravity/extrapolation.h"
#include "rings/gravity/imposed.h"
#include "rings/hydro/axis/merge.h"
#include "rings/hydro/exits.h"
#include "rings/hydro/fluxes/far_frame.h"
#include "rings/hydro/hydro.h"
#include "rings/hydro/state.h"
#include "rings/matter/species.h"
#include "rings/matter/stellar.h"

/* What one ring's stage reads. */
typedef struct {
    Rotation rotation;
    FaceAreas area;
    ptrdiff_t pitch;
    double dt, weight;
    double rise_inward, rise_outward;   /* of the centrifugal potential */
    double graded_pull;                 /* see graded_pull() */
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
    const Conserved u = gas_conserved(gas, s->rotation, w);
    const Around inflow = mass_inflow(s, k);
    const Vector uphill = centred_gradient(&s->potential, k);
    const double force_r =
        centrifugal_force(s->rotation, w) - w.density * (uphill.r - s->graded_pull);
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
    for (int s = 0; s < model->layout.scalars; s++) {
        const int scalar = model->layout.first_scalar + s;
        ConstCells fraction = stage.primitive + (model->layout.first_fraction + s) * stage.pitch;
#pragma omp simd
        for (EACH(k, n))
            result[scalar * stage.pitch + k] =
                with_source(&stage, scalar, k, stage.primitive[k] * fraction[k], 0.0);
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

/* The balanced scheme's edges weigh the cell from the means of the potential on its two faces. */
static Stencil force_stencil(const Ring *ring, Buffer potential) {
    const Grid *grid = &ring->model->grid;
    Stencil stencil = potential_stencil(ring, potential);
    if (ring->model->balanced) {
        stencil.per_r = 0.5 / grid->r.width[ring->grid_j];
        stencil.per_z = 0.5 / grid->z.width[ring->grid_l];
    }
    return stencil;
}

/* The edges weigh a cell against differences of Phi_eff, whose centrifugal part is R Omega^2 only
 * between even cells. This is the rest, without which a star in graded cells would not be still. */
static double graded_pull(const Ring *ring) {
    const Grid *grid = &ring->model->grid;
    ConstCells r = &grid->r.centre[ring->grid_j];
    if (!ring->model->balanced || !grid->r.is_graded || is_far_ring(grid, ring->grid_j))
        return 0.0;
    return squared(ring->site.omega) *
           (0.25 * (r[1] - r[-1]) * (r[1] + r[-1]) / grid->r.width[ring->grid_j] - r[0]);
}

static Stage stage_of(const Ring *ring, const UpdateArgs *args, const UpdateBlocks *in) {
    const Model *model = ring->model;
    const int j = ring->j, l = ring->l;
    ConstCells r = &model->grid.r.centre[ring->grid_j];
    const Block rates = rates_block(ring->site, in->rates);
    return (Stage){
        .rotation = ring->rotation,
        .area = grid_face_areas(&model->grid, ring->grid_j, ring->grid_l),
        .pitch = model->pitch,
        .dt = args->dt,
        .weight = args->weight,
        .rise_inward = site_rotation(ring->site, r[-1]).potential - ring->rotation.potential,
        .rise_outward = site_rotation(ring->site, r[1]).potential - ring->rotation.potential,
        .graded_pull = graded_pull(ring),
        .start = RING_IN(ring, conserved_block, in->start),
        .primitive = RING_IN(ring, primitive_block, in->primitive),
        .rates = block_ring(rates, j, l),
        .outer_mass_flux = block_ring(rates, j + 1, l) + ALONG_R * model->pitch,
        .upper_mass_flux = block_ring(rates, j, l + 1) + ALONG_Z * model->pitch,
        .potential = force_stencil(ring, in->potential)};
}

/* The books go through the same Runge-Kutta stages as the gas. */
static void advance_books(const Ring *ring, const UpdateArgs *args, Tally tally) {
    GLOBAL Notes *notes = tally.notes;
    team_wait();
    if (team_leads())
        notes->self_spin = args->weight * ((args->stage > 0 ? notes->self_spin : 0.0) +
                                           args->dt * notes->self_torque);
    for (EACH_OF_MANY(x, ring->model->layout.totals))
        tally.step[x] =
            account_combined(args->weight, args->stage > 0 ? tally.step[x] : (Account){0},
                             args->weight * args->dt, tally.rate[x]);
}

/* The last stage gives the new state. The others' results are only needed as primitives. */
static Cells result_of(const Ring *ring, const UpdateArgs *args, const UpdateBlocks *in) {
    return args->is_last ? RING_IN(ring, conserved_block, in->next) : ring->scratch;
}

static Cells spare_scratch(const Ring *ring) {
    return ring->scratch + ring->model->layout.conserved * ring->pitch;
}

/* The balanced scheme leaves it to close_ring(), which must share it out near the axis. */
static bool pays_refund(const Ring *ring, const UpdateArgs *args) {
    return args->is_last && !ring->model->balanced;
}

/* A refund must not reach the later stages' fluxes, so it waits in a field of its own. Each stage
 * weights it like the rest of the state, and the last one pays it into E_G. */
static void settle_refund(const Ring *ring, const UpdateArgs *args, const UpdateBlocks *in,
                          Cells energy) {
    const int n = ring->n;
    const double weight = args->weight;
    Cells refund =
        field_clear(cells_if(args->stage == 1, n), RING_IN(ring, scalar_block, in->refund));

    const int paying = cells_if(pays_refund(ring, args), n), keeping = n - paying;
#pragma omp simd
    for (EACH(k, paying))
        energy[k] += weight * refund[k];
#pragma omp simd
    for (EACH(k, keeping))
        refund[k] *= weight;
}

static bool refunds(const Ring *ring, const UpdateArgs *args) {
    return args->stage > 0 && model_closes_energy(ring->model);
}

static void advance_ring(const Ring *ring, const UpdateArgs *args, const UpdateBlocks *in) {
    const Stage stage = stage_of(ring, args, in);
    Cells result = result_of(ring, args, in);
    advance_cells(stage, ring->model, result);
    stellar_take_shock_heat(ring, stage.rates + heating_field(ring->model) * ring->pitch, stage.dt,
                            stage.weight, stage.primitive, result);
    if (refunds(ring, args))
        settle_refund(ring, args, in, result + ENERGY * ring->pitch);
    ring_force(ring, args->forcing, stage.weight * stage.dt, stage.primitive, result,
               ring_tally(ring, in->tallies).rate);
    ring_book_imposed(ring, stage.primitive, ring_tally(ring, in->tallies));
    const Ring extrapolated = ring_if(ring, args->is_extrapolated);
    ring_book_extrapolated(&extrapolated, stage.primitive, &stage.potential,
                           ring_tally(ring, in->tallies));
}

static void finish_ring(const Ring *ring, const UpdateArgs *args, const UpdateBlocks *in) {
    const Stage stage = stage_of(ring, args, in);
    const Tally tally = ring_tally(ring, in->tallies);
    Cells result = result_of(ring, args, in);
    const Exits exits = {{stage.rates, stage.outer_mass_flux, stage.rates + ALONG_Z * stage.pitch,
                          stage.upper_mass_flux},
                         stage.primitive,
                         stage.potential,
                         stage.rise_outward,
                         args->forcing.barycentre};
    ring_book_exits(ring, &exits, tally.rate);
    advance_books(ring, args, tally);
    ring_swallow(ring, stage.weight * stage.dt, stage.potential.here, result, tally.step,
                 spare_scratch(ring));
    const Fault fault = ring_apply_floors(ring, stage.potential.here, result, tally.step);
    ring_floor_species(ring, result, tally.step, spare_scratch(ring));
    ring_brake_runaways(ring, args->ceiling, result, tally.step);
    ring_bound_fractions(ring, args->ceiling, result, tally.step);
    if (team_leads())
        tally.notes->fault =
            earlier_fault(args->stage > 0 ? tally.notes->fault : (Fault){0}, fault, args->stage);

    if (refunds(ring, args))
        add_refund(&stage, ring->n, RING_IN(ring, potential_block, in->first_potential), result,
                   pays_refund(ring, args) ? result + ENERGY * ring->pitch
                                           : RING_IN(ring, scalar_block, in->refund));
    if (!args->is_last)
        ring_primitives(ring, result, stage.potential.here, true,
                        RING_IN(ring, primitive_block, in->primitive), spare_scratch(ring));
}

void update_ring(const Ring *ring, const void *args, const void *blocks) {
    const UpdateBlocks *in = blocks;
    advance_ring(ring, args, in);
    ring_merge(ring, RING_IN(ring, potential_block, in->potential),
               RING_IN(ring, primitive_block, in->primitive), result_of(ring, args, in),
               spare_scratch(ring));
    finish_ring(ring, args, in);
}
