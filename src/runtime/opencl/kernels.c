/* Building the embedded programs when they are first needed, and launching their kernels. Each
 * device has one thread, so its own need no locks. */
#include "runtime/opencl/error.h"

#include <stdlib.h>
#include <string.h>

#include "core/memory.h"
#include "core/reminder.h"
#include "runtime/opencl/opencl.h"
#include "runtime/opencl/timing.h"

/* From cmake/EmbedKernels.cmake: each one's name and text. */
extern const char *const program_texts[][2];

enum { MOST_KERNELS = 16 };

typedef struct Built {
    Program source;
    cl_program program;
    const char *names[MOST_KERNELS];
    cl_kernel kernels[MOST_KERNELS];
    struct Built *next;
} Built;

static Built *built_on[STARPU_MAXOPENCLDEVS];
static _Atomic long launches, work_groups;

const char *opencl_program_text(const Program *program) {
    for (int i = 0; program_texts[i][0]; i++)
        if (strcmp(program_texts[i][0], program->name) == 0)
            return program_texts[i][1];
    fail("there is no program for the devices called %s", program->name);
}

static bool is_nvidias(cl_device_id device) {
    size_t length = 0;
    check_opencl(clGetDeviceInfo(device, CL_DEVICE_EXTENSIONS, 0, NULL, &length),
                 "a device's extensions");
    char *extensions = ALLOCATE(char, length + 1);
    check_opencl(clGetDeviceInfo(device, CL_DEVICE_EXTENSIONS, length, extensions, NULL),
                 "a device's extensions");
    const bool is = strstr(extensions, "cl_nv_compiler_options");
    free(extensions);
    return is;
}

static cl_program build(const Program *source) {
    cl_context context;
    cl_device_id device;
    starpu_opencl_get_context(this_device(), &context);
    starpu_opencl_get_device(this_device(), &device);
    const char *parts[] = {source->constants, opencl_program_text(source)};
    cl_int code;
    cl_program program = clCreateProgramWithSource(context, 2, parts, NULL, &code);
    check_opencl(code, "loading the kernels");
    char options[64] = "-cl-std=CL1.2 -w";
    if (is_nvidias(device))
        snprintf(options, sizeof options, "-cl-std=CL1.2 -w -cl-nv-maxrregcount=%d",
                 source->most_registers);
    Reminder *reminder =
        reminder_set(10 * 60 * 1000,
                     "the OpenCL driver has been compiling for ten minutes, and may never finish; "
                     "tasks.devices = none avoids it");
    code = clBuildProgram(program, 1, &device, options, NULL, NULL);
    reminder_cancel(reminder);
    if (code == CL_SUCCESS)
        return program;
    size_t length = 0;
    check_opencl(clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, 0, NULL, &length),
                 "the compiler's log");
    char *log = ALLOCATE(char, length + 1);
    check_opencl(clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, length, log, NULL),
                 "the compiler's log");
    fail("the OpenCL driver cannot compile the kernels (tasks.devices = none avoids it):\n%s", log);
}

static Built *find_program(const Program *source) {
    Built **link = &built_on[this_device()];
    while (*link && (strcmp((*link)->source.name, source->name) != 0 ||
                     strcmp((*link)->source.constants, source->constants) != 0))
        link = &(*link)->next;
    if (!*link) {
        *link = ALLOCATE(Built, 1);
        **link = (Built){*source, build(source)};
    }
    return *link;
}

static cl_kernel find_kernel(Built *built, const char *name) {
    for (int i = 0; i < MOST_KERNELS; i++) {
        if (!built->names[i]) {
            cl_int code;
            built->kernels[i] = clCreateKernel(built->program, name, &code);
            check_opencl(code, name);
            built->names[i] = name;
        }
        if (strcmp(built->names[i], name) == 0)
            return built->kernels[i];
    }
    fail("a program has more than %d kernels", MOST_KERNELS);
}

void opencl_release(void) {
    opencl_release_memory();
    timing_release();
    for (int device = 0; device < STARPU_MAXOPENCLDEVS; device++)
        while (built_on[device]) {
            Built *built = built_on[device];
            built_on[device] = built->next;
            for (int i = 0; i < MOST_KERNELS && built->names[i]; i++)
                check_opencl(clReleaseKernel(built->kernels[i]), "freeing a kernel");
            check_opencl(clReleaseProgram(built->program), "freeing the kernels");
            free(built);
        }
}

void opencl_launch(const Program *program, const char *name, size_t groups, size_t items,
                   const KernelArg args[], int count) {
    cl_kernel kernel = find_kernel(find_program(program), name);
    for (int i = 0; i < count; i++)
        check_opencl(clSetKernelArg(kernel, (cl_uint)i, args[i].bytes, args[i].value), name);
    const size_t all_items = groups * items;
    cl_event event;
    check_opencl(clEnqueueNDRangeKernel(timing_queue(), kernel, 1, NULL, &all_items, &items, 0,
                                        NULL, &event),
                 name);
    timing_add(event);
    launches++;
    work_groups += (long)groups;
}

LaunchCounts opencl_launch_counts(void) { return (LaunchCounts){launches, work_groups}; }
