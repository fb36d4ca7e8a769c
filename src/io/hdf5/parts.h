/* A dataset that the ranks hold in many parts. Parts are joined in memory, so that the file system
 * sees few calls, and large ones. */
#pragma once

#include "io/hdf5/h5.h"

/* Copies a part to or from dense values. */
typedef void PartCopier(int part, double *values, const void *context);

/* Parts 0 to count - 1, which do not overlap. They join best in order of their first index. */
typedef struct {
    int count;
    bool (*find)(int part, Slab *slab, const void *context); /* false unless this rank holds it */
    const void *context;
} Parts;

/* Within h5_write_together(). Collective: a rank with no part takes its turn too. */
void h5_write_parts(const H5File *file, const char *name, Parts parts, PartCopier *get);

/* On this rank alone. */
bool h5_read_parts(const H5File *file, const char *name, Parts parts, PartCopier *set,
                   Error *error);
