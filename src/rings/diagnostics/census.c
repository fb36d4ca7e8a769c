#include "rings/diagnostics/census.h"

#include "rings/gravity/imposed.h"
#include "rings/hydro/axis/pattern.h"
#include "rings/matter/cell.h"

static Cells results_of(const Ring *ring, const CensusBlocks *in) {
    return (Cells)in->results + ring_number(ring) * CENSUS_DOUBLES;
}

typedef struct {
    Point at, velocity;
    double turning; /* l_z / rho */
    Primitive w;
} Parcel;

POINT Parcel parcel_at(const Ring *ring, ConstCells primitive, int k) {
    const Grid *grid = &ring->model->grid;
    const Primitive w = load_primitive(primitive + k, ring->pitch);
    const double r = ring->rotation.r, c = grid->cos_phi[k], s = grid->sin_phi[k],
                 v_phi = w.u_phi + ring->rotation.speed;
    return (Parcel){{r * c, r * s}, {w.u_r * c - v_phi * s, w.u_r * s + v_phi * c}, r * v_phi, w};
}

POINT Moments with_parcel(Moments sum, double weight, Parcel parcel) {
    return (Moments){sum.weight + weight,
                     sum.x + weight * parcel.at.x,
                     sum.y + weight * parcel.at.y,
                     sum.v_x + weight * parcel.velocity.x,
                     sum.v_y + weight * parcel.velocity.y,
                     sum.turning + weight * parcel.turning,
                     sum.r_squared + weight * (squared(parcel.at.x) + squared(parcel.at.y))};
}

static Moments team_moments(const Ring *ring, Moments mine) {
    double of[] = {mine.weight, mine.x, mine.y, mine.v_x, mine.v_y, mine.turning, mine.r_squared};
    TEAM_SUMS(ring, of);
    return (Moments){of[0], of[1], of[2], of[3], of[4], of[5], of[6]};
}

void sight_ring(const Ring *ring, const void *args, const void *blocks) {
    const Border border = *(const Border *)args;
    const CensusBlocks *in = blocks;
    ConstCells primitive = RING_IN(ring, primitive_block, in->primitive),
               fraction = primitive + ring->model->layout.first_fraction * ring->pitch;
    const bool is_one = !border_exists(border);
    Sighting sum = {0};
    for (EACH(k, ring->n)) {
        const Parcel parcel = parcel_at(ring, primitive, k);
        const double mass = ring->volume * parcel.w.density;
        const double donors = parcel.w.density * clamped(fraction[k], 0.0, 1.0);
        const double side = belonging_at(border, parcel.at.x, parcel.at.y).share;
        const double own[STARS] = {[DONOR] = is_one ? donors : side * donors,
                                   [ACCRETOR] = (1.0 - side) * (parcel.w.density - donors)};
        sum.gas = with_parcel(sum.gas, mass, parcel);
        sum.passed += side < 1e-12 ? ring->volume * donors : 0.0;
        UNROLLED
        for (int s = 0; s < STARS; s++) {
            sum.core[s] = with_parcel(sum.core[s], mass * own[s], parcel);
            sum.peak[s] = greater(sum.peak[s], own[s]);
        }
    }
    sum.gas = team_moments(ring, sum.gas);
    sum.passed = team_sum(ring, sum.passed);
    UNROLLED
    for (int s = 0; s < STARS; s++) {
        sum.core[s] = team_moments(ring, sum.core[s]);
        sum.peak[s] = team_peak(ring, sum.peak[s]);
    }
    if (team_leads())
        *(GLOBAL Sighting *)results_of(ring, in) = sum;
}

/* The square of the distance to a star. */
POINT double apart(const Ring *ring, const Roche *roche, Point at, int star) {
    return distance_squared(at, roche->star[star]) +
           squared(ring->model->grid.z.centre[ring->grid_l] - roche->z);
}

