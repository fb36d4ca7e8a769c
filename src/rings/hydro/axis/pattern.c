#include "rings/hydro/axis/pattern.h"

enum { GIVEN, TAKEN, PARCEL, PARCELS }; /* in scratch */

/* It carries the upwind cell's gas as it is, and no faster than a signal. A dry cell would
 * otherwise pass many times its mass, each time with all the error of its energy. Gravity's work is
 * charged to both cells, so the gas takes along its height above their mean, as over a sill. */
static void pass_mass(const Ring *ring, double through, ConstCells ahead, Cells face) {
    ConstCells upwind = ahead - (through > 0.0), downwind = ahead - (through <= 0.0);
    const Model *model = ring->model;
    const Layout layout = model->layout;
    const ptrdiff_t pitch = ring->pitch;
    const Primitive w = load_primitive(upwind, pitch);
    const double sound = sqrt(sound_speed_squared(model->gas, w.density, w.ideal_energy, 0.0));
    const double most = w.density * (fabs(w.u_phi) + sound), mass = clamped(through, -most, most);
    const ptrdiff_t potential = (layout.balance + POTENTIAL) * pitch;
    const double height = 0.5 * (upwind[potential] - downwind[potential]);
    face[ANGULAR_MOMENTUM * pitch] -=
        inertial_angular_momentum(ring->rotation, face[DENSITY] - mass, 0.0);
    face[DENSITY] = mass;
    face[ENERGY * pitch] = mass * (model->gas.gamma * w.ideal_energy + w.excess +
                                   specific_kinetic(w.u_r, w.u_phi, w.u_z) + height);
    face[ENTROPY * pitch] = mass * w.entropy;
    if (model->radiates)
        face[RADIATION * pitch] = mass * upwind[RADIATION_DENSITY * pitch] / w.density;
    for (int s = 0; s < layout.scalars; s++)
        face[(layout.first_scalar + s) * pitch] =
            mass * upwind[(layout.first_fraction + s) * pitch];
}

void patterns_calm_faces(const Ring *ring, ConstCells primitive, Cells faces) {
    const Chunks chunks = grid_chunks(&ring->model->grid, ring->grid_j);
    const int n = cells_if(ring_keeps_layers(ring), ring->n);
    team_wait();
    for (EACH(k, n)) {
        const int c = chunks.of_cell[k];
        if (k == chunks.first[c])
            continue;
        const double through = minmod(faces[chunks.first[c]], faces[chunks.first[c + 1]]);
        pass_mass(ring, through, primitive + k, faces + k);
    }
    team_wait();
}

Patterns patterns_find(const Pools *pools, ConstCells unmerged, Cells scratch) {
    const Merge m = merge_if(pools->merge, ring_keeps_patterns(pools->ring));
    const ptrdiff_t pitch = pools->ring->pitch;
    Cells given = scratch + GIVEN * pitch, taken = scratch + TAKEN * pitch,
          moved = scratch + PARCELS * pitch;
#pragma omp simd
    for (EACH(k, m.nphi)) {
        const double surplus = unmerged[k] - m.density[k];
        given[k] = clamped(surplus / greater(unmerged[k], 1e-200), 0.0, 1.0);
        taken[k] = greater(-surplus, 0.0);
    }
    if (pools->ring->model->layout.species > 0) {
        chunks_average(&m.chunks, taken, moved);
        team_wait();
    }
#pragma omp simd
    for (EACH(k, m.nphi))
        taken[k] /= greater(moved[m.chunks.of_cell[k]], 1e-300);
    return (Patterns){m,     pools_stillness(pools),   unmerged, given,
                      taken, scratch + PARCEL * pitch, moved};
}

void patterns_steady(const Patterns *patterns) {
    const Patterns p = *patterns;
#pragma omp simd
    for (EACH(c, p.merge.chunks.count))
        p.merge.beside_vacuum[c] *= 1.0 - p.kept[c];
}

void patterns_trade(const Patterns *patterns, ConstCells amount, ConstCells carries, Cells own) {
    const Patterns p = *patterns;
#pragma omp simd
    for (EACH(k, p.merge.nphi))
        p.parcel[k] = p.given[k] * carries[k];
    chunks_average(&p.merge.chunks, p.parcel, p.parcels);
    team_wait();
#pragma omp simd
    for (EACH(k, p.merge.nphi))
        own[k] = amount[k] + (p.taken[k] * p.parcels[p.merge.chunks.of_cell[k]] - p.parcel[k]);
}

/* Per volume, beyond what the trade brought. A cell that is being flooded borrows nothing. */
POINT double borrowed_heat(const Patterns *p, ConstCells carries, int k) {
    const double gain = greater(p->merge.density[k] / greater(p->unmerged[k], 1e-200) - 1.0, 0.0);
    return clamped(2.0 - 8.0 * gain, 0.0, 1.0) *
           (gain * carries[k] - p->taken[k] * p->parcels[p->merge.chunks.of_cell[k]]);
}

void patterns_trade_heat(const Patterns *patterns, ConstCells amount, ConstCells carries,
                         Cells own) {
    const Patterns p = *patterns;
    patterns_trade(patterns, amount, carries, own);
#pragma omp simd
    for (EACH(k, p.merge.nphi))
        p.parcel[k] = borrowed_heat(&p, carries, k);
    chunks_average(&p.merge.chunks, p.parcel, p.parcels);
    team_wait();
#pragma omp simd
    for (EACH(k, p.merge.nphi)) {
        const int c = p.merge.chunks.of_cell[k];
        own[k] += p.parcel[k] - p.merge.density[k] * p.merge.volume_per_mass[c] * p.parcels[c];
    }
}

void patterns_keep(const Patterns *patterns, ConstCells own, Cells amount) {
    const Patterns p = *patterns;
#pragma omp simd
    for (EACH(k, p.merge.nphi))
        amount[k] += p.kept[p.merge.chunks.of_cell[k]] * (own[k] - amount[k]);
}
