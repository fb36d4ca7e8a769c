#include "runtime/topology.h"

#include <hwloc.h>
#include <stdlib.h>

#include "core/error.h"
#include "core/memory.h"
#include "runtime/ranks.h"

/* Launchers give ranks either the same cores or none in common, so the first core tells. */
static int ranks_sharing(int first_core) {
    if (ranks_count() == 1)
        return 1;
    MPI_Comm node;
    int size = 0, sharing = 0;
    check_mpi(
        MPI_Comm_split_type(ranks_communicator(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node),
        "MPI_Comm_split_type");
    check_mpi(MPI_Comm_size(node, &size), "MPI_Comm_size");
    int *firsts = ALLOCATE(int, size);
    check_mpi(MPI_Allgather(&first_core, 1, MPI_INT, firsts, 1, MPI_INT, node), "MPI_Allgather");
    for (int i = 0; i < size; i++)
        sharing += firsts[i] == first_core;
    free(firsts);
    check_mpi(MPI_Comm_free(&node), "MPI_Comm_free");
    return sharing;
}

Topology topology_find(void) {
    hwloc_topology_t machine;
    hwloc_bitmap_t allowed = hwloc_bitmap_alloc();
    if (!allowed || hwloc_topology_init(&machine) != 0 || hwloc_topology_load(machine) != 0)
        fail("hwloc cannot read this machine's topology");
    if (hwloc_get_cpubind(machine, allowed, HWLOC_CPUBIND_PROCESS) != 0 &&
        hwloc_bitmap_copy(allowed, hwloc_topology_get_allowed_cpuset(machine)) != 0)
        fail("hwloc cannot tell which cores are allowed");

    const int depth = hwloc_get_type_or_below_depth(machine, HWLOC_OBJ_CORE);
    const struct hwloc_obj *l2 = hwloc_get_obj_by_type(machine, HWLOC_OBJ_L2CACHE, 0);
    Topology topology = {.packages = hwloc_get_nbobjs_by_type(machine, HWLOC_OBJ_PACKAGE),
                         .numa_nodes = hwloc_get_nbobjs_by_type(machine, HWLOC_OBJ_NUMANODE),
                         .cores = (int)hwloc_get_nbobjs_by_depth(machine, depth),
                         .sharing_ranks = ranks_sharing(hwloc_bitmap_first(allowed)),
                         .l2_bytes = l2 ? (double)l2->attr->cache.size : 0.0,
                         .memory_bytes = (double)hwloc_get_root_obj(machine)->total_memory};
    for (int i = 0; i < topology.cores; i++) {
        const struct hwloc_obj *core = hwloc_get_obj_by_depth(machine, depth, (unsigned)i);
        topology.allowed_cores += hwloc_bitmap_intersects(core->cpuset, allowed);
    }
    hwloc_bitmap_free(allowed);
    hwloc_topology_destroy(machine);
    return topology;
}
