#include "runtime/machine/idling.h"

#include <mpi.h>
#include <sched.h>
#include <starpu.h>

#include "core/error.h"

static int worker_hook, device_hook;

static unsigned worker_idles(void *unused) {
    (void)unused;
    sched_yield();
    return 1;
}

/* To yield to a busy worker is to wait for a whole time slice. So a thread first polls often enough
 * to see to every message, or every kernel, that is ready. */
static void yield_now_and_then(void) {
    enum { POLLS_BETWEEN_YIELDS = 32 };
    static _Thread_local unsigned polls;
    if (++polls % POLLS_BETWEEN_YIELDS == 0)
        sched_yield();
}

/* StarPU has no idle hook for a device's thread, but every thread calls this one as it polls. */
static unsigned device_polls(void *unused) {
    (void)unused;
    const int worker = starpu_worker_get_id();
    if (worker >= 0 && starpu_worker_get_type(worker) != STARPU_CPU_WORKER)
        yield_now_and_then();
    return 1;
}

/* StarPU's MPI thread has no hook at all, and only Open MPI can be told to yield. But it polls with
 * this call, which MPI's profiling interface lets a program define. */
int MPI_Test(MPI_Request *request, int *flag, MPI_Status *status) {
    const int code = PMPI_Test(request, flag, status);
    if (code == MPI_SUCCESS && !*flag)
        yield_now_and_then();
    return code;
}

static bool has_devices(void) { return starpu_opencl_worker_get_count() > 0; }

void idling_start(void) {
    worker_hook = starpu_idle_hook_register(worker_idles, NULL);
    device_hook = has_devices() ? starpu_progression_hook_register(device_polls, NULL) : 0;
    if (worker_hook < 0 || device_hook < 0)
        fail("StarPU refused a hook for its idle threads");
}

void idling_stop(void) {
    starpu_idle_hook_deregister(worker_hook);
    if (has_devices())
        starpu_progression_hook_deregister(device_hook);
}
