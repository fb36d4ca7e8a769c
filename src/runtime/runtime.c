#include "runtime/runtime.h"

#include <sched.h>
#include <starpu.h>
#include <starpu_mpi.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/linear_algebra.h"
#include "runtime/ranks.h"
#include "runtime/task.h"
#include "runtime/topology.h"

static const char *const DEFAULT_SCHEDULER = "lws";
static char scheduler[PARAMS_TEXT_MAX];
static bool running;

static void check_starpu(int code, const char *what) {
    if (code != 0)
        fail("%s: %s", what, strerror(abs(code)));
}

static const char *chosen_scheduler(const Params *params) {
    if (strcmp(params->tasks.scheduler, "auto") != 0)
        return params->tasks.scheduler;
    const char *from_environment = getenv("STARPU_SCHED");
    return from_environment && *from_environment ? from_environment : DEFAULT_SCHEDULER;
}

static void list_schedulers(char *text, size_t size) {
    size_t used = 0;
    for (struct starpu_sched_policy **policy = starpu_sched_get_predefined_policies();
         *policy && used < size; policy++)
        used += (size_t)snprintf(text + used, size - used, "%s%s", used ? ", " : "",
                                 (*policy)->policy_name);
}

bool runtime_check(const Params *params, Error *error) {
    if (params->tasks.cpus > STARPU_MAXCPUS)
        return error_set(error,
                         "tasks.cpus = %d, but this StarPU was built for at most %d CPU workers: "
                         "start one rank for every %d cores, or build StarPU with --enable-maxcpus",
                         params->tasks.cpus, STARPU_MAXCPUS, STARPU_MAXCPUS);
    const char *name = chosen_scheduler(params);
    for (struct starpu_sched_policy **policy = starpu_sched_get_predefined_policies(); *policy;
         policy++)
        if (strcmp((*policy)->policy_name, name) == 0)
            return true;
    char known[1024] = "";
    list_schedulers(known, sizeof known);
    return error_set(error, "tasks.scheduler: there is no scheduler '%s'; choose from %s", name,
                     known);
}

static int own_cores(const Topology *topology) {
    const int share = topology->allowed_cores / topology->sharing_ranks;
    return share > 1 ? share : 1;
}

static int workers_for(const Params *params, int cores) {
    if (params->tasks.cpus > 0)
        return params->tasks.cpus;
    return cores < STARPU_MAXCPUS ? cores : STARPU_MAXCPUS;
}

int runtime_plan_workers(const Params *params) {
    const Topology topology = topology_find();
    return workers_for(params, own_cores(&topology));
}

static void set_environment(const char *name, const char *value, bool overwrite) {
    if (setenv(name, value, overwrite) != 0)
        fail("out of memory while setting %s", name);
}

/* StarPU aborts if it cannot write its calibration, and batch nodes often mount home read-only. */
static void find_writable_home(void) {
    const char *home = getenv("STARPU_HOME") ? getenv("STARPU_HOME") : getenv("HOME");
    if (home && access(home, W_OK) == 0)
        return;
    char path[PARAMS_TEXT_MAX];
    snprintf(path, sizeof path, "%s/lobeflow-starpu-%ld",
             getenv("TMPDIR") ? getenv("TMPDIR") : P_tmpdir, (long)getuid());
    set_environment("STARPU_HOME", path, true);
}

/* Idle workers spin. Yielding lets the submitting and MPI threads use their cores. */
static unsigned yield_when_idle(void *unused) {
    (void)unused;
    sched_yield();
    return 1;
}

void runtime_start(const Params *params) {
    const Topology topology = topology_find();
    const int cores = own_cores(&topology);
    if (params->tasks.cpus == 0 && cores > STARPU_MAXCPUS && ranks_is_root())
        fprintf(stderr,
                "lobeflow: using %d of this rank's %d cores, the most that this StarPU was built "
                "for.\nStart one rank for every %d cores, or build StarPU with --enable-maxcpus.\n",
                STARPU_MAXCPUS, cores, STARPU_MAXCPUS);

    snprintf(scheduler, sizeof scheduler, "%s", chosen_scheduler(params));
    set_environment("STARPU_SCHED", scheduler, true);
    set_environment("STARPU_SILENT", "1", false);
    /* StarPU would pin every rank's threads to the node's first cores. Unpinned, they inherit the
     * launcher's binding. */
    set_environment("STARPU_WORKERS_NOBIND", "1", false);
    set_environment("STARPU_MPI_NOBIND", "1", false);
    /* Whatever crosses ranks is read once per writing, so a cache of copies would only go stale. */
    set_environment("STARPU_MPI_CACHE", "0", true);
    find_writable_home();
    linear_algebra_use_one_thread();

    struct starpu_conf conf;
    check_starpu(starpu_conf_init(&conf), "starpu_conf_init");
    conf.precedence_over_environment_variables = 1;
    conf.sched_policy_name = scheduler;
    conf.ncpus = workers_for(params, cores);
    conf.ncuda = conf.nopencl = 0;
    conf.catch_signals = 0;
    starpu_malloc_set_align(64);
    check_starpu(starpu_mpi_init_conf(NULL, NULL, 0, MPI_COMM_WORLD, &conf), "starting StarPU");
    if (starpu_idle_hook_register(yield_when_idle, NULL) < 0)
        fail("StarPU refused an idle hook");
    running = true;
    ranks_before_stop(runtime_stop);
}

void runtime_wait(void) {
    check_starpu(starpu_mpi_wait_for_all(MPI_COMM_WORLD), "waiting for tasks");
}

void runtime_stop(void) {
    if (!running)
        return;
    running = false;
    runtime_wait();
    check_starpu(starpu_mpi_shutdown(), "stopping StarPU");
    task_release_scratch();
}

int runtime_workers(void) { return (int)starpu_worker_get_count(); }
const char *runtime_scheduler(void) { return scheduler; }

void runtime_describe(FILE *out) {
    const Topology topology = topology_find();
    char schedulers[1024] = "";
    list_schedulers(schedulers, sizeof schedulers);
    const int cores = own_cores(&topology);
    fprintf(out, "StarPU:      %d.%d.%d, built for at most %d CPU workers\n", STARPU_MAJOR_VERSION,
            STARPU_MINOR_VERSION, STARPU_RELEASE_VERSION, STARPU_MAXCPUS);
    fprintf(out, "schedulers:  %s\n", schedulers);
    fprintf(out, "BLAS:        %s\n", linear_algebra_library());
    fprintf(out, "node:        %d packages, %d NUMA nodes, %d cores, %.0f KiB L2, %.1f GB\n",
            topology.packages, topology.numa_nodes, topology.cores, topology.l2_bytes / 1024,
            topology.memory_bytes / 1e9);
    fprintf(out, "workers:     %d CPU, on this rank's %d cores, scheduled by %s\n",
            cores < STARPU_MAXCPUS ? cores : STARPU_MAXCPUS, cores, DEFAULT_SCHEDULER);
}
