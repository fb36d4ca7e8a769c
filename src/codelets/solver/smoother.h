/* The smoother's ring solves on a processor: several rings at a time, in the lanes of a vector. */
#pragma once

#include "rings/solver/smoothing.h"

/* The arguments are SmoothArgs, and the blocks SystemBlocks. */
void factor_tile(Site site, const void *args, const void *blocks);
/* This also fills the rims, if they are given. */
void smooth_tile(Site site, const void *arguments, const void *blocks);
void publish_tile(Site site, const void *args, const void *blocks);
