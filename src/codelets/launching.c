#include "codelets/launching.h"

#include <limits.h>
#include <string.h>

#include "core/error.h"
#include "physics/orbit/pair.h"
#include "rings/solver/smoothing.h"

enum { WARP = 32, SMALLEST_GROUP = 64, LARGEST_GROUP = 256 };

/* These kernels wait for memory, so a third work group on each multiprocessor is worth a few
 * spills. */
enum { REGISTERS_OF_CHEAP_GAS = 80 };

static int turns_of_team(int nphi) { return (nphi + LARGEST_GROUP - 1) / LARGEST_GROUP; }

/* As few turns as will cover the ring, evenly filled. */
static int team_size(ProgramKind kind, int nphi) {
    const int turns = turns_of_team(nphi);
    const int team = ((nphi + turns - 1) / turns + WARP - 1) / WARP * WARP;
    return kind == OF_SMOOTHER     ? LARGEST_GROUP / LANES
           : team > SMALLEST_GROUP ? team
                                   : SMALLEST_GROUP;
}

static int teams_in_group(ProgramKind kind) { return kind == OF_SMOOTHER ? LANES : 1; }

static void define_list(Program *program, const char *name, const int values[], size_t count) {
    char *end = strchr(program->constants, '\0');
    const char *const limit = program->constants + sizeof program->constants;
    for (size_t i = 0; i < count && end < limit; i++)
        end += snprintf(end, (size_t)(limit - end), "%s%s %d%s", i == 0 ? "#define " : "",
                        i == 0 ? name : "", values[i], i + 1 < count ? "," : "\n");
    if (end >= limit)
        fail("the kernels have too many constants");
}

static void define(Program *program, const char *name, int value) {
    define_list(program, name, &value, 1);
}

/* The factors of nphi, by which it is transformed. */
static void define_radices(Program *program, int nphi) {
    int radices[CHAR_BIT * sizeof nphi];
    size_t count = 0;
    for (int left = nphi; left > 1; left /= radices[count++]) {
        radices[count] = left % 4 == 0 ? 4 : 2;
        while (left % radices[count] != 0)
            radices[count]++;
    }
    define_list(program, "RADICES", radices, count);
}

Program program_for(ProgramKind kind, const Model *model) {
    static const char *const names[PROGRAM_KINDS] = {"gas",   "faces",   "fields",     "smoother",
                                                     "plain", "burning", "diagnostics"};
    Program program = {names[kind], "", USUAL_REGISTERS};
    if (kind == OF_PLAIN)
        return program;
    define(&program, "NPHI", model->grid.nphi);
    define(&program, "TEAM", team_size(kind, model->grid.nphi));
    define(&program, "TEAMS", teams_in_group(kind));
    if (kind == OF_FIELDS)
        define_radices(&program, model->grid.nphi);
    if (kind == OF_FIELDS || kind == OF_SMOOTHER)
        return program;
    if (!model->gas.stellar && (kind == OF_GAS || kind == OF_FACES))
        program.most_registers = REGISTERS_OF_CHEAP_GAS;
    int layout[sizeof(Layout) / sizeof(int)];
    memcpy(layout, &model->layout, sizeof layout);
    define_list(&program, "LAYOUT", layout, sizeof layout / sizeof *layout);
    define(&program, "PRIMITIVES", model->layout.primitives);
    define(&program, "FACE_FIELDS", model->layout.faces);
    define(&program, "IS_BALANCED", model->balanced);
    define(&program, "RADIATES", model->radiates);
    define(&program, "SWALLOWS", model->swallows);
    define(&program, "REFERENCE_KIND", model->balanced ? model->reference.kind : 0);
    define(&program, "IS_DEGENERATE", model->gas.degenerate);
    define(&program, "IS_STELLAR", model->gas.stellar);
    return program;
}

static PackedModel pack_model(Site site) {
    const Model *model = site.model;
    const Grid *grid = &model->grid;
    const StellarEos eos = model->eos;
    PackedModel packed = {.gas = model->gas,
                          .radiation = model->radiation,
                          .reference_index = model->reference.index,
                          .reference_electrons = model->reference.electrons,
                          .eos = {eos.electrons, eos.rest_temperature, eos.gas_constant,
                                  eos.radiation, eos.coulomb, eos.thomson, eos.kramers},
                          .omega = site.omega,
                          .imposed = site.imposed,
                          .sky = model->sky,
                          .r = {grid->r.n, grid->r.first_main, grid->r.end_main, grid->r.is_graded},
                          .z = {grid->z.n, grid->z.first_main, grid->z.end_main, grid->z.is_graded},
                          .merged_rings = grid->merged_rings,
                          .equatorial_symmetry = grid->equatorial_symmetry,
                          .gravitates = model->gravitates,
                          .plain_work = model->plain_work};
    for (Side side = 0; side < SIDES; side++)
        packed.boundary[side] = (int)model->boundary[side];
    return packed;
}

static size_t groups_of(const Pass *pass, Site site, Extent extent) {
    switch (pass->grouping) {
    case EACH_BATCH_OF_COLOUR:
        return batches_per_colour(site.tile);
    case EACH_BATCH:
        return COLOURS * batches_per_colour(site.tile);
    case EACH_FACE:
        return DIRECTIONS * (size_t)turns_of_team(site.model->grid.nphi) * (size_t)extent.nr *
               (size_t)extent.nz;
    case WHOLE_TILE:
        return 1;
    default:
        return (size_t)extent.nr * (size_t)extent.nz;
    }
}

void launch_pass(const Pass *pass, Site site, Extent extent, const PackedArgs *args,
                 const DeviceMemory blocks[MOST_BUFFERS]) {
    const Model *model = site.model;
    const Grid *grid = &model->grid;
    const Launch launch = {pack_model(site), *args, *site.tile, extent,
                           pass_scratch_fields(pass, model)};
    const size_t groups = groups_of(pass, site, extent),
                 teams = (size_t)teams_in_group(pass->program);
    DeviceMemory reals =
        opencl_table(grid->reals, (size_t)grid_reals(grid, grid->merged_rings) * sizeof(double));
    DeviceMemory integers =
        opencl_table(grid->integers, (size_t)grid_integers(grid, grid->merged_rings) * sizeof(int));
    DeviceMemory stellar = opencl_table(model->stellar, model->stellar ? sizeof(StellarGas) : 0);
    DeviceMemory electrons =
        opencl_table(model->eos.table, model->stellar ? TABLE_SIZE * sizeof(double) : 0);
    DeviceMemory barotropes =
        opencl_table(model->reference.table.all,
                     model->reference.table.all ? sizeof(double) * STARS * BAROTROPE_DOUBLES : 0);
    DeviceMemory scratch =
        pass->program == OF_FACES
            ? NULL
            : opencl_scratch(SCRATCH_OF_RINGS,
                             groups * teams * scratch_doubles(launch.scratch_fields, model->pitch) *
                                 sizeof(double));

    enum { FIXED_ARGS = 7 };
    KernelArg list[FIXED_ARGS + MOST_BUFFERS] = {ARG(launch),  ARG(reals),     ARG(integers),
                                                 ARG(stellar), ARG(electrons), ARG(barotropes),
                                                 ARG(scratch)};
    for (int i = 0; i < MOST_BUFFERS; i++)
        list[FIXED_ARGS + i] = ARG(blocks[i]);
    const Program program = program_for(pass->program, model);
    opencl_launch(&program, pass->kernel, groups,
                  teams * (size_t)team_size(pass->program, grid->nphi), list,
                  FIXED_ARGS + MOST_BUFFERS);
}
