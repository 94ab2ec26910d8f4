// Runs the target that FUZZ_TARGET names: under libFuzzer, or once on each file given.
#include <cstdint>

#include "sim/errors.hpp"
#include "tests/fuzz/target.hpp"
#include "tools/problems/limits.hpp"
#include "tools/problems/text/source.hpp"

namespace {

sparsecube::fuzz::Target chosen_target() {
  // Low limits keep each input quick, and put the refusals within the fuzzer's reach.
  for (const char* limit : {"order=500", "entries=5000", "expanded_bytes=200000", "runs=50"}) {
    sparsecube::set_limit(limit);
  }
  const char* const name = std::getenv("FUZZ_TARGET");
  const auto targets = sparsecube::fuzz::targets();
  sparsecube::fuzz::require(name != nullptr && targets.contains(name),
                            "FUZZ_TARGET names a target");
  return targets.at(name);
}

void feed(const std::string& bytes) {
  static const sparsecube::fuzz::Target target = chosen_target();
  try {
    target(bytes);
  } catch (const sparsecube::InputError& error) {
    sparsecube::fuzz::require(*error.what() != '\0', "a refusal has a message");
  }
}

}  // namespace

#ifdef SPARSECUBE_LIBFUZZER
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  feed(std::string(data, data + size));
  return 0;
}
#else
int main(int count, char** files) try {
  for (int k = 1; k < count; ++k) {
    std::fprintf(stderr, "%s\n", files[k]);
    feed(sparsecube::read_stored(files[k]).text);
  }
  return count > 1 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
#endif
