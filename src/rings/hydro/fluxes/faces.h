/* The fluxes through one ring of faces. fields/layout.h says what a face holds. */
#pragma once

#include "rings/hydro/fluxes/reconstruct.h"
#include "rings/ledger.h"
#include "rings/ring.h"

/* Each ring's lower faces in each direction, with a ring more along R and z. */
static inline Block faces_block(Site site, const GLOBAL void *memory) {
    return with_far_faces(tile_block(site, DIRECTIONS * site.model->layout.faces, 0, memory));
}

/* The lower faces of ring (j, l), from the edges on their two sides. Around phi, `behind` is the
 * ring's own upper edges, and needs their ghosts. The scratch is one field. */
void faces_compute(const Neighbourhood *gas, Direction direction, int j, int l, ConstCells behind,
                   ConstCells ahead, Cells faces, Cells scratch);

typedef struct {
    Cells lower[DIRECTIONS], upper[DIRECTIONS];
} RingFaces;
