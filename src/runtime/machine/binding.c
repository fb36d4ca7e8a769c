#include "runtime/machine/binding.h"

#include <errno.h>
#include <starpu.h>
#include <stdlib.h>
#include <string.h>

#include "core/error.h"
#include "runtime/machine/shares.h"
#include "runtime/machine/topology.h"

typedef enum { OVERSUBSCRIBED, SPARE_CORES, CORE_EACH } Fit;

/* With cores to spare, another run may be using them, and only the system knows which. */
static Fit fit_of(Crew crew) {
    const Topology *topology = topology_get();
    if (topology->crowded || crew_cores(crew) > topology->own_cores)
        return OVERSUBSCRIBED;
    return crew_cores(crew) < topology->own_cores ? SPARE_CORES : CORE_EACH;
}

/* Some containers forbid binding. The run is then slower, and no less right. */
static void bind_this_thread(hwloc_const_bitmap_t threads) {
    if (hwloc_set_cpubind(topology_get()->machine, threads, HWLOC_CPUBIND_THREAD) != 0)
        fprintf(stderr, "lobeflow: note: cannot bind a thread to its cores: %s\n", strerror(errno));
}

void binding_confine(Crew crew) {
    if (fit_of(crew) != OVERSUBSCRIBED)
        bind_this_thread(topology_get()->own);
}

static int own_core(const Topology *topology, int index) {
    int core = 0;
    while (topology->owner[core] != topology->node_rank || index-- > 0)
        core++;
    return core;
}

/* The rank's cores go to the workers, then to the devices, and last to the messages. */
static void pin_this_thread(int index) {
    const Topology *topology = topology_get();
    hwloc_bitmap_t core = hwloc_bitmap_dup(topology_core(topology, own_core(topology, index)));
    if (!core || hwloc_bitmap_and(core, core, topology->own) != 0)
        fail("out of memory while pinning a thread");
    bind_this_thread(core);
    hwloc_bitmap_free(core);
}

void binding_enter_message_core(Crew crew) {
    if (fit_of(crew) == CORE_EACH && crew.message_cores > 0)
        pin_this_thread(crew.workers + crew.device_cores);
}

static void pin_this_worker(void *first_core) {
    const int worker = starpu_worker_get_id();
    int index = 0;
    while (starpu_worker_get_by_type(starpu_worker_get_type(worker), index) != worker)
        index++;
    pin_this_thread(*(int *)first_core + index);
}

void binding_pin_workers(Crew crew) {
    if (fit_of(crew) != CORE_EACH)
        return;
    starpu_execute_on_each_worker(pin_this_worker, &(int){0}, STARPU_CPU);
    if (crew.device_cores > 0)
        starpu_execute_on_each_worker(pin_this_worker, &crew.workers, STARPU_OPENCL);
}

void binding_describe(FILE *out, Crew crew) {
    static const char *const outcomes[] = {[OVERSUBSCRIBED] =
                                               "not pinned: there are more workers than cores",
                                           [SPARE_CORES] = "free to move among this rank's cores",
                                           [CORE_EACH] = "each pinned to one core"};
    const Topology *topology = topology_get();
    char *threads = NULL;
    if (hwloc_bitmap_list_asprintf(&threads, topology->own) < 0)
        fail("out of memory while listing this rank's cores");
    int unused = 0;
    for (int c = 0; c < topology->cores; c++)
        unused += topology->owner[c] == NOBODY;

    fprintf(out, "cores:       %d, on hardware threads %s, as rank %d of %d on this node\n",
            topology->own_cores, threads, topology->node_rank, topology->node_ranks);
    if (unused > 0)
        fprintf(out, "unused:      %d of the node's cores, which the launcher gave to no rank\n",
                unused);
    fprintf(out, "workers:     %d CPU, %s\n", crew.workers, outcomes[fit_of(crew)]);
    if (crew.workers == STARPU_MAXCPUS && fit_of(crew) == SPARE_CORES)
        fprintf(out, "idle:        %d cores, since StarPU was built with --enable-maxcpus=%d\n",
                topology->own_cores - crew_cores(crew), STARPU_MAXCPUS);
    if (crew.device_cores > 0)
        fputs("kept:        a core for each device's thread\n", out);
    if (crew.message_cores > 0)
        fputs("kept:        a core for the MPI thread\n", out);
    free(threads);
}
