# The public header, `cmake --install`, and the Debian package that `cpack` makes.
target_include_directories(sparsecube_tools INTERFACE
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/packaging/include>)

# Sets `result` to the files of the libraries that `targets` link, leaving out header-only ones.
function(sparsecube_library_files result)
  set(files "")
  foreach(item IN LISTS ARGN)
    if(NOT TARGET ${item})
      list(APPEND files ${item})
      continue()
    endif()
    get_target_property(type ${item} TYPE)
    get_target_property(linked ${item} INTERFACE_LINK_LIBRARIES)
    if(NOT type STREQUAL INTERFACE_LIBRARY)
      get_target_property(location ${item} LOCATION)
      list(APPEND files ${location})
    endif()
    if(linked)
      sparsecube_library_files(more ${linked})
      list(APPEND files ${more})
    endif()
  endforeach()
  set(${result} ${files} PARENT_SCOPE)
endfunction()

function(sparsecube_install_program resources)
  install(TARGETS sparsecube)
  if(TARGET sparsecube-mpi)
    install(TARGETS sparsecube-mpi OPTIONAL)
  endif()
  install(DIRECTORY platforms scenarios course labs examples DESTINATION ${resources}
          REGEX "/examples/.*/(build|results|__pycache__)$" EXCLUDE)
  install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
  install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
  install(FILES packaging/sparsecube.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES packaging/completion.bash RENAME sparsecube
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endfunction()

# All that sparsecube.hpp includes, and no more. None may include another library's header.
function(sparsecube_install_headers folder)
  install(FILES packaging/include/sparsecube.hpp DESTINATION ${folder})
  foreach(header
      algorithms/factor/aggregator algorithms/factor/factorization algorithms/factor/layout
      algorithms/factor/local_factor algorithms/mapping/heuristics algorithms/mapping/mapping
      algorithms/options algorithms/ordering/ordering algorithms/random algorithms/registry
      algorithms/schedule/policy algorithms/schedule/scheduler algorithms/schedule/task_graph
      algorithms/sparse/elimination algorithms/sparse/matrix algorithms/stages
      sim/collectives sim/errors sim/machine sim/multicomputer sim/node sim/payload sim/platform
      sim/random sim/suggest sim/trace sim/units sim/work tools/cli/command_line tools/study/backend)
    get_filename_component(subfolder ${header} DIRECTORY)
    install(FILES ${header}.hpp DESTINATION ${folder}/${subfolder})
  endforeach()
endfunction()

function(sparsecube_install_library resources)
  include(CMakePackageConfigHelpers)
  set(headers ${CMAKE_INSTALL_INCLUDEDIR}/sparsecube)
  set(package ${CMAKE_INSTALL_LIBDIR}/cmake/sparsecube)
  sparsecube_install_headers(${headers})
  set_target_properties(sparsecube_core PROPERTIES EXPORT_NAME core)
  set_target_properties(sparsecube_problems PROPERTIES EXPORT_NAME problems)
  set_target_properties(sparsecube_study PROPERTIES EXPORT_NAME study)
  set_target_properties(sparsecube_tools PROPERTIES EXPORT_NAME sparsecube)
  install(TARGETS sparsecube_core sparsecube_problems sparsecube_study sparsecube_tools
          EXPORT sparsecube-targets
          ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/sparsecube INCLUDES DESTINATION ${headers})
  install(EXPORT sparsecube-targets NAMESPACE sparsecube:: DESTINATION ${package})

  sparsecube_library_files(libraries sparsecube_dependencies)
  list(JOIN libraries "\" \"" quoted_libraries)
  set(config ${PROJECT_BINARY_DIR}/package/sparsecube-config)
  configure_package_config_file(packaging/sparsecube-config.cmake.in ${config}.cmake
                                INSTALL_DESTINATION ${package} PATH_VARS resources)
  write_basic_package_version_file(${config}-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES ${config}.cmake ${config}-version.cmake DESTINATION ${package})
endfunction()

function(sparsecube_describe_debian_package)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The sparsecube project")
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "Runs parallel sparse Cholesky and interior-point algorithms on simulated
multicomputers, and says how long the real machine would have taken.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, bubblewrap")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, openmpi-bin, python3")
  include(CPack)
endfunction()

function(sparsecube_install)
  sparsecube_install_program(${CMAKE_INSTALL_DATADIR}/sparsecube)
  sparsecube_install_library(${CMAKE_INSTALL_DATADIR}/sparsecube)
  sparsecube_describe_debian_package()
endfunction()

# Deferred, since later parts define the programs.
if(PROJECT_IS_TOP_LEVEL)
  cmake_language(DEFER CALL sparsecube_install)
endif()
