/* `lobeflow params` and `lobeflow info`: what this program accepts, and what it is made of. */
#include <errno.h>
#include <fftw3.h>
#include <hdf5.h>
#include <string.h>

#include "app/commands.h"
#include "app/idle_cores.h"
#include "runtime/ranks.h"
#include "runtime/runtime.h"

enum { DESCRIPTION_BYTES = 4096 };

void command_params(const Arguments *arguments) { params_describe(stdout, arguments->markdown); }

static void describe_build(void) {
    char mpi[MPI_MAX_LIBRARY_VERSION_STRING];
    int length;
    check_mpi(MPI_Get_library_version(mpi, &length), "MPI_Get_library_version");
    unsigned major, minor, release;
    if (H5get_libversion(&major, &minor, &release) < 0)
        fail("cannot get the version of HDF5");

    puts("lobeflow:    " LOBEFLOW_VERSION);
    puts("build:       " LOBEFLOW_BUILD_TYPE ", compiler " __VERSION__);
    printf("MPI:         %.*s\n", (int)strcspn(mpi, ",\n"), mpi);
    printf("HDF5:        %u.%u.%u, parallel\n", major, minor, release);
    printf("FFTW:        %s\n", fftw_version);
    runtime_describe_build(stdout);
}

/* Every rank must ask at once, but the root prints for all, so that no lines interleave. */
static void describe_ranks(const Params *params) {
    char own[DESCRIPTION_BYTES] = "";
    FILE *out = fmemopen(own, sizeof own - 1, "w");
    if (!out)
        fail("cannot describe the runtime: %s", strerror(errno));
    runtime_describe(out, params);
    if (fclose(out) != 0)
        fail("cannot describe the runtime: %s", strerror(errno));

    for (int rank = 0; rank < ranks_count(); rank++) {
        char text[DESCRIPTION_BYTES];
        memcpy(text, own, sizeof text);
        ranks_broadcast(text, sizeof text, rank);
        if (ranks_is_root() && ranks_count() > 1)
            printf("\nrank:        %d of %d\n", rank, ranks_count());
        if (ranks_is_root())
            fputs(text, stdout);
    }
}

void command_info(const Arguments *arguments) {
    (void)arguments;
    ranks_start();
    if (ranks_is_root())
        describe_build();
    Params defaults;
    params_defaults(&defaults);
    describe_ranks(&defaults);
    idle_cores_print_launcher(&defaults, false, "all cores:   ");
    ranks_stop();
}
