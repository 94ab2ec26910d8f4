# build/sparsecube-mpi, which is left out where there is no MPI.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  message(STATUS "No MPI was found, so sparsecube-mpi is left out")
  return()
endif()

# SimGrid's library exports MPI's functions too, so a program must link the real ones first.
function(sparsecube_add_mpi_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE MPI::MPI_CXX sparsecube_mpi_nodes)
endfunction()

file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sim/mpi/*.cpp)
add_library(sparsecube_mpi_nodes STATIC ${sources})
sparsecube_configure(sparsecube_mpi_nodes -O2)
target_link_libraries(sparsecube_mpi_nodes PUBLIC sparsecube_core PRIVATE MPI::MPI_CXX)

file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tools/cli/mpi/*.cpp)
sparsecube_add_mpi_program(sparsecube-mpi ${sources})
sparsecube_configure(sparsecube-mpi -O2)
target_link_libraries(sparsecube-mpi PRIVATE sparsecube_tools)

# tests/mpi/nodes_test.sh starts this under mpirun. Its .cc keeps it from being run by itself.
if(SPARSECUBE_TESTS)
  find_package(GTest REQUIRED)
  sparsecube_add_mpi_program(test_mpi_nodes ${PROJECT_SOURCE_DIR}/tests/mpi/nodes.cc)
  sparsecube_configure(test_mpi_nodes -O0 TEST)
  set_target_properties(test_mpi_nodes PROPERTIES OUTPUT_NAME mpi_nodes
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(test_mpi_nodes PRIVATE GTest::gmock)
endif()
