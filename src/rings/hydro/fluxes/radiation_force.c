#include "rings/hydro/fluxes/radiation_force.h"

#include "physics/radiation/force.h"
#include "rings/hydro/state.h"

typedef struct {
    Radiation radiation;
    CellShape shape;
    ptrdiff_t pitch;
    int energy, velocity;                          /* their places on a face */
    ConstCells inner, outer, behind, lower, upper; /* faces */
    ConstCells primitive, loose; /* the second is the E_R that is not in the faces' pressure */
    Cells rates, scratch;
} Push;

/* In scratch: a cell's Light, and its torque and net gain of energy. */
enum { GRADIENT, THETA = GRADIENT + DIRECTIONS, LIMITER, YIELD, TORQUE, GAIN };

POINT Around on_faces(const Push *push, int field, int k) {
    const ptrdiff_t i = field * push->pitch + k;
    return (Around){push->inner[i],      push->outer[i], push->behind[i],
                    push->behind[i + 1], push->lower[i], push->upper[i]};
}

POINT void find_steepness(const Push *push, int k) {
    const ptrdiff_t pitch = push->pitch;
    ConstCells w = push->primitive + k;
    Cells own = push->scratch + k;
    const Vector gradient = face_gradient(push->shape, on_faces(push, push->energy, k));
    own[(GRADIENT + ALONG_R) * pitch] = gradient.r;
    own[(GRADIENT + ALONG_PHI) * pitch] = gradient.phi;
    own[(GRADIENT + ALONG_Z) * pitch] = gradient.z;
    own[THETA * pitch] =
        cell_steepness(push->radiation, gradient, w[RADIATION_DENSITY * pitch], w[OPACITY * pitch]);
}

POINT void push_cell(const Push *push, int k) {
    const ptrdiff_t pitch = push->pitch;
    ConstCells w = push->primitive + k;
    Cells own = push->scratch + k, torque = own + TORQUE * pitch;
    const Light light = {{own[(GRADIENT + ALONG_R) * pitch], own[(GRADIENT + ALONG_PHI) * pitch],
                          own[(GRADIENT + ALONG_Z) * pitch]},
                         own[THETA * pitch],
                         own[LIMITER * pitch],
                         own[YIELD * pitch]};
    const FaceMeans means = {
        on_faces(push, push->energy, k), on_faces(push, push->velocity + ALONG_R, k),
        on_faces(push, push->velocity + ALONG_PHI, k), on_faces(push, push->velocity + ALONG_Z, k)};
    const RadiationSource source = radiation_source(
        push->radiation, push->shape, means, push->loose[k], w[OPACITY * pitch],
        (Vector){w[VELOCITY_R * pitch], w[VELOCITY_PHI * pitch], w[VELOCITY_Z * pitch]}, light);

    Cells rate = push->rates + k;
    *torque = push->shape.r * source.force.phi;
    own[GAIN * pitch] = source.to_gas + source.to_radiation;
    rate[rate_field(MOMENTUM_R) * pitch] += source.force.r;
    rate[rate_field(ANGULAR_MOMENTUM) * pitch] += *torque;
    rate[rate_field(MOMENTUM_Z) * pitch] += source.force.z;
    rate[rate_field(ENERGY) * pitch] += source.to_gas;
    rate[rate_field(RADIATION) * pitch] += source.to_radiation;
}

/* The faces gave E_G all the work of trapped radiation, so its compression is handed on. */
POINT void compress_trapped(const Push *push, int k) {
    const ptrdiff_t pitch = push->pitch;
    const FaceMeans means = {.u_r = on_faces(push, push->velocity + ALONG_R, k),
                             .u_phi = on_faces(push, push->velocity + ALONG_PHI, k),
                             .u_z = on_faces(push, push->velocity + ALONG_Z, k)};
    const double trapped = push->primitive[RADIATION_DENSITY * pitch + k] - push->loose[k];
    const double work = trapped_work(push->shape, means, on_faces(push, RADIATION, k), trapped);
    push->rates[rate_field(ENERGY) * pitch + k] += work;
    push->rates[rate_field(RADIATION) * pitch + k] -= work;
}

RadiationSums faces_add_radiation(const Ring *ring, const RingFaces *faces, ConstCells primitive,
                                  Cells rates) {
    const Grid *grid = &ring->model->grid;
    const FaceAreas area = grid_face_areas(grid, ring->grid_j, ring->grid_l);
    const bool balanced = ring->model->balanced;
    const int loose = balanced ? ring->model->layout.balance + FREE_RADIATION : RADIATION_DENSITY;
    const Push push = {.radiation = ring->model->radiation,
                       .shape = {ring->rotation.r, ring->rotation.inverse_r,
                                 1.0 / grid->r.width[ring->grid_j], area.z, area.inner, area.outer,
                                 area.phi},
                       .pitch = ring->pitch,
                       .energy = ring->model->layout.face_radiation,
                       .velocity = ring->model->layout.face_velocity,
                       .inner = faces->lower[ALONG_R],
                       .outer = faces->upper[ALONG_R],
                       .behind = faces->lower[ALONG_PHI],
                       .lower = faces->lower[ALONG_Z],
                       .upper = faces->upper[ALONG_Z],
                       .primitive = primitive,
                       .loose = primitive + loose * ring->pitch,
                       .rates = rates,
                       .scratch = ring->scratch};
    const int n = ring->n;
    Cells thetas = ring->scratch + THETA * ring->pitch,
          limiters = ring->scratch + LIMITER * ring->pitch;
    ConstCells torques = ring->scratch + TORQUE * ring->pitch,
               gains = ring->scratch + GAIN * ring->pitch;
/* As one loop, each division would wait for the last. */
#pragma omp simd
    for (EACH(k, n))
        find_steepness(&push, k);
#pragma omp simd
    for (EACH(k, n))
        limiters[k] = flux_limiter(thetas[k]);
    ring_yield_to_light(ring, primitive, ring->scratch + YIELD * ring->pitch);
#pragma omp simd
    for (EACH(k, n))
        push_cell(&push, k);
    const int trapping = cells_if(balanced, n);
#pragma omp simd
    for (EACH(k, trapping))
        compress_trapped(&push, k);

    double torque = 0.0, gain = 0.0;
#pragma omp simd reduction(+ : torque, gain)
    for (EACH(k, n)) {
        torque += torques[k];
        gain += gains[k];
    }
    return (RadiationSums){torque, gain};
}
