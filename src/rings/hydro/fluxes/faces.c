#include "rings/hydro/fluxes/faces.h"

#include "physics/hydro/flux.h"
#include "rings/hydro/fluxes/balanced.h"
#include "rings/hydro/fluxes/central.h"
#include "rings/hydro/fluxes/far_frame.h"

static void carry_scalar(FaceRing ring, int scalar) {
    const ptrdiff_t fraction = (ring.layout.first_fraction + scalar) * ring.pitch;
    ConstEdges behind = ring.behind + fraction, ahead = ring.ahead + fraction;
    Edges flux = ring.faces + (ring.layout.first_scalar + scalar) * ring.pitch;
#pragma omp simd
    for (EACH_IN_ARC(k, ring.n))
        flux[k] = scalar_flux(ring.faces[k], behind[k], ahead[k]);
}

static void carry_energy(FaceRing ring, double per_mass) {
    Edges flux = ring.faces + ENERGY * ring.pitch;
#pragma omp simd
    for (EACH_IN_ARC(k, ring.n))
        flux[k] += per_mass * ring.faces[k];
}

/* Where the pressure depends on the species, they must cross as the energy and the entropy do. */
static void dense_faces(const Model *model, FaceRing ring) {
    if (model->balanced)
        balanced_faces(model, ring);
    else
        central_faces(model, ring);
    UNROLLED
    for (int s = 0; s < model->layout.scalars; s++)
        if (model->gas.stellar && !model->balanced && s >= model->layout.first_species)
            central_scalar(ring, s);
        else
            carry_scalar(ring, s);
}

static bool faces_are_far(Site site, Direction direction, int j) {
    return direction == ALONG_R && is_far_ring(&site.model->grid, site.tile->j0 + j - 1);
}

/* Far out, gas keeps its inertial velocity on the way to a face. */
static Slip slip_of(Site site, Direction direction, int tile_j) {
    if (!faces_are_far(site, direction, tile_j))
        return (Slip){0.0, 0.0};
    const Axis *r = &site.model->grid.r;
    const int j = site.tile->j0 + tile_j;
    return (Slip){site.omega * (r->centre[j - 1] - r->face[j]),
                  site.omega * (r->centre[j < r->n ? j : j - 1] - r->face[j])};
}

static Rotation rotation_of_faces(Site site, Direction direction, int j) {
    const Axis r = site.model->grid.r;
    return site_rotation(site, (direction == ALONG_R ? r.face : r.centre)[site.tile->j0 + j]);
}

#ifndef __OPENCL_VERSION__
static FaceRing faces_of_arc(FaceRing ring, Arc arc) {
    ring.behind += arc.first;
    ring.ahead += arc.first;
    ring.faces += arc.first;
    ring.n = arc.n;
    return ring;
}

void faces_compute(const Neighbourhood *gas, Direction direction, int j, int l, ConstEdges behind,
                   ConstEdges ahead, Edges faces, Edges scratch) {
    const Site site = gas->site;
    const Model *model = site.model;
    const bool on_axis = faces_lie_on_axis(site, direction, j);
    const FaceRing edges = {.at = rotation_of_faces(site, direction, j),
                            .layout = model->layout,
                            .direction = direction,
                            .pitch = model->pitch,
                            .normal = (VELOCITY_R + (int)direction) * model->pitch,
                            .n = model->grid.nphi,
                            .behind = on_axis ? ahead : behind - (direction == ALONG_PHI),
                            .ahead = ahead,
                            .faces = faces,
                            .from_behind = scratch};
    FaceRing cells = edges;
    cells.behind = neighbourhood_along(gas, direction, j, l, on_axis ? 0 : -1);
    cells.ahead = neighbourhood_ring(gas, j, l);
    const Sieve sieve = sieve_of(model, cells.behind, cells.ahead, cells.ahead);
    bool any_dense = false;
    for (EACH_ARC(arc, &sieve)) {
        dense_faces(model, faces_of_arc(edges, arc));
        any_dense = true;
    }
    if (!any_dense)
        all_thin_faces(model, cells, slip_of(site, direction, j));
    else if (model->gas.thin_density > 0.0)
        for (EACH_THIN_ARC(arc, &sieve))
            thin_faces(model, faces_of_arc(cells, arc), slip_of(site, direction, j));

    if (faces_are_far(site, direction, j))
        carry_energy(edges, far_face_energy(site, site.tile->j0 + j));
    for (int f = 0; f < model->layout.faces && direction == ALONG_PHI; f++)
        wrap_ghosts(faces + f * edges.pitch, edges.n);
}
#else
/* Registers cannot be indexed by the direction, so the normal speed gets a place of its own. */
static void copy_normal_speed(Direction direction, Edges side) {
    const double u_r = side[VELOCITY_R], u_phi = side[VELOCITY_PHI], u_z = side[VELOCITY_Z];
    side[PRIMITIVES] = direction == ALONG_R ? u_r : direction == ALONG_PHI ? u_phi : u_z;
}

void face_compute(Site site, Direction direction, int j, bool is_thin, Edges behind, Edges ahead,
                  Edges face) {
    copy_normal_speed(direction, behind);
    copy_normal_speed(direction, ahead);
    double scratch;
    const FaceRing one = {.at = rotation_of_faces(site, direction, j),
                          .layout = site.model->layout,
                          .direction = direction,
                          .pitch = 1,
                          .normal = PRIMITIVES,
                          .n = 1,
                          .behind = behind,
                          .ahead = ahead,
                          .faces = face,
                          .from_behind = &scratch};
    if (is_thin)
        all_thin_faces(site.model, one, slip_of(site, direction, j));
    else
        dense_faces(site.model, one);
    if (faces_are_far(site, direction, j))
        carry_energy(one, far_face_energy(site, site.tile->j0 + j));
}
#endif
