/* A vector's cylindrical components. */
#pragma once

#include "physics/real.h"

typedef struct {
    double r, phi, z;
} Vector;

POINT double inner_product(Vector a, Vector b) { return a.r * b.r + a.phi * b.phi + a.z * b.z; }
