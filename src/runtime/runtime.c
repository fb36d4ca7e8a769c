#include "runtime/runtime.h"

#include <math.h>
#include <starpu.h>
#include <starpu_mpi.h>
#include <stdlib.h>
#include <string.h>

#include "core/environment.h"
#include "core/numerics/linear_algebra.h"
#include "core/text/text.h"
#include "runtime/execution.h"
#include "runtime/machine/binding.h"
#include "runtime/machine/calibration.h"
#include "runtime/machine/idling.h"
#include "runtime/machine/topology.h"
#include "runtime/opencl/opencl.h"
#include "runtime/ranks.h"
#include "runtime/schedulers.h"
#include "runtime/task.h"

static char scheduler[PARAMS_TEXT_MAX];
static bool running, any_devices;

static void check_starpu(int code, const char *what) {
    if (code != 0)
        fail("%s: %s", what, strerror(abs(code)));
}

bool runtime_check(const Params *params, Error *error) {
    if (params->tasks.cpus > STARPU_MAXCPUS)
        return error_set(error,
                         "tasks.cpus = %d, but this StarPU was built for at most %d CPU workers: "
                         "start one rank for every %d cores, or build StarPU with --enable-maxcpus",
                         params->tasks.cpus, STARPU_MAXCPUS, STARPU_MAXCPUS);
    if (isfinite(params->tasks.core_share) && strcmp(params->tasks.on_device, "auto") != 0)
        return error_set(error, "tasks.core_share = %g needs tasks.on_device = auto, and not %s",
                         params->tasks.core_share, params->tasks.on_device);
    return scheduler_check(scheduler_chosen(params, false), "tasks.scheduler", error);
}

static Crew crew_of(const Params *params) {
    const int cores = topology_get()->own_cores; /* first, since every rank must ask */
    return crew_plan((CrewNeeds){.cores = cores,
                                 .devices = opencl_count_devices(params),
                                 .has_messages = ranks_count() > 1,
                                 .most_workers = STARPU_MAXCPUS,
                                 .workers = params->tasks.cpus});
}

int runtime_plan_workers(const Params *params) { return crew_of(params).workers; }
int runtime_most_workers(void) { return STARPU_MAXCPUS; }

int runtime_idle_cores(const Params *params) {
    const int cores = topology_get()->own_cores;
    const bool by_choice = params->tasks.cpus > 0 || opencl_count_devices(params) > 0;
    return by_choice ? 0 : cores - crew_cores(crew_of(params));
}

double runtime_cache_bytes(void) { return topology_get()->l2_bytes; }

/* Returns whether any rank has one. */
static bool choose_devices(const Params *params, struct starpu_conf *conf) {
    double devices = opencl_choose_devices(params, conf);
    ranks_max(&devices, 1);
    return devices > 0;
}

bool runtime_finds_devices(const Params *params) {
    struct starpu_conf unused;
    return choose_devices(params, &unused);
}

DevicePlan runtime_plan_devices(const Params *params, double ring_scratch_bytes) {
    const char *kinds = params->tasks.on_device;
    if (strcmp(kinds, "auto") != 0 && !text_lists(kinds, "all"))
        return (DevicePlan){0};
    double most[] = {opencl_count_devices(params), -opencl_scratch_limit(params)};
    ranks_max(most, sizeof most / sizeof *most);
    return most[1] < 0.0 ? (DevicePlan){(int)most[0], -most[1] / ring_scratch_bytes}
                         : (DevicePlan){0};
}

/* StarPU would start a worker on every accelerator that it was built for, though no task of ours
 * could run there. */
static void forbid_all_workers(struct starpu_conf *conf) {
#if STARPU_MAJOR_VERSION == 1 && STARPU_MINOR_VERSION == 3
    conf->ncpus = conf->ncuda = conf->nopencl = conf->nmic = conf->nmpi_ms = 0;
#else
    check_starpu(starpu_conf_noworker(conf), "starpu_conf_noworker");
#endif
}

static void start_messages(Crew crew) {
    binding_enter_message_core(crew);
    check_starpu(starpu_mpi_init_comm(NULL, NULL, 0, MPI_COMM_WORLD), "starting StarPU-MPI");
    binding_confine(crew);
}

