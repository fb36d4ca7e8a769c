/* Poisson's equation for an isolated body, solved directly: a Fourier series in phi, eigenvectors
 * in z, and a tridiagonal system in R for each pair of modes. The finite-volume operator goes on
 * beyond the grid, over cells that grow so fast that the potential can be zero at their end. */
#pragma once

#include "codelets/gravity/fourier.h"

typedef struct {
    const Model *model;
    int z_modes;
    double *z_eigenvalue; /* [z_modes] of -d2/dz2 */
    double *to_z_modes;   /* [z_modes][nz], times -4 pi G / nphi */
    double *from_z_modes; /* [nz + 2][z_modes], with a ghost at each end */
    int radial_cells;     /* with those beyond the grid */
    double *r, *dr;       /* [radial_cells] as the operator has them */
    double *coupling;     /* [radial_cells + 1] at each inner face: R / (the centres' distance) */
} Poisson;

Poisson poisson_create(const Fourier *fourier);
void poisson_destroy(Poisson *poisson);

/* The lines along R of some bands and z-modes, with the ghost beyond the grid. */
static inline Box poisson_lines(const Poisson *poisson, Range bands, Range modes) {
    return (Box){bands, {0, poisson->model->grid.r.n + 1}, modes};
}

/* Once: the pivots of such lines' tridiagonal systems. */
void insert_poisson_factor(const Poisson *poisson, Box lines, Data *pivots);

/* What a task of the solve writes: an array of a box. The potential's has every l and its ghosts,
 * and may begin at j = -1. */
typedef struct {
    const Poisson *poisson;
    Box box;
    const Supply *supply;
} SolveArgs;

/* The density of whole bands -> their potential, over all R and z. */
void insert_poisson_solve(SolveArgs args, Data *pivots, Data *potential);

/* The same in three passes, each of which can be divided further. They give the same bits. */
void insert_to_z_modes(SolveArgs args, Data *source);
void insert_solve_lines(SolveArgs args, Data *pivots, Data *solution);
void insert_from_z_modes(SolveArgs args, Data *potential);
