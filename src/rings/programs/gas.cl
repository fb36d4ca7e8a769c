/* The gas dynamics, from the faces on. */
#include "rings/programs/kernel.cl"

#include "rings/gravity/extrapolation.c"
#include "rings/gravity/imposed.c"
#include "rings/hydro/axis/chunks.c"
#include "rings/hydro/axis/hydrostatic.c"
#include "rings/hydro/axis/merge.c"
#include "rings/hydro/axis/pattern.c"
#include "rings/hydro/axis/swirl.c"
#include "rings/hydro/ceiling.c"
#include "rings/hydro/close.c"
#include "rings/hydro/exits.c"
#include "rings/hydro/floors.c"
#include "rings/hydro/fluxes/halo.c"
#include "rings/hydro/fluxes/radiation_force.c"
#include "rings/hydro/fluxes/rates.c"
#include "rings/hydro/fluxes/shocks.c"
#include "rings/hydro/forcing.c"
#include "rings/hydro/primitives.c"
#include "rings/hydro/sink.c"
#include "rings/hydro/survey.c"
#include "rings/hydro/update.c"
#include "rings/ledger.c"
#include "rings/matter/matter.c"
#include "rings/matter/species.c"
#include "rings/matter/stellar.c"
#include "rings/orbit/budget.c"
#include "rings/orbit/core.c"
#include "rings/orbit/correction.c"
#include "rings/orbit/shear.c"
#include "rings/radiation/coefficients.c"
#include "rings/radiation/newton.c"
#include "rings/radiation/settle.c"
#include "rings/solver/system.c"

/* clang-format off */
RING_KERNEL(halo_ring)
RING_KERNEL(rates_ring)
RING_KERNEL(update_ring)
RING_KERNEL(budget_ring)
RING_KERNEL(close_ring)
RING_KERNEL(survey_ring)
RING_KERNEL(impose_ring)
RING_KERNEL(extrapolate_ring)
RING_KERNEL(slopes_ring)
RING_KERNEL(coefficients_ring)
RING_KERNEL(relax_ring)
RING_KERNEL(assemble_ring)
RING_KERNEL(settle_ring)
/* clang-format on */
