#include "rings/fold.h"

/* A work group to each column. */
__kernel void fold_columns(long stride, long rows, long first, const GLOBAL Bits *table,
                           GLOBAL Folded *row) {
    __local Folded parts[FOLD_TEAM];
    const int me = get_local_id(0);
    parts[me] = fold_rows(table + first + get_group_id(0), stride, rows, me, FOLD_TEAM);
    for (int apart = FOLD_TEAM / 2; apart > 0; apart /= 2) {
        barrier(CLK_LOCAL_MEM_FENCE);
        if (me < apart)
            parts[me] = folded_together(parts[me], parts[me + apart]);
    }
    if (me == 0)
        row[get_group_id(0)] = parts[0];
}
