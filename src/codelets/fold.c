#include "codelets/fold.h"

#include "runtime/opencl/opencl.h"
#include "runtime/task.h"

typedef struct {
    long stride, rows, first, count;
} FoldArgs;

static void fold_cpu(void *const buffers[], const void *arguments) {
    const FoldArgs *args = arguments;
    const Bits *table = buffers[0];
    Folded *row = buffers[1];
    for (long column = 0; column < args->count; column++)
        row[column] = fold_rows(table + args->first + column, args->stride, args->rows, 0, 1);
}

static void fold_device(void *const buffers[], const void *arguments) {
    const FoldArgs *args = arguments;
    const KernelArg list[] = {ARG(args->stride), ARG(args->rows), ARG(args->first), ARG(buffers[0]),
                              ARG(buffers[1])};
    opencl_launch(&PLAIN_PROGRAM, "fold_columns", (size_t)args->count, FOLD_TEAM, list,
                  sizeof list / sizeof *list);
}

static Codelet fold = {
    .name = "fold", .cpu = fold_cpu, .priority = PRIORITY_URGENT, .device = fold_device};

void insert_fold(const TileData *tile, Data *per_ring, size_t stride, size_t first, size_t count) {
    if (count > FOLD_COLUMNS)
        fail("cannot fold %zu columns of %s", count, data_name(per_ring));
    const FoldArgs args = {(long)stride, (long)tile_rings(tile->tile), (long)first, (long)count};
    TASK_INSERT(&fold, &args, READS(per_ring), WRITES(tile->folded));
}
