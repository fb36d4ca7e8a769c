# Warnings and vectorisation, as the one target lobeflow_flags. Never add -ffast-math: it hides NaNs.
include(CheckCCompilerFlag)
add_library(lobeflow_flags INTERFACE)

set(flags -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
          -Wno-missing-field-initializers
          -fopenmp-simd -fno-math-errno -fno-trapping-math -ffp-contract=fast)
if(LOBEFLOW_NATIVE)
    list(APPEND flags -march=native -mprefer-vector-width=512)
endif()
foreach(flag IN LISTS flags)
    string(MAKE_C_IDENTIFIER "HAVE${flag}" supported)
    check_c_compiler_flag(${flag} ${supported})
    if(${supported})
        target_compile_options(lobeflow_flags INTERFACE ${flag})
    endif()
endforeach()
if(LOBEFLOW_WERROR)
    target_compile_options(lobeflow_flags INTERFACE -Werror)
endif()
