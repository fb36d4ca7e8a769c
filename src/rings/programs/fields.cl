/* Work on single fields, which needs only nphi: the transforms and conjugate gradients. */
#include "rings/programs/kernel.cl"

#include "rings/gravity/fourier.cl"
#include "rings/gravity/potential.c"
#include "rings/solver/descent.c"
#include "rings/solver/smoothing.c"
#include "rings/solver/system.c"
#include "rings/solver/transfer.c"
#include "rings/solver/transfer.cl"

/* clang-format off */
KERNEL(fourier_ring, get_group_id(0), DOUBLES_FOR_TRANSFORMS)
KERNEL(inverse_fourier_ring, get_group_id(0), DOUBLES_FOR_TRANSFORMS)
RING_KERNEL(zero_guess_ring)
RING_KERNEL(poisson_residual_ring)
RING_KERNEL(potential_ring)
RING_KERNEL(operator_ring)
RING_KERNEL(descend_ring)
RING_KERNEL(publish_ring)
RING_KERNEL(residual_ring)
RING_KERNEL(gather_ring)
RING_KERNEL(restrict_ring)
RING_KERNEL(correct_ring)
/* clang-format on */
