/* Nuclear burning, which needs a few kilobytes of private memory for each cell. */
#include "rings/programs/kernel.cl"

#include "rings/burning/ash.c"
#include "rings/burning/burn.c"
#include "rings/burning/shocked.c"
#include "rings/gravity/imposed.c"
#include "rings/hydro/floors.c"
#include "rings/hydro/primitives.c"
#include "rings/hydro/survey.c"
#include "rings/ledger.c"
#include "rings/matter/deposit.c"
#include "rings/matter/matter.c"
#include "rings/matter/species.c"
#include "rings/matter/stellar.c"

/* clang-format off */
RING_KERNEL(shocked_ring)
RING_KERNEL(burn_ring)
RING_KERNEL(ash_ring)
/* clang-format on */
