/* With a share f of each cell, inertial velocity v and velocity u on the grid,
 *     d/dt int f rho v = int [rho v (u . grad f) + p grad f + f rho (a - Omega x v)] - outflow,
 * and likewise for the angular momentum, the mass and its moment. A body's own gravity is no part
 * of a. Its companion's is that of a point mass, with the reaction to its own point mass's pull on
 * the companion's gas. The bodies end with the main cells: what lies beyond only pulls on them. */
#include "rings/orbit/budget.h"

#include "rings/orbit/core.h"
#include "rings/orbit/shear.h"

/* A face between the main cells and the outside. */
typedef struct {
    double area;          /* over the volume; 0 for any other face */
    double least_outflow; /* as a speed: gas comes back only from stretched cells */
} Opening;

POINT double leaving_through(Opening face, double speed) {
    return face.area * greater(speed, face.least_outflow);
}

/* One ring in one of the two states. */
typedef struct {
    BudgetArgs args;
    Rotation rotation;
    ptrdiff_t pitch;
    int n;
    double omega, z, lit;
    Opening outer, lower, upper;
    Imposed imposed;
    ConstCells cos_phi, sin_phi, share, slope;
    ConstCells conserved, light;
    double sign; /* -1 before the step, and 1 after it */
} Sample;

/* On a unit of mass at (x, y, z), with the torque that it has on the star too. */
POINT Motion pull_of(PointMass star, double x, double y, double z) {
    const double dx = star.x - x, dy = star.y - y, dz = star.z - z;
    const double apart = dx * dx + dy * dy + dz * dz + 1e-100;
    const double strength = star.gm / (apart * sqrt(apart));
    return push_at(x, y, strength * dx, strength * dy, strength * dz);
}

/* A cell's gas, and what the laws do to it, but for the gravity of other gas. */
typedef struct {
    double x, y, flow_x, flow_y, pressure;
    Motion held, rate;
} Parcel;

POINT Parcel parcel_of(Gas gas, const Sample *in, int k) {
    const Conserved u = load_conserved(in->conserved + k, in->pitch);
    const double c = in->cos_phi[k], s = in->sin_phi[k], r = in->rotation.r, x = r * c, y = r * s;
    const double volume = 1.0 / u.density, around = u.angular_momentum * in->rotation.inverse_r;
    const Vector flow = {u.momentum_r * volume, around * volume - in->rotation.speed,
                         u.momentum_z * volume};
    const double flow_x = flow.r * c - flow.phi * s, flow_y = flow.r * s + flow.phi * c;
    const Motion held = {u.density,
                         u.density * x,
                         u.density * y,
                         u.momentum_r * c - around * s,
                         u.momentum_r * s + around * c,
                         u.momentum_z,
                         u.angular_momentum};
    const double heat = greater(gas_remainder(gas, in->rotation, u), 0.0) * volume;
    const double pressure = gas_pressure(gas, u.density, heat) + in->lit * in->light[k];

    const Vector forced = forcing_sum(in->args.forcing, in->rotation, in->z, flow, c, s),
                 pull = in_cylindrical(in->imposed.pull_x, in->imposed.pull_y, c, s);
    const Vector a = {forced.r + pull.r, forced.phi + pull.phi, forced.z};
    const double force_r = u.density * a.r - in->outer.area * pressure,
                 force_phi = u.density * a.phi;
    const double leaving = leaving_through(in->outer, flow.r) + leaving_through(in->upper, flow.z) +
                           leaving_through(in->lower, -flow.z);
    const Motion rate = motion_plus(
        (Motion){0.0, u.density * flow_x, u.density * flow_y,
                 force_r * c - force_phi * s + in->omega * held.y,
                 force_r * s + force_phi * c - in->omega * held.x,
                 u.density * a.z + (in->lower.area - in->upper.area) * pressure, r * force_phi},
        -leaving, held);
    return (Parcel){x, y, flow_x, flow_y, pressure, held, rate};
}

POINT Motion own_gain(const Sample *in, Parcel cell) {
    return motion_plus(motion_times(in->sign, cell.held), -0.5 * in->args.dt, cell.rate);
}

