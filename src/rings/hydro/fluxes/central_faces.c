#include "physics/hydro/flux.h"
#include "rings/hydro/fluxes/central.h"

/* Between thin cells, `only` is true, and the rest is known. */
typedef struct {
    bool only;
    bool everywhere; /* so no face has to be left as it is */
    double density;
    Slip slip;
    ptrdiff_t loose; /* the offset of the E_R that is not trapped */
} Thin;

POINT bool is_wanted(Thin thin, const FaceRing *ring, int k) {
    return !thin.only || thin.everywhere ||
           greater(ring->behind[k], ring->ahead[k]) <= thin.density;
}

POINT void put_conserved(bool wanted, Edges face, ptrdiff_t pitch, Conserved flux) {
    put(wanted, face + DENSITY * pitch, flux.density);
    put(wanted, face + MOMENTUM_R * pitch, flux.momentum_r);
    put(wanted, face + ANGULAR_MOMENTUM * pitch, flux.angular_momentum);
    put(wanted, face + MOMENTUM_Z * pitch, flux.momentum_z);
    put(wanted, face + ENERGY * pitch, flux.energy);
    put(wanted, face + ENTROPY * pitch, flux.entropy);
}

POINT Primitive side_of(Thin thin, ConstEdges side, ptrdiff_t pitch, double slip) {
    Primitive w = load_primitive(side, pitch);
    if (thin.only)
        w.u_phi += slip;
    return w;
}

/* In the balanced scheme, trapped radiation pushes and works at the faces. */
POINT double trapped_pressure(Thin thin, ConstEdges side, ptrdiff_t pitch) {
    return (side[RADIATION_DENSITY * pitch] - side[thin.loose]) * (1.0 / 3);
}

POINT void set_light(Thin thin, bool wanted, double signal, const FaceRing *ring, int k) {
    const ptrdiff_t pitch = ring->pitch, light = RADIATION_DENSITY * pitch,
                    loose = thin.only ? thin.loose : light;
    ConstEdges behind = ring->behind + k, ahead = ring->ahead + k;
    Edges face = ring->faces + k;
    put(wanted, face + RADIATION * pitch,
        carried(central_parts(signal, behind[light], behind[ring->normal], ahead[light],
                              ahead[ring->normal]),
                1.0, 1.0));
    put(wanted, face + ring->layout.face_radiation * pitch, 0.5 * (behind[loose] + ahead[loose]));
#pragma GCC unroll 3
    for (int d = 0; d < DIRECTIONS; d++)
        put(wanted, face + (ring->layout.face_velocity + d) * pitch,
            0.5 * (behind[(VELOCITY_R + d) * pitch] + ahead[(VELOCITY_R + d) * pitch]));
}

POINT void set_face(Gas gas, bool radiates, Thin thin, const FaceRing *ring, int k) {
    const ptrdiff_t pitch = ring->pitch;
    ConstEdges behind = ring->behind + k, ahead = ring->ahead + k;
    const double un_behind = behind[ring->normal], un_ahead = ahead[ring->normal];
    const double signal = signal_speed(un_behind, load_sound_squared(gas, radiates, behind, pitch),
                                       un_ahead, load_sound_squared(gas, radiates, ahead, pitch));
    Flux flux = central_flux(gas, ring->at, signal, side_of(thin, behind, pitch, thin.slip.behind),
                             un_behind, side_of(thin, ahead, pitch, thin.slip.ahead), un_ahead);
    if (radiates && thin.only) {
        const double p_behind = trapped_pressure(thin, behind, pitch),
                     p_ahead = trapped_pressure(thin, ahead, pitch);
        flux.pressure += 0.5 * (p_behind + p_ahead);
        flux.of.energy += 0.5 * (p_behind * un_behind + p_ahead * un_ahead);
    }
    const bool wanted = is_wanted(thin, ring, k);
    Edges face = ring->faces + k;
    ring->from_behind[k] = flux.from_behind;
    put_conserved(wanted, face, pitch, flux.of);
    put(wanted, face + ring->layout.face_pressure * pitch, flux.pressure);
    if (thin.only)
        put(wanted, face + ring->layout.face_pressure_ahead * pitch, flux.pressure);
    if (radiates)
        set_light(thin, wanted, signal, ring, k);
}

POINT void set_faces(Gas gas, bool radiates, Thin thin, FaceRing ring) {
#pragma omp simd
    for (EACH_IN_ARC(k, ring.n))
        set_face(gas, radiates, thin, &ring, k);
}

POINT void set_known_faces(const Model *model, Thin thin, FaceRing ring) {
    if (model->radiates)
        WITH_KNOWN_GAS(gas, model->gas, set_faces(gas, true, thin, ring));
    else
        WITH_KNOWN_GAS(gas, model->gas, set_faces(gas, false, thin, ring));
}

POINT void mix_scalar(Thin thin, FaceRing ring, int scalar) {
    const ptrdiff_t fraction = (ring.layout.first_fraction + scalar) * ring.pitch;
    Edges flux = ring.faces + (ring.layout.first_scalar + scalar) * ring.pitch;
#pragma omp simd
    for (EACH_IN_ARC(k, ring.n))
        put(is_wanted(thin, &ring, k), flux + k,
            carried((MassFlux){ring.from_behind[k], ring.faces[k] - ring.from_behind[k]},
                    ring.behind[fraction + k], ring.ahead[fraction + k]));
}

void central_faces(const Model *model, FaceRing ring) {
    set_known_faces(model, (Thin){false}, ring);
}

void central_scalar(FaceRing ring, int scalar) { mix_scalar((Thin){false}, ring, scalar); }

POINT void set_thin_faces(const Model *model, FaceRing ring, Slip slip, bool everywhere) {
    const int loose = model->balanced ? model->layout.balance + FREE_RADIATION : RADIATION_DENSITY;
    const Thin thin = {true, everywhere, model->gas.thin_density, slip, loose * ring.pitch};
    set_known_faces(model, thin, ring);
    UNROLLED
    for (int s = 0; s < model->layout.scalars; s++)
        mix_scalar(thin, ring, s);
}

void thin_faces(const Model *model, FaceRing ring, Slip slip) {
    set_thin_faces(model, ring, slip, false);
}

void all_thin_faces(const Model *model, FaceRing ring, Slip slip) {
    set_thin_faces(model, ring, slip, true);
}
