/* How the direct solver's work is divided among ranks and tasks.
 *
 * While there is a band for every worker, one pass solves whole bands. Otherwise there are three,
 * over the slabs in which the ranks lie: each rank of a slab takes a run of bands, at the slab's
 * radii for the products in z, and in a run of z-modes for the lines along R. So a rank talks only
 * to those in its slab, and to one in each other slab.
 *
 * scripts/lobeflow/trace/layout.py does the same for an imagined cluster, and a test compares them.
 */
#pragma once

#include "codelets/gravity/poisson.h"
#include "tasks/gravity/transpose.h"

typedef enum { PASS_WHOLE, PASS_TO_MODES, PASS_LINES, PASS_FROM_MODES } SolvePass;

bool solves_whole_bands(const Fourier *fourier);

/* What each task of a pass writes. In the last of three, its group is its slab. */
Shares divide_pass(const Fourier *fourier, const Poisson *poisson, SolvePass pass);

/* What the task that writes `box` reads. */
Box pass_reads(const Poisson *poisson, SolvePass pass, Box box);