POINT Motion donors_gain(const Sample *in, Parcel cell, Motion own, int k) {
    const double x = cell.x, y = cell.y, share = in->share[k], half_step = 0.5 * in->args.dt;
    const double grad_x = in->slope[k] * in->args.border.normal_x,
                 grad_y = in->slope[k] * in->args.border.normal_y;
    Motion exchange = push_at(x, y, cell.pressure * grad_x, cell.pressure * grad_y, 0.0);
    exchange = motion_plus(exchange, cell.flow_x * grad_x + cell.flow_y * grad_y, cell.held);
    exchange = motion_plus(exchange, share * cell.held.mass,
                           pull_of(in->args.star[ACCRETOR], x, y, in->z));
    exchange = motion_plus(exchange, (share - 1.0) * cell.held.mass,
                           pull_of(in->args.star[DONOR], x, y, in->z));
    return motion_plus(motion_times(share, own), -half_step, exchange);
}

/* In scratch, after the shares and their slopes: the cells' gains, to whoever owns them and to the
 * donor alone. */
enum { SHARES_OF_DONOR, SLOPES_OF_SHARE, OWN_GAIN, DONORS_GAIN = OWN_GAIN + MOTION_FIELDS };

POINT void add_motion(Cells cell, ptrdiff_t pitch, Motion more) {
    cell[0] += more.mass;
    cell[pitch] += more.moment_x;
    cell[2 * pitch] += more.moment_y;
    cell[3 * pitch] += more.x;
    cell[4 * pitch] += more.y;
    cell[5 * pitch] += more.z;
    cell[6 * pitch] += more.turning;
}

POINT void add_cell_gains(Gas gas, const Sample *in, int k, Cells scratch) {
    const Parcel cell = parcel_of(gas, in, k);
    const Motion own = own_gain(in, cell);
    add_motion(scratch + OWN_GAIN * in->pitch + k, in->pitch, own);
    add_motion(scratch + DONORS_GAIN * in->pitch + k, in->pitch, donors_gain(in, cell, own, k));
}

POINT void add_gains(Gas gas, Sample in, Cells scratch) {
#pragma omp simd
    for (EACH(k, in.n))
        add_cell_gains(gas, &in, k, scratch);
}

static Opening opening_at(const Ring *ring, Side side) {
    const Model *model = ring->model;
    const int j = ring->grid_j, l = ring->grid_l, outward = side_is_far(side) ? 1 : -1,
              radial = side_is_radial(side);
    const bool open =
        ring_on_boundary(ring, side)
            ? model->boundary[side] == BOUNDARY_OUTFLOW
            : !grid_ring_is_main(&model->grid, j + outward * radial, l + outward * !radial);
    return (Opening){open ? model_boundary_area(model, side, j, l) / ring->volume : 0.0,
                     ring_on_boundary(ring, side) ? 0.0 : -1e300};
}

POINT void add_reactions(const Sample *in, double x, double y, double weight, Cells scratch) {
    const Motion donors = motion_times(weight, pull_of(in->args.star[DONOR], x, y, in->z));
    add_motion(scratch + OWN_GAIN * in->pitch, in->pitch,
               motion_plus(donors, weight, pull_of(in->args.star[ACCRETOR], x, y, in->z)));
    add_motion(scratch + DONORS_GAIN * in->pitch, in->pitch, donors);
}

/* What a body lost by pulling on this gas is no error. */
static void add_outside_pull(Sample in, Cells scratch) {
#pragma omp simd
    for (EACH(k, in.n)) {
        const double x = in.rotation.r * in.cos_phi[k], y = in.rotation.r * in.sin_phi[k];
        const double weight = 0.5 * in.args.dt * in.conserved[k];
        add_reactions(&in, x, y, weight, scratch + k);
    }
}

static Opening at_boundary_only(Opening face) {
    return face.least_outflow == 0.0 ? face : (Opening){0};
}

/* Of the whole grid, only the boundary is open. The pressure there is too small to matter. */
static void add_net_gain(Sample in, NetGain *net) {
    const Gas dust = {.gamma = 1.0};
    in.outer = at_boundary_only(in.outer);
    in.lower = at_boundary_only(in.lower);
    in.upper = at_boundary_only(in.upper);
    in.lit = 0.0;
    double moment_x = 0.0, moment_y = 0.0, x = 0.0, y = 0.0;
#pragma omp simd reduction(+ : moment_x, moment_y, x, y)
    for (EACH(k, in.n)) {
        const Motion gain = own_gain(&in, parcel_of(dust, &in, k));
        moment_x += gain.moment_x;
        moment_y += gain.moment_y;
        x += gain.x;
        y += gain.y;
    }
    *net = (NetGain){net->moment_x + moment_x, net->moment_y + moment_y, net->x + x, net->y + y};
}

