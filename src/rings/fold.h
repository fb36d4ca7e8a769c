/* A table with a row for each ring, folded to one row so that little need leave a device. */
#pragma once

#include "physics/real.h"

enum { FOLD_COLUMNS = 48, FOLD_TEAM = 256 };

/* One column. */
typedef struct {
    double sum, peak; /* the peak passes over NaNs */
    Bits any;         /* each bit that is set in any row, for a column that holds integers */
} Folded;

static inline Folded folded_together(Folded a, Folded b) {
    return (Folded){a.sum + b.sum, greater(b.peak, a.peak), a.any | b.any};
}

/* The rows first, first + step... */
static inline Folded fold_rows(const GLOBAL Bits *column, long stride, long rows, long first,
                               long step) {
    Folded folded = {0.0, -INFINITY, 0};
    for (long row = first; row < rows; row += step) {
        const Bits bits = column[row * stride];
        folded = folded_together(folded, (Folded){real_of(bits), real_of(bits), bits});
    }
    return folded;
}
