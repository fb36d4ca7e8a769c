/* The command line. */
#include <string.h>

#include "app/commands.h"
#include "app/idle_cores.h"
#include "core/text/text.h"
#include "io/files/output_file.h"
#include "runtime/opencl/opencl.h"
#include "runtime/ranks.h"

typedef enum { TAKES_NOTHING, TAKES_CONFIG, TAKES_ANY_CONFIG, TAKES_RUN, TAKES_MARKDOWN } Takes;

static const char *const usages[] = {
    [TAKES_NOTHING] = "",
    [TAKES_CONFIG] = " CONFIG [section.key=value ...]",
    [TAKES_ANY_CONFIG] = " [CONFIG] [section.key=value ...]",
    [TAKES_RUN] = " RUN_DIR_OR_CHECKPOINT [section.key=value ...]",
    [TAKES_MARKDOWN] = " [--markdown]",
};

typedef struct {
    const char *name;
    void (*run)(const Arguments *arguments);
    Takes takes;
    const char *purpose;
} Command;

static const Command commands[] = {
    {"run", command_run, TAKES_CONFIG,
     "Run a simulation into the folder output.dir. For several ranks, start it with mpirun."},
    {"resume", command_resume, TAKES_RUN,
     "Continue a run from its newest sound checkpoint, or from the one named."},
    {"check", command_check, TAKES_CONFIG,
     "Validate a config; print every resolved key and the memory needed. Writes nothing."},
    {"scf", command_scf, TAKES_CONFIG,
     "Build the stars' equilibrium only: snapshot 0 and scf.json."},
    {"tune", command_tune, TAKES_CONFIG,
     "Time tiles, the cores' share, fusion and schedulers: tune.csv and tune.ini."},
    {"devices", command_devices, TAKES_ANY_CONFIG,
     "Check each OpenCL kernel against the cores, and print the speeds. Writes nothing."},
    {"kernels", command_kernels, TAKES_CONFIG,
     "Print the OpenCL programs that a run would build. It needs no device."},
    {"params", command_params, TAKES_MARKDOWN, "List every key with its default and meaning."},
    {"info", command_info, TAKES_NOTHING, "Describe this build, the machine and the workers."},
};
enum { COMMANDS = sizeof commands / sizeof *commands };

static void print_usage(const Command *command) {
    printf("  lobeflow %s%s\n      %s\n", command->name, usages[command->takes], command->purpose);
}

/* Of one command, or of all if it is NULL. */
static void print_help(const Command *command) {
    if (!command)
        puts("lobeflow simulates mass transfer between two stars.\n");
    puts("Usage:");
    for (int i = 0; i < COMMANDS; i++)
        if (!command || command == &commands[i])
            print_usage(&commands[i]);
    if (!command)
        puts("  lobeflow [COMMAND] --help\n  lobeflow --version");
    if (!command || command->takes == TAKES_CONFIG)
        printf("\nCONFIG is an INI file. Each section.key=value overrides one of its keys:\n"
               "  lobeflow %s configs/q07_quick.ini output.dir=first_orbit tasks.cpus=2\n",
               command ? command->name : "run");
    puts("\nExit status: 0 done, 1 the run failed, 2 bad input, 75 stopped with a checkpoint.");
}

static const Command *find_command(const char *name) {
    for (int i = 0; i < COMMANDS; i++)
        if (strcmp(commands[i].name, name) == 0)
            return &commands[i];
    return NULL;
}

static bool asks_for_help(int count, char *const words[]) {
    for (int i = 0; i < count; i++)
        if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0)
            return true;
    return false;
}

static bool parse_arguments(const Command *command, int count, char *const words[],
                            Arguments *arguments, Error *error) {
    const bool takes_path = command->takes != TAKES_NOTHING && command->takes != TAKES_MARKDOWN;
    for (int i = 0; i < count; i++) {
        if (command->takes == TAKES_MARKDOWN && strcmp(words[i], "--markdown") == 0)
            arguments->markdown = true;
        else if (words[i][0] == '-')
            return error_set(error, "unknown option '%s'", words[i]);
        else if (!takes_path)
            return error_set(error, "unexpected argument '%s'", words[i]);
    }
    if (!takes_path)
        return true;
    if (command->takes == TAKES_ANY_CONFIG && (count == 0 || strchr(words[0], '='))) {
        *arguments = (Arguments){.overrides = words, .override_count = count};
        return true;
    }
    if (count == 0)
        return error_set(error, "%s needs %s", command->name,
                         command->takes == TAKES_RUN ? "a run's folder or a checkpoint"
                                                     : "a config file");
    *arguments =
        (Arguments){.config = words[0], .overrides = words + 1, .override_count = count - 1};
    return true;
}

/* The ranks are started only so that, under mpirun, one of them speaks. */
static _Noreturn void refuse_command(const char *word) {
    char names[256] = "";
    for (int i = 0; i < COMMANDS; i++) {
        text_append(names, sizeof names, i > 0 ? ", " : "");
        text_append(names, sizeof names, commands[i].name);
    }
    ranks_start();
    if (!word)
        fail_together(STATUS_BAD_INPUT, "give a command: %s. See 'lobeflow --help'.", names);
    fail_together(STATUS_BAD_INPUT,
                  "unknown command '%s'. The commands are %s. See 'lobeflow --help'.", word, names);
}

static void run_command(const Command *command, int count, char *const words[]) {
    Arguments arguments = {0};
    Error error;
    if (!parse_arguments(command, count, words, &arguments, &error)) {
        ranks_start();
        fail_together(STATUS_BAD_INPUT, "%s\nUsage: lobeflow %s%s\nSee 'lobeflow %s --help'.",
                      error.text, command->name, usages[command->takes], command->name);
    }
    opencl_add_unlisted_driver();
    command->run(&arguments);
}

int main(int argc, char *argv[]) {
    output_file_prepare_process();
    idle_cores_remember(argv);
    if (argc < 2)
        refuse_command(NULL);

    const Command *command = find_command(argv[1]);
    if (strcmp(argv[1], "--version") == 0)
        puts("lobeflow " LOBEFLOW_VERSION);
    else if (asks_for_help(command ? argc - 1 : 1, argv + 1) || strcmp(argv[1], "help") == 0)
        print_help(command);
    else if (command)
        run_command(command, argc - 2, argv + 2);
    else
        refuse_command(argv[1]);
    output_flush_stdout();
    return STATUS_DONE;
}
