#include "runtime/ranks.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "core/environment.h"
#include "core/error.h"
#include "core/memory.h"
#include "runtime/machine/launcher.h"

static MPI_Comm communicator;
static int me = 0, count_of_ranks = 1;
static bool started;
static void (*before_stop)(void);

void check_mpi(int code, const char *what) {
    if (code == MPI_SUCCESS)
        return;
    char text[MPI_MAX_ERROR_STRING] = "unknown error";
    int length = 0;
    MPI_Error_string(code, text, &length);
    fail("%s: %s", what, text);
}

static void leave(Status status, bool together) {
    if (together) {
        if (before_stop)
            before_stop();
        ranks_stop();
    } else if (count_of_ranks > 1) {
        MPI_Abort(MPI_COMM_WORLD, (int)status);
    }
    _Exit((int)status);
}

/* Unless the user says otherwise. */
static void configure_open_mpi(void) {
    /* A thread that waits for a message gives way to a worker on the same core. */
    environment_set("OMPI_MCA_mpi_yield_when_idle", "1", false);
    /* On two ranks, a collective write would be broken into each rank's own small ones. */
    environment_set("OMPI_MCA_fcoll_individual_priority", "0", false);

    /* A lone rank needs no daemon, nor a session folder, which runs that start together would race
     * to make. Nor need it give up under an srun that has no PMIx. */
    environment_set("OMPI_MCA_ess_singleton_isolated", "1", false);
    if (getenv("PMIX_RANK"))
        return;
    environment_set("OMPI_MCA_orte_create_session_dirs", "0", false);
#ifdef OPEN_MPI
    if (launcher_means_one_rank() && unsetenv("SLURM_STEP_ID") != 0)
        fail("cannot set MPI's environment");
#endif
}

void ranks_start(void) {
    configure_open_mpi();
    int provided = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_MULTIPLE, &provided) != MPI_SUCCESS)
        fail("MPI did not start");
    check_mpi(MPI_Comm_dup(MPI_COMM_WORLD, &communicator), "MPI_Comm_dup");
    check_mpi(MPI_Comm_set_errhandler(communicator, MPI_ERRORS_RETURN), "MPI_Comm_set_errhandler");
    check_mpi(MPI_Comm_rank(communicator, &me), "MPI_Comm_rank");
    check_mpi(MPI_Comm_size(communicator, &count_of_ranks), "MPI_Comm_size");
    started = true;
    error_set_exit(leave, me == 0);
    if (provided < MPI_THREAD_MULTIPLE && count_of_ranks > 1)
        fail_together(STATUS_FAILED, "this MPI lacks MPI_THREAD_MULTIPLE, which runs on more than "
                                     "one rank need");
    Error error;
    if (!launcher_check_count(count_of_ranks, &error))
        fail_together(STATUS_BAD_INPUT, "%s", error.text);
}

void ranks_stop(void) {
    if (!started)
        return;
    started = false;
    error_set_exit(NULL, me == 0);
    check_mpi(MPI_Comm_free(&communicator), "MPI_Comm_free");
    if (MPI_Finalize() != MPI_SUCCESS)
        fail("MPI did not stop cleanly");
}

int ranks_count(void) { return count_of_ranks; }
int ranks_me(void) { return me; }
MPI_Comm ranks_communicator(void) { return communicator; }
void ranks_before_stop(void (*hook)(void)) { before_stop = hook; }

/* A blocking call would spin on a core that a worker needs. MPI_Test() gives way: see
 * runtime/machine/idling.c. */
static void finish(MPI_Request *request, const char *what) {
    for (int done = 0; !done;)
        check_mpi(MPI_Test(request, &done, MPI_STATUS_IGNORE), what);
}

static int message_length(size_t count) {
    if (count > INT_MAX)
        fail("a message of %zu items is too long for MPI", count);
    return (int)count;
}

static void reduce(double *values, size_t count, MPI_Op operation) {
    if (count_of_ranks == 1)
        return;
    MPI_Request request;
    check_mpi(MPI_Iallreduce(MPI_IN_PLACE, values, message_length(count), MPI_DOUBLE, operation,
                             communicator, &request),
              "MPI_Iallreduce");
    finish(&request, "MPI_Iallreduce");
}

void ranks_sum(double *values, size_t count) { reduce(values, count, MPI_SUM); }
void ranks_max(double *values, size_t count) { reduce(values, count, MPI_MAX); }

/* The lengths, and then the starts. To be freed. */
static int *message_layout(const size_t counts[]) {
    int *layout = ALLOCATE(int, 2 * count_of_ranks);
    size_t start = 0;
    for (int rank = 0; rank < count_of_ranks; start += counts[rank++]) {
        layout[rank] = message_length(counts[rank]);
        layout[count_of_ranks + rank] = message_length(start);
    }
    return layout;
}

void ranks_exchange(const double *values, const size_t sent[], double *arrivals,
                    const size_t received[]) {
    int *out = message_layout(sent), *in = message_layout(received);
    MPI_Request request;
    check_mpi(MPI_Ialltoallv(values, out, out + count_of_ranks, MPI_DOUBLE, arrivals, in,
                             in + count_of_ranks, MPI_DOUBLE, communicator, &request),
              "MPI_Ialltoallv");
    finish(&request, "MPI_Ialltoallv");
    free(out);
    free(in);
}

void ranks_broadcast(void *bytes, size_t count, int from_rank) {
    if (count_of_ranks == 1)
        return;
    MPI_Request request;
    check_mpi(MPI_Ibcast(bytes, message_length(count), MPI_BYTE, from_rank, communicator, &request),
              "MPI_Ibcast");
    finish(&request, "MPI_Ibcast");
}

void ranks_barrier(void) {
    if (count_of_ranks == 1)
        return;
    MPI_Request request;
    check_mpi(MPI_Ibarrier(communicator, &request), "MPI_Ibarrier");
    finish(&request, "MPI_Ibarrier");
}

void *ranks_gather(const void *bytes, size_t count, size_t *total) {
    *total = count;
    if (count_of_ranks == 1)
        return memcpy(memory_reserve(count, 1), bytes, count);
    const int length = message_length(count);
    int *lengths = ALLOCATE(int, count_of_ranks), *starts = ALLOCATE(int, count_of_ranks);
    check_mpi(MPI_Gather(&length, 1, MPI_INT, lengths, 1, MPI_INT, 0, communicator), "MPI_Gather");
    *total = 0;
    for (int rank = 0; rank < count_of_ranks; rank++) {
        starts[rank] = message_length(*total);
        *total += (size_t)lengths[rank];
    }
    void *all = me == 0 ? memory_reserve(*total, 1) : NULL;
    check_mpi(MPI_Gatherv(bytes, length, MPI_BYTE, all, lengths, starts, MPI_BYTE, 0, communicator),
              "MPI_Gatherv");
    free(lengths);
    free(starts);
    return all;
}
