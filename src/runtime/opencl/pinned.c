/* StarPU pins memory only for CUDA. OpenCL's way is to let the driver allocate a buffer on the
 * host, and keep it mapped. */
#include "runtime/opencl/error.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>

#include "core/memory.h"
#include "runtime/opencl/opencl.h"

enum { CACHE_LINE = 64 };

typedef struct Pin {
    void *memory;
    size_t bytes;
    cl_mem buffer;
    cl_command_queue queue;
    struct Pin *older;
} Pin;

/* StarPU's threads allocate too, for what arrives from other ranks. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Pin *newest;
static cl_command_queue queues[STARPU_MAXOPENCLDEVS];
static int queue_count;

static void hold_lock(bool held) {
    if ((held ? pthread_mutex_lock : pthread_mutex_unlock)(&lock) != 0)
        fail("cannot lock the list of pinned memory");
}

static void release(const Pin *pin) {
    if (pin->memory) {
        check_opencl(clEnqueueUnmapMemObject(pin->queue, pin->buffer, pin->memory, 0, NULL, NULL),
                     "unpinning memory");
        check_opencl(clFinish(pin->queue), "unpinning memory");
    }
    check_opencl(clReleaseMemObject(pin->buffer), "freeing pinned memory");
}

void *opencl_pinned_reserve(size_t bytes, int device) {
    if (queue_count == 0)
        return NULL;
    Pin pin = {.bytes = bytes, .queue = queues[device % queue_count]};
    cl_context context;
    check_opencl(
        clGetCommandQueueInfo(pin.queue, CL_QUEUE_CONTEXT, sizeof(cl_context), &context, NULL),
        "a queue's context");
    pin.buffer = clCreateBuffer(context, CL_MEM_ALLOC_HOST_PTR, bytes, NULL, NULL);
    if (!pin.buffer)
        return NULL;
    pin.memory = clEnqueueMapBuffer(pin.queue, pin.buffer, CL_TRUE, CL_MAP_READ | CL_MAP_WRITE, 0,
                                    bytes, 0, NULL, NULL, NULL);
    if (!pin.memory || (uintptr_t)pin.memory % CACHE_LINE != 0) {
        release(&pin);
        return NULL;
    }
    Pin *listed = ALLOCATE(Pin, 1);
    hold_lock(true);
    pin.older = newest;
    *listed = pin;
    newest = listed;
    hold_lock(false);
    return pin.memory;
}

void opencl_pinned_free(void *memory) {
    hold_lock(true);
    Pin **link = &newest;
    while (*link && (*link)->memory != memory)
        link = &(*link)->older;
    Pin *pin = *link;
    if (pin)
        *link = pin->older;
    hold_lock(false);
    if (pin)
        release(pin);
    free(pin ? (void *)pin : memory);
}

double opencl_pinned_bytes(void) {
    double bytes = 0.0;
    hold_lock(true);
    for (const Pin *pin = newest; pin; pin = pin->older)
        bytes += (double)pin->bytes;
    hold_lock(false);
    return bytes;
}

static int reserve_for_starpu(unsigned node, void **memory, size_t bytes, int flags) {
    (void)node;
    *memory = flags & STARPU_MALLOC_PINNED ? opencl_pinned_reserve(bytes, 0) : NULL;
    return *memory || posix_memalign(memory, CACHE_LINE, bytes) == 0 ? 0 : -ENOMEM;
}

static int free_for_starpu(unsigned node, void *memory, size_t bytes, int flags) {
    (void)node, (void)bytes, (void)flags;
    opencl_pinned_free(memory);
    return 0;
}

void opencl_pinning_start(void) {
    for (; queue_count < (int)starpu_opencl_worker_get_count(); queue_count++) {
        const int index =
            starpu_worker_get_devid(starpu_worker_get_by_type(STARPU_OPENCL_WORKER, queue_count));
        cl_context context;
        cl_device_id device;
        cl_int code;
        starpu_opencl_get_context(index, &context);
        starpu_opencl_get_device(index, &device);
        queues[queue_count] = clCreateCommandQueue(context, device, 0, &code);
        check_opencl(code, "creating a queue");
    }
    if (queue_count > 0)
        starpu_malloc_set_hooks(reserve_for_starpu, free_for_starpu);
}

void opencl_pinning_stop(void) {
    starpu_malloc_set_hooks(NULL, NULL);
    while (queue_count > 0)
        check_opencl(clReleaseCommandQueue(queues[--queue_count]), "freeing a queue");
}
