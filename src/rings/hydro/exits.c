#include "rings/hydro/exits.h"

#include "rings/gravity/imposed.h"

/* This member's part of the potential energy that leaves, at the potential of the faces. */
static double potential_outflow(const Ring *ring, const Exits *exits, Side side) {
    const Stencil *potential = &exits->potential;
    const ConstCells beyond[SIDES] = {potential->inner, potential->outer, potential->lower,
                                      potential->upper};
    const double centrifugal =
        ring->rotation.potential + (side == SIDE_OUTER ? 0.5 * exits->rise_outward : 0.0);
    double sum = 0.0;
    for (EACH(k, ring->n))
        sum += exits->mass_flux[side][k] *
               (0.5 * (potential->here[k] + beyond[side][k]) + centrifugal);
    return sum;
}

/* Rates, each cell's gas counted with the cell's own angular momentum. */
typedef struct {
    double mass, angular_momentum;
} Leaving;

/* What the outflows would gain, were they counted in the inertial frame. */
typedef struct {
    double angular_momentum, energy;
} Conversion;

static void add_leaving(const Ring *ring, const Exits *exits, Side side, double area, Leaving *all,
                        Leaving *unbound, Conversion *more) {
    const Grid *grid = &ring->model->grid;
    for (EACH(k, ring->n)) {
        const Primitive w = load_primitive(exits->primitive + k, ring->pitch);
        const Vector u = {w.u_r, w.u_phi, w.u_z};
        const Inertial gas = seen_inertially(exits->barycentre, ring->rotation, u, grid->cos_phi[k],
                                             grid->sin_phi[k]),
                       on_grid = seen_inertially((Barycentre){0}, ring->rotation, u,
                                                 grid->cos_phi[k], grid->sin_phi[k]);
        const double flux = area * exits->mass_flux[side][k], mass = greater(flux, 0.0);
        const double turning = specific_angular_momentum(gas),
                     kinetic = 0.5 * inner_product(gas.velocity, gas.velocity),
                     imposed = pull_in_cell(ring, ring->site.imposed, k);
        const bool escapes = (exits->potential.here[k] - imposed) + kinetic > 0.0;
        all->mass += mass;
        all->angular_momentum += mass * turning;
        unbound->mass += escapes ? mass : 0.0;
        unbound->angular_momentum += escapes ? mass * turning : 0.0;

        const double more_turning = turning - specific_angular_momentum(on_grid),
                     more_kinetic =
                         kinetic - 0.5 * inner_product(on_grid.velocity, on_grid.velocity);
        const double converted = exits->barycentre.x != 0.0 ? flux : 0.0;
        more->angular_momentum += converted * more_turning;
        more->energy += converted * (more_kinetic - imposed - ring->site.omega * more_turning);
    }
}

void ring_book_exits(const Ring *ring, const Exits *exits, GLOBAL Account *rates) {
    if (team_may_skip(!ring_on_boundary(ring, SIDE_OUTER) && !ring_on_boundary(ring, SIDE_LOWER) &&
                      !ring_on_boundary(ring, SIDE_UPPER)))
        return;
    double energy = 0.0;
    Leaving all = {0}, unbound = {0};
    Conversion more = {0};
    UNROLLED
    for (int side = SIDE_OUTER; side < SIDES; side++) {
        if (!ring_on_boundary(ring, (Side)side))
            continue;
        const double area = ring_outward_area(ring, (Side)side);
        energy += potential_outflow(ring, exits, (Side)side) * area;
        if (ring->model->gravitates)
            add_leaving(ring, exits, (Side)side, area, &all, &unbound, &more);
    }
    double sums[] = {energy,
                     all.mass,
                     all.angular_momentum,
                     unbound.mass,
                     unbound.angular_momentum,
                     more.angular_momentum,
                     more.energy};
    TEAM_SUMS(ring, sums);
    energy = sums[0];
    all = (Leaving){sums[1], sums[2]};
    unbound = (Leaving){sums[3], sums[4]};
    more = (Conversion){sums[5], sums[6]};
    if (!team_leads())
        return;
    rates[TOTAL_ENERGY].outflow += energy + more.energy;
    rates[TOTAL_ENERGY].added[CAUSE_FRAME] += more.energy;
    rates[TOTAL_MASS].unbound = unbound.mass;
    GLOBAL Account *spin = rates + TOTAL_ANGULAR_MOMENTUM;
    spin->outflow += more.angular_momentum;
    spin->added[CAUSE_FRAME] += more.angular_momentum;
    /* The faces pass a little more or less than the cells hold, and that is shared by mass. */
    const double share = all.mass > 0.0 ? unbound.mass / all.mass : 0.0;
    spin->unbound = unbound.angular_momentum + share * (spin->outflow - all.angular_momentum);
}
