#include "tasks/gravity/direct.h"

#include <stdlib.h>

#include "core/memory.h"
#include "tasks/gravity/division.h"

typedef struct {
    SolvePass kind;
    Shares tasks;
    Transpose *input;
} DividedPass;

enum { MOST_SOLVE_PASSES = 3 };

struct DirectGravity {
    const Fourier *fourier;
    Poisson poisson;
    int pass_count;
    DividedPass passes[MOST_SOLVE_PASSES];
    Shares pivots; /* for each task of the pass that solves along R */
    Transpose *to_tiles;
    bool factored;
};

static void create_pivots(DirectGravity *direct, const DividedPass *pass) {
    for (int i = 0; i < pass->tasks.count; i++) {
        const Share *task = &pass->tasks.of[i];
        const Range modes =
            pass->kind == PASS_LINES ? task->box.row : (Range){0, direct->poisson.z_modes};
        shares_add(&direct->pivots,
                   (Share){poisson_lines(&direct->poisson, task->box.band, modes), task->rank});
    }
    shares_allocate(&direct->pivots, "pivots");
}

/* Returns what it writes. */
static Shares add_pass(DirectGravity *direct, SolvePass kind, const char *name, Shares input) {
    DividedPass *pass = &direct->passes[direct->pass_count++];
    *pass = (DividedPass){kind, divide_pass(direct->fourier, &direct->poisson, kind)};
    Shares readers = {0};
    for (const Share *task = pass->tasks.of; task < pass->tasks.of + pass->tasks.count; task++)
        shares_add(&readers, (Share){pass_reads(&direct->poisson, kind, task->box), task->rank});
    pass->input = transpose_create(direct->fourier->model, input, readers);
    free(readers.of);
    shares_allocate(&pass->tasks, name);
    if (kind == PASS_WHOLE || kind == PASS_LINES)
        create_pivots(direct, pass);
    return pass->tasks;
}

DirectGravity *direct_gravity_create(const Fourier *fourier, Shares modes) {
    DirectGravity *direct = ALLOCATE(DirectGravity, 1);
    *direct = (DirectGravity){fourier, poisson_create(fourier)};
    const bool whole = solves_whole_bands(fourier);
    if (!whole) {
        modes = add_pass(direct, PASS_TO_MODES, "source_modes", modes);
        modes = add_pass(direct, PASS_LINES, "solved_modes", modes);
    }
    modes = add_pass(direct, whole ? PASS_WHOLE : PASS_FROM_MODES, "potential_modes", modes);

    const Tiling *tiling = &fourier->model->tiling;
    Shares tiles = {0};
    for (const Tile *tile = tiling->tiles; tile < tiling->tiles + tiling->count; tile++)
        shares_add(&tiles, (Share){box_of_tile(tile, fourier->bands, 1), tile->rank,
                                   whole ? 0 : tile->rank / tiling->ranks_z});
    direct->to_tiles = transpose_create(fourier->model, modes, tiles);
    free(tiles.of);
    return direct;
}

void direct_gravity_destroy(DirectGravity *direct) {
    poisson_destroy(&direct->poisson);
    for (int i = 0; i < direct->pass_count; i++) {
        free(direct->passes[i].tasks.of);
        transpose_destroy(direct->passes[i].input);
    }
    free(direct->pivots.of);
    transpose_destroy(direct->to_tiles);
    free(direct);
}

static void submit_pass(const DirectGravity *direct, const DividedPass *pass) {
    submit_transpose(pass->input);
    for (int i = 0; i < pass->tasks.count; i++) {
        const Share *task = &pass->tasks.of[i];
        const SolveArgs args = {&direct->poisson, task->box, transpose_supply(pass->input, i)};
        if (!args.supply)
            continue;
        if (pass->kind == PASS_WHOLE)
            insert_poisson_solve(args, direct->pivots.of[i].data, task->data);
        else if (pass->kind == PASS_TO_MODES)
            insert_to_z_modes(args, task->data);
        else if (pass->kind == PASS_LINES)
            insert_solve_lines(args, direct->pivots.of[i].data, task->data);
        else
            insert_from_z_modes(args, task->data);
    }
}

void submit_direct_gravity(Simulation *sim, DirectGravity *direct, GravityOf gas) {
    for (int i = 0; i < direct->pivots.count && !direct->factored; i++)
        insert_poisson_factor(&direct->poisson, direct->pivots.of[i].box,
                              direct->pivots.of[i].data);
    direct->factored = true;

    for (int i = 0; i < direct->pass_count; i++)
        submit_pass(direct, &direct->passes[i]);
    submit_transpose(direct->to_tiles);
    FOR_EACH_TILE (tile, sim) {
        const Supply *modes = transpose_supply(direct->to_tiles, tile->tile->index);
        if (modes)
            insert_inverse_fourier(direct->fourier, tile->tile, modes, potential_of(tile, gas));
    }
}

int direct_gravity_z_modes(const DirectGravity *direct) { return direct->poisson.z_modes; }
