#include "core/numerics/linear_algebra.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "core/error.h"
#include "core/memory.h"

/* The Fortran interface is the one that every BLAS has. The last arguments are string lengths. */
void dgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const double *alpha, const double *a, const int *lda, const double *b,
            const int *ldb, const double *beta, double *c, const int *ldc, size_t length_a,
            size_t length_b);
void dpteqr_(const char *job, const int *n, double *d, double *e, double *z, const int *ldz,
             double *work, int *info, size_t length);

typedef void AnyFunction(void);

/* Which BLAS is linked is often decided only when the program loads. */
static AnyFunction *find_function(const char *name) {
    void *address = dlsym(RTLD_DEFAULT, name);
    AnyFunction *function = NULL;
    memcpy(&function, &address, sizeof function);
    return function;
}

/* Tasks are the only parallelism, and a BLAS's own threads would change the bits. One built on
 * OpenMP keeps a limit for each thread that calls it, so each must set its own. */
static void use_one_thread(void) {
    static const char *const setters[] = {"openblas_set_num_threads", "MKL_Set_Num_Threads",
                                          "flexiblas_set_num_threads", "omp_set_num_threads"};
    static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;
    static _Thread_local bool is_set;
    if (is_set)
        return;
    is_set = true;
    pthread_mutex_lock(&one_at_a_time);
    for (size_t i = 0; i < sizeof setters / sizeof *setters; i++) {
        void (*set_threads)(int) = (void (*)(int))find_function(setters[i]);
        if (set_threads)
            set_threads(1);
    }
    pthread_mutex_unlock(&one_at_a_time);
}

const char *linear_algebra_library(void) {
    const char *(*describe)(void) = (const char *(*)(void))find_function("openblas_get_config");
    return describe ? describe() : "not OpenBLAS";
}

void matrix_multiply(int rows, int inner, int columns, const double *a, const double *b,
                     double *product) {
    const double one = 1.0, zero = 0.0;
    use_one_thread();
    dgemm_("N", "N", &columns, &rows, &inner, &one, b, &columns, a, &inner, &zero, product,
           &columns, 1, 1);
}

void tridiagonal_eigenvectors(int n, double *diagonal, double *off_diagonal, double *vectors) {
    double *work = ALLOCATE(double, 4 * (size_t)n);
    int info = 0;
    use_one_thread();
    dpteqr_("I", &n, diagonal, off_diagonal, vectors, &n, work, &info, 1);
    free(work);
    if (info != 0)
        fail("LAPACK's dpteqr failed on a matrix of order %d, with code %d", n, info);
}