/* The border is the surface on which two point masses pull equally, with their ratio chosen to put
 * L1 on it. */
POINT int owner_of(const Ring *ring, const Roche *roche, Point at) {
    return !roche->merged && apart(ring, roche, at, DONOR) * squared(roche->reach[ACCRETOR]) <
                                 apart(ring, roche, at, ACCRETOR) * squared(roche->reach[DONOR])
               ? DONOR
               : ACCRETOR;
}

/* The part of a cell that lies below L1's potential. Whole cells would make the volume jump. */
static double share_of_lobe(const Ring *ring, const Roche *roche, Vector uphill, Point at,
                            double effective) {
    const Grid *grid = &ring->model->grid;
    const Point arm = {at.x - roche->centre.x, at.y - roche->centre.y};
    const double spin = squared(roche->omega) * ring->rotation.inverse_r;
    const double across_cell = sqrt(
        squared((uphill.r - spin * (arm.x * at.x + arm.y * at.y)) * grid->r.width[ring->grid_j]) +
        squared((uphill.phi - spin * (arm.y * at.x - arm.x * at.y)) * ring->rotation.r *
                grid->dphi) +
        squared(uphill.z * grid->z.width[ring->grid_l]));
    return clamped(0.5 + (roche->l1_potential - effective) / greater(across_cell, 1e-300), 0.0,
                   1.0);
}

/* Out there the effective potential falls again, but it holds nothing to either star. */
POINT bool is_beyond_l2(const Roche *roche, Point at) {
    return distance_squared(at, roche->centre) > squared(roche->l2_radius);
}

/* Where nothing passes between the cells of a chunk, they are all at its middle. */
static double share_around(const Ring *ring, Border border, int k) {
    const Grid *grid = &ring->model->grid;
    const double r = ring->rotation.r;
    if (!ring_keeps_layers(ring))
        return belonging_at(border, r * grid->cos_phi[k], r * grid->sin_phi[k]).share;
    const double phi = (k + 0.5 - grid_chunks(grid, ring->grid_j).offset[k]) * grid->dphi;
    return belonging_at(border, r * cos(phi), r * sin(phi)).share;
}

/* The mass that crosses it through a ring's inner faces, and through those between its cells; and
 * that which the plane itself sweeps over. */
static double flux_to_accretor(const Ring *ring, const CensusArgs *args, ConstCells density,
                               ConstCells mass_flux) {
    const Grid *grid = &ring->model->grid;
    const Border border = args->at_l1;
    const FaceAreas area = grid_face_areas(grid, ring->grid_j, ring->grid_l);
    const double r = ring->rotation.r, inner_r = grid->r.centre[ring->grid_j - 1];
    const double sweep = args->roche.l1_speed * hypot(border.normal_x, border.normal_y);
    double sum = 0.0;
    for (EACH(k, ring->n)) {
        const double c = grid->cos_phi[k], s = grid->sin_phi[k];
        const double here = belonging_at(border, r * c, r * s).share,
                     behind = share_around(ring, border, k > 0 ? k - 1 : ring->n - 1),
                     around = share_around(ring, border, k);
        sum += area.inner * mass_flux[k] *
                   (belonging_at(border, inner_r * c, inner_r * s).share - here) +
               area.phi * mass_flux[ALONG_PHI * ring->pitch + k] * (behind - around);
        sum += sweep * density[k] * belonging_at(border, r * c, r * s).slope;
    }
    return ring->volume * team_sum(ring, sum);
}

/* In stellar matter, E_G holds the scheme's errors too, and thin gas may have little else. */
static double true_internal(const Model *model, ConstCells cell) {
    if (!model->gas.stellar)
        return specific_internal(model->gas, load_primitive(cell, model->pitch));
    const CellState state = cell_state(model, cell);
    return state.cold + state.heat;
}

