#include <map>
#include <nlohmann/json.hpp>

#include "tools/study/json_text.hpp"
#include "tools/study/results/csv.hpp"
#include "tools/study/results/results.hpp"

namespace sparsecube {
namespace {

/// A table whose columns are the paths met so far, in the order met.
class FlatTable {
 public:
  void add_row(const Json& run) {
    rows_.emplace_back();
    for (const auto& [key, value] : run.items()) {
      if (key != "convergence" && key != "network") flatten(key, value);
    }
  }

  std::string text() {
    std::string all = line(header_);
    for (std::vector<std::string>& row : rows_) {
      row.resize(header_.size());
      all += line(row);
    }
    return all;
  }

 private:
  void flatten(const std::string& path, const Json& value) {
    if (value.is_object()) {
      for (const auto& [key, part] : value.items()) {
        const bool names_choice = key == "name" && path.starts_with("settings.");
        flatten(names_choice ? path : std::string(path).append(".").append(key), part);
      }
    } else if (value.is_array() && !value.empty() && value.front().is_object()) {
      for (std::size_t k = 0; k < value.size(); ++k) {
        flatten(k == 0 ? path : path + std::to_string(k + 1), value[k]);
      }
    } else if (value.is_number() || value.is_boolean()) {
      cell(path) = json_text(value);
    } else if (!value.is_null()) {
      cell(path) = csv_text_cell(label_of(value));
    }
  }

  std::string& cell(const std::string& path) {
    const auto [found, is_new] = columns_.try_emplace(path, header_.size());
    if (is_new) header_.push_back(csv_text_cell(path));
    rows_.back().resize(header_.size());
    return rows_.back()[found->second];
  }

  static std::string line(const std::vector<std::string>& cells) {
    std::string joined;
    for (const std::string& one : cells) joined.append(&one == cells.data() ? "" : ",").append(one);
    return joined + "\n";
  }

  std::map<std::string, std::size_t> columns_;
  std::vector<std::string> header_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace

std::string results_csv(const Json& results) {
  FlatTable table;
  for (const Json& run : results.at("runs")) table.add_row(run);
  return table.text();
}

}  // namespace sparsecube
