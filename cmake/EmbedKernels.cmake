cmake_minimum_required(VERSION 3.18)
# Run as a script: pastes what each of the PROGRAMS includes into its text, and writes those to
# OUTPUT as C arrays. Only the files that are written for both C and OpenCL C are followed.
set(shared "^(physics/|rings/|(core/(boundary|portable)|grid/(geometry|tile)|fields/layout)\\.h)")
set(with_layout gas faces burning diagnostics)

# A function that is really called takes the Model and the Ring by address. That hides the program's
# constants from it, and on a card puts a kilobyte or two for each work item into slow private
# memory. So all but the kernels are inlined. NVIDIA's compiler, which is clang 7, has no pragma for
# that, and it takes a function declared by a typedef to differ from its definition.
function(inline_functions variable)
    string(REGEX REPLACE "\nRingFunction ([a-z_]+);"
           "\nvoid \\1(const Ring *, const void *, const void *);" text "${${variable}}")
    string(REGEX REPLACE "\n(typedef|POINT|__kernel) " "\n \\1 " text "${text}")
    string(REGEX REPLACE "\n(static )?(inline )?([A-Za-z_][A-Za-z0-9_ *]*[ *][a-z0-9_]+\\()"
           "\nstatic inline __attribute__((always_inline)) \\3" text "${text}")
    set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# What a run's program knows of its Model, by codelets/launching.c. NVIDIA's compiler follows the
# pointers to a Model only after it has worked on the loops. It then keeps other schemes' loops, and
# may never finish with them.
function(write_in_constants variable)
    set(text "#pragma clang diagnostic ignored \"-Wconstant-logical-operand\"\n${${variable}}")
    foreach(known "layout=((Layout){LAYOUT})" "pitch=pitch_for(NPHI)" grid.nphi=NPHI
            balanced=IS_BALANCED radiates=RADIATES swallows=SWALLOWS reference.kind=REFERENCE_KIND
            gas.degenerate=IS_DEGENERATE gas.stellar=IS_STELLAR)
        string(REGEX MATCH "^(.+)=(.+)$" known "${known}")
        string(REGEX REPLACE "([a-z_]+(->|\\.))*model->${CMAKE_MATCH_1}([^a-z_])"
               "${CMAKE_MATCH_2}\\3" text "${text}")
    endforeach()
    string(REPLACE "reference.kind ==" "REFERENCE_KIND ==" text "${text}")
    set(${variable} "${text}" PARENT_SCOPE)
endfunction()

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

set(arrays "")
set(rows "")
string(REPLACE "," ";" PROGRAMS "${PROGRAMS}")
foreach(program IN LISTS PROGRAMS)
    set_property(GLOBAL PROPERTY pasted "")
    paste("rings/programs/${program}.cl" text)
    inline_functions(text)
    if(program IN_LIST with_layout)
        write_in_constants(text)
    endif()
    string(HEX "#pragma OPENCL EXTENSION cl_khr_fp64 : enable\n${text}" hex)
    string(REGEX REPLACE "(................................)" "\\1\n" hex "${hex}")
    string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${hex}")
    string(APPEND arrays "static const unsigned char ${program}[] = {\n${bytes}0};\n")
    string(APPEND rows "    {\"${program}\", (const char *)${program}},\n")
endforeach()
file(WRITE "${OUTPUT}" "${arrays}const char *const program_texts[][2] = {\n${rows}    {0}};\n")
