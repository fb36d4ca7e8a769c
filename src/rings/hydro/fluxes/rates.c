#include "rings/hydro/fluxes/rates.h"

#include "rings/hydro/axis/pattern.h"
#include "rings/hydro/fluxes/passes.h"
#include "rings/hydro/fluxes/radiation_force.h"
#include "rings/hydro/fluxes/shocks.h"

_Static_assert((int)SHOCKS_SCRATCH_FIELDS <= (int)RATES_SCRATCH_FIELDS, "count the scratch");

static void impose_boundary(const Ring *ring, Side side, Cells faces) {
    const Model *model = ring->model;
    const int n = ring->n, pushed = side_is_radial(side) ? MOMENTUM_R : MOMENTUM_Z;
    const double outward = side_is_far(side) ? 1.0 : -1.0;
    for (int v = model->layout.conserved - 1; v >= DENSITY; v--) {
        Cells flux = faces + v * ring->pitch;
        if (model_has_wall(model, side) && v != pushed) {
            field_clear(n, flux);
        } else if (model->boundary[side] == BOUNDARY_OUTFLOW) {
#pragma omp simd
            for (EACH(k, n))
                flux[k] = outward * faces[k] < 0.0 ? 0.0 : flux[k]; /* no mass comes in */
        }
    }
}

/* This member's part of what leaves through the grid's boundary, of one conserved variable. */
static double outflow_of(const Ring *ring, const Cells on_side[SIDES], int variable) {
    double rate = 0.0;
    UNROLLED
    for (int side = SIDE_OUTER; side < SIDES; side++) {
        if (!ring_on_boundary(ring, (Side)side))
            continue;
        double sum = 0.0;
        for (EACH(k, ring->n))
            sum += on_side[side][variable * ring->pitch + k];
        rate += ring_outward_area(ring, (Side)side) * sum;
    }
    return rate;
}

/* Likewise of energy. Radiation's `work` on the outside leaves with it. */
static double energy_outflow(const Ring *ring, const Cells on_side[SIDES], double *work) {
    const Layout layout = ring->model->layout;
    const ptrdiff_t pitch = ring->pitch;
    const bool radiates = ring->model->radiates;
    double rate = 0.0;
    UNROLLED
    for (int side = SIDE_OUTER; side < SIDES; side++) {
        if (!ring_on_boundary(ring, (Side)side))
            continue;
        const int normal = layout.face_velocity + (side_is_radial((Side)side) ? ALONG_R : ALONG_Z);
        double carried = 0.0, pushed = 0.0;
        for (EACH(k, ring->n)) {
            ConstCells face = on_side[side] + k;
            carried += face[ENERGY * pitch] + (radiates ? face[RADIATION * pitch] : 0.0);
            pushed +=
                radiates ? face[layout.face_radiation * pitch] * face[normal * pitch] / 3 : 0.0;
        }
        rate += ring_outward_area(ring, (Side)side) * (carried + pushed);
        *work += ring_outward_area(ring, (Side)side) * pushed;
    }
    return rate;
}

static void open_books(const Ring *ring, const Cells on_side[SIDES], RadiationSums radiation,
                       GLOBAL Account *books) {
    const Layout layout = ring->model->layout;
    for (EACH_OF_MANY(x, layout.totals))
        books[x] = (Account){0};
    GLOBAL Account *spin = books + TOTAL_ANGULAR_MOMENTUM, *energy = books + TOTAL_ENERGY;
    double work = 0.0;
    const double leaving = energy_outflow(ring, on_side, &work);
    const Posting postings[] = {
        {&books[TOTAL_MASS].outflow, outflow_of(ring, on_side, DENSITY)},
        {&spin->outflow, outflow_of(ring, on_side, ANGULAR_MOMENTUM)},
        {&energy->outflow, leaving},
        {&spin->added[CAUSE_RADIATION], ring->volume * radiation.torque},
        {&energy->added[CAUSE_RADIATION], work + ring->volume * radiation.gain}};
    TEAM_POST(ring, postings);
    for (int s = 0; s < layout.scalars; s++)
        team_enter(ring, &books[GAS_TOTALS + s].outflow,
                   outflow_of(ring, on_side, layout.first_scalar + s));
}

/* The two sides of a balanced face feel different pressures, which need not cancel over the grid.
 */
static void find_self_torque(const Ring *ring, ConstCells faces, Tally tally) {
    const Layout layout = ring->model->layout;
    ConstCells behind = faces + layout.face_pressure * ring->pitch,
               ahead = faces + layout.face_pressure_ahead * ring->pitch;
    const int n = cells_if(ring->model->balanced, ring->n);
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (EACH(k, n))
        sum += ahead[k] - behind[k];
    sum = team_sum(ring, sum);
    if (team_leads())
        tally.notes->self_torque = sum * ring->volume / ring->model->grid.dphi;
}

