/* Stellar matter one cell at a time, for what is read and reported. */
#pragma once

#include "rings/matter/stellar.h"

/* Per mass. */
typedef struct {
    double cold, heat, entropy;
} CellState;

/* As a run has it: in closed form if it is thin. */
CellState cell_state_at(const Model *model, Composition mixture, double density,
                        double temperature);

/* `cell` is among the primitives. */
CellState cell_state(const Model *model, ConstCells cell);

double cell_temperature_at(const Model *model, Composition mixture, double density, double entropy);
