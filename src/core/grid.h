/* The cylindrical grid. Index j runs along R, l along z and k around phi. */
#pragma once

#include "core/params.h"

/* Cell centres, widths and faces along R or z. Centres and widths have a ghost at -1, and all three
 * have one for cell n. */
typedef struct {
    int n;
    double *centre, *width, *face;
} Axis;

/* The cells of a ring near the axis, grouped into chunks about one dR long. */
typedef struct {
    int count;      /* nphi if the ring is not merged; the arrays are then NULL */
    int narrowest;  /* cells in the smallest chunk: this sets the time step */
    int *first;     /* [count + 1] the first cell of each chunk */
    int *of_cell;   /* [nphi] the chunk that a cell is in */
    double *size;   /* [-1..count] cells in each chunk */
    double *offset; /* [nphi] from a chunk's middle to the cell, in cells */
} Chunks;

typedef struct {
    Axis r, z;
    int nphi;
    double dphi;
    double *cos_phi, *sin_phi; /* at cell centres */
    Chunks *chunks;            /* [r.n] */
    bool equatorial_symmetry;
} Grid;

Grid grid_create(const Params *params);
void grid_destroy(Grid *grid);

static inline long grid_cells(const Grid *grid) { return (long)grid->r.n * grid->z.n * grid->nphi; }

/* The volume that a cell stands for: with equatorial symmetry, its mirror image's too. */
static inline double grid_volume(const Grid *grid, int j, int l) {
    return (grid->equatorial_symmetry ? 2.0 : 1.0) * grid->r.centre[j] * grid->r.width[j] *
           grid->dphi * grid->z.width[l];
}

/* The areas of a cell's faces, each divided by its volume. */
typedef struct {
    double inner, outer, phi, z;
} FaceAreas;

static inline FaceAreas grid_face_areas(const Grid *grid, int j, int l) {
    const double r = grid->r.centre[j], annulus = r * grid->r.width[j];
    return (FaceAreas){.inner = grid->r.face[j] / annulus,
                       .outer = grid->r.face[j + 1] / annulus,
                       .phi = 1.0 / (r * grid->dphi),
                       .z = 1.0 / grid->z.width[l]};
}
