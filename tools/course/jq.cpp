#include "tools/course/jq.hpp"

extern "C" {
#include <jq.h>
}

#include <memory>
#include <nlohmann/json.hpp>

#include "sim/errors.hpp"

namespace sparsecube::course {
namespace {

/// Consumes the value, as jq's own functions do.
std::string string_from(jv value) {
  if (jv_get_kind(value) != JV_KIND_STRING) value = jv_dump_string(value, 0);
  std::string text = jv_string_value(value);
  jv_free(value);
  return text;
}

/// Keeps the first message, without the line of the program that jq quotes below it.
void keep_first_error(void* kept, jv message) {
  std::string text = string_from(message);
  text = text.substr(0, text.find(":\n"));
  for (const std::string_view noise :
       {"jq: error: ", " (Unix shell quoting issues?)", " <top-level>,"}) {
    if (const auto place = text.find(noise); place != std::string::npos) {
      text.erase(place, noise.size());
    }
  }
  if (auto& first = *static_cast<std::string*>(kept); first.empty()) first = text;
}

}  // namespace

Json run_jq(const std::string& program, const Json& input, const std::filesystem::path& modules) {
  std::string error;
  const auto tear_down = [](jq_state* state) { jq_teardown(&state); };
  const std::unique_ptr<jq_state, decltype(tear_down)> jq(jq_init());
  if (!jq) throw std::bad_alloc();
  jq_set_error_cb(jq.get(), keep_first_error, &error);
  const auto folder = [&] { return jv_string(modules.c_str()); };
  jq_set_attr(jq.get(), jv_string("JQ_LIBRARY_PATH"), jv_array_append(jv_array(), folder()));
  jq_set_attr(jq.get(), jv_string("JQ_ORIGIN"), folder());
  jq_set_attr(jq.get(), jv_string("PROGRAM_ORIGIN"), folder());
  if (jq_compile(jq.get(), program.c_str()) == 0) throw InputError(error);

  jq_start(jq.get(), jv_parse(json_text(input).c_str()), 0);
  const jv result = jq_next(jq.get());
  if (jv_is_valid(result) == 0) throw InputError(string_from(jv_invalid_get_msg(result)));
  return Json::parse(string_from(jv_dump_string(result, 0)));
}

}  // namespace sparsecube::course
