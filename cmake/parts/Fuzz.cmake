# A file of targets, tests/fuzz/NAME.cpp, makes two programs. build/tests/replay_NAME runs them on
# given files. build/fuzz/NAME, which only tools/fuzz builds, is the libFuzzer program: Clang compiles
# the parsers with the sanitizers, and the rest comes from the ordinary libraries.
if(NOT SPARSECUBE_TESTS)
  return()
endif()
find_program(SPARSECUBE_CLANG NAMES clang++ clang++-14)

function(sparsecube_add_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 fuzzer "" "" "LIBRARIES;PARSERS")
  add_executable(replay_${name} tests/fuzz/driver.cpp tests/fuzz/${name}.cpp)
  sparsecube_configure(replay_${name} -O0 TEST)
  target_link_libraries(replay_${name} PRIVATE ${fuzzer_LIBRARIES})
  set_target_properties(replay_${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  if(NOT SPARSECUBE_CLANG)
    return()
  endif()

  set(program ${PROJECT_BINARY_DIR}/fuzz/${name})
  file(GLOB sources RELATIVE ${PROJECT_SOURCE_DIR} tests/fuzz/driver.cpp tests/fuzz/${name}.cpp
       ${fuzzer_PARSERS})
  list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\"\n")
  string(JOIN "" unit ${sources})
  file(CONFIGURE OUTPUT ${program}.cpp CONTENT "${unit}")
  set(flags -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  add_custom_command(OUTPUT ${program}.o DEPENDS ${program}.cpp DEPFILE ${program}.d VERBATIM
    COMMAND ${SPARSECUBE_CLANG} -std=c++20 -O1 -gline-tables-only ${flags} -DSPARSECUBE_LIBFUZZER
            -D_GLIBCXX_ASSERTIONS -I${PROJECT_SOURCE_DIR} -I${PROJECT_BINARY_DIR}/generated
            -MD -MF ${program}.d -c ${program}.cpp -o ${program}.o)
  list(TRANSFORM fuzzer_LIBRARIES REPLACE "(.+)" "$<TARGET_FILE:\\1>" OUTPUT_VARIABLE archives)
  # A unity build's archives define the parsers again. The first definition, the sanitized one, wins.
  add_custom_command(OUTPUT ${program} DEPENDS ${program}.o ${fuzzer_LIBRARIES} VERBATIM
    COMMAND ${SPARSECUBE_CLANG} ${flags} ${program}.o ${archives}
            -Wl,--allow-multiple-definition -Wl,--as-needed
            ${SPARSECUBE_PACKAGES_LINK_LIBRARIES} ${SPARSECUBE_cholmod_LIBRARY}
            ${SPARSECUBE_amd_LIBRARY} ${SPARSECUBE_metis_LIBRARY} ${SPARSECUBE_matio_LIBRARY}
            $<TARGET_FILE:fmt::fmt> -o ${program})
  add_custom_target(fuzz_${name} DEPENDS ${program})
endfunction()

sparsecube_add_fuzzer(readers LIBRARIES sparsecube_problems sparsecube_core
  PARSERS tools/problems/text/*.cpp tools/problems/formats/*.cpp tools/problems/formats/saved/*.cpp
          tools/problems/forms.cpp tools/problems/convexify.cpp
          algorithms/sparse/matrix.cpp sim/platform/*.cpp sim/units.cpp sim/suggest.cpp)
sparsecube_add_fuzzer(study LIBRARIES sparsecube_study sparsecube_problems sparsecube_core
  PARSERS tools/scenario/scenario.cpp tools/scenario/values.cpp tools/common/json.cpp
          tools/common/text.cpp tools/common/csv.cpp tools/scenario/published.cpp
          tools/traces/stored_trace.cpp)