void runtime_start(const Params *params) {
    const Crew crew = crew_of(params);
    environment_set("STARPU_SILENT", "1", false);
    /* Threads are placed by runtime/machine/binding.c instead. */
    environment_set("STARPU_WORKERS_NOBIND", "1", false);
    environment_set("STARPU_MPI_NOBIND", "1", false);
    /* Whatever crosses ranks is read once per writing, so no copy is worth keeping. */
    environment_set("STARPU_MPI_CACHE", "0", true);
    /* Or it would keep copying a tenth of a device's blocks back, to be ready to evict them. */
    environment_set("STARPU_MINIMUM_CLEAN_BUFFERS", "0", false);
    environment_set("STARPU_TARGET_CLEAN_BUFFERS", "0", false);
    binding_confine(crew);

    struct starpu_conf conf;
    check_starpu(starpu_conf_init(&conf), "starpu_conf_init");
    forbid_all_workers(&conf);
    any_devices = choose_devices(params, &conf);
    snprintf(scheduler, sizeof scheduler, "%s", scheduler_chosen(params, any_devices));
    environment_set("STARPU_SCHED", scheduler, true);
    conf.precedence_over_environment_variables = 1;
    conf.sched_policy_name = scheduler;
    conf.ncpus = crew.workers;
    conf.catch_signals = 0;
    starpu_malloc_set_align(64);
    conf.will_use_mpi = 1;
    const int lock = calibration_lock();
    check_starpu(starpu_init(&conf), "starting StarPU");
    calibration_unlock(lock);
    start_messages(crew);
    idling_start();
    binding_pin_workers(crew);
    opencl_pinning_start();
    task_offer_models(scheduler_takes_models(scheduler));
    if (strcmp(params->tasks.on_device, "auto") == 0)
        task_place_kinds(params->device_plan.devices > 0 ? "all" : "shared");
    else
        task_place_kinds(params->tasks.on_device);
    execution_slow_down(ranks_is_root() ? params->tasks.slowdown : 1.0);
    running = true;
    ranks_before_stop(runtime_stop);
}

void runtime_wait(void) {
    check_starpu(starpu_mpi_wait_for_all(MPI_COMM_WORLD), "waiting for tasks");
}

void runtime_stop(void) {
    if (!running)
        return;
    running = any_devices = false;
    runtime_wait();
    opencl_release();
    idling_stop();
    check_starpu(starpu_mpi_shutdown(), "stopping StarPU-MPI");
    starpu_shutdown();
    opencl_pinning_stop();
    task_release_scratch();
}

int runtime_workers(void) { return (int)starpu_cpu_worker_get_count(); }
int runtime_devices(void) { return (int)starpu_opencl_worker_get_count(); }
bool runtime_has_devices(void) { return any_devices; }
const char *runtime_scheduler(void) { return scheduler; }

void runtime_describe_build(FILE *out) {
    char schedulers[1024];
    schedulers_list(schedulers, sizeof schedulers);
    fprintf(out, "StarPU:      %d.%d.%d, built for at most %d CPU workers\n", STARPU_MAJOR_VERSION,
            STARPU_MINOR_VERSION, STARPU_RELEASE_VERSION, STARPU_MAXCPUS);
    fprintf(out, "schedulers:  %s\n", schedulers);
    fprintf(out, "default:     %s, or %s with devices\n", DEFAULT_SCHEDULER,
            DEFAULT_DEVICE_SCHEDULER);
    fprintf(out, "BLAS:        %s\n", linear_algebra_library());
}

void runtime_describe(FILE *out, const Params *params) {
    const Topology *node = topology_get();
    char host[MPI_MAX_PROCESSOR_NAME];
    int length;
    check_mpi(MPI_Get_processor_name(host, &length), "MPI_Get_processor_name");
    fprintf(out,
            "node:        %s: %d packages, %d NUMA nodes, %d cores, %.0f KiB L2 a core, %.1f GB\n",
            host, node->packages, node->numa_nodes, node->cores, node->l2_bytes / 1024,
            node->memory_bytes / 1e9);
    binding_describe(out, crew_of(params));
    opencl_describe(out);
}
