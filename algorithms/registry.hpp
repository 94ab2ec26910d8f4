#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/options.hpp"
#include "sim/errors.hpp"

namespace sparsecube {

/// A table of names. A Row has at least a `name`, a `summary` and its `options`.
template <class Row>
class Registry {
 public:
  /// `kind` is what a row is called in messages, such as "mapping".
  Registry(std::string kind, std::initializer_list<Row> rows)
      : kind_(std::move(kind)), rows_(rows) {}

  void add(Row row) {
    if (find(row.name)) throw InputError("the " + kind_ + " \"" + row.name + "\" exists already");
    rows_.push_back(std::move(row));
  }

  const Row* find(std::string_view name) const {
    for (const Row& row : rows_) {
      if (row.name == name) return &row;
    }
    return nullptr;
  }

  const Row& at(const std::string& name) const {
    if (const Row* row = find(name)) return *row;
    throw InputError("unknown " + kind_ + " \"" + name + "\"; " + suggest(name, names()));
  }

  std::vector<std::string> names() const {
    std::vector<std::string> all;
    all.reserve(rows_.size());
    for (const Row& row : rows_) all.push_back(row.name);
    return all;
  }

  auto begin() const { return rows_.begin(); }
  auto end() const { return rows_.end(); }

 private:
  std::string kind_;
  std::deque<Row> rows_;
};

}  // namespace sparsecube
