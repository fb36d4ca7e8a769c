/* The time that a device spends on a task. A launch returns at once, so markers before and after it
 * in the queue report when they are reached. */
#include "runtime/opencl/error.h"

#include <stdlib.h>

#include "core/memory.h"
#include "core/stopwatch.h"
#include "runtime/opencl/opencl.h"

/* A driver may report late, and in either order, so only a whole span is counted. */
struct DeviceSpan {
    _Atomic long *counter;
    double start, end;
    _Atomic int reports;
};

static void report(DeviceSpan *span, double *moment) {
    *moment = stopwatch_now();
    if (++span->reports < 2)
        return;
    *span->counter += (long)(1e9 * (span->end - span->start));
    free(span);
}

static void CL_CALLBACK reached_start(cl_event event, cl_int status, void *span) {
    (void)event, (void)status;
    report(span, &((DeviceSpan *)span)->start);
}

static void CL_CALLBACK reached_end(cl_event event, cl_int status, void *span) {
    (void)event;
    check_opencl(status, "running a kernel");
    report(span, &((DeviceSpan *)span)->end);
}

static void mark(void(CL_CALLBACK *reached)(cl_event, cl_int, void *), DeviceSpan *span) {
    cl_command_queue queue;
    cl_event event;
    starpu_opencl_get_current_queue(&queue);
    check_opencl(clEnqueueMarkerWithWaitList(queue, 0, NULL, &event), "queueing a marker");
    check_opencl(clSetEventCallback(event, CL_COMPLETE, reached, span), "watching a marker");
    check_opencl(clReleaseEvent(event), "freeing a marker");
    check_opencl(clFlush(queue), "starting the queue");
}

DeviceSpan *opencl_begin_timing(_Atomic long *nanoseconds) {
    DeviceSpan *span = ALLOCATE(DeviceSpan, 1);
    span->counter = nanoseconds;
    mark(reached_start, span);
    return span;
}

void opencl_end_timing(DeviceSpan *span) { mark(reached_end, span); }
