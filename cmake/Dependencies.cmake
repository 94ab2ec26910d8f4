# Every library that we link, as one target, with its least version. tools/packages.txt names
# Debian's packages for them, and docs/installing.md repeats the versions.
function(sparsecube_require_version what found least)
  if(found VERSION_LESS least)
    message(FATAL_ERROR "sparsecube needs ${what} ${least} or later, but found \"${found}\"")
  endif()
endfunction()

# For a library that states its version only in a header: `macros` hold its parts.
function(sparsecube_require_header_version what least macros header)
  set(version "")
  foreach(macro IN LISTS macros)
    file(STRINGS ${header} line REGEX "^#define +${macro} +[0-9]+")
    string(REGEX MATCH "[0-9]+" part "${line}")
    list(APPEND version ${part})
  endforeach()
  list(JOIN version . version)
  sparsecube_require_version(${what} "${version}" ${least})
endfunction()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  sparsecube_require_version(GCC ${CMAKE_CXX_COMPILER_VERSION} 12)
elseif(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  sparsecube_require_version(Clang ${CMAKE_CXX_COMPILER_VERSION} 14)
endif()

find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
sparsecube_require_version(fmt "${fmt_VERSION}" 9.0)
find_package(nlohmann_json REQUIRED)
sparsecube_require_version(nlohmann/json "${nlohmann_json_VERSION}" 3.11)
find_package(CLI11 REQUIRED)
sparsecube_require_version(CLI11 "${CLI11_VERSION}" 2.1)
pkg_check_modules(SPARSECUBE_PACKAGES REQUIRED IMPORTED_TARGET
                  simgrid>=3.32 pugixml>=1.13 zlib>=1.2.11 libarchive>=3.6 libcurl>=7.85
                  libcrypto>=3.0 openblas>=0.3.21 md4c-html>=0.4.8 md4c>=0.4.8)

find_path(SPARSECUBE_SUITESPARSE_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
sparsecube_require_header_version(SuiteSparse 5.12 "SUITESPARSE_MAIN_VERSION;SUITESPARSE_SUB_VERSION"
                                  ${SPARSECUBE_SUITESPARSE_INCLUDE}/SuiteSparse_config.h)
find_path(SPARSECUBE_METIS_INCLUDE metis.h REQUIRED)
sparsecube_require_header_version(METIS 5.1 "METIS_VER_MAJOR;METIS_VER_MINOR"
                                  ${SPARSECUBE_METIS_INCLUDE}/metis.h)
# matio is linked alone: its pkg-config file would add HDF5, which we never call.
pkg_check_modules(SPARSECUBE_MATIO REQUIRED matio>=1.5.23)
find_path(SPARSECUBE_MATIO_INCLUDE matio.h HINTS ${SPARSECUBE_MATIO_INCLUDE_DIRS} REQUIRED)
# jq 1.6 states its version nowhere, and has no pkg-config file.
find_path(SPARSECUBE_JQ_INCLUDE jq.h REQUIRED)

add_library(sparsecube_dependencies INTERFACE)
target_include_directories(sparsecube_dependencies SYSTEM INTERFACE ${SPARSECUBE_SUITESPARSE_INCLUDE}
                           ${SPARSECUBE_METIS_INCLUDE} ${SPARSECUBE_MATIO_INCLUDE} ${SPARSECUBE_JQ_INCLUDE})
foreach(name cholmod amd metis matio jq)
  find_library(SPARSECUBE_${name}_LIBRARY ${name} HINTS ${SPARSECUBE_MATIO_LIBRARY_DIRS} REQUIRED)
  target_link_libraries(sparsecube_dependencies INTERFACE ${SPARSECUBE_${name}_LIBRARY})
endforeach()
target_link_libraries(sparsecube_dependencies INTERFACE PkgConfig::SPARSECUBE_PACKAGES fmt::fmt
                      nlohmann_json::nlohmann_json CLI11::CLI11)
