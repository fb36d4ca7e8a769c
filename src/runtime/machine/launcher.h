/* mpirun or srun: what the one that started this process says, and how to ask for more ranks. */
#pragma once

#include <stdio.h>

#include "core/error.h"

/* Refuses ranks that are not the launcher's tasks. If its MPI is another, each task starts alone.
 */
bool launcher_check_count(int ranks, Error *error);

/* Whether it started one task, or a farm of separate runs. */
bool launcher_means_one_rank(void);

bool launcher_is_in_slurm_job(void);

/* The words that start a program as this many ranks on this node, with the MPI of the build. */
void launcher_print(FILE *out, int ranks);
