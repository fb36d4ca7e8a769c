/* Submitting tasks. Every rank makes the same calls; StarPU-MPI moves the data between them. */
#pragma once

#include <starpu.h>

#include "runtime/data.h"

typedef enum { PRIORITY_LOW, PRIORITY_NORMAL, PRIORITY_HIGH, PRIORITY_URGENT } Priority;

/* One kind of task. Define the first four members, and leave the rest to the runtime. */
typedef struct {
    const char *name;
    void (*cpu)(void *const buffers[], const void *args);
    Priority priority;
    /* May be NULL. Its buffers are DeviceMemory, and it only launches the kernels. */
    void (*device)(void *const buffers[], const void *args);

    struct starpu_codelet starpu;
    struct starpu_perfmodel model;
    char model_name[64];
    _Atomic long runs, device_runs, nanoseconds;
} Codelet;

typedef struct {
    Data *data;
    enum starpu_data_access_mode mode;
} Access;

#define READS(data) ((Access){(data), STARPU_R})
#define WRITES(data) ((Access){(data), STARPU_W})
#define UPDATES(data) ((Access){(data), STARPU_RW})

/* The task runs on the rank that owns what it writes. `args` is copied. */
void task_insert(Codelet *codelet, const void *args, size_t args_bytes, const Access access[],
                 int access_count);

#define TASK_INSERT(codelet, args, ...)                                                            \
    task_insert(codelet, args, sizeof *(args), (const Access[]){__VA_ARGS__},                      \
                (int)(sizeof((const Access[]){__VA_ARGS__}) / sizeof(Access)))

/* Takes a value of tasks.on_device. */
void task_place_kinds(const char *on_device);

/* Working space for the running task, aligned to a cache line. Its contents are arbitrary, and
 * the next call on this worker takes it back. */
double *task_scratch(size_t count);
void task_release_scratch(void);

typedef struct {
    const char *name;
    long runs, device_runs;
    double seconds;
} TaskTime;

enum { TASK_KINDS_MAX = 64 };

/* The time in each kind of task since the last reset, summed over all workers of all ranks.
 * Collective. Returns the number of kinds. */
int task_times(TaskTime times[TASK_KINDS_MAX]);
void task_times_reset(void);

/* What this rank has submitted since that same reset. */
typedef struct {
    long tasks, sends, receives;
    double sent_bytes;
} TaskCounts;

TaskCounts task_counts(void);

/* What has moved to and from this rank's devices since then. */
double task_device_bytes(void);

/* Seconds on a monotonic clock. */
double task_clock(void);
