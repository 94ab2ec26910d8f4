// The processor time and peak memory of each reader, on an input and on one ten times as large.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <iterator>
#include <stdexcept>

#include "tools/bench/child_process.hpp"
#include "tools/problems/arrays.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/problem.hpp"
#include "tools/traces/gzip.hpp"

namespace sparsecube {
namespace {

namespace fs = std::filesystem;

template <class... Values>
void append(std::string& text, fmt::format_string<Values...> format, Values&&... values) {
  fmt::format_to(std::back_inserter(text), format, std::forward<Values>(values)...);
}

/// Each input is a band: column j has entries in rows j, j + 1 and j + 2, while those exist.
Index band_size(Index j, Index n) { return std::min(3, n - j); }

/// Nine decimals that vary from entry to entry.
Count digits(Index j, Index k) { return (Count{j} * 3 + k + 1) * 618'033'989 % 1'000'000'000; }

std::string market_text(Index n) {
  std::string text =
      fmt::format("%%MatrixMarket matrix coordinate real symmetric\n{} {} {}\n", n, n, 3 * n - 3);
  for (Index j = 0; j < n; ++j) {
    for (Index k = 0; k < band_size(j, n); ++k) {
      append(text, "{:7} {:7} 1.{:09}e-01\n", j + k + 1, j + 1, digits(j, k));
    }
  }
  return text;
}

std::string boeing_text(Index n) {
  std::string pointers;
  std::string rows;
  std::string values;
  Index count = 0;
  for (Index j = 0; j <= n; ++j) {
    append(pointers, "{:8}{}", count + 1, j % 10 == 9 ? "\n" : "");
    for (Index k = 0; k < band_size(j, n); ++k, ++count) {
      append(rows, "{:8}{}", j + k + 1, count % 10 == 9 ? "\n" : "");
      append(values, " 1.{:09}E-01{}", digits(j, k), count % 5 == 4 ? "\n" : "");
    }
  }
  return fmt::format("band\n0 0 0 0\nRSA {0} {0} {1}\n(10I8) (10I8) (5E16.9)\n{2}\n{3}\n{4}\n", n,
                     count, pointers, rows, values);
}

std::string graph_text(Index n) {
  std::string text = fmt::format("{} {}\n", n, 2 * n - 3);
  for (Index j = 1; j <= n; ++j) {
    for (const Index i : {j - 2, j - 1, j + 1, j + 2}) {
      if (i >= 1 && i <= n) append(text, "{:8}", i);
    }
    text += '\n';
  }
  return text;
}

/// With `gap` a space, the names force the fixed reading.
std::string mps_text(Index n, char gap) {
  std::string text = "NAME\nROWS\n N  cost\n";
  for (Index i = 0; i < n; ++i) append(text, " E  r{}{:06}\n", gap, i);
  text += "COLUMNS\n";
  for (Index j = 0; j < n; ++j) {
    for (Index k = 0; k < band_size(j, n); ++k) {
      append(text, "    c{0}{1:06}  r{0}{2:06}   1.{3:09}\n", gap, j, j + k, digits(j, k));
    }
  }
  return text + "ENDATA\n";
}

std::string lp_text(Index n) {
  std::string text = "Minimize\n cost: x0\nSubject To\n";
  for (Index i = 0; i < n; ++i) {
    append(text, " r{}:", i);
    for (Index k = 0; k < band_size(i, n); ++k) append(text, " + 1.{:09} x{}", digits(i, k), i + k);
    text += " = 0\n";
  }
  return text + "End\n";
}

std::string edges_text(Index n) {
  std::string text;
  for (Index j = 0; j < n; ++j) {
    for (Index k = 1; k < band_size(j, n); ++k) append(text, "{} {}\n", j, j + k);
  }
  return text;
}

std::string blocks_text(Index n) {
  std::string text = "BLOCK 1\n";
  for (Index i = 0; i < n; ++i) append(text, "r_{:06}\n", i);
  return text;
}

std::string vector_text(Index n) {
  std::string text;
  for (Index i = 0; i < 3 * n; ++i) append(text, "1.{:09}e-01\n", digits(i, 0));
  return text;
}

void write_gzip(const fs::path& path, const std::string& text) {
  Gzip gzip;
  gzip.add(text);
  write_file(path, gzip.finish());
}

struct Usage {
  double seconds = 0;
  double megabytes = 0;
};

/// A child process gives each piece of work a peak of its own.
Usage usage_of(const std::function<void()>& work) {
  const bench::Usage usage = bench::usage_of([&] {
    work();
    return 0;
  });
  return {usage.processor_seconds, usage.peak_bytes / 1e6};
}

struct Reader {
  std::string name;
  std::function<void(const fs::path&, Index)> write;
  std::function<void(const fs::path&)> read = [](const fs::path& path) {
    load_problem({path.string()}, {}, 0);
  };
};

/// The least of three readings, less `base`.
Usage net_usage(const Reader& reader, const fs::path& path, Index n, Usage base = {}) {
  usage_of([&] { reader.write(path, n); });
  Usage least{infinity, infinity};
  for (int round = 0; round < 3; ++round) {
    const Usage usage = usage_of([&] { reader.read(path); });
    least = {std::min(least.seconds, usage.seconds), std::min(least.megabytes, usage.megabytes)};
  }
  return {least.seconds - base.seconds, least.megabytes - base.megabytes};
}

std::vector<Reader> readers() {
  const auto plain = [](const std::function<std::string(Index)>& text) {
    return [text](const fs::path& path, Index n) { write_file(path, text(n)); };
  };
  return {
      {"Matrix Market", plain(market_text)},
      {"the same, gzip", [](const fs::path& path, Index n) { write_gzip(path, market_text(n)); }},
      {"Harwell-Boeing", plain(boeing_text)},
      {"METIS graph", plain(graph_text)},
      {"edge list", plain(edges_text)},
      {"LP", plain(lp_text)},
      {"free MPS", plain([](Index n) { return mps_text(n, '_'); })},
      {"fixed MPS", plain([](Index n) { return mps_text(n, ' '); })},
      {"MPS and .dec",
       [](const fs::path& path, Index n) {
         write_file(path, mps_text(n, '_'));
         write_file(path.parent_path() / "blocks", blocks_text(n));
       },
       [](const fs::path& path) {
         load_problem({path.string(), {{"blocks", std::string("blocks")}}}, {path.parent_path()},
                      0);
       }},
      {"vector", plain(vector_text), [](const fs::path& path) { read_vector(path); }}};
}

}  // namespace
}  // namespace sparsecube

int main() try {
  using namespace sparsecube;
  constexpr Index columns = 50'000;
  const auto folder = fs::temp_directory_path() / fmt::format("sparsecube-readers-{}", getpid());
  const auto path = folder / "input";
  fmt::print("{:16}{:>9}{:>9}{:>7}{:>9}{:>9}{:>7}{:>11}\n", "reader", "1x s", "10x s", "ratio",
             "1x MB", "10x MB", "ratio", "file MB/s");
  for (const Reader& reader : readers()) {
    const Usage tiny = net_usage(reader, path, 10);
    const Usage small = net_usage(reader, path, columns, tiny);
    const Usage large = net_usage(reader, path, 10 * columns, tiny);
    fmt::print("{:16}{:9.3f}{:9.3f}{:7.1f}{:9.1f}{:9.1f}{:7.1f}{:11.0f}\n", reader.name,
               small.seconds, large.seconds, large.seconds / small.seconds, small.megabytes,
               large.megabytes, large.megabytes / small.megabytes,
               1e-6 * static_cast<double>(fs::file_size(path)) / large.seconds);
  }
  fs::remove_all(folder);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
