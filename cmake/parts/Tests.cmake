# One test program a folder: tests/algorithms/factor becomes build/tests/algorithms_factor.
if(NOT SPARSECUBE_TESTS)
  return()
endif()
enable_testing()
find_package(GTest REQUIRED)
find_library(SPARSECUBE_RAPIDCHECK_LIBRARY rapidcheck REQUIRED)

file(GLOB support CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/support/*.cpp)
add_library(sparsecube_test_support STATIC ${support})
sparsecube_configure(sparsecube_test_support -O0 TEST)
target_link_libraries(sparsecube_test_support PUBLIC sparsecube_problems GTest::gmock
                      ${SPARSECUBE_RAPIDCHECK_LIBRARY})
set_source_files_properties(${PROJECT_SOURCE_DIR}/tests/support/paths.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS
  "SPARSECUBE_SOURCE=\"${PROJECT_SOURCE_DIR}\";SPARSECUBE_BUILD=\"${PROJECT_BINARY_DIR}\"")

sparsecube_source_folders(test_folders tests)
list(FILTER test_folders EXCLUDE REGEX "^tests/(support|fuzz)")
foreach(folder IN LISTS test_folders)
  string(REGEX REPLACE "^tests/" "" name ${folder})
  string(REPLACE / _ name ${name})
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  add_executable(test_${name} ${sources})
  sparsecube_configure(test_${name} -O0 TEST)
  set_target_properties(test_${name} PROPERTIES OUTPUT_NAME ${name}
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(test_${name} PRIVATE sparsecube_test_support)
  add_test(NAME ${name} COMMAND test_${name} --gtest_brief=1)
  if(folder MATCHES "^tests/tools/" AND NOT folder MATCHES "^tests/tools/problems")
    target_link_libraries(test_${name} PRIVATE sparsecube_study)
  else()
    set_tests_properties(${name} PROPERTIES LABELS sanitized)
    list(APPEND sanitized_tests test_${name})
  endif()
endforeach()
add_custom_target(sanitized_tests DEPENDS ${sanitized_tests})

# A script tests/a/b_test.sh is the test a_b. It gets the build folder, and exits 77 to skip.
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/tests
     ${PROJECT_SOURCE_DIR}/tests/*_test.sh)
list(FILTER scripts EXCLUDE REGEX node_modules)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "_test\\.sh$" "" name ${script})
  string(REPLACE / _ name ${name})
  add_test(NAME ${name} COMMAND bash ${PROJECT_SOURCE_DIR}/tests/${script} ${PROJECT_BINARY_DIR}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
