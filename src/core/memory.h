/* Allocation that either succeeds or ends the run. */
#pragma once

#include <stddef.h>

/* Zeroed and aligned to a cache line. Release with free(). */
void *memory_allocate(size_t count, size_t item_bytes);

/* The same, but untouched: each page will lie near the thread that first writes it. */
void *memory_reserve(size_t count, size_t item_bytes);

#define ALLOCATE(type, count) ((type *)memory_allocate((size_t)(count), sizeof(type)))

/* Room for one more item in a list of `count`, which is NULL or came from here. It may move. */
void *memory_grow(void *list, size_t count, size_t item_bytes);

#define GROW(type, list, count) ((type *)memory_grow((void *)(list), (size_t)(count), sizeof(type)))
