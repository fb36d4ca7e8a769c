#include "rings/fold.h"

/* A work group to each column. */
__kernel void fold_columns(long stride, long rows, const GLOBAL Bits *table, GLOBAL Folded *row) {
    __local Folded parts[FOLD_TEAM];
    const int me = get_local_id(0), team = get_local_size(0);
    parts[me] = fold_rows(table + get_group_id(0), stride, rows, me, team);
    barrier(CLK_LOCAL_MEM_FENCE);
    if (me == 0) {
        Folded all = parts[0];
        for (int i = 1; i < team; i++)
            all = folded_together(all, parts[i]);
        row[get_group_id(0)] = all;
    }
}
