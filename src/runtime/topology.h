/* This rank's share of the machine, from hwloc. */
#pragma once

typedef struct {
    int packages, numa_nodes, cores; /* of the whole node */
    int allowed_cores;               /* those that the launcher lets this rank use */
    int sharing_ranks;               /* ranks that may use the same cores, this one included */
    double l2_bytes, memory_bytes;   /* 0 if unknown */
} Topology;

/* Collective once the ranks have started. */
Topology topology_find(void);
