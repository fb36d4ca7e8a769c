/* What the devices' Fourier transforms are given. Processors use FFTW. */
#pragma once

#include "rings/gravity/box.h"
#include "rings/ring.h"

typedef struct {
    Box box;    /* of the array of coefficients */
    int fields; /* in a ring of cells; the first is transformed */
} TransformArgs;

typedef struct {
    Buffer cells, coefficients;
    Buffer turns; /* the cosine and sine of 2 pi k / nphi, for each k */
} TransformBlocks;

enum { TRANSFORM_SCRATCH_FIELDS = 4 };
