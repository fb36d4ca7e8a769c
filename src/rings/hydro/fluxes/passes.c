/* The fluxes in three passes over a tile, each leaving its results for the next. This is the way of
 * the separate reconstruct and flux tasks, and of the devices. */
#include "rings/hydro/fluxes/rates.h"
#include "rings/hydro/fluxes/reconstruct.h"

/* Whether the ring lies in the tile, or in line with it along this direction. */
static bool is_in_line(const Ring *ring, Direction direction) {
    return tile_holds(ring->site.tile, direction == ALONG_R ? 0 : ring->j,
                      direction == ALONG_Z ? 0 : ring->l);
}

void edges_ring(const Ring *ring, const void *args, const void *blocks) {
    (void)args;
    const FluxBlocks *in = blocks;
    const Neighbourhood gas = neighbourhood_of(ring->site, &in->gas);
    for (int d = 0; d < DIRECTIONS; d++) {
        if (!is_in_line(ring, (Direction)d))
            continue;
        Cells lower =
            stored_edges(edges_block(ring->site, in->edges), (Direction)d, ring->j, ring->l);
        reconstruct_ring(&gas, (Direction)d, ring->j, ring->l, lower,
                         lower + gas.own.fields * ring->pitch, ring->scratch);
    }
}

static Cells stored_faces(const Ring *ring, Buffer faces, Direction direction, int j, int l) {
    return block_ring(faces_block(ring->site, faces), j, l) +
           (ptrdiff_t)direction * ring->model->layout.faces * ring->pitch;
}

void faces_ring(const Ring *ring, const void *args, const void *blocks) {
    (void)args;
    const FluxBlocks *in = blocks;
    const Neighbourhood gas = neighbourhood_of(ring->site, &in->gas);
    const Block edges = edges_block(ring->site, in->edges);
    const int j = ring->j, l = ring->l;
    for (int d = 0; d < DIRECTIONS; d++) {
        const Direction direction = (Direction)d;
        if (!is_in_line(ring, direction))
            continue;
        ConstCells behind = stored_edges(edges, direction, j - (d == ALONG_R), l - (d == ALONG_Z));
        faces_compute(&gas, direction, j, l, behind + ring->model->layout.primitives * ring->pitch,
                      stored_edges(edges, direction, j, l),
                      stored_faces(ring, in->faces, direction, j, l), ring->scratch);
    }
}

void rates_ring(const Ring *ring, const void *args, const void *blocks) {
    (void)args;
    const FluxBlocks *in = blocks;
    RingFaces faces;
    for (int d = 0; d < DIRECTIONS; d++) {
        faces.lower[d] = stored_faces(ring, in->faces, (Direction)d, ring->j, ring->l);
        faces.upper[d] = stored_faces(ring, in->faces, (Direction)d, ring->j + (d == ALONG_R),
                                      ring->l + (d == ALONG_Z)) +
                         (d == ALONG_PHI);
    }
    faces_to_rates(ring, &faces, RING_IN(ring, primitive_block, in->gas.primitive),
                   rates_block(ring->site, in->rates), ring_tally(ring, in->tallies));
}
