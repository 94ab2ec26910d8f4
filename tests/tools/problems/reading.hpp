#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "tests/support/paths.hpp"
#include "tools/problems/formats/formats.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube::test {

using Rows = std::vector<std::vector<double>>;

inline Rows rows_of(const SparseMatrix& a, bool mirrored = false) {
  Rows rows(a.rows, std::vector<double>(a.columns()));
  for (const auto [i, j, value] : entries_of(a)) {
    rows[i][j] = value;
    if (mirrored) rows[j][i] = value;
  }
  return rows;
}

/// What the readers make of some bytes in a file.
struct Reading {
  explicit Reading(const std::string& bytes, const std::string& name = "in")
      : contents(read_any_format({name, bytes}, warnings)) {}

  Program program() const { return std::get<Program>(contents); }
  Rows rows() const {
    const auto& stored = std::get<StoredMatrix>(contents);
    return rows_of(stored.matrix, stored.is_lower_triangle);
  }

  Warnings warnings;
  MatrixOrProgram contents;
};

inline std::string sample_bytes(const std::string& file) {
  return read_stored(source_folder() / "tests/inputs/written" / file).text;
}

inline Reading written_by_another_program(const std::string& file) {
  return Reading(sample_bytes(file), file);
}

template <class Error = InputError, class Action>
std::string refusal_by(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was refused";
}

inline std::string refusal_of(const std::string& bytes, const std::string& name = "in") {
  return refusal_by([&] { return Reading(bytes, name); });
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

class TemporaryLimit {
 public:
  TemporaryLimit(const std::string& name, Count value)
      : before_(name + "=" + std::to_string(limit(name))) {
    set_limit(name + "=" + std::to_string(value));
  }
  ~TemporaryLimit() { set_limit(before_); }
  TemporaryLimit(const TemporaryLimit&) = delete;
  TemporaryLimit& operator=(const TemporaryLimit&) = delete;

 private:
  std::string before_;
};

}  // namespace sparsecube::test
