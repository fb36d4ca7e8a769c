/* The edges and the faces. */
#include "rings/programs/in_registers.cl"

#include "rings/programs/kernel.cl"

#include "rings/hydro/fluxes/balanced_edges.c"
#include "rings/hydro/fluxes/balanced_faces.c"
#include "rings/hydro/fluxes/central_faces.c"
#include "rings/hydro/fluxes/faces.c"
#include "rings/hydro/fluxes/passes.cl"
#include "rings/hydro/fluxes/reconstruct.c"

/* clang-format off */
KERNEL(edges_ring, get_group_id(0) / GROUPS_OF_RING, 1)
KERNEL(faces_ring, get_group_id(0) / GROUPS_OF_RING, 1)
KERNEL(edges_and_faces_ring, get_group_id(0) / GROUPS_OF_RING, 1)
/* clang-format on */
