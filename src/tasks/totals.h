/* What the rings' records add up to. All of these are collective, and agree on every rank. */
#pragma once

#include "tasks/simulation.h"

typedef struct {
    double total[TOTALS];
    Ledger ledger;
    double radiation_energy;
    double luminosity; /* what diffused out of the grid in the last step, per time */
    double max_density;
    double centre[COORDINATES]; /* of mass, in the grid's frame */
} Totals;

Totals totals_now(Simulation *sim);
void totals_centre(Simulation *sim, double centre[COORDINATES]);

Outlook totals_outlook(Simulation *sim, bool of_next);

/* A block for each tile, with `stride` doubles for each ring. The caller frees the array. */
Data **totals_create_rings(const Simulation *sim, const char *name, size_t stride);

/* The first `count` of every ring in such blocks, as a table [j][l][count] to be freed. */
double *totals_gather_rings(Simulation *sim, Data *const per_ring[], size_t stride, size_t count);

/* Not collective: the sum of each column of such a table, in a fixed order; one column's peak. */
void totals_sum_table(const Grid *grid, const double *table, size_t count, double sums[]);
double totals_peak(const Grid *grid, const double *table, size_t count, size_t column);
