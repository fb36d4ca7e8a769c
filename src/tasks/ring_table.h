/* Sums over the grid that do not depend on the tiles or the ranks: each ring gives a row of a
 * table, and the rows are added in a fixed order. No rank holds the table: the columns are dealt
 * out, and each is added up by one rank. */
#pragma once

#include "tasks/simulation.h"

/* A block for each tile, with `stride` doubles for each ring. The caller frees the array. */
Data **ring_table_create(const Simulation *sim, const char *name, size_t stride);

/* Collective: the sum and the peak of each of the first `count` columns in such blocks. Either may
 * be NULL. A peak passes over NaNs. */
void ring_table_reduce(Simulation *sim, Data *const per_ring[], size_t stride, size_t count,
                       double sums[], double peaks[]);

/* The same for blocks that kernels write. With devices each tile is first folded where it lies, so
 * the order of the sums then depends on the tiles. Only `peaks` may be NULL. */
void ring_table_fold(Simulation *sim, Data *const per_ring[], size_t stride, size_t count,
                     double sums[], double peaks[]);

/* Those columns whole, on every rank, as [j][l][count] to be freed. Too costly for every step. */
double *ring_table_gather(Simulation *sim, Data *const per_ring[], size_t stride, size_t count);
