/* Means and profiles over the chunks of a ring near the axis. */
#pragma once

#include "rings/ring.h"

typedef struct {
    Chunks chunks;
    int nphi;
    ConstCells density;        /* of the cells, once it has been laid back */
    ConstCells linear_density; /* what it would be without hydrostatic profiles */
    /* For each chunk: */
    Cells mean_density, volume_per_mass;
    Cells centroid;      /* of its mass, from its middle, in cells */
    Cells beside_vacuum; /* 0 there, 1 elsewhere */
    Cells smooth;        /* 1 where the density varies little between chunks */
    Cells at_rest;       /* 1 where the profile is hydrostatic, 0 where it is linear */
    Cells mean, slope;   /* of the quantity in hand */
} Merge;

/* The same, with no chunks and no cells unless it is wanted. */
static inline Merge merge_if(Merge merge, bool wanted) {
    merge.nphi = cells_if(wanted, merge.nphi);
    merge.chunks.count = cells_if(wanted, merge.chunks.count);
    return merge;
}

void chunks_average(const Chunks *chunks, ConstCells cells, Cells mean);

/* The change per cell, limited so that a chunk's ends lie between its neighbours' means. A mean
 * below `lowest` counts as that. */
void chunks_find_slopes(const Merge *merge, Cells mean, double lowest);
void chunks_lay_profile(const Merge *merge, ConstCells mean, Cells cells);

/* Shares out each chunk's amount by mass. It does nothing in a ring that is not merged. */
enum { SHARE_SCRATCH_FIELDS = 2 };
void chunks_share_by_mass(const Ring *ring, bool wanted, ConstCells density, Cells amount);
