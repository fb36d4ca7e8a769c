/* From the fluxes through a ring's faces to its rates of change. */
#include "rings/faces.h"

static void impose_boundary(const Ring *ring, Side side, Cells faces) {
    const Model *model = ring->model;
    const int n = ring->n, pushed = side_is_radial(side) ? MOMENTUM_R : MOMENTUM_Z;
    const double outward = side_is_far(side) ? 1.0 : -1.0;
    for (int v = model->conserved_fields - 1; v >= DENSITY; v--) {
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

/* Each member of the team adds the part that goes through its own cells' faces. */
static void book_outflow(const Ring *ring, Side side, ConstCells faces, Ledger *rate) {
    const ptrdiff_t pitch = ring->pitch, normal = side_is_radial(side) ? ALONG_R : ALONG_Z;
    const bool radiates = ring->model->radiates;
    const double area = (side_is_far(side) ? 1.0 : -1.0) *
                        model_boundary_area(ring->model, side, ring->grid_j, ring->grid_l);
    double mass = 0.0, angular_momentum = 0.0, energy = 0.0, work = 0.0, tracer = 0.0;
    for (EACH(k, ring->n)) {
        ConstCells face = faces + k;
        mass += face[DENSITY];
        tracer += ring->model->traces ? face[model_tracer(ring->model)] : 0.0;
        angular_momentum += face[ANGULAR_MOMENTUM * pitch];
        energy += face[ENERGY * pitch] + (radiates ? face[RADIATION * pitch] : 0.0);
        work += radiates ? face[FACE_RADIATION * pitch] * face[(FACE_VELOCITY + normal) * pitch] / 3
                         : 0.0;
    }
    rate->outflow[TOTAL_MASS] += area * mass;
    rate->outflow[TOTAL_TRACER] += area * tracer;
    rate->outflow[TOTAL_ANGULAR_MOMENTUM] += area * angular_momentum;
    /* Radiation's work on the outside moves here from what faces_add_radiation() sums. */
    rate->outflow[TOTAL_ENERGY] += area * (energy + work);
    rate->added[CAUSE_RADIATION][TOTAL_ENERGY] += area * work;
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
    for (int d = 0; d < DIRECTIONS; d++) {
        const int v = MOMENTUM_R + d;
        ConstCells p_lower = faces.lower[d] + FACE_PRESSURE * pitch,
                   p_upper = faces.upper[d] + FACE_PRESSURE * pitch;
        const double per_length = 1.0 / spacing[d];
        Cells rate = rates + rate_field(v) * pitch;
#pragma omp simd
        for (EACH(k, n))
            rate[k] =
                (p_lower[k] - p_upper[k]) * per_length - divergence(area, &faces, v * pitch + k);
    }
    for (int v = ENERGY; v < ring->model->conserved_fields; v++) {
        Cells rate = rates + rate_field(v) * pitch;
#pragma omp simd
        for (EACH(k, n))
            rate[k] = -divergence(area, &faces, v * pitch + k);
    }
}

/* The update needs the mass fluxes themselves, for the work done by gravity. */
static void keep_mass_fluxes(const Ring *ring, const RingFaces *faces, Block rates) {
    const int j = ring->j, l = ring->l;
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

Ledger faces_to_rates(const Ring *ring, const RingFaces *faces, ConstCells primitive, Block rates) {
    Ledger rate = {0};
    Cells on_side[SIDES] = {faces->lower[ALONG_R], faces->upper[ALONG_R], faces->lower[ALONG_Z],
                            faces->upper[ALONG_Z]};
    for (int side = SIDE_OUTER; side < SIDES; side++)
        if (ring_on_boundary(ring, (Side)side)) {
            impose_boundary(ring, (Side)side, on_side[side]);
            book_outflow(ring, (Side)side, on_side[side], &rate);
        }
    keep_mass_fluxes(ring, faces, rates);
    take_divergence(ring, *faces, block_ring(rates, ring->j, ring->l));
    if (ring->model->radiates)
        faces_add_radiation(ring, faces, primitive, block_ring(rates, ring->j, ring->l), &rate);

    for (int x = 0; x < TOTALS; x++)
        rate.outflow[x] = team_sum(ring, rate.outflow[x]);
    double *added = rate.added[CAUSE_RADIATION];
    added[TOTAL_ANGULAR_MOMENTUM] = team_sum(ring, added[TOTAL_ANGULAR_MOMENTUM]);
    added[TOTAL_ENERGY] = team_sum(ring, added[TOTAL_ENERGY]);
    return rate;
}