POINT double divergence(FaceAreas area, const RingFaces *faces, ptrdiff_t i) {
    return (area.outer * faces->upper[ALONG_R][i] - area.inner * faces->lower[ALONG_R][i]) +
           area.phi * (faces->upper[ALONG_PHI][i] - faces->lower[ALONG_PHI][i]) +
           area.z * (faces->upper[ALONG_Z][i] - faces->lower[ALONG_Z][i]);
}

static void take_divergence(const Ring *ring, RingFaces faces, Cells rates) {
    const Grid *grid = &ring->model->grid;
    const FaceAreas area = grid_face_areas(grid, ring->grid_j, ring->grid_l);
    const ptrdiff_t pitch = ring->pitch;
    const int n = ring->n;

    const double spacing[DIRECTIONS] = {grid->r.width[ring->grid_j], grid->dphi,
                                        grid->z.width[ring->grid_l]};
    UNROLLED
    for (int d = 0; d < DIRECTIONS; d++) {
        const int v = MOMENTUM_R + d;
        ConstCells p_lower = faces.lower[d] + ring->model->layout.face_pressure_ahead * pitch,
                   p_upper = faces.upper[d] + ring->model->layout.face_pressure * pitch;
        const double per_length = 1.0 / spacing[d];
        Cells rate = rates + rate_field(v) * pitch;
#pragma omp simd
        for (EACH(k, n))
            rate[k] =
                (p_lower[k] - p_upper[k]) * per_length - divergence(area, &faces, v * pitch + k);
    }
    for (int v = ENERGY; v < ring->model->layout.conserved; v++) {
        Cells rate = rates + rate_field(v) * pitch;
#pragma omp simd
        for (EACH(k, n))
            rate[k] = -divergence(area, &faces, v * pitch + k);
    }
}

/* The update needs the mass fluxes themselves, for the work done by gravity. */
static void keep_mass_fluxes(const Ring *ring, const RingFaces *faces, Block rates) {
    const int j = ring->j, l = ring->l;
    UNROLLED
    for (int d = 0; d < DIRECTIONS; d++)
        field_copy(ring->n, faces->lower[d], block_ring(rates, j, l) + d * ring->pitch);
    wrap_ghosts(block_ring(rates, j, l) + ALONG_PHI * ring->pitch, ring->n);
    if (j == ring->site.tile->nr - 1)
        field_copy(ring->n, faces->upper[ALONG_R],
                   block_ring(rates, j + 1, l) + ALONG_R * ring->pitch);
    if (l == ring->site.tile->nz - 1)
        field_copy(ring->n, faces->upper[ALONG_Z],
                   block_ring(rates, j, l + 1) + ALONG_Z * ring->pitch);
}

void faces_to_rates(const Ring *ring, const RingFaces *faces, const Neighbourhood *gas, Block rates,
                    Tally tally) {
    const Cells on_side[SIDES] = {faces->lower[ALONG_R], faces->upper[ALONG_R],
                                  faces->lower[ALONG_Z], faces->upper[ALONG_Z]};
    UNROLLED
    for (int side = SIDE_OUTER; side < SIDES; side++)
        if (ring_on_boundary(ring, (Side)side))
            impose_boundary(ring, (Side)side, on_side[side]);
    ConstCells primitive = block_ring(gas->own, ring->j, ring->l);
    patterns_calm_faces(ring, primitive, faces->lower[ALONG_PHI]);
    keep_mass_fluxes(ring, faces, rates);
    Cells own = block_ring(rates, ring->j, ring->l);
    take_divergence(ring, *faces, own);
    const RadiationSums radiation = ring->model->radiates
                                        ? faces_add_radiation(ring, faces, primitive, own)
                                        : (RadiationSums){0};
    open_books(ring, on_side, radiation, tally.rate);
    find_self_torque(ring, faces->lower[ALONG_PHI], tally);
    ring_find_shock_heating(ring, gas, own + heating_field(ring->model) * ring->pitch);
}

void rates_ring(const Ring *ring, const void *args, const void *blocks) {
    (void)args;
    const FluxBlocks *in = blocks;
    RingFaces faces;
    UNROLLED
    for (int d = 0; d < DIRECTIONS; d++) {
        faces.lower[d] = stored_faces(ring, in->faces, (Direction)d, ring->j, ring->l);
        faces.upper[d] = stored_faces(ring, in->faces, (Direction)d, ring->j + (d == ALONG_R),
                                      ring->l + (d == ALONG_Z)) +
                         (d == ALONG_PHI);
    }
    const Neighbourhood gas = neighbourhood_of(ring->site, &in->gas);
    faces_to_rates(ring, &faces, &gas, rates_block(ring->site, in->rates),
                   ring_tally(ring, in->tallies));
}
