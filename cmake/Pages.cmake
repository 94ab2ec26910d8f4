# Embeds a page in the program, with its style and scripts, so that what it writes stands alone.
find_file(SPARSECUBE_D3 d3.min.js PATHS /usr/share/nodejs/d3/dist /usr/local/share/nodejs/d3/dist
          NO_DEFAULT_PATH DOC "Version 5 of d3, as one file")
if(NOT SPARSECUBE_D3)
  message(FATAL_ERROR "The report needs d3 5: install node-d3, or set SPARSECUBE_D3 to d3.min.js.")
endif()

function(sparsecube_read_watched result file)
  cmake_path(NORMAL_PATH file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# Appends to `script` the module's imports that are not in `bundled` yet, and then the module.
# They become one module, so their top-level names must differ, and an import cannot rename.
function(sparsecube_bundle module)
  cmake_path(NORMAL_PATH module)
  if(module IN_LIST bundled)
    return()
  endif()
  list(APPEND bundled ${module})
  sparsecube_read_watched(text ${module})
  cmake_path(GET module PARENT_PATH folder)
  string(REGEX MATCHALL "\nimport [^;\"]*\"[^\"]+\"" imports "\n${text}")
  foreach(import IN LISTS imports)
    string(REGEX REPLACE ".*\"([^\"]+)\"$" "\\1" import "${import}")
    sparsecube_bundle(${folder}/${import})
  endforeach()
  string(REGEX REPLACE "\nimport [^;]*;" "" text "\n${text}")
  string(REPLACE "\nexport " "\n" text "${text}")
  set(script "${script}${text}" PARENT_SCOPE)
  set(bundled ${bundled} PARENT_SCOPE)
endfunction()

# Adds to `target` the definition of `extern const std::string_view SYMBOL`, the text of `page`.
# In that text, with paths relative to it,
#   {{file:page.css}}      becomes that file,
#   {{module:js/main.js}}  becomes that JavaScript module with all that it imports, and
#   {{d3}}                 becomes Debian's d3 with its licence.
# Other slots are left for `html::filled`.
function(sparsecube_embed_page target symbol page)
  cmake_path(ABSOLUTE_PATH page BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
  cmake_path(GET page PARENT_PATH folder)
  sparsecube_read_watched(text ${page})
  string(REGEX MATCHALL "{{(file:[^}]+|module:[^}]+|d3)}}" slots "${text}")
  foreach(slot IN LISTS slots)
    if(slot MATCHES "^{{file:(.+)}}$")
      sparsecube_read_watched(part ${folder}/${CMAKE_MATCH_1})
    elseif(slot MATCHES "^{{module:(.+)}}$")
      set(script "")
      set(bundled "")
      sparsecube_bundle(${folder}/${CMAKE_MATCH_1})
      set(part "${script}")
    else()
      sparsecube_read_watched(licence ${PROJECT_SOURCE_DIR}/tools/report/page/d3-licence.txt)
      sparsecube_read_watched(d3 ${SPARSECUBE_D3})
      set(part "/*\n${licence}*/\n${d3}")
    endif()
    string(REPLACE "${slot}" "${part}" text "${text}")
  endforeach()

  string(REGEX MATCH "^(.+)::([^:]+)$" symbol ${symbol})
  set(space ${CMAKE_MATCH_1})
  set(name ${CMAKE_MATCH_2})
  string(REPLACE :: _ stem ${symbol})
  set(output ${PROJECT_BINARY_DIR}/generated/${stem}.cpp)
  file(WRITE ${output}.new "#include <string_view>
namespace ${space} {
constexpr char ${name}_text[] = R\"embedded(${text})embedded\";
extern const std::string_view ${name}{${name}_text, sizeof ${name}_text - 1};
}
")
  file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
  target_sources(${target} PRIVATE ${output})
endfunction()
