/* `lobeflow kernels`: the devices' programs, as a run of this config would build them. */
#include "app/input.h"
#include "codelets/launching.h"
#include "operators/table.h"
#include "tasks/assembly.h"

void command_kernels(const Arguments *arguments) {
    Params params;
    ranks_start();
    input_load(&params, arguments);
    Simulation *sim = simulation_create(&params, operator_table(), ranks_count(), 1);
    if (sim->model.layout.choice > 0) /* as it will be, once the stars are made */
        sim->model.reference.kind = BAROTROPE_TABLE;
    for (ProgramKind kind = 0; kind < PROGRAM_KINDS; kind++) {
        if (kind == OF_BURNING && !params_burns(&params))
            continue;
        const Program program = program_for(kind, &sim->model);
        const char *text = opencl_program_text(&program);
        if (ranks_is_root())
            printf("// program %s\n// at most %d registers\n%s%s\n", program.name,
                   program.most_registers, program.constants, text);
    }
    simulation_destroy(sim);
    ranks_stop();
}