static Sample sample_of(const Ring *ring, const BudgetArgs *args, const BudgetBlocks *in,
                        bool is_after) {
    const Model *model = ring->model;
    ConstCells conserved = RING_IN(ring, conserved_block, is_after ? in->next : in->old);
    return (Sample){.args = *args,
                    .rotation = ring->rotation,
                    .pitch = ring->pitch,
                    .n = ring->n,
                    .omega = ring->site.omega,
                    .z = model->grid.z.centre[ring->grid_l],
                    .lit = model->radiates ? 1.0 / 3 : 0.0,
                    .outer = opening_at(ring, SIDE_OUTER),
                    .lower = opening_at(ring, SIDE_LOWER),
                    .upper = opening_at(ring, SIDE_UPPER),
                    .imposed = ring->site.imposed,
                    .cos_phi = model->grid.cos_phi,
                    .sin_phi = model->grid.sin_phi,
                    .share = ring->scratch + SHARES_OF_DONOR * ring->pitch,
                    .slope = ring->scratch + SLOPES_OF_SHARE * ring->pitch,
                    .conserved = conserved,
                    .light = conserved + (model->radiates ? RADIATION * ring->pitch : 0),
                    .sign = is_after ? 1.0 : -1.0};
}

/* A ring of thin gas weighs too little for its errors to move a star. */
static bool holds_dense_gas(const Ring *ring, const BudgetBlocks *in) {
    return greater(field_peak(ring, RING_IN(ring, conserved_block, in->old)),
                   field_peak(ring, RING_IN(ring, conserved_block, in->next))) >
           ring->model->gas.thin_density;
}

static void find_gains(const Ring *ring, const BudgetArgs *args, const BudgetBlocks *in) {
    ROLLED
    for (int after = 0; after < 2 && ring_is_main(ring); after++)
        WITH_KNOWN_GAS(gas, ring->model->gas,
                       add_gains(gas, sample_of(ring, args, in, after), ring->scratch));
    ROLLED
    for (int after = 0; after < 2 && !ring_is_main(ring); after++)
        add_outside_pull(sample_of(ring, args, in, after), ring->scratch);
}

static NetGain sum_net_gain(const Ring *ring, const BudgetArgs *args, const BudgetBlocks *in) {
    NetGain net = {0};
    ROLLED
    for (int after = 0; after < 2 && grid_is_stretched(&ring->model->grid); after++)
        add_net_gain(sample_of(ring, args, in, after), &net);
    double of[] = {net.moment_x, net.moment_y, net.x, net.y};
    TEAM_SUMS(ring, of);
    const double volume = ring->volume;
    return (NetGain){volume * of[0], volume * of[1], volume * of[2], volume * of[3]};
}

static void share_out(const Ring *ring, const BudgetArgs *args, ConstCells conserved) {
    const Border border = args->border;
    const double r = ring->rotation.r;
    const int n = ring->n, traced = cells_if(args->by_tracer, n);
    ConstCells cos_phi = ring->model->grid.cos_phi, sin_phi = ring->model->grid.sin_phi;
    ConstCells tracer = conserved + ring->model->layout.first_scalar * ring->pitch;
    Cells share = ring->scratch + SHARES_OF_DONOR * ring->pitch,
          slope = ring->scratch + SLOPES_OF_SHARE * ring->pitch;
#pragma omp simd
    for (EACH(k, n)) {
        share[k] = belonging_at(border, r * cos_phi[k], r * sin_phi[k]).share;
        slope[k] = belonging_at(border, r * cos_phi[k], r * sin_phi[k]).slope;
    }
#pragma omp simd
    for (EACH(k, traced))
        share[k] = tracer[k] / conserved[k];
}

