set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_program(SPARSECUBE_CCACHE ccache)
if(SPARSECUBE_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${SPARSECUBE_CCACHE})
endif()
find_program(SPARSECUBE_MOLD mold)
if(SPARSECUBE_MOLD AND PROJECT_IS_TOP_LEVEL AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER 12.1)
  add_link_options(-fuse-ld=mold)
endif()
if(SPARSECUBE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1
                      $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_link_options(-fsanitize=address,undefined)
endif()

# The options of all our source. `level` applies unless a build type sets its own.
function(sparsecube_configure target level)
  if(SPARSECUBE_SANITIZE AND NOT level STREQUAL -O0)
    set(level -O1)
  endif()
  if(NOT CMAKE_BUILD_TYPE)
    target_compile_options(${target} PRIVATE ${level})
  endif()
  # Designated initializers leave fields out on purpose, and GCC 12 misreads inlined std::string.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                         -ffp-contract=off -fopenmp-simd -fno-semantic-interposition
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  if(SPARSECUBE_WERROR AND NOT SPARSECUBE_SANITIZE AND NOT "${ARGN}" STREQUAL TEST)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:sparsecube_dependencies>)
endfunction()

# Sets `result` to the folders under `root` that hold C++ source, relative to the project.
function(sparsecube_source_folders result root)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
       ${PROJECT_SOURCE_DIR}/${root}/*.cpp)
  list(TRANSFORM files REPLACE "/[^/]*$" "")
  list(REMOVE_DUPLICATES files)
  set(${result} ${files} PARENT_SCOPE)
endfunction()

# Adds all source under the given roots to `library`, but for programs (main.cpp) and MPI. Each
# folder is a target, which the lint and sanitizer builds compile as one unit.
function(sparsecube_add_folders library level)
  foreach(root IN LISTS ARGN)
    sparsecube_source_folders(folders ${root})
    list(FILTER folders EXCLUDE REGEX "/mpi$")
    foreach(folder IN LISTS folders)
      file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
      list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
      string(REPLACE / _ name sparsecube_${folder}_objects)
      add_library(${name} OBJECT ${sources})
      sparsecube_configure(${name} ${level})
      target_sources(${library} PRIVATE $<TARGET_OBJECTS:${name}>)
    endforeach()
  endforeach()
  set_target_properties(${library} PROPERTIES LINKER_LANGUAGE CXX)
  target_compile_features(${library} PUBLIC cxx_std_20)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${library} PUBLIC $<BUILD_INTERFACE:sparsecube_dependencies>)
endfunction()
