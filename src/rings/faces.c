#include "rings/faces.h"

#include "physics/flux.h"

POINT void set_face(Gas gas, Orbit at, bool radiates, ptrdiff_t pitch, ptrdiff_t normal,
                    ConstCells behind, ConstCells ahead, Cells face) {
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

typedef struct {
    Orbit at;
    ptrdiff_t pitch, normal;
    int n;
    ConstCells behind, ahead;
    Cells faces;
} FaceRing;

POINT void set_faces(Gas gas, bool radiates, FaceRing ring) {
#pragma omp simd
    for (EACH(k, ring.n))
        set_face(gas, ring.at, radiates, ring.pitch, ring.normal, ring.behind + k, ring.ahead + k,
                 ring.faces + k);
}

static void set_tracer_faces(const Model *model, FaceRing ring) {
    ConstCells behind = ring.behind + model_fraction(model),
               ahead = ring.ahead + model_fraction(model);
    Cells flux = ring.faces + model_tracer(model);
#pragma omp simd
    for (EACH(k, ring.n))
        flux[k] = tracer_flux(ring.faces[k], behind[k], ahead[k]);
}

void faces_compute(const Model *model, Direction direction, int j, ConstCells behind,
                   ConstCells ahead, Cells faces) {
    const Orbit at =
        model_orbit(model, (direction == ALONG_R ? model->grid.r.face : model->grid.r.centre)[j]);
    const ptrdiff_t pitch = model->pitch, normal = (VELOCITY_R + (int)direction) * pitch;
    const int n = model->grid.nphi;
    if (direction == ALONG_PHI)
        behind--;
    if (direction == ALONG_R && j == 0)
        behind = ahead; /* no gas crosses the axis, so the gas beyond it must not push either */
    const FaceRing ring = {at, pitch, normal, n, behind, ahead, faces};
    if (model->radiates)
        WITH_KNOWN_GAS(gas, model->gas, set_faces(gas, true, ring));
    else
        WITH_KNOWN_GAS(gas, model->gas, set_faces(gas, false, ring));
    if (model->traces)
        set_tracer_faces(model, ring);
    for (int f = 0; f < face_fields(model) && direction == ALONG_PHI; f++)
        wrap_ghosts(faces + f * pitch, n);
}
