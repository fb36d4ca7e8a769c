/* What a build without OpenCL has in place of the other files of this folder. */
#include <starpu.h>
#include <stdlib.h>

#include "runtime/opencl/opencl.h"

int opencl_count_devices(const Params *params) {
    (void)params;
    return 0;
}

int opencl_choose_devices(const Params *params, struct starpu_conf *conf) {
    if (params->tasks.devices == DEVICES_OPENCL)
        fail_together(STATUS_BAD_INPUT,
                      "tasks.devices = opencl, but this lobeflow was built without OpenCL");
    if (params->tasks.card > 0 && params->tasks.devices != DEVICES_NONE)
        fail_together(STATUS_BAD_INPUT,
                      "tasks.card = %d, but this lobeflow was built without OpenCL",
                      params->tasks.card);
    conf->nopencl = 0;
    return 0;
}

void opencl_describe(FILE *out) { fputs("OpenCL:      not in this build\n", out); }
void opencl_add_unlisted_driver(void) {}
void opencl_release(void) {}
void opencl_release_memory(void) {}
double opencl_scratch_bytes(void) { return 0.0; }
void opencl_pinning_start(void) {}
void opencl_pinning_stop(void) {}
void opencl_pinned_free(void *memory) { free(memory); }
double opencl_pinned_bytes(void) { return 0.0; }
LaunchCounts opencl_launch_counts(void) { return (LaunchCounts){0}; }

static _Noreturn void no_device(void) {
    fail("a task was given to a device in a build without OpenCL");
}

/* NOLINTBEGIN(misc-unused-parameters) */
#pragma GCC diagnostic ignored "-Wunused-parameter"
double opencl_scratch_limit(const Params *params) { return 0.0; }
DeviceRoom opencl_room(const Params *params, int device) { no_device(); }
void *opencl_pinned_reserve(size_t bytes, int device) { return NULL; }
DeviceMemory opencl_memory_of(void *starpu_interface) { no_device(); }
DeviceMemory opencl_scratch(ScratchSlot slot, size_t bytes) { no_device(); }
DeviceMemory opencl_table(const void *table, size_t bytes) { no_device(); }
void opencl_launch(const Program *program, const char *name, size_t groups, size_t items,
                   const KernelArg args[], int count) {
    no_device();
}
DeviceSpan *opencl_begin_span(void) { no_device(); }
void opencl_end_span(void) { no_device(); }
SpanTimes opencl_span_times(DeviceSpan *span) { no_device(); }
const char *opencl_program_text(const Program *program) {
    fail_together(STATUS_BAD_INPUT, "this lobeflow was built without OpenCL, so it has no kernels");
}
/* NOLINTEND(misc-unused-parameters) */
