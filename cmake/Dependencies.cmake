# Every library that we link, as one target. tools/packages.txt names Debian's packages for them.
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
pkg_check_modules(SPARSECUBE_PACKAGES REQUIRED IMPORTED_TARGET
                  simgrid pugixml zlib libarchive libcurl libcrypto openblas)
find_path(SPARSECUBE_SUITESPARSE_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)

add_library(sparsecube_dependencies INTERFACE)
target_include_directories(sparsecube_dependencies SYSTEM INTERFACE ${SPARSECUBE_SUITESPARSE_INCLUDE})
foreach(name cholmod amd metis)
  find_library(SPARSECUBE_${name}_LIBRARY ${name} REQUIRED)
  target_link_libraries(sparsecube_dependencies INTERFACE ${SPARSECUBE_${name}_LIBRARY})
endforeach()
target_link_libraries(sparsecube_dependencies INTERFACE PkgConfig::SPARSECUBE_PACKAGES fmt::fmt
                      nlohmann_json::nlohmann_json CLI11::CLI11)
