/* Radiation's force and work on one ring, from the means on its faces. */
#include "physics/radiation_force.h"
#include "rings/faces.h"

typedef struct {
    Radiation radiation;
    CellShape shape;
    ptrdiff_t pitch;
    ConstCells inner, outer, behind, lower, upper; /* faces */
    ConstCells primitive;
    Cells rates;
} Push;

POINT Around on_faces(const Push *push, int field, int k) {
    const ptrdiff_t i = field * push->pitch + k;
    return (Around){push->inner[i],      push->outer[i], push->behind[i],
                    push->behind[i + 1], push->lower[i], push->upper[i]};
}

POINT double steepness_of_cell(const Push *push, int k) {
    ConstCells w = push->primitive + k;
    return cell_steepness(push->radiation, push->shape, on_faces(push, FACE_RADIATION, k),
                          w[RADIATION_DENSITY * push->pitch], w[OPACITY * push->pitch]);
}

/* Leaves the torque and the net gain of energy in the last two arguments. */
POINT void push_cell(const Push *push, int k, double theta, double limiter, Cells torque,
                     Cells gain) {
    const ptrdiff_t pitch = push->pitch;
    ConstCells w = push->primitive + k;
    const FaceMeans means = {
        on_faces(push, FACE_RADIATION, k), on_faces(push, FACE_VELOCITY + ALONG_R, k),
        on_faces(push, FACE_VELOCITY + ALONG_PHI, k), on_faces(push, FACE_VELOCITY + ALONG_Z, k)};
    const RadiationSource source = radiation_source(
        push->radiation, push->shape, means, w[RADIATION_DENSITY * pitch], w[OPACITY * pitch],
        (Vector){w[VELOCITY_R * pitch], w[VELOCITY_PHI * pitch], w[VELOCITY_Z * pitch]}, theta,
        limiter);

    Cells rate = push->rates + k;
    *torque = push->shape.r * source.force.phi;
    *gain = source.to_gas + source.to_radiation;
    rate[rate_field(MOMENTUM_R) * pitch] += source.force.r;
    rate[rate_field(ANGULAR_MOMENTUM) * pitch] += *torque;
    rate[rate_field(MOMENTUM_Z) * pitch] += source.force.z;
    rate[rate_field(ENERGY) * pitch] += source.to_gas;
    rate[rate_field(RADIATION) * pitch] += source.to_radiation;
}

void faces_add_radiation(const Ring *ring, const RingFaces *faces, ConstCells primitive,
                         Cells rates, Ledger *rate) {
    const Grid *grid = &ring->model->grid;
    const FaceAreas area = grid_face_areas(grid, ring->grid_j, ring->grid_l);
    const Push push = {.radiation = ring->model->radiation,
                       .shape = {ring->orbit.r, ring->orbit.inverse_r,
                                 1.0 / grid->r.width[ring->grid_j], area.z, area.inner, area.outer,
                                 area.phi},
                       .pitch = ring->pitch,
                       .inner = faces->lower[ALONG_R],
                       .outer = faces->upper[ALONG_R],
                       .behind = faces->lower[ALONG_PHI],
                       .lower = faces->lower[ALONG_Z],
                       .upper = faces->upper[ALONG_Z],
                       .primitive = primitive,
                       .rates = rates};
    const int n = ring->n;
    Cells thetas = ring->scratch, limiters = thetas + ring->pitch;
    Cells torques = limiters + ring->pitch, gains = torques + ring->pitch;
    /* As one loop, each division would wait for the last. */
#pragma omp simd
    for (EACH(k, n))
        thetas[k] = steepness_of_cell(&push, k);
#pragma omp simd
    for (EACH(k, n))
        limiters[k] = flux_limiter(thetas[k]);
#pragma omp simd
    for (EACH(k, n))
        push_cell(&push, k, thetas[k], limiters[k], torques + k, gains + k);

    double torque = 0.0, gain = 0.0; /* this member's part: the caller sums over the team */
#pragma omp simd reduction(+ : torque, gain)
    for (EACH(k, n)) {
        torque += torques[k];
        gain += gains[k];
    }
    rate->added[CAUSE_RADIATION][TOTAL_ANGULAR_MOMENTUM] += ring->volume * torque;
    rate->added[CAUSE_RADIATION][TOTAL_ENERGY] += ring->volume * gain;
}
