#pragma once

#include <string>

namespace sparsecube {

/// The body of an HTTP or HTTPS answer. Throws RunError with the cause if it cannot be had whole,
/// or is over the limit on a file's size.
std::string download(const std::string& url);

}  // namespace sparsecube
