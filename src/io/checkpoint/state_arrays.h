/* The arrays that a checkpoint holds, each under its own name and shaped by the grid alone. New
 * state that lives in the tiles needs only to be listed here. */
#pragma once

#include "io/hdf5/h5.h"
#include "tasks/simulation.h"

typedef enum {
    ARRAY_OF_CELLS,  /* a conserved variable: (nr, nz, nphi) */
    ARRAY_OF_GHOSTS, /* a primitive beyond a fixed boundary: the same, but HALO_DEPTH thick */
    ARRAY_OF_RINGS   /* an entry of the records: (nr, nz) */
} ArrayKind;

typedef struct {
    char name[96];
    ArrayKind kind;
    size_t place; /* the field within a ring, or the offset within a Record */
    Side side;    /* of ghosts */
} StateArray;

enum { STATE_ARRAYS_MAX = 256 + 6 * MOST_SCALARS };
typedef struct {
    int count;
    StateArray array[STATE_ARRAYS_MAX];
} StateArrays;

void state_arrays_list(const Model *model, StateArrays *list);
Shape state_array_shape(const Model *model, const StateArray *array);

/* Between this rank's tiles and the file. Writing is collective. */
void state_array_write(const H5File *file, const Simulation *sim, const StateArray *array);
bool state_array_read(const H5File *file, Simulation *sim, const StateArray *array, Error *error);
