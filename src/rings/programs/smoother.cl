/* The multigrid's smoother and its smallest levels. A work group has a team for each ring of a
 * batch. */
#include "rings/programs/kernel.cl"

#include "rings/solver/small_levels.cl"
#include "rings/solver/smoothing.c"
#include "rings/solver/smoothing.cl"
#include "rings/solver/system.c"
#include "rings/solver/transfer.c"

/* clang-format off */
KERNEL(factor_batches, 0, DOUBLES_FOR_SCANS)
KERNEL(smooth_batches, 0, DOUBLES_FOR_SCANS)
KERNEL(prepare_small_levels, 0, DOUBLES_FOR_SCANS)
KERNEL(cycle_small_levels, 0, DOUBLES_FOR_SCANS)
/* clang-format on */
