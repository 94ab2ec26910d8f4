#pragma once

#include "tools/course/studies.hpp"

namespace sparsecube::course {

/// Gathers the data of one page's pictures, whose types page/js/types.d.ts declares.
class Pictures {
 public:
  explicit Pictures(const Studies& studies) : studies_(studies) {}

  /// Takes what library.jq made of a picture, and returns its place.
  std::size_t add(const Json& picture);
  const Json& data() const { return data_; }

 private:
  std::string add_trace(const Json& run, const std::string& phase);
  std::string add_explained(const Json& run);

  const Studies& studies_;
  Json data_{{"pictures", Json::array()}, {"traces", Json::object()}, {"runs", Json::object()}};
};

}  // namespace sparsecube::course
