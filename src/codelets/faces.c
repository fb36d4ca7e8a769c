#include "codelets/faces.h"

#include <string.h>

#include "physics/flux.h"

POINT void set_face(Gas gas, Orbit at, bool radiates, ptrdiff_t pitch, ptrdiff_t normal,
                    const double *behind, const double *ahead, double *face) {
    const double signal =
        signal_speed(behind[normal], load_sound_squared(gas, radiates, behind, pitch),
                     ahead[normal], load_sound_squared(gas, radiates, ahead, pitch));
    const Flux flux = central_flux(gas, at, signal, load_primitive(behind, pitch), behind[normal],
                                   load_primitive(ahead, pitch), ahead[normal]);
    store_conserved(face, pitch, flux.of);
    face[FACE_PRESSURE * pitch] = flux.pressure;
    if (!radiates)
        return;
    const double e_behind = behind[RADIATION_DENSITY * pitch],
                 e_ahead = ahead[RADIATION_DENSITY * pitch];
    face[RADIATION * pitch] =
        carried(central_parts(signal, e_behind, behind[normal], e_ahead, ahead[normal]), 1.0, 1.0);
    face[FACE_RADIATION * pitch] = 0.5 * (e_behind + e_ahead);
#pragma GCC unroll 3
    for (int d = 0; d < DIRECTIONS; d++)
        face[(FACE_VELOCITY + d) * pitch] =
            0.5 * (behind[(VELOCITY_R + d) * pitch] + ahead[(VELOCITY_R + d) * pitch]);
}

void faces_compute(const Model *model, Direction direction, double r, const double *behind,
                   const double *ahead, double *faces) {
    const Gas gas = model->gas;
    const Orbit at = model_orbit(model, r);
    const ptrdiff_t pitch = model->pitch, normal = (VELOCITY_R + (int)direction) * pitch;
    const int n = model->grid.nphi;
    if (model_radiates(model)) {
#pragma omp simd
        for (int k = 0; k < n; k++)
            set_face(gas, at, true, pitch, normal, behind + k, ahead + k, faces + k);
    } else {
#pragma omp simd
        for (int k = 0; k < n; k++)
            set_face(gas, at, false, pitch, normal, behind + k, ahead + k, faces + k);
    }
}

/* A wall pushes back, and lets nothing else through. */
static void close_wall(const Model *model, int normal_momentum, double *faces) {
    for (int v = 0; v < model->conserved_fields; v++)
        if (v != normal_momentum)
            memset(faces + v * model->pitch, 0, (size_t)model->grid.nphi * sizeof(double));
}

static void stop_inflow(const Model *model, double outward, double *faces) {
    const int n = model->grid.nphi;
    for (int v = model->conserved_fields - 1; v >= DENSITY; v--) {
        double *flux = faces + v * model->pitch;
#pragma omp simd
        for (int k = 0; k < n; k++)
            flux[k] = outward * faces[k] < 0.0 ? 0.0 : flux[k];
    }
}

/* Radiation leaves with the gas, and works on what is outside. That work is part of what
 * faces_add_radiation() sums, so it moves from that entry to this one. */
static void book_radiation(const Model *model, Side side, double area, const double *faces,
                           Ledger *rate) {
    const int n = model->grid.nphi, normal = side_is_radial(side) ? ALONG_R : ALONG_Z;
    const double *energy = faces + FACE_RADIATION * model->pitch;
    const double *velocity = faces + (FACE_VELOCITY + normal) * model->pitch;
    const double work = area * field_dot(energy, velocity, n) / 3;
    rate->outflow[TOTAL_ENERGY] += work + area * field_sum(faces + RADIATION * model->pitch, n);
    rate->added[CAUSE_RADIATION][TOTAL_ENERGY] += work;
}

void faces_at_boundary(const Model *model, Side side, int j, int l, double *faces, Tally *tally) {
    const double outward = side_is_far(side) ? 1.0 : -1.0;
    if (model_has_wall(model, side))
        close_wall(model, side_is_radial(side) ? MOMENTUM_R : MOMENTUM_Z, faces);
    else if (model_boundary(model, side) == BOUNDARY_OUTFLOW)
        stop_inflow(model, outward, faces);

    const double area = outward * model_boundary_area(model, side, j, l);
    const int variable[TOTALS] = {DENSITY, ANGULAR_MOMENTUM, ENERGY};
    for (Total x = 0; x < TOTALS; x++)
        tally->rate.outflow[x] +=
            area * field_sum(faces + variable[x] * model->pitch, model->grid.nphi);
    if (model_radiates(model))
        book_radiation(model, side, area, faces, &tally->rate);
}

POINT double divergence(FaceAreas area, const double *const lower[DIRECTIONS],
                        const double *const upper[DIRECTIONS], ptrdiff_t i) {
    return (area.outer * upper[ALONG_R][i] - area.inner * lower[ALONG_R][i]) +
           area.phi * (upper[ALONG_PHI][i] - lower[ALONG_PHI][i]) +
           area.z * (upper[ALONG_Z][i] - lower[ALONG_Z][i]);
}

void faces_to_rates(const Model *model, int j, int l, const double *const lower[DIRECTIONS],
                    const double *const upper[DIRECTIONS], double *rates) {
    const Grid *grid = &model->grid;
    const FaceAreas area = grid_face_areas(grid, j, l);
    const ptrdiff_t pitch = model->pitch;
    const int n = grid->nphi;

    const double spacing[DIRECTIONS] = {grid->r.width[j], grid->dphi, grid->z.width[l]};
    for (Direction d = 0; d < DIRECTIONS; d++) {
        const int v = MOMENTUM_R + (int)d;
        const double *p_lower = lower[d] + FACE_PRESSURE * pitch;
        const double *p_upper = upper[d] + FACE_PRESSURE * pitch;
        const double per_length = 1.0 / spacing[d];
        double *rate = rates + rate_field(v) * pitch;
#pragma omp simd
        for (int k = 0; k < n; k++)
            rate[k] = (p_lower[k] - p_upper[k]) * per_length -
                      divergence(area, lower, upper, v * pitch + k);
    }
    for (int v = ENERGY; v < model->conserved_fields; v++) {
        double *rate = rates + rate_field(v) * pitch;
#pragma omp simd
        for (int k = 0; k < n; k++)
            rate[k] = -divergence(area, lower, upper, v * pitch + k);
    }
}
