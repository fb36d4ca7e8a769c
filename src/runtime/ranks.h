/* The MPI ranks, and the few things that they tell each other outside the task graph. */
#pragma once

#include <mpi.h>
#include <stdbool.h>
#include <stddef.h>

/* Starts MPI, and makes fail() end every rank. Until then this is rank 0 of 1. */
void ranks_start(void);
void ranks_stop(void);

int ranks_count(void);
int ranks_me(void);
static inline bool ranks_is_root(void) { return ranks_me() == 0; }

/* For collective calls from the submitting thread. StarPU has a communicator of its own. */
MPI_Comm ranks_communicator(void);

/* In place, on every rank. A sum is exact if each entry is zero on all ranks but one. */
void ranks_sum(double *values, size_t count);
void ranks_max(double *values, size_t count);
void ranks_broadcast(void *bytes, size_t count, int from_rank);
void ranks_barrier(void);

/* Each rank is sent its `sent[rank]` of the values, which lie in the order of the ranks. What
 * arrives lies likewise. */
void ranks_exchange(const double *values, const size_t sent[], double *arrivals,
                    const size_t received[]);

/* Every rank's bytes end to end, on the root, which frees them. Elsewhere NULL, and `*total` 0. */
void *ranks_gather(const void *bytes, size_t count, size_t *total);

/* Called before MPI stops, when all ranks fail together. */
void ranks_before_stop(void (*hook)(void));

void check_mpi(int code, const char *what);
