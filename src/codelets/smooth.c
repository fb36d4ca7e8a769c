/* The multigrid's tasks on one patch. */
#include "codelets/smoother.h"

typedef struct {
    const Patch *patch;
    Colour colour;
    bool from_scratch;
} SmoothArgs;

static void factor_cpu(void *const buffers[], const void *args) {
    const Patch *patch = *(const Patch *const *)args;
    patch_factor(&(PatchView){.patch = patch,
                              .conductance = conductance_block(patch->site, buffers[0]),
                              .mass = scalar_block(patch->site, buffers[1]),
                              .factors = buffers[2],
                              .following = scalar_block(patch->site, buffers[3])});
}

enum {
    CONDUCTANCE,
    SOLUTION,
    BEYOND,
    FACTORS = BEYOND + SIDES,
    RHS,
    OWN_RIM,
    FOLLOWING = FACTORS,
    WORK
};

static PatchView view_of(const Patch *patch, void *const buffers[]) {
    return (PatchView){
        .patch = patch,
        .conductance = conductance_block(patch->site, buffers[CONDUCTANCE]),
        .solution = surrounded(scalar_block(patch->site, buffers[SOLUTION]), buffers + BEYOND)};
}

static void smooth_cpu(void *const buffers[], const void *arguments) {
    const SmoothArgs *args = arguments;
    PatchView view = view_of(args->patch, buffers);
    view.factors = buffers[FACTORS];
    view.rhs = scalar_block(args->patch->site, buffers[RHS]);
    patch_smooth(&view, args->colour, args->from_scratch);
    rim_fill(view.solution.own, buffers + OWN_RIM);
}

static void residual_cpu(void *const buffers[], const void *args) {
    PatchView view = view_of(*(const Patch *const *)args, buffers);
    view.following = scalar_block(view.patch->site, buffers[FOLLOWING]);
    view.work = scalar_block(view.patch->site, buffers[WORK]);
    patch_residual(&view);
}

static Codelet factor = {
    .name = "multigrid_factor", .cpu = factor_cpu, .priority = PRIORITY_NORMAL};
static Codelet smooth = {.name = "multigrid_smooth", .cpu = smooth_cpu, .priority = PRIORITY_HIGH};
static Codelet residual = {
    .name = "multigrid_residual", .cpu = residual_cpu, .priority = PRIORITY_URGENT};

void insert_factor(const Patch *patch) {
    TASK_INSERT(&factor, &patch, READS(patch->conductance), READS(patch->mass),
                WRITES(patch->factors), WRITES(patch->following));
}

void insert_smooth(const Patch *patch, Colour colour, bool from_scratch) {
    const SmoothArgs args = {patch, colour, from_scratch};
    const Colour other = colour == RED ? BLACK : RED;
    const Rim beyond = from_scratch ? patch->rim[other] : solution_beyond(patch, other);
    TASK_INSERT(&smooth, &args, READS(patch->conductance), UPDATES(patch->solution),
                RIM_AS(READS, beyond), READS(patch->factors), READS(patch->rhs),
                RIM_AS(WRITES, patch->rim[colour]));
}

void insert_residual(const Patch *patch) {
    const Rim beyond = solution_beyond(patch, BLACK);
    TASK_INSERT(&residual, &patch, READS(patch->conductance), READS(patch->solution),
                RIM_AS(READS, beyond), READS(patch->following), WRITES(patch->work));
}