/* Of the donor's share, or with `whole` = 1 of all the gas. */
static BodySums sum_body(const Ring *ring, const Ring *gaining, ConstCells conserved, double whole,
                         int gain) {
    const Grid *grid = &ring->model->grid;
    const ptrdiff_t pitch = ring->pitch;
    const int n = cells_if(ring_is_main(ring), ring->n);
    const double r = ring->rotation.r, inverse_r = ring->rotation.inverse_r, volume = ring->volume;
    ConstCells cos_phi = grid->cos_phi, sin_phi = grid->sin_phi,
               share = ring->scratch + SHARES_OF_DONOR * pitch;
    double mass = 0.0, x = 0.0, y = 0.0, plus = 0.0, cross = 0.0, along_x = 0.0, along_y = 0.0;
#pragma omp simd reduction(+ : mass, x, y, plus, cross, along_x, along_y)
    for (EACH(k, n)) {
        const double f = greater(share[k], whole), density = f * conserved[k];
        const double outward = f * conserved[MOMENTUM_R * pitch + k],
                     around = f * conserved[ANGULAR_MOMENTUM * pitch + k] * inverse_r;
        mass += density;
        x += density * cos_phi[k];
        y += density * sin_phi[k];
        plus += density * (cos_phi[k] * cos_phi[k] - sin_phi[k] * sin_phi[k]);
        cross += density * 2.0 * cos_phi[k] * sin_phi[k];
        along_x += outward * cos_phi[k] - around * sin_phi[k];
        along_y += outward * sin_phi[k] + around * cos_phi[k];
    }
    double of[] = {mass, x, y, plus, cross, along_x, along_y}, gained[MOTION_FIELDS];
    TEAM_SUMS(ring, of);
    UNROLLED
    for (int f = 0; f < MOTION_FIELDS; f++)
        gained[f] = own_sum(gaining->n, ring->scratch + (gain + f) * pitch);
    TEAM_SUMS(ring, gained);
    return (BodySums){.mass = volume * of[0],
                      .x = volume * r * of[1],
                      .y = volume * r * of[2],
                      .z = volume * of[0] * grid->z.centre[ring->grid_l],
                      .r_squared = volume * of[0] * r * r,
                      .plus = volume * r * r * of[3],
                      .cross = volume * r * r * of[4],
                      .momentum_x = volume * of[5],
                      .momentum_y = volume * of[6],
                      .gain =
                          motion_times(volume, (Motion){gained[0], gained[1], gained[2], gained[3],
                                                        gained[4], gained[5], gained[6]})};
}

void budget_ring(const Ring *ring, const void *arguments, const void *blocks) {
    const BudgetArgs *args = arguments;
    const BudgetBlocks *in = blocks;
    ConstCells next = RING_IN(ring, conserved_block, in->next);
    share_out(ring, args, next);
    const Ring stepped = ring_if(ring, args->dt > 0.0),
               gaining = ring_if(&stepped, holds_dense_gas(&stepped, in));
    for (int f = OWN_GAIN; f < BUDGET_SCRATCH_FIELDS; f++)
        field_clear(gaining.n, ring->scratch + f * ring->pitch);
    find_gains(&gaining, args, in);

    /* Each part is stored as it is found, or a card would run out of registers. */
    GLOBAL Budget *budget = (GLOBAL Budget *)in->budgets + ring_number(ring);
    const bool writes = team_leads();
    const NetGain net = sum_net_gain(&gaining, args, in);
    if (writes)
        budget->net = net;
    ROLLED
    for (int whole = 0; whole < 2; whole++) {
        const BodySums body = sum_body(ring, &gaining, next, whole, whole ? OWN_GAIN : DONORS_GAIN);
        if (writes)
            *(whole ? &budget->all : &budget->donor) = body;
    }
    ConstCells share = ring->scratch + SHARES_OF_DONOR * ring->pitch;
    const CoreSums core = ring_core(ring, (CoreOf)args->core, next, share);
    if (writes)
        budget->core = core;
    double shear[STARS];
    ring_shear_gains(&gaining, args, in, share, ring->scratch + SLOPES_OF_SHARE * ring->pitch,
                     shear);
    if (writes) {
        budget->donor.shear = shear[DONOR];
        budget->all.shear = shear[DONOR] + shear[ACCRETOR];
        const Tally tally = ring_tally(ring, in->tallies);
        budget->self_spin = tally.notes->self_spin;
        budget->swallowed =
            args->is_frozen ? (Swallowed){0}
                            : (Swallowed){-tally.step[TOTAL_MASS].added[CAUSE_SINK],
                                          -tally.step[TOTAL_ANGULAR_MOMENTUM].added[CAUSE_SINK]};
    }
}
