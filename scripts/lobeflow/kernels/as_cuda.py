"""OpenCL C in CUDA's words, since NVIDIA's compiler takes only those without a card."""

import re

PRELUDE = """
#define __OPENCL_VERSION__ 120
#define __global
#define __kernel extern "C" __global__
#define get_local_id(axis) threadIdx.x
#define get_local_size(axis) blockDim.x
#define get_group_id(axis) ((size_t)blockIdx.x)
#define get_global_id(axis) (get_group_id(axis) * blockDim.x + threadIdx.x)
#define barrier(fence) __syncthreads()
#define _Static_assert static_assert
#define INFINITY __longlong_as_double(0x7ff0000000000000)
#define NAN __longlong_as_double(0x7ff8000000000000)
#define M_PI 3.14159265358979323846
#define M_LN2 0.69314718055994530942
typedef unsigned long ulong;

// C's void *, which turns into any other pointer.
struct Untyped {
    void *address;
    Untyped() = default;
    Untyped(const void *given) : address((void *)given) {}
    template <class T> operator T *() const { return (T *)address; }
    explicit operator bool() const { return address != 0; }
};
"""


def as_cuda(opencl: str) -> str:
    text = re.sub(r"__local (?=\w+ \w+\[)", "__shared__ ", opencl).replace("__local ", "")
    text = re.sub(r"(const )?(GLOBAL )?void \*", "Untyped ", text)
    text = re.sub(r"\(([A-Z]\w*[a-z]\w*)\)\{", r"\1{", text)
    return PRELUDE + text
