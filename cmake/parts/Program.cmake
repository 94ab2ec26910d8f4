add_executable(sparsecube tools/cli/main.cpp)
sparsecube_configure(sparsecube -O1)
target_link_libraries(sparsecube PRIVATE sparsecube_tools)

set_source_files_properties(tools/common/resources.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS
  "SPARSECUBE_VERSION=\"${PROJECT_VERSION}\";SPARSECUBE_SOURCE=\"${PROJECT_SOURCE_DIR}\";SPARSECUBE_INSTALLED=\"${CMAKE_INSTALL_FULL_DATADIR}/sparsecube\"")
