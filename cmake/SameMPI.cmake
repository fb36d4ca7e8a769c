# A library built for another MPI links without a word, and crashes at its first parallel call.

# The MPI libraries that these binaries load, such as libmpi.so.40. A static library names none.
function(mpi_loaded_by result)
    set(names "")
    foreach(binary IN LISTS ARGN)
        if(CMAKE_OBJDUMP AND EXISTS "${binary}")
            execute_process(COMMAND "${CMAKE_OBJDUMP}" -p "${binary}"
                OUTPUT_VARIABLE headers ERROR_QUIET)
            string(REGEX MATCHALL "NEEDED +libmpi[^\n]*" needed "${headers}")
            list(TRANSFORM needed REPLACE "NEEDED +" "")
            list(APPEND names ${needed})
        endif()
    endforeach()
    list(REMOVE_DUPLICATES names)
    set(${result} "${names}" PARENT_SCOPE)
endfunction()

# A program shows which MPI is ours even if the compiler is its wrapper, and CMake knows no library.
function(find_own_mpi result)
    set(probe "${PROJECT_BINARY_DIR}/mpi_probe")
    file(WRITE "${probe}/main.c" "#include <mpi.h>\nint main(void) { return MPI_Finalize(); }\n")
    try_compile(LOBEFLOW_MPI_LINKS "${probe}" "${probe}/main.c" LINK_LIBRARIES MPI::MPI_C
        COPY_FILE "${probe}/main" OUTPUT_VARIABLE output)
    if(NOT LOBEFLOW_MPI_LINKS)
        message(FATAL_ERROR "Cannot link a program with MPI:\n${output}")
    endif()
    mpi_loaded_by(names "${probe}/main")
    set(${result} "${names}" PARENT_SCOPE)
endfunction()
find_own_mpi(own_mpi)

# Empty unless these libraries are seen to load an MPI that is not ours.
function(other_mpi_of result)
    mpi_loaded_by(theirs ${ARGN})
    set(${result} "" PARENT_SCOPE)
    foreach(name IN LISTS own_mpi)
        if(name IN_LIST theirs)
            return()
        endif()
    endforeach()
    if(own_mpi)
        set(${result} "${theirs}" PARENT_SCOPE)
    endif()
endfunction()

# SEND_ERROR, so that one run of CMake names every library that is wrong.
function(require_same_mpi what remedy)
    other_mpi_of(other ${ARGN})
    if(other)
        list(GET ARGN 0 library)
        message(SEND_ERROR "${what} (${library}) was built for another MPI: it loads ${other}, and "
                           "${MPI_C_COMPILER} links ${own_mpi}. In a new build folder, ${remedy}, "
                           "or choose its MPI with MPI_C_COMPILER.")
    endif()
endfunction()
