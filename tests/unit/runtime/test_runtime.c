/* Where workers run and memory is touched, and what becomes of tags. */
#include "unit.h"

#include <dlfcn.h>
#include <sched.h>
#include <string.h>
#include <sys/resource.h>

#include "runtime/lend.h"
#include "runtime/machine/binding.h"
#include "runtime/machine/topology.h"
#include "runtime/ranks.h"
#include "runtime/runtime.h"
#include "runtime/task.h"
#include "runtime/trace/clock_offset.h"

static cpu_set_t worker_binding[STARPU_NMAXWORKERS];

static void start(int cpus) {
    static Params params;
    params_defaults(&params);
    params.tasks.cpus = cpus;
    runtime_start(&params);
}

static void note_binding(void *unused) {
    (void)unused;
    if (sched_getaffinity(0, sizeof(cpu_set_t), &worker_binding[starpu_worker_get_id()]) != 0)
        CPU_ZERO(&worker_binding[starpu_worker_get_id()]);
}

static void note_bindings_of(int workers) {
    start(workers);
    starpu_execute_on_each_worker(note_binding, NULL, STARPU_CPU);
    runtime_stop();
}

static void workers_that_fill_the_cores_get_one_each(void **state) {
    (void)state;
    const int cores = topology_get()->own_cores;
    if (cores < 2 || cores > STARPU_MAXCPUS)
        skip();
    note_bindings_of(cores);
    for (int a = 0; a < cores; a++)
        for (int b = 0; b < cores; b++) {
            cpu_set_t both;
            CPU_AND(&both, &worker_binding[a], &worker_binding[b]);
            assert_int_equal(CPU_COUNT(&both) > 0, a == b);
        }
}

static void a_worker_with_cores_to_spare_is_not_pinned(void **state) {
    (void)state;
    note_bindings_of(1);
    assert_int_equal(CPU_COUNT(&worker_binding[0]), hwloc_bitmap_weight(topology_get()->allowed));
}

static void the_mpi_threads_core_is_no_workers(void **state) {
    (void)state;
    const Crew crew = {.workers = topology_get()->own_cores - 1, .message_cores = 1};
    if (crew.workers < 1 || crew.workers > STARPU_MAXCPUS)
        skip();
    start(crew.workers);
    binding_pin_workers(crew);
    starpu_execute_on_each_worker(note_binding, NULL, STARPU_CPU);
    runtime_stop();
    cpu_set_t kept, both;
    binding_enter_message_core(crew);
    assert_int_equal(sched_getaffinity(0, sizeof kept, &kept), 0);
    binding_confine(crew);
    for (int worker = 0; worker < crew.workers; worker++) {
        CPU_AND(&both, &kept, &worker_binding[worker]);
        assert_int_equal(CPU_COUNT(&both), 0);
    }
}

static struct starpu_conf asked_of_starpu;

/* Stands between lobeflow and StarPU, which drops the workers that it was not built for. */
int starpu_init(struct starpu_conf *conf) {
    int (*real)(struct starpu_conf *);
    void *address = dlsym(RTLD_NEXT, "starpu_init");
    memcpy(&real, &address, sizeof real);
    asked_of_starpu = *conf;
    return real(conf);
}

static void no_worker_is_asked_for_that_could_run_no_task(void **state) {
    (void)state;
    start(1);
    runtime_stop();
    assert_int_equal(asked_of_starpu.ncpus, 1);
    assert_int_equal(asked_of_starpu.ncuda, 0);
    assert_int_equal(asked_of_starpu.nmpi_ms, 0);
#if STARPU_MINOR_VERSION >= 4
    assert_int_equal(asked_of_starpu.nhip, 0);
#endif
}

static void a_restart_takes_up_the_new_scheduler(void **state) {
    (void)state;
    static Params params;
    params_defaults(&params);
    for (const char *const *name = (const char *const[]){"dmdas", "prio", NULL}; *name; name++) {
        snprintf(params.tasks.scheduler, sizeof params.tasks.scheduler, "%s", *name);
        runtime_start(&params);
        assert_string_equal(starpu_sched_ctx_get_sched_policy(0)->policy_name, *name);
        runtime_stop();
    }
}

static long page_faults(int whose) {
    struct rusage usage;
    assert_int_equal(getrusage(whose, &usage), 0);
    return usage.ru_minflt;
}

static void workers_and_not_the_submitter_zero_the_blocks(void **state) {
    (void)state;
    enum { BLOCKS = 32, DOUBLES = 1 << 17 };
    start(1);
    const long own = page_faults(RUSAGE_THREAD), all = page_faults(RUSAGE_SELF);
    Data *block = NULL;
    for (int tile = 0; tile < BLOCKS; tile++)
        block = data_label(data_create(DOUBLES * sizeof(double), 0), "field", tile);
    data_allocate_all();
    runtime_wait();
    assert_true(4 * (page_faults(RUSAGE_THREAD) - own) < page_faults(RUSAGE_SELF) - all);

    const double *values = data_read(block);
    for (int i = 0; i < DOUBLES; i++)
        assert_true(values[i] == 0.0);
    data_release(block);
    data_destroy_since(NULL);
    runtime_stop();
}

static void the_tags_of_destroyed_blocks_are_used_again(void **state) {
    (void)state;
    const Data *kept = data_create(8, 0);
    const long tag = data_number(data_create(8, 0));
    assert_int_not_equal(tag, data_number(kept));
    data_destroy_since(kept);
    assert_int_equal(data_number(data_create(8, 0)), tag);
    data_destroy_since(NULL);
}

static void clocks_are_offset_only_if_they_are_seen_to_differ(void **state) {
    (void)state;
    assert_true(clock_offset_from(10.0, 10.25, 12.0) == 0.0);
    assert_true(clock_offset_from(10.0, 111.0, 12.0) == 100.0);
    assert_true(clock_offset_from(10.0, 4.0, 12.0) == -7.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(workers_that_fill_the_cores_get_one_each),
        cmocka_unit_test(a_worker_with_cores_to_spare_is_not_pinned),
        cmocka_unit_test(the_mpi_threads_core_is_no_workers),
        cmocka_unit_test(no_worker_is_asked_for_that_could_run_no_task),
        cmocka_unit_test(a_restart_takes_up_the_new_scheduler),
        cmocka_unit_test(workers_and_not_the_submitter_zero_the_blocks),
        cmocka_unit_test(the_tags_of_destroyed_blocks_are_used_again),
        cmocka_unit_test(clocks_are_offset_only_if_they_are_seen_to_differ),
    };
    ranks_start();
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    ranks_stop();
    return failures;
}
