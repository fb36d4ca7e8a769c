#include "tasks/gravity/transpose.h"

#include <stdlib.h>

#include "codelets/nearby.h"
#include "core/memory.h"
#include "runtime/task.h"

void shares_add(Shares *shares, Share share) {
    shares->of = GROW(Share, shares->of, shares->count);
    shares->of[shares->count++] = share;
}

static Data *array_create(long doubles, int rank, const char *name, int index) {
    return data_moves(data_label(data_create((size_t)doubles * sizeof(double), rank), name, index));
}

void shares_allocate(Shares *shares, const char *name) {
    for (int i = 0; i < shares->count; i++)
        shares->of[i].data =
            array_create(box_doubles(shares->of[i].box), shares->of[i].rank, name, i);
}

typedef struct {
    Data *data;
    int to;
    Box box;         /* around all that the receiver reads */
    Supply contents; /* the sender's blocks that have some of it */
} Parcel;

struct Transpose {
    const Model *model;
    int parcel_count, reader_count;
    Parcel *parcels; /* those from and to the ranks that this one follows */
    Supply *supplies;
};

static void supply_add(Supply *supply, Data *data, Box box, long offset) {
    if (supply->block_count == 0 || supply->blocks[supply->block_count - 1] != data) {
        supply->blocks = GROW(Data *, supply->blocks, supply->block_count);
        supply->blocks[supply->block_count++] = data;
    }
    supply->pieces = GROW(Piece, supply->pieces, supply->piece_count);
    supply->pieces[supply->piece_count++] = (Piece){box, supply->block_count - 1, offset};
}

static void supply_destroy(Supply *supply) {
    free(supply->blocks);
    free(supply->pieces);
}

static bool feeds(const Share *writer, const Share *reader) {
    return writer->group == reader->group && !box_is_empty(box_overlap(writer->box, reader->box));
}

/* For each rank, one share that takes in all its readers. */
static Share *wants_of_ranks(Shares readers, int ranks) {
    Share *wants = ALLOCATE(Share, ranks);
    for (const Share *reader = readers.of; reader < readers.of + readers.count; reader++) {
        if (box_is_empty(reader->box))
            continue;
        const Box so_far = wants[reader->rank].box;
        wants[reader->rank] = *reader;
        if (!box_is_empty(so_far))
            wants[reader->rank].box = box_hull(so_far, reader->box);
    }
    return wants;
}

/* Every rank creates every parcel's block, so that all agree on the tags. */
static void create_parcels_for(Transpose *transpose, Shares writers, const Share *want, int to) {
    const int ranks = transpose->model->tiling.ranks;
    Supply *from = ALLOCATE(Supply, ranks);
    for (const Share *writer = writers.of; writer < writers.of + writers.count; writer++)
        if (writer->rank != to && feeds(writer, want))
            supply_add(&from[writer->rank], writer->data, writer->box, 0);

    for (int rank = 0; rank < ranks; rank++) {
        long doubles = 0;
        for (int i = 0; i < from[rank].piece_count; i++)
            doubles += box_doubles(box_overlap(from[rank].pieces[i].box, want->box));
        Data *data = doubles > 0 ? array_create(doubles, rank, "parcel", rank) : NULL;
        if (data && (follows_rank(transpose->model, rank) || follows_rank(transpose->model, to))) {
            transpose->parcels = GROW(Parcel, transpose->parcels, transpose->parcel_count);
            transpose->parcels[transpose->parcel_count++] =
                (Parcel){data, to, want->box, from[rank]};
        } else {
            supply_destroy(&from[rank]);
        }
    }
    free(from);
}

static void supply_from_parcel(Supply *supply, const Parcel *parcel, Box wanted) {
    long offset = 0;
    for (int i = 0; i < parcel->contents.piece_count; i++) {
        const Box box = box_overlap(parcel->contents.pieces[i].box, parcel->box);
        if (!box_is_empty(box_overlap(box, wanted)))
            supply_add(supply, parcel->data, box, offset);
        offset += box_doubles(box);
    }
}

static Supply supply_for(const Transpose *transpose, Shares writers, const Share *reader) {
    Supply supply = {0};
    for (const Share *writer = writers.of; writer < writers.of + writers.count; writer++)
        if (writer->rank == reader->rank && feeds(writer, reader))
            supply_add(&supply, writer->data, writer->box, 0);
    for (int i = 0; i < transpose->parcel_count; i++)
        if (transpose->parcels[i].to == reader->rank)
            supply_from_parcel(&supply, &transpose->parcels[i], reader->box);
    return supply;
}

Transpose *transpose_create(const Model *model, Shares writers, Shares readers) {
    Transpose *transpose = ALLOCATE(Transpose, 1);
    *transpose = (Transpose){
        .model = model, .reader_count = readers.count, .supplies = ALLOCATE(Supply, readers.count)};
    Share *wants = wants_of_ranks(readers, model->tiling.ranks);
    for (int rank = 0; rank < model->tiling.ranks; rank++)
        create_parcels_for(transpose, writers, &wants[rank], rank);
    free(wants);
    for (int i = 0; i < readers.count; i++)
        if (follows_rank(model, readers.of[i].rank))
            transpose->supplies[i] = supply_for(transpose, writers, &readers.of[i]);
    return transpose;
}

void transpose_destroy(Transpose *transpose) {
    for (int i = 0; i < transpose->parcel_count; i++)
        supply_destroy(&transpose->parcels[i].contents);
    for (int i = 0; i < transpose->reader_count; i++)
        supply_destroy(&transpose->supplies[i]);
    free(transpose->parcels);
    free(transpose->supplies);
    free(transpose);
}

void submit_transpose(const Transpose *transpose) {
    for (int i = 0; i < transpose->parcel_count; i++) {
        const Parcel *parcel = &transpose->parcels[i];
        insert_pack(&parcel->contents, parcel->box, parcel->data);
        task_post(parcel->data, parcel->to);
    }
}

const Supply *transpose_supply(const Transpose *transpose, int reader) {
    return transpose->supplies[reader].piece_count > 0 ? &transpose->supplies[reader] : NULL;
}
