cmake_minimum_required(VERSION 3.22)
project(my_sparsecube LANGUAGES CXX)

set(SPARSECUBE_GIT "" CACHE STRING "A git URL to build sparsecube from, if it is not installed")
if(SPARSECUBE_GIT)
  include(FetchContent)
  FetchContent_Declare(sparsecube GIT_REPOSITORY ${SPARSECUBE_GIT} GIT_TAG HEAD)
  FetchContent_MakeAvailable(sparsecube)
else()
  find_package(sparsecube 0.1 REQUIRED)
endif()

add_executable(my-sparsecube main.cpp)
target_link_libraries(my-sparsecube PRIVATE sparsecube::sparsecube)
