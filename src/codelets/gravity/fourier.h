/* The Fourier transforms around a tile's rings. */
#pragma once

#include <fftw3.h>

#include "codelets/gravity/supply.h"
#include "codelets/tile_data.h"

typedef struct {
    const Model *model;
    int bands;
    fftw_plan forward, backward;
    double *turns; /* for devices: see TransformBlocks */
} Fourier;

Fourier fourier_create(const Model *model);
void fourier_destroy(Fourier *fourier);

/* Inside a task, whose scratch it takes: the rings of a box of one j and all bands -> their cells
 * and ghosts, `stride` doubles apart. There and back multiplies by nphi. */
void fourier_to_cells(const Fourier *fourier, const Supply *supply, void *const blocks[], Box box,
                      double *cells, ptrdiff_t stride);

/* The first field of `gas`, which has `fields` a ring -> an array of the tile's box. */
void insert_fourier(const Fourier *fourier, const Tile *tile, Data *gas, int fields, Data *modes);

/* The tile's box, with a margin of one ring -> its potential. */
void insert_inverse_fourier(const Fourier *fourier, const Tile *tile, const Supply *modes,
                            Data *potential);
