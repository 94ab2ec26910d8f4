cmake_minimum_required(VERSION 3.22)
project(sparsecube VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A simulated hypercube multicomputer and parallel sparse algorithms")

option(SPARSECUBE_TESTS "Build the tests and benchmarks" OFF)
option(SPARSECUBE_WERROR "Treat compiler warnings in the source as errors" OFF)
option(SPARSECUBE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Pages.cmake)

add_library(sparsecube_core STATIC)
sparsecube_add_folders(sparsecube_core -O2 sim algorithms)

add_library(sparsecube_problems STATIC)
sparsecube_add_folders(sparsecube_problems -O2 tools/problems)
target_link_libraries(sparsecube_problems PUBLIC sparsecube_core)

# All but the command line. Each folder includes only those before it.
add_library(sparsecube_study STATIC)
set(folders common settings records traces heuristics tasks scenario sweep results report study
            calibration explain course reproduce)
list(TRANSFORM folders PREPEND tools/)
sparsecube_add_folders(sparsecube_study -O1 ${folders})
target_link_libraries(sparsecube_study PUBLIC sparsecube_problems)

add_library(sparsecube_tools STATIC)
sparsecube_add_folders(sparsecube_tools -O1 tools/cli)
target_link_libraries(sparsecube_tools PUBLIC sparsecube_study)
add_library(sparsecube::sparsecube ALIAS sparsecube_tools)

# Each file in cmake/parts sets up one further part: programs, tests, benchmarks, installation.
file(GLOB parts CONFIGURE_DEPENDS cmake/parts/*.cmake)
foreach(part IN LISTS parts)
  include(${part})
endforeach()
