#include "app/idle_cores.h"

#include <string.h>

#include "grid/tiling.h"
#include "runtime/machine/launcher.h"
#include "runtime/machine/shares.h"
#include "runtime/machine/topology.h"
#include "runtime/ranks.h"
#include "runtime/runtime.h"

static char *const *command_line;

void idle_cores_remember(char *const argv[]) { command_line = argv; }

static int cores_of_all_ranks(void) {
    const Topology *node = topology_get();
    int count = 0;
    for (int c = 0; c < node->cores; c++)
        count += node->owner[c] != NOBODY;
    return count;
}

static bool has_a_tile_each(const Params *params, int ranks) {
    Tiling tiling = tiling_create(params, ranks, runtime_most_workers());
    const bool enough = tiling.count >= ranks;
    tiling_destroy(&tiling);
    return enough;
}

/* Ranks get equal work, so the one with the fewest cores sets the pace. */
static int useful_workers(int ranks) {
    const int each = cores_of_all_ranks() / ranks, most = runtime_most_workers();
    return ranks * (each < most ? each : most);
}

/* On this node, or 0 if more would be no better. */
static int better_ranks(const Params *params, bool has_grid) {
    if (!ranks_is_root() || runtime_idle_cores(params) == 0)
        return 0;
    const int now = topology_get()->node_ranks, most = runtime_most_workers();
    int ranks = (cores_of_all_ranks() + most - 1) / most;
    while (has_grid && ranks > now && !has_a_tile_each(params, ranks))
        ranks--;
    return ranks > now && useful_workers(ranks) > useful_workers(now) ? ranks : 0;
}

/* Elsewhere the job's own options decide where ranks may go. */
static bool is_on_a_workstation(void) {
    return topology_get()->node_ranks == ranks_count() && !launcher_is_in_slurm_job();
}

static void print_for_shell(const char *word) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
                                "_+-=.,/:@%";
    if (*word && word[strspn(word, plain)] == '\0') {
        fprintf(stderr, " %s", word);
        return;
    }
    fputs(" '", stderr);
    for (; *word; word++)
        if (*word == '\'')
            fputs("'\\''", stderr);
        else
            fputc(*word, stderr);
    fputc('\'', stderr);
}

static void print_command(int ranks, const char *const words[]) {
    fputs("    ", stderr);
    launcher_print(stderr, ranks);
    for (; *words; words++)
        print_for_shell(*words);
    fputc('\n', stderr);
}

void idle_cores_advise(const Params *params) {
    const int ranks = better_ranks(params, true);
    if (ranks == 0)
        return;
    fprintf(stderr,
            "lobeflow: note: %d of this rank's %d cores are idle, since this StarPU was built with "
            "--enable-maxcpus=%d. ",
            runtime_idle_cores(params), topology_get()->own_cores, runtime_most_workers());
    if (!is_on_a_workstation()) {
        fprintf(stderr, "Start a rank for every %d cores.\n", runtime_most_workers());
        return;
    }
    fputs("To use them:\n", stderr);
    print_command(ranks, (const char *const *)command_line);
    if (strcmp(command_line[1], "run") == 0) {
        fputs("or, to go on with this run once you have stopped it:\n", stderr);
        print_command(ranks, (const char *[]){command_line[0], "resume", params->output.dir, NULL});
    }
}

void idle_cores_print_launcher(const Params *params, bool has_grid, const char *heading) {
    const int ranks = better_ranks(params, has_grid);
    if (ranks == 0 || !is_on_a_workstation())
        return;
    fputs(heading, stdout);
    launcher_print(stdout, ranks);
    putchar('\n');
}
