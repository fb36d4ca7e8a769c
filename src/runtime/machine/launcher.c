#include "runtime/machine/launcher.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SEPARATE_RUNS "LOBEFLOW_SEPARATE_RUNS"

bool launcher_is_in_slurm_job(void) { return getenv("SLURM_JOB_ID") != NULL; }

/* A shell from `srun --pty` is one task of its step, and starts programs of its own. */
static bool is_in_slurm_shell(void) {
    return getenv("SLURM_PTY_PORT") &&
           (isatty(STDIN_FILENO) || isatty(STDOUT_FILENO) || isatty(STDERR_FILENO));
}

/* 0 if nothing says. An mpirun inside a job starts its own helpers as a step, so it comes first. */
static long tasks_started(void) {
    const char *count = getenv("OMPI_COMM_WORLD_SIZE");
    if (!count)
        count = getenv("PMI_SIZE");
    if (!count)
        count = is_in_slurm_shell() ? "1" : getenv("SLURM_STEP_NUM_TASKS");
    return count ? strtol(count, NULL, 10) : 0;
}

static bool runs_are_separate(void) {
    const char *value = getenv(SEPARATE_RUNS);
    return value && *value && strcmp(value, "0") != 0;
}

bool launcher_means_one_rank(void) { return tasks_started() == 1 || runs_are_separate(); }

bool launcher_check_count(int ranks, Error *error) {
    if (runs_are_separate())
        return ranks == 1 ||
               error_set(error,
                         SEPARATE_RUNS " is set, but the launcher joined %d tasks into one run. "
                                       "Unset it, or start them with `srun --mpi=none`.",
                         ranks);
    const long tasks = tasks_started();
    if (tasks < 1 || tasks == ranks)
        return true;
    return error_set(error,
                     "the launcher started %ld task%s, but MPI sees %d rank%s. %s If each task is "
                     "meant to be a run of its own, set " SEPARATE_RUNS "=1.",
                     tasks, tasks == 1 ? "" : "s", ranks, ranks == 1 ? "" : "s",
                     launcher_is_in_slurm_job()
                         ? "Choose the interface of lobeflow's MPI from `srun --mpi=list`, as in "
                           "SLURM_MPI_TYPE=pmix, or use " LOBEFLOW_MPIEXEC "."
                         : "Use the launcher of lobeflow's MPI, " LOBEFLOW_MPIEXEC ".");
}

/* Unbound, the ranks divide the cores among themselves. MPICH's launcher takes these words too. */
void launcher_print(FILE *out, int ranks) {
    fprintf(out, LOBEFLOW_MPIEXEC " -n %d --bind-to none", ranks);
#ifdef OPEN_MPI
    if (geteuid() == 0)
        fputs(" --allow-run-as-root", out);
#endif
}
