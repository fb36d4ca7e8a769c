/* Building the embedded kernels, and launching them. Each device has one thread, and one queue that
 * runs in order, so its kernels and scratch space need no locks. */
#include "runtime/opencl/error.h"

#include <stdlib.h>
#include <string.h>

#include "core/memory.h"
#include "runtime/opencl/opencl.h"

/* From cmake/EmbedKernels.cmake. */
extern const unsigned char kernel_source[];

enum { MOST_KERNELS = 64, GROUP_STEP = 16 };

typedef struct {
    const char *name;
    cl_kernel kernel;
    size_t most_items;
} Kernel;

typedef struct {
    size_t bytes;
    cl_mem memory;
} Scratch;

typedef struct Table {
    const void *original;
    cl_mem memory;
    struct Table *next;
} Table;

typedef struct {
    cl_program program;
    Kernel kernels[MOST_KERNELS];
    Scratch scratch[OPENCL_SCRATCH_SLOTS];
    Table *tables;
} Device;

static Device devices[STARPU_MAXOPENCLDEVS];
static _Atomic long launches, work_groups;

static int this_device(void) { return starpu_worker_get_devid(starpu_worker_get_id_check()); }

static void build_on(int index, const char *options) {
    cl_context context;
    cl_device_id device;
    starpu_opencl_get_context(index, &context);
    starpu_opencl_get_device(index, &device);
    const char *source = (const char *)kernel_source;
    cl_int code;
    cl_program program = clCreateProgramWithSource(context, 1, &source, NULL, &code);
    check_opencl(code, "loading the kernels");
    code = clBuildProgram(program, 1, &device, options, NULL, NULL);
    if (code != CL_SUCCESS) {
        size_t length = 0;
        check_opencl(clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, 0, NULL, &length),
                     "the compiler's log");
        char *log = ALLOCATE(char, length + 1);
        check_opencl(
            clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, length, log, NULL),
            "the compiler's log");
        fail("the OpenCL driver cannot compile the kernels (tasks.devices = none avoids it):\n%s",
             log);
    }
    devices[index].program = program;
}

void opencl_build_kernels(bool with_stellar_gas) {
    const char *options = with_stellar_gas ? "-cl-std=CL1.2" : "-cl-std=CL1.2 -DHAS_STELLAR_GAS=0";
    for (int i = 0; i < (int)starpu_opencl_worker_get_count(); i++)
        build_on(starpu_worker_get_devid(starpu_worker_get_by_type(STARPU_OPENCL_WORKER, i)),
                 options);
}

static void release(cl_mem memory) {
    if (memory)
        check_opencl(clReleaseMemObject(memory), "freeing memory");
}

void opencl_forget_tables(void) {
    for (Device *device = devices; device < devices + STARPU_MAXOPENCLDEVS; device++)
        while (device->tables) {
            Table *table = device->tables;
            device->tables = table->next;
            release(table->memory);
            free(table);
        }
}

void opencl_release(void) {
    opencl_forget_tables();
    for (Device *device = devices; device < devices + STARPU_MAXOPENCLDEVS; device++) {
        for (int slot = 0; slot < OPENCL_SCRATCH_SLOTS; slot++)
            release(device->scratch[slot].memory);
        for (int i = 0; i < MOST_KERNELS && device->kernels[i].name; i++)
            check_opencl(clReleaseKernel(device->kernels[i].kernel), "freeing a kernel");
        if (device->program)
            check_opencl(clReleaseProgram(device->program), "freeing the kernels");
        *device = (Device){0};
    }
}

DeviceMemory opencl_memory_of(void *starpu_interface) {
    const struct starpu_vector_interface *vector = starpu_interface;
    if (vector->offset != 0)
        fail(
            "StarPU put a block inside a larger OpenCL buffer, which the kernels do not allow for");
    return (DeviceMemory)vector->dev_handle; /* NOLINT(performance-no-int-to-ptr) */
}

static cl_mem allocate(const void *table, size_t bytes) {
    cl_context context;
    starpu_opencl_get_current_context(&context);
    cl_int code;
    const cl_mem_flags flags = table ? CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR : CL_MEM_READ_WRITE;
    cl_mem memory = clCreateBuffer(context, flags, bytes, (void *)table, &code);
    check_opencl(code, "allocating working space (smaller tiles need less)");
    return memory;
}

DeviceMemory opencl_scratch(int slot, size_t bytes) {
    Scratch *scratch = &devices[this_device()].scratch[slot];
    if (scratch->bytes < bytes) {
        release(scratch->memory); /* OpenCL keeps it until the kernels that use it have run */
        *scratch = (Scratch){bytes, allocate(NULL, bytes)};
    }
    return scratch->memory;
}

DeviceMemory opencl_table(const void *table, size_t bytes) {
    if (bytes == 0)
        return NULL;
    Table **link = &devices[this_device()].tables;
    while (*link && (*link)->original != table)
        link = &(*link)->next;
    if (!*link) {
        *link = ALLOCATE(Table, 1);
        **link = (Table){table, allocate(table, bytes)};
    }
    return (*link)->memory;
}

static const Kernel *find_kernel(const char *name) {
    Device *device = &devices[this_device()];
    for (Kernel *entry = device->kernels; entry < device->kernels + MOST_KERNELS; entry++) {
        if (!entry->name) {
            cl_int code;
            cl_device_id id;
            starpu_opencl_get_device(this_device(), &id);
            *entry = (Kernel){name, clCreateKernel(device->program, name, &code), 0};
            check_opencl(code, name);
            check_opencl(clGetKernelWorkGroupInfo(entry->kernel, id, CL_KERNEL_WORK_GROUP_SIZE,
                                                  sizeof entry->most_items, &entry->most_items,
                                                  NULL),
                         name);
        }
        if (strcmp(entry->name, name) == 0)
            return entry;
    }
    fail("there are more than %d kernels", MOST_KERNELS);
}

void opencl_launch(const char *kernel, size_t groups, size_t items, const KernelArg args[],
                   int count) {
    const Kernel *entry = find_kernel(kernel);
    for (int i = 0; i < count; i++)
        check_opencl(clSetKernelArg(entry->kernel, (cl_uint)i, args[i].bytes, args[i].value),
                     kernel);
    if (items > entry->most_items)
        items = entry->most_items - entry->most_items % GROUP_STEP;
    const size_t all_items = groups * items;
    cl_command_queue queue;
    starpu_opencl_get_current_queue(&queue);
    check_opencl(
        clEnqueueNDRangeKernel(queue, entry->kernel, 1, NULL, &all_items, &items, 0, NULL, NULL),
        kernel);
    launches++;
    work_groups += (long)groups;
}

LaunchCounts opencl_launch_counts(void) { return (LaunchCounts){launches, work_groups}; }
