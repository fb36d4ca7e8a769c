#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "core/error.h"

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

void *memory_reserve(size_t count, size_t item_bytes) {
    if (item_bytes > 0 && count > SIZE_MAX / item_bytes)
        fail("cannot allocate %zu items of %zu bytes: the size overflows", count, item_bytes);
    const size_t bytes = count * item_bytes > 0 ? count * item_bytes : 1;
    void *memory = NULL;
    if (posix_memalign(&memory, bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE, bytes) != 0)
        fail("out of memory: cannot allocate %.1f MB", (double)bytes / 1e6);
#ifdef MADV_HUGEPAGE
    /* Only advice: a kernel that refuses it gives ordinary pages. */
    if (bytes >= HUGE_PAGE)
        (void)madvise(memory, bytes - bytes % HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}

void *memory_allocate(size_t count, size_t item_bytes) {
    return memset(memory_reserve(count, item_bytes), 0, count * item_bytes);
}

/* A list is full when its length is a power of two. */
void *memory_grow(void *list, size_t count, size_t item_bytes) {
    if ((count & (count - 1)) != 0)
        return list;
    void *longer = memory_reserve(count > 0 ? 2 * count : 1, item_bytes);
    if (count > 0)
        memcpy(longer, list, count * item_bytes);
    free(list);
    return longer;
}
