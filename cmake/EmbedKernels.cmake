cmake_minimum_required(VERSION 3.18)
# Run as a script: pastes ROOT and what it includes into one text, and writes that to OUTPUT as a C
# array. Only the files that are written for both C and OpenCL C are followed.
set(shared "^(physics/|rings/|(core/(boundary|portable)|grid/(geometry|tile)|fields/layout)\\.h)")

function(paste name result)
    get_property(pasted GLOBAL PROPERTY pasted)
    if(name IN_LIST pasted OR NOT name MATCHES "${shared}")
        set(${result} "" PARENT_SCOPE)
        return()
    endif()
    set_property(GLOBAL APPEND PROPERTY pasted "${name}")

    file(READ "${SOURCE_DIR}/${name}" text)
    string(REGEX MATCHALL "#include \"[^\"]+\"" includes "${text}")
    set(before "")
    foreach(include IN LISTS includes)
        string(REGEX REPLACE "#include \"(.+)\"" "\\1" included "${include}")
        paste("${included}" part)
        string(APPEND before "${part}")
    endforeach()
    string(REGEX REPLACE "#(include|pragma once|pragma omp|pragma GCC)[^\n]*" "" text "${text}")
    set(${result} "${before}#line 1 \"${name}\"\n${text}" PARENT_SCOPE)
endfunction()

paste("${ROOT}" text)
# A function that is really called takes the Model and the Ring by address, which on AMD's cards puts
# a kilobyte or two for each work item into slow private memory. So there every function is inlined.
# PoCL would take many minutes over that.
string(HEX "#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#ifdef __AMDGCN__
#pragma clang attribute push(__attribute__((always_inline)), apply_to = function)
#endif
${text}
#ifdef __AMDGCN__
#pragma clang attribute pop
#endif
" hex)
string(REGEX REPLACE "(................................)" "\\1\n" hex "${hex}")
string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${hex}")
file(WRITE "${OUTPUT}" "const unsigned char kernel_source[] = {\n${bytes}0};\n")
