# Embeds the report's page in the library, with its style, its scripts and Debian's d3.
find_file(SPARSECUBE_D3 d3.min.js PATHS /usr/share/nodejs/d3/dist /usr/local/share/nodejs/d3/dist
          NO_DEFAULT_PATH DOC "Version 5 of d3, as one file")
if(NOT SPARSECUBE_D3)
  message(FATAL_ERROR "The report needs d3 5: install node-d3, or set SPARSECUBE_D3 to d3.min.js.")
endif()

function(sparsecube_embed_page output)
  set(folder ${PROJECT_SOURCE_DIR}/tools/report/page)
  file(GLOB_RECURSE modules CONFIGURE_DEPENDS ${folder}/js/*.js)
  list(FILTER modules EXCLUDE REGEX "/main\\.js$")
  list(APPEND modules ${folder}/js/main.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${modules} ${folder}/page.html
               ${folder}/page.css ${folder}/d3-licence.txt ${SPARSECUBE_D3})

  # The modules become one, so their top-level names must differ, and only main.js may run code.
  set(script "")
  foreach(module IN LISTS modules)
    file(READ ${module} text)
    string(REGEX REPLACE "\nimport [^;]*;" "" text "\n${text}")
    string(REPLACE "\nexport " "\n" text "${text}")
    string(APPEND script "${text}")
  endforeach()
  file(READ ${folder}/page.css style)
  file(READ ${folder}/d3-licence.txt d3_licence)
  file(READ ${SPARSECUBE_D3} d3)
  file(READ ${folder}/page.html page)
  foreach(part style d3_licence script d3)
    string(REPLACE "{{${part}}}" "${${part}}" page "${page}")
  endforeach()

  file(WRITE ${output}.new "#include <string_view>
namespace sparsecube::report {
constexpr char text[] = R\"embedded(${page})embedded\";
extern const std::string_view page_template{text, sizeof text - 1};
}
")
  file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
endfunction()

sparsecube_embed_page(${PROJECT_BINARY_DIR}/generated/page_template.cpp)
target_sources(sparsecube_study PRIVATE ${PROJECT_BINARY_DIR}/generated/page_template.cpp)
