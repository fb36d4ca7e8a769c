/* Commits the fault that its argument names. Volatile keeps the compiler from seeing it. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static char *volatile block;
static volatile int number = INT_MAX;

int main(int argc, char **argv) {
    const char *fault = argc > 1 ? argv[1] : "";
    if (strcmp(fault, "overflow") == 0)
        number = number + 1;
    /* Several blocks, because a stale register may still point to the last. */
    for (int i = 0; i < 8; i++) {
        block = malloc(4);
        if (block && strcmp(fault, "overrun") == 0)
            block[4] = 0;
        if (strcmp(fault, "leak") != 0)
            free(block);
    }
    return 0;
}
