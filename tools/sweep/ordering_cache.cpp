#include "tools/sweep/ordering_cache.hpp"

#include <unistd.h>

#include <fstream>

#include "tools/problems/files.hpp"

namespace sparsecube {
namespace {

template <class T>
std::string checksum_of(const std::vector<T>& items) {
  return sha256({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)});
}

}  // namespace

Ordering cached_ordering(const std::filesystem::path& folder, const std::string& method,
                         const Graph& graph, const std::function<Ordering()>& compute) {
  const std::string file =
      folder / sha256(method + checksum_of(graph.pointers) + checksum_of(graph.indices));
  const auto order_bytes = static_cast<std::streamsize>(graph.count() * sizeof(Index));
  Ordering ordering{Permutation(graph.count())};
  if (std::ifstream(file, std::ios::binary)
          .read(reinterpret_cast<char*>(&ordering.host_work), sizeof ordering.host_work)
          .read(reinterpret_cast<char*>(ordering.order.data()), order_bytes)) {
    return ordering;
  }
  ordering = compute();
  if (length(ordering.order) != graph.count()) return ordering;
  const std::string draft = file + "." + std::to_string(getpid());
  std::error_code ignored;
  if (std::ofstream(draft, std::ios::binary)
          .write(reinterpret_cast<const char*>(&ordering.host_work), sizeof ordering.host_work)
          .write(reinterpret_cast<const char*>(ordering.order.data()), order_bytes)
          .flush()) {
    std::filesystem::rename(draft, file, ignored);
  }
  return ordering;
}

}  // namespace sparsecube
