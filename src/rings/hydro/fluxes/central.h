/* The faces that take the central flux. */
#pragma once

#include "rings/hydro/fluxes/face_ring.h"

/* Those of the central scheme, from its edges: all but the passive scalars. */
void central_faces(const Model *model, FaceRing ring);

/* Then a scalar that crosses both ways, as the energy and the entropy do. */
void central_scalar(FaceRing ring, int scalar);

/* What u_phi gains from the cell on each side to the face. */
typedef struct {
    double behind, ahead;
} Slip;

/* With either scheme, those between two thin cells: all their fields, from the cells' own
 * primitives. It leaves the other faces as they are. */
void thin_faces(const Model *model, FaceRing ring, Slip slip);

/* The same, and sooner, where there are no others. */
void all_thin_faces(const Model *model, FaceRing ring, Slip slip);
