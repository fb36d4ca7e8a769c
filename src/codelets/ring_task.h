/* Tasks that are made of ring functions, and so run on processors and devices alike. */
#pragma once

#include "codelets/tile_data.h"
#include "rings/launch.h"
#include "runtime/task.h"

/* One visit to every ring of the task's extent. */
typedef struct {
    RingFunction *function; /* NULL if only devices make this pass */
    const char *kernel;
    int scratch_fields;
    bool holds_state;  /* its scratch has room for the conserved variables before those */
    int before, after; /* more rings at the near and far ends, along both R and z */
    bool by_line;      /* on a device, one work item to a ring */
} Pass;

#define PASS(ring_function, ...)                                                                   \
    { .function = (ring_function), .kernel = #ring_function "_kernel", __VA_ARGS__ }
#define DEVICE_PASS(ring_function, ...)                                                            \
    { .kernel = #ring_function "_kernel", __VA_ARGS__ }

enum { MOST_PASSES = 3, MOST_TEMPORARIES = 2 };

typedef struct {
    Codelet codelet;
    Pass passes[MOST_PASSES];
    /* No ring needs another's results, so a processor makes all the passes on one ring while it is
     * in cache. They must have the same extent and scratch. */
    bool ring_by_ring;
    /* If set, a processor runs this instead of the passes, with no temporaries. */
    void (*whole_tile)(Site site, const void *args, const void *blocks);
} RingCodelet;

void ring_task_cpu(void *const buffers[], const void *argument);
void ring_task_device(void *const buffers[], const void *argument);

#define RING_CODELET(label, urgency)                                                               \
    { .name = (label), .cpu = ring_task_cpu, .priority = (urgency), .device = ring_task_device }

/* For a task that has no kernel. */
#define HOST_RING_CODELET(label, urgency)                                                          \
    { .name = (label), .cpu = ring_task_cpu, .priority = (urgency) }

typedef struct {
    Site site;
    const void *args;
    size_t args_bytes;
    Extent extent; /* the whole tile, if left out */
    size_t temporary_bytes[MOST_TEMPORARIES];
    RingFunction *visit; /* the one pass, for a host codelet that lists none */
} RingJob;

#define WITH_ARGS(pointer) .args = (pointer), .args_bytes = sizeof *(pointer)

/* For a member of the blocks that the task does not use; and for one that lasts only while it runs,
 * whose size is the job's next temporary_bytes. */
#define UNUSED ((Access){NULL, STARPU_NONE})
#define TEMPORARY ((Access){NULL, STARPU_SCRATCH})

/* The accesses follow the members of the ring function's blocks. Any left off are unused. */
void ring_task_insert(RingCodelet *codelet, RingJob job, const Access access[], int count);

#define INSERT_RINGS(codelet, job, ...)                                                            \
    ring_task_insert(codelet, job, (const Access[]){__VA_ARGS__},                                  \
                     (int)(sizeof((const Access[]){__VA_ARGS__}) / sizeof(Access)))

/* Makes the passes as a part of the running task, on its core or device. `blocks` is the ring
 * function's struct. */
void ring_task_run(const RingCodelet *codelet, RingJob job, const void *blocks, size_t bytes);

#define RUN_RINGS(codelet, job, blocks) ring_task_run(codelet, job, blocks, sizeof *(blocks))

/* Each of four blocks, one for each side. */
#define SIDES_AS(MODE, blocks)                                                                     \
    MODE((blocks)[SIDE_INNER]), MODE((blocks)[SIDE_OUTER]), MODE((blocks)[SIDE_LOWER]),            \
        MODE((blocks)[SIDE_UPPER])

#define READS_GAS(tile) READS((tile)->primitive), SIDES_AS(READS, (tile)->halo)
#define UPDATES_SURVEY(tile, state)                                                                \
    UPDATES((state).conserved), READS((state).potential), WRITES((tile)->primitive),               \
        UPDATES((state).records)

static inline RingJob job_on(const TileData *tile) { return (RingJob){.site = site_of(tile)}; }
