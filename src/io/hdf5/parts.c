#include "io/hdf5/parts.h"

#include <stdlib.h>
#include <string.h>

#include "core/memory.h"
#include "io/hdf5/check.h"
#include "runtime/ranks.h"

enum { BATCH_VALUES = 1 << 20 }; /* large for any file system, and small beside a rank's fields */

/* The parts that move in one call, and the box around them. */
typedef struct {
    Parts parts;
    int first, end;
    Slab box;       /* of rank 0 if there is no part */
    double *values; /* the box's */
    double *part;   /* room for any one part */
} Batch;

#define FOR_EACH_PART(index, slab, batch)                                                          \
    for (int(index) = (batch)->first; (index) < (batch)->end; (index)++)                           \
        if ((batch)->parts.find(index, &(slab), (batch)->parts.context))

static Slab box_around(Slab box, Slab slab) {
    for (int i = 0; i < box.shape.rank; i++) {
        const hsize_t box_end = box.start[i] + box.shape.size[i];
        const hsize_t slab_end = slab.start[i] + slab.shape.size[i];
        if (box.start[i] < slab.start[i])
            slab.start[i] = box.start[i];
        slab.shape.size[i] = (box_end > slab_end ? box_end : slab_end) - slab.start[i];
    }
    return slab;
}

/* It never ends between parts that lie side by side, since they interleave in the file. */
static Batch batch_from(Parts parts, int first) {
    Batch batch = {.parts = parts, .first = first};
    size_t largest = 0;
    for (batch.end = first; batch.end < parts.count; batch.end++) {
        Slab slab;
        if (!parts.find(batch.end, &slab, parts.context))
            continue;
        const Slab box = box_around(batch.box, slab);
        const bool begins_row = slab.start[0] >= batch.box.start[0] + batch.box.shape.size[0];
        if (largest > 0 && begins_row && slab_values(box) > BATCH_VALUES)
            break;
        batch.box = box;
        largest = slab_values(slab) > largest ? slab_values(slab) : largest;
    }
    batch.values = memory_reserve(slab_values(batch.box), sizeof(double));
    batch.part = memory_reserve(largest, sizeof(double));
    return batch;
}

static void batch_free(Batch *batch) {
    free(batch->values);
    free(batch->part);
}

/* A line runs along the last index, and is dense in both the part and the box. */
static size_t line_values(Slab slab) { return slab.shape.size[slab.shape.rank - 1]; }

/* Where the box keeps the value that a part has at `at`. */
static double *in_box(const Batch *batch, Slab slab, size_t at) {
    size_t offset = 0, stride = 1;
    for (int i = slab.shape.rank - 1; i >= 0; i--) {
        offset += stride * (slab.start[i] - batch->box.start[i] + at % slab.shape.size[i]);
        stride *= batch->box.shape.size[i];
        at /= slab.shape.size[i];
    }
    return batch->values + offset;
}

static void fill_box(Batch *batch, PartCopier *get) {
    Slab slab;
    FOR_EACH_PART (part, slab, batch) {
        get(part, batch->part, batch->parts.context);
        for (size_t at = 0; at < slab_values(slab); at += line_values(slab))
            memcpy(in_box(batch, slab, at), batch->part + at, line_values(slab) * sizeof(double));
    }
}

static void empty_box(Batch *batch, PartCopier *set) {
    Slab slab;
    FOR_EACH_PART (part, slab, batch) {
        for (size_t at = 0; at < slab_values(slab); at += line_values(slab))
            memcpy(batch->part + at, in_box(batch, slab, at), line_values(slab) * sizeof(double));
        set(part, batch->part, batch->parts.context);
    }
}

static bool box_holds(Batch *batch, PartCopier *get) {
    Slab slab;
    FOR_EACH_PART (part, slab, batch) {
        get(part, batch->part, batch->parts.context);
        for (size_t at = 0; at < slab_values(slab); at += line_values(slab))
            if (memcmp(in_box(batch, slab, at), batch->part + at,
                       line_values(slab) * sizeof(double)) != 0)
                return false;
    }
    return true;
}

/* Selects the batch's parts in a space whose first value is the dataset's at `origin`. */
static hid_t select_parts(const H5File *file, hid_t space, const Batch *batch,
                          const hsize_t origin[]) {
    h5_check(file, H5Sselect_none(h5_valid(file, space)));
    Slab slab;
    FOR_EACH_PART (part, slab, batch) {
        for (int i = 0; i < slab.shape.rank; i++)
            slab.start[i] -= origin[i];
        h5_check(file, H5Sselect_hyperslab(space, H5S_SELECT_OR, slab.start, NULL, slab.shape.size,
                                           NULL));
    }
    return space;
}

static void write_batch(const H5File *file, hid_t dataset, hid_t transfer, Batch *batch,
                        PartCopier *get) {
    const Slab whole = {0}, box = batch->box;
    const hid_t in_file = select_parts(file, H5Dget_space(dataset), batch, whole.start);
    const hid_t box_space = box.shape.rank > 0
                                ? H5Screate_simple(box.shape.rank, box.shape.size, NULL)
                                : H5Scopy(in_file);
    const hid_t in_memory = select_parts(file, box_space, batch, box.start);
    fill_box(batch, get);
    h5_check(file,
             H5Dwrite(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, transfer, batch->values));

    /* MPI-IO can report success for a write that failed. */
    if (ranks_count() > 1) {
        memset(batch->values, ~0, slab_values(box) * sizeof(double));
        h5_check(file,
                 H5Dread(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, transfer, batch->values));
        if (!box_holds(batch, get))
            fail("cannot write %s: it does not hold what was written. Is the disk or a quota full?",
                 file->path.text);
    }
    h5_check(file, H5Sclose(in_memory));
    h5_check(file, H5Sclose(in_file));
}

void h5_write_parts(const H5File *file, const char *name, Parts parts, PartCopier *get) {
    const hid_t dataset = h5_valid(file, H5Dopen2(file->id, name, H5P_DEFAULT));
    const hid_t transfer = h5_valid(file, H5Pcreate(H5P_DATASET_XFER));
    if (ranks_count() > 1)
        h5_check(file, H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE));
    int next = 0;
    double parts_left;
    do {
        Batch batch = batch_from(parts, next);
        write_batch(file, dataset, transfer, &batch, get);
        batch_free(&batch);
        next = batch.end;
        parts_left = parts.count - next;
        ranks_max(&parts_left, 1);
    } while (parts_left > 0);
    h5_check(file, H5Pclose(transfer));
    h5_check(file, H5Dclose(dataset));
}

bool h5_read_parts(const H5File *file, const char *name, Parts parts, PartCopier *set,
                   Error *error) {
    bool ok = true;
    for (int next = 0; ok && next < parts.count;) {
        Batch batch = batch_from(parts, next);
        ok = batch.box.shape.rank == 0 || h5_read_slab(file, name, batch.box, batch.values, error);
        if (ok)
            empty_box(&batch, set);
        batch_free(&batch);
        next = batch.end;
    }
    return ok;
}
