/* Running kernels on the OpenCL devices. In a build without OpenCL there are never any devices, so
 * nothing reaches the calls that work on one. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "params/params.h"

struct starpu_conf;

/* This rank's share of the devices that tasks.devices allows. It starts and refuses nothing. */
int opencl_count_devices(const Params *params);

/* The bytes that it may take on each of them for one tile's working space; 0 if there are none. */
double opencl_scratch_limit(const Params *params);

/* Before StarPU starts: gives it those devices, and returns their number. Collective; it ends the
 * run if a device was asked for and none is there. */
int opencl_choose_devices(const Params *params, struct starpu_conf *conf);

/* After it has started, and before it stops. */
void opencl_build_kernels(bool with_stellar_gas);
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

/* The rest is for a task that is running on a device. Its calls return at once; the device takes
 * them in order. Memory is a cl_mem. */
typedef void *DeviceMemory;

DeviceMemory opencl_memory_of(void *starpu_interface);

/* Working space. Its contents are arbitrary, and the next call with that slot takes it back. */
enum { OPENCL_SCRATCH_SLOTS = 4 };
DeviceMemory opencl_scratch(int slot, size_t bytes);

/* The device's copy of a table that does not change. Forget the copies before freeing a table. */
DeviceMemory opencl_table(const void *table, size_t bytes);
void opencl_forget_tables(void);

typedef struct {
    const void *value;
    size_t bytes;
} KernelArg;

#define ARG(variable) ((KernelArg){&(variable), sizeof(variable)})

/* `groups` work groups of `items` each, or of as many as the device allows, in steps of 16. */
void opencl_launch(const char *kernel, size_t groups, size_t items, const KernelArg args[],
                   int count);

/* At least this many work items that do not work together. The kernel must ignore any more. */
static inline void opencl_launch_items(const char *kernel, size_t items, const KernelArg args[],
                                       int count) {
    const size_t group = 32;
    opencl_launch(kernel, (items + group - 1) / group, group, args, count);
}

#define LAUNCH_ITEMS(kernel, items, ...)                                                           \
    opencl_launch_items(kernel, items, (const KernelArg[]){__VA_ARGS__},                           \
                        (int)(sizeof((const KernelArg[]){__VA_ARGS__}) / sizeof(KernelArg)))

/* Adds the device's time for what is launched between these two calls to a counter. */
typedef struct DeviceSpan DeviceSpan;
DeviceSpan *opencl_begin_timing(_Atomic long *nanoseconds);
void opencl_end_timing(DeviceSpan *span);
