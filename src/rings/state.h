/* Operations on one ring of conserved variables, shared by the tasks that change the gas. */
#pragma once

#include "rings/ledger.h"
#include "rings/ring.h"

void ring_primitives(const Ring *ring, ConstCells conserved, Cells primitive);

/* The first value that is not finite, or density that is far below zero. */
Fault ring_find_fault(const Ring *ring, ConstCells conserved);

typedef struct {
    double added[TOTALS];
    Fault fault; /* the first cell that was past saving, if any */
} Floored;

Floored ring_apply_floors(const Ring *ring, ConstCells potential, Cells conserved);

/* The same for a field of E_R alone, if there is one. Returns the energy added. */
double ring_floor_radiation(const Ring *ring, Cells energy);

/* Sets the primitives. Returns the record with its totals, peaks and crossing rate filled in. */
Record ring_survey(const Ring *ring, ConstCells conserved, ConstCells potential, Cells primitive,
                   Record record);

/* Applies the forcing for a time `span`, and books its torque and work, per time. */
void ring_force(const Ring *ring, Forcing forcing, double span, ConstCells primitive,
                Cells conserved, GLOBAL Ledger *rate);

/* Averages each chunk of a ring near the axis, and lays a limited linear profile back. It keeps
 * every chunk's mass, entropy, tracer and E_G + rho Phi, and the ring's angular momentum. */
enum { MERGE_SCRATCH_FIELDS = 11 };
void ring_merge(const Ring *ring, ConstCells potential, Cells conserved, Cells scratch);
