/* Radiation's force and work on one ring, from the means on its faces. */
#include "physics/radiation_force.h"
#include "codelets/faces.h"

typedef struct {
    Radiation radiation;
    CellShape shape;
    ptrdiff_t pitch;
    const double *inner, *outer, *behind, *lower, *upper; /* faces */
    const double *primitive;
    double *rates;
} Push;

POINT Around on_faces(const Push *push, int field, int k) {
    const ptrdiff_t i = field * push->pitch + k;
    return (Around){push->inner[i],      push->outer[i], push->behind[i],
                    push->behind[i + 1], push->lower[i], push->upper[i]};
}

/* Leaves the torque and the net gain of energy in the last two arguments. */
POINT void push_cell(const Push *push, int k, double *torque, double *gain) {
    const ptrdiff_t pitch = push->pitch;
    const double *w = push->primitive + k;
    const FaceMeans means = {
        on_faces(push, FACE_RADIATION, k), on_faces(push, FACE_VELOCITY + ALONG_R, k),
        on_faces(push, FACE_VELOCITY + ALONG_PHI, k), on_faces(push, FACE_VELOCITY + ALONG_Z, k)};
    const RadiationSource source = radiation_source(
        push->radiation, push->shape, means, w[RADIATION_DENSITY * pitch], w[OPACITY * pitch],
        (Vector){w[VELOCITY_R * pitch], w[VELOCITY_PHI * pitch], w[VELOCITY_Z * pitch]});

    double *rate = push->rates + k;
    *torque = push->shape.r * source.force.phi;
    *gain = source.to_gas + source.to_radiation;
    rate[rate_field(MOMENTUM_R) * pitch] += source.force.r;
    rate[rate_field(ANGULAR_MOMENTUM) * pitch] += *torque;
    rate[rate_field(MOMENTUM_Z) * pitch] += source.force.z;
    rate[rate_field(ENERGY) * pitch] += source.to_gas;
    rate[rate_field(RADIATION) * pitch] += source.to_radiation;
}

void faces_add_radiation(const Model *model, int j, int l, const double *const lower[DIRECTIONS],
                         const double *const upper[DIRECTIONS], const double *primitive,
                         double *rates, double *scratch, Tally *tally) {
    const Grid *grid = &model->grid;
    const FaceAreas area = grid_face_areas(grid, j, l);
    const double r = grid->r.centre[j];
    const Push push = {
        model->radiation,
        {r, 1.0 / r, 1.0 / grid->r.width[j], area.z, area.inner, area.outer, area.phi},
        model->pitch,
        lower[ALONG_R],
        upper[ALONG_R],
        lower[ALONG_PHI],
        lower[ALONG_Z],
        upper[ALONG_Z],
        primitive,
        rates};
    const int n = grid->nphi;
    double *torque = scratch, *gain = scratch + model->pitch;
#pragma omp simd
    for (int k = 0; k < n; k++)
        push_cell(&push, k, torque + k, gain + k);

    double *added = tally->rate.added[CAUSE_RADIATION];
    added[TOTAL_ANGULAR_MOMENTUM] += grid_volume(grid, j, l) * field_sum(torque, n);
    added[TOTAL_ENERGY] += grid_volume(grid, j, l) * field_sum(gain, n);
}
