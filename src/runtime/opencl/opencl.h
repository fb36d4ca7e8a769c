/* Running kernels on the OpenCL devices. In a build without OpenCL there are never any devices, so
 * nothing reaches the calls that work on one. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "params/params.h"

struct starpu_conf;

/* Before anything uses OpenCL, as MPI and hwloc may. */
void opencl_add_unlisted_driver(void);

/* This rank's share of the devices that tasks.devices allows. It starts and refuses nothing. Its
 * first call is collective. */
int opencl_count_devices(const Params *params);

/* The bytes that it may take on each of them for one tile's working space; 0 if there are none. */
double opencl_scratch_limit(const Params *params);

/* Before StarPU starts: gives it those devices, and returns their number. Collective; it ends the
 * run if a device was asked for and none is there. */
int opencl_choose_devices(const Params *params, struct starpu_conf *conf);

/* Once it has started: this rank's part of one of its devices' memory. */
typedef struct {
    double bytes;
    double for_blocks; /* beyond which StarPU moves blocks off it */
} DeviceRoom;

DeviceRoom opencl_room(const Params *params, int device);

/* Before it stops. */
void opencl_release(void);

void opencl_describe(FILE *out);

/* Host memory that a device reads and writes directly, while it computes. Start once StarPU has,
 * and stop after it: what StarPU allocates for other ranks' blocks is then pinned too. */
void opencl_pinning_start(void);
void opencl_pinning_stop(void);
/* For one of this rank's devices, counted round. NULL if there is none, or the driver refuses. */
void *opencl_pinned_reserve(size_t bytes, int device);
void opencl_pinned_free(void *memory); /* or whatever free() takes */
double opencl_pinned_bytes(void);

/* On this rank's devices, since the program began. */
typedef struct {
    long launches, work_groups;
} LaunchCounts;

LaunchCounts opencl_launch_counts(void);

/* Frees the devices' working space and their copies of tables, as must be done before a table is.
 */
void opencl_release_memory(void);
double opencl_scratch_bytes(void); /* on the device that has most */

/* One of rings/programs, and the definitions that go before its text. */
typedef struct {
    const char *name;
    char constants[512];
    int most_registers; /* for each work item, where the driver can be told */
} Program;

enum { USUAL_REGISTERS = 128 }; /* with more, one work group of 256 fills a multiprocessor */

#define PLAIN_PROGRAM ((const Program){"plain", "", USUAL_REGISTERS})

const char *opencl_program_text(const Program *program);

/* The rest is for a task that is running on a device. Its calls return at once; the device takes
 * them in order. Memory is a cl_mem. */
typedef void *DeviceMemory;

DeviceMemory opencl_memory_of(void *starpu_interface);

/* Working space. Its contents are arbitrary, and the next call with that slot takes it back. */
typedef enum { SCRATCH_OF_TASK, SCRATCH_OF_RINGS, SCRATCH_SLOTS } ScratchSlot;
DeviceMemory opencl_scratch(ScratchSlot slot, size_t bytes);

/* The device's copy of a table that does not change. */
DeviceMemory opencl_table(const void *table, size_t bytes);

typedef struct {
    const void *value;
    size_t bytes;
} KernelArg;

#define ARG(variable) ((KernelArg){&(variable), sizeof(variable)})

/* `groups` work groups of `items` each. The program is built at its first launch. */
void opencl_launch(const Program *program, const char *name, size_t groups, size_t items,
                   const KernelArg args[], int count);

/* At least this many work items that do not work together. The kernel must ignore any more. */
static inline void opencl_launch_items(const char *kernel, size_t items, const KernelArg args[],
                                       int count) {
    const size_t group = 128;
    opencl_launch(&PLAIN_PROGRAM, kernel, (items + group - 1) / group, group, args, count);
}

#define LAUNCH_ITEMS(kernel, items, ...)                                                           \
    opencl_launch_items(kernel, items, (const KernelArg[]){__VA_ARGS__},                           \
                        (int)(sizeof((const KernelArg[]){__VA_ARGS__}) / sizeof(KernelArg)))

/* What a task launches between the first two calls. The last waits for that, and frees the span. */
typedef struct DeviceSpan DeviceSpan;
typedef struct {
    double start, end; /* as stopwatch_now() counts */
    double busy;       /* seconds within its kernels */
} SpanTimes;

DeviceSpan *opencl_begin_span(void);
void opencl_end_span(void);
SpanTimes opencl_span_times(DeviceSpan *span);
