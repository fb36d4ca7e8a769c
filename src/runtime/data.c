#include "runtime/data.h"

#include <starpu_mpi.h>
#include <stdlib.h>

#include "core/error.h"
#include "core/memory.h"
#include "runtime/ranks.h"

struct Data {
    starpu_data_handle_t handle;
    void *memory; /* on its own rank; elsewhere StarPU allocates the copies that arrive */
    size_t doubles;
    int rank;
    const char *name;
    int tile;
    starpu_mpi_tag_t tag;
    Data *older;
};

static Data *newest;
static starpu_mpi_tag_t next_tag;
static double total_bytes;

Data *data_create(size_t bytes, int rank) {
    Data *data = ALLOCATE(Data, 1);
    data->doubles = (bytes + sizeof(double) - 1) / sizeof(double);
    data->rank = rank;
    data->tag = next_tag++;
    data->name = "block";
    data->tile = DATA_NO_TILE;
    data->older = newest;
    newest = data;
    total_bytes += (double)data->doubles * sizeof(double);
    return data;
}

Data *data_label(Data *data, const char *name, int tile) {
    data->name = name;
    data->tile = tile;
    return data;
}

Data *data_mark(void) { return newest; }

void data_destroy_since(const Data *mark) {
    while (newest != mark) {
        Data *data = newest;
        newest = data->older;
        if (data->handle)
            starpu_data_unregister_no_coherency(data->handle);
        total_bytes -= (double)data->doubles * sizeof(double);
        free(data->memory);
        free(data);
    }
}

void data_allocate_all(void) {
    for (Data *data = newest; data; data = data->older)
        if (data->rank == ranks_me())
            data_handle(data);
}

int data_rank(const Data *data) { return data->rank; }
double data_total_bytes(void) { return total_bytes; }

starpu_data_handle_t data_handle(Data *data) {
    if (data->handle)
        return data->handle;
    if (data->doubles > UINT32_MAX)
        fail("a block of %.0f GB is more than StarPU can hold: use smaller tiles",
             (double)data->doubles * sizeof(double) / 1e9);
    const bool mine = data->rank == ranks_me();
    if (mine)
        data->memory = ALLOCATE(double, data->doubles);
    starpu_vector_data_register(&data->handle, mine ? STARPU_MAIN_RAM : -1, (uintptr_t)data->memory,
                                (uint32_t)data->doubles, sizeof(double));
    starpu_mpi_data_register(data->handle, data->tag, data->rank);
    return data->handle;
}

static void *acquire(Data *data, enum starpu_data_access_mode mode) {
    if (data->rank != ranks_me() || starpu_data_acquire(data_handle(data), mode) != 0)
        fail("rank %d cannot acquire a block of rank %d", ranks_me(), data->rank);
    return data->memory;
}

const void *data_read(Data *data) { return acquire(data, STARPU_R); }
void *data_modify(Data *data) { return acquire(data, STARPU_RW); }
void data_release(Data *data) { starpu_data_release(data->handle); }
