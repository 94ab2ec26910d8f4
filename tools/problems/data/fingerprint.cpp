#include "tools/problems/data/fingerprint.hpp"

#include <fmt/format.h>

#include <iterator>

#include "tools/problems/files.hpp"

namespace sparsecube {

Fingerprint fingerprint_of(const StoredMatrix& stored) {
  const SparseMatrix a =
      select_entries(both_triangles(stored), [](const Entry& entry) { return entry.value != 0; });
  std::string text = fmt::format("{} {}\n", a.rows, a.columns());
  for (const auto [i, j, value] : entries_of(a)) {
    fmt::format_to(std::back_inserter(text), "{} {}", i + 1, j + 1);
    if (!stored.is_pattern) fmt::format_to(std::back_inserter(text), " {:.14e}", value);
    text += '\n';
  }
  return {{a.rows, a.columns(), a.nonzeros()}, sha256(text)};
}

}  // namespace sparsecube