static void count_cell(const Ring *ring, const CensusArgs *args, ConstCells primitive,
                       const Stencil *potentials, int k, Census *sum) {
    const Model *model = ring->model;
    const Roche *roche = &args->roche;
    const Parcel parcel = parcel_at(ring, primitive, k);
    const Point at = parcel.at, v = parcel.velocity;
    const double volume = ring->volume, mass = volume * parcel.w.density,
                 potential = potentials->here[k] - pull_in_cell(ring, ring->site.imposed, k);
    const double effective = roche_potential(roche, potential, at);
    const double kinetic = specific_kinetic(
        v.x - roche->velocity.x + roche->omega * (at.y - roche->centre.y),
        v.y - roche->velocity.y - roche->omega * (at.x - roche->centre.x), parcel.w.u_z);
    const double binding = potential + specific_kinetic(v.x - roche->inertial.v_x,
                                                        v.y - roche->inertial.v_y, parcel.w.u_z);
    const double radiation =
        model->radiates ? volume * primitive[RADIATION_DENSITY * ring->pitch + k] : 0.0;
    const int owner = owner_of(ring, roche, at);
    sum->unbound_mass += binding > 0.0 ? mass : 0.0;
    if (owner == DONOR && apart(ring, roche, at, DONOR) < squared(roche->reach[DONOR]))
        sum->lobe_volume +=
            volume * share_of_lobe(ring, roche, own_gradient(ring, potentials, k), at, effective);

    const bool is_held = effective + kinetic < greater(roche->l1_potential, roche->l2_potential) &&
                         !is_beyond_l2(roche, at);
    UNROLLED
    for (int s = 0; s < STARS; s++)
        if (is_held && s == owner) {
            sum->star[s] = with_parcel(sum->star[s], mass, parcel);
            sum->volume[s] += parcel.w.density > args->surface_density[s] ? volume : 0.0;
            sum->peak[s] = greater(sum->peak[s], parcel.w.density);
        }
    if (is_held && owner == ACCRETOR)
        sum->accretor_level +=
            mass * effective + mass * specific_internal(model->gas, parcel.w) +
            (4.0 / 3) * radiation +
            volume * gas_pressure(model->gas, parcel.w.density, parcel.w.ideal_energy);
    if (is_held)
        return;
    sum->envelope.mass += mass;
    sum->envelope.kinetic += mass * kinetic;
    sum->envelope.internal += mass * true_internal(model, primitive + k);
    sum->envelope.radiation += radiation;
    sum->envelope.binding += mass * binding;
}

static Census team_census(const Ring *ring, Census sum) {
    UNROLLED
    for (int s = 0; s < STARS; s++) {
        sum.star[s] = team_moments(ring, sum.star[s]);
        sum.volume[s] = team_sum(ring, sum.volume[s]);
        sum.peak[s] = team_peak(ring, sum.peak[s]);
    }
    const Envelope mine = sum.envelope;
    double of[] = {mine.mass,    mine.kinetic,    mine.internal,    mine.radiation,
                   mine.binding, sum.lobe_volume, sum.unbound_mass, sum.accretor_level};
    TEAM_SUMS(ring, of);
    sum.envelope = (Envelope){of[0], of[1], of[2], of[3], of[4]};
    sum.lobe_volume = of[5];
    sum.unbound_mass = of[6];
    sum.accretor_level = of[7];
    return sum;
}

void count_ring(const Ring *ring, const void *args, const void *blocks) {
    const CensusBlocks *in = blocks;
    ConstCells primitive = RING_IN(ring, primitive_block, in->primitive);
    const Stencil potentials = potential_stencil(ring, in->potential);
    Census sum = {0};
    for (EACH(k, ring->n))
        count_cell(ring, args, primitive, &potentials, k, &sum);
    sum = team_census(ring, sum);
    sum.l1_flux = flux_to_accretor(ring, args, primitive, RING_IN(ring, rates_block, in->rates));
    if (team_leads())
        *(GLOBAL Census *)results_of(ring, in) = sum;
}
