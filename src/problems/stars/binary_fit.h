/* Fitting two stars into a potential. The masses and the separation are given. A pinned pair keeps
 * its centres of mass where they are; a free one moves as a whole to where it needs no pin.
 */
#pragma once

#include "tasks/stars/scf.h"

/* What decides a star's size. Only the donor has the first two, and only the accretor the third. */
typedef enum {
    SIZE_BY_FILL,
    SIZE_BY_RATE,
    SIZE_BY_DENSITY,
    SIZE_BY_RADIUS,
    SIZE_BY_ELECTRONS
} Sizing;

typedef struct {
    double mass[STARS], radius[STARS];
    Sizing sizing[STARS];
    double donor_fill, transfer_rate, accretor_density;
    bool is_free;
    bool is_stalled; /* the search is caught in noise, or by a cell at the neck */
    int neck_moves;  /* since the last `binary_fitter` */

    /* These are differences of the effective potential. */
    double depth[STARS]; /* the surface, less the centre */
    double overflow;     /* an overflowing donor's surface, less L1 */
    double leak[STARS];  /* L1, less the lowest way out of the lobe from cell to cell */

    bool brims[STARS]; /* it would be larger, if anything held it */
    double curvature;  /* sqrt(Phi_yy Phi_zz) at L1, if the donor overflows */
    Overflow found;
} BinaryFit;

Fitter binary_fitter(BinaryFit *fit, double tolerance);
