# The Python package. pyproject.toml installs it, and build/python holds it for the tests.
option(SPARSECUBE_PYTHON "Build the Python package" OFF)
if(NOT SPARSECUBE_PYTHON OR SPARSECUBE_SANITIZE)
  return()
endif()
if(NOT DEFINED Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)  # the one that has Debian's NumPy
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/binding/*.cpp)
Python_add_library(sparsecube_python MODULE WITH_SOABI ${sources})
sparsecube_configure(sparsecube_python -O1)
set(package ${PROJECT_BINARY_DIR}/python/sparsecube)
set_target_properties(sparsecube_python PROPERTIES OUTPUT_NAME _core CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(sparsecube_python PRIVATE sparsecube_study pybind11::headers)
target_link_options(sparsecube_python PRIVATE LINKER:--exclude-libs,ALL)
add_dependencies(sparsecube_python sparsecube)

file(MAKE_DIRECTORY ${package}/bin)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/sparsecube ${package}/bin/sparsecube SYMBOLIC)
file(GLOB modules CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/sparsecube/*.*)
foreach(module IN LISTS modules)
  get_filename_component(name ${module} NAME)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()

install(TARGETS sparsecube_python DESTINATION sparsecube COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS sparsecube DESTINATION sparsecube/bin COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY platforms scenarios course labs examples DESTINATION sparsecube/share/sparsecube
        COMPONENT python EXCLUDE_FROM_ALL REGEX "/examples/.*/(build|results|__pycache__)$" EXCLUDE)
