/* The potential in the rings just outside the grid, from the cylindrical Green's function of Cohl &
 * Tohline (1999). Order m of a ring's mass at (R', z') adds to order m of Phi / G at (R, z) that
 * mass times
 *     -Q_{m-1/2}(chi) / (pi sqrt(R R')),    chi = 1 + ((R - R')^2 + (z - z')^2) / (2 R R').
 * Each band of orders has a table of these weights. They depend only on z - z', as the spacing in z
 * is uniform, and are the same with R and R' exchanged. */
#pragma once

#include "codelets/gravity/fourier.h"

typedef struct {
    const Fourier *fourier;
    const Grid *grid;
    double e_folds; /* a weight that has fallen by this many since order 0 is left out */
} Green;

/* Refuses a grid whose table could not be held. */
Green green_create(const Fourier *fourier);

size_t green_table_bytes(const Green *green, int band);

/* The rings outside the grid are the rows of a box at j = 0: one band of them all, and all bands
 * of those beyond one side of a tile. */
Box green_boundary_of_band(const Green *green, int band);
Box green_boundary_of_side(const Green *green, const Tile *tile, Side side);

/* Once. */
void insert_green_table(const Green *green, int band, Data *table);

/* A band's density -> its boundary. */
void insert_green_sum(const Green *green, int band, Data *table, const Supply *density,
                      Data *boundary);

/* The boundary beyond one side of a tile -> the rim of cells there. */
void insert_boundary_values(const Green *green, const Tile *tile, Side side, const Supply *boundary,
                            Data *rim);
