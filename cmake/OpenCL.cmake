# Adds the device kernels to lobeflow_library, if both OpenCL and a StarPU that drives it are here.
include(CheckSymbolExists)
set(with_opencl OFF)
if(LOBEFLOW_OPENCL)
    find_package(OpenCL QUIET)
    set(CMAKE_REQUIRED_INCLUDES ${STARPU_INCLUDE_DIRS})
    check_symbol_exists(STARPU_USE_OPENCL starpu_config.h STARPU_HAS_OPENCL)
    if(OpenCL_FOUND AND STARPU_HAS_OPENCL)
        set(with_opencl ON)
    endif()
endif()
message(STATUS "OpenCL devices: ${with_opencl}")

if(NOT with_opencl)
    target_sources(lobeflow_library PRIVATE src/runtime/opencl/absent.c)
    return()
endif()

file(GLOB_RECURSE shared_text CONFIGURE_DEPENDS
    src/core/*.h src/grid/*.h src/fields/*.h src/physics/* src/rings/*)
add_custom_command(OUTPUT kernel_source.c
    COMMAND "${CMAKE_COMMAND}" "-DSOURCE_DIR=${PROJECT_SOURCE_DIR}/src"
            -DPROGRAMS=gas,faces,fields,smoother,plain,burning,diagnostics
            -DOUTPUT=kernel_source.c -P "${CMAKE_CURRENT_LIST_DIR}/EmbedKernels.cmake"
    DEPENDS ${shared_text} "${CMAKE_CURRENT_LIST_DIR}/EmbedKernels.cmake"
    COMMENT "Embedding the OpenCL kernels"
    VERBATIM)
target_sources(lobeflow_library PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/kernel_source.c"
    src/runtime/opencl/devices.c src/runtime/opencl/drivers.c src/runtime/opencl/identity.c
    src/runtime/opencl/kernels.c src/runtime/opencl/memory.c
    src/runtime/opencl/pinned.c src/runtime/opencl/timing.c)
target_link_libraries(lobeflow_library PUBLIC OpenCL::OpenCL)
