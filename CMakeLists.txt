cmake_minimum_required(VERSION 3.18)
include(cmake/Version.cmake)
project(lobeflow VERSION ${version} LANGUAGES C)

option(LOBEFLOW_NATIVE "Use the instruction set of the machine that builds" ON)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    set(default_arch x86-64-v3)
endif()
set(LOBEFLOW_PORTABLE_ARCH "${default_arch}" CACHE STRING
    "-march if LOBEFLOW_NATIVE is OFF; empty for the compiler's default")
option(LOBEFLOW_OPENCL "Build the kernels for OpenCL devices, if OpenCL is found" ON)
option(LOBEFLOW_WERROR "Treat compiler warnings as errors" OFF)
option(LOBEFLOW_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(LOBEFLOW_TESTS "Build the tests, if cmocka is found" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Dependencies.cmake)
include(cmake/CompilerFlags.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/(app/main|runtime/opencl/[a-z]+)\\.c$")
add_library(lobeflow_library STATIC ${library_sources})
target_include_directories(lobeflow_library PUBLIC src)
target_compile_definitions(lobeflow_library PUBLIC
    _GNU_SOURCE
    CL_TARGET_OPENCL_VERSION=120
    LOBEFLOW_VERSION="${PROJECT_VERSION}"
    LOBEFLOW_BUILD_TYPE="$<CONFIG>")
set_source_files_properties(src/runtime/machine/launcher.c PROPERTIES
    COMPILE_DEFINITIONS LOBEFLOW_MPIEXEC="$<IF:$<BOOL:${MPIEXEC_EXECUTABLE}>,${MPIEXEC_EXECUTABLE},mpiexec>")
target_link_libraries(lobeflow_library PUBLIC lobeflow_dependencies lobeflow_flags)
include(cmake/OpenCL.cmake)

add_executable(lobeflow src/app/main.c)
target_link_libraries(lobeflow PRIVATE lobeflow_library)

include(cmake/Install.cmake)
include(cmake/Package.cmake)

if(LOBEFLOW_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
