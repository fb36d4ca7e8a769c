/* What a row of the history measures. */
#include "rings/programs/kernel.cl"

#include "rings/diagnostics/census.c"
#include "rings/diagnostics/heat.c"
#include "rings/matter/cell.c"

/* clang-format off */
RING_KERNEL(sight_ring)
RING_KERNEL(count_ring)
RING_KERNEL(sum_heat_ring)
/* clang-format on */
