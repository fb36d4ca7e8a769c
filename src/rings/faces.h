/* The fluxes through one ring of faces: each conserved variable's, and then the pressure. */
#pragma once

#include "rings/ledger.h"
#include "rings/ring.h"

enum { FACE_PRESSURE = MOST_CONSERVED, GAS_FACE_FIELDS };

/* With radiation, also the means of the two sides' E_R and velocity. */
enum {
    FACE_RADIATION = GAS_FACE_FIELDS,
    FACE_VELOCITY,
    MOST_FACE_FIELDS = FACE_VELOCITY + DIRECTIONS
};

static inline int face_fields(const Model *model) {
    return model->radiates ? MOST_FACE_FIELDS : GAS_FACE_FIELDS;
}

/* Each ring's lower faces in each direction, with a ring more along R and z. */
static inline Block faces_block(Site site, const GLOBAL void *memory) {
    return with_far_faces(tile_block(site, DIRECTIONS * face_fields(site.model), 0, memory));
}

/* From the edge values on the two sides of the lower faces of a ring with this j in the grid.
 * Around phi, `behind` is the ring's own upper edges, and needs their ghosts. */
void faces_compute(const Model *model, Direction direction, int j, ConstCells behind,
                   ConstCells ahead, Cells faces);

typedef struct {
    Cells lower[DIRECTIONS], upper[DIRECTIONS];
} RingFaces;

/* Imposes the boundary conditions on a ring's faces, and sets its rates. Returns what leaves the
 * grid and what radiation adds, per time. */
enum { RATES_SCRATCH_FIELDS = 4 };
Ledger faces_to_rates(const Ring *ring, const RingFaces *faces, ConstCells primitive, Block rates);

/* The part of that which is radiation's force and work. */
void faces_add_radiation(const Ring *ring, const RingFaces *faces, ConstCells primitive,
                         Cells rates, Ledger *rate);
