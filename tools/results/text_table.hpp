#pragma once

#include <map>
#include <string>
#include <vector>

namespace sparsecube {

/// Aligned columns for the terminal. A column appears once a row has a cell in it.
class TextTable {
 public:
  void start_row() { rows_.emplace_back(); }
  void put_text(const std::string& column, const std::string& text) { put(column, text, false); }
  void put_figure(const std::string& column, const std::string& text) { put(column, text, true); }
  std::string text() const;

 private:
  struct Column {
    std::string name;
    bool to_the_right = false;
    std::size_t width = 0;
  };
  void put(const std::string& column, const std::string& text, bool to_the_right);

  std::vector<Column> columns_;
  std::vector<std::map<std::string, std::string>> rows_;
  std::size_t next_column_ = 0;  ///< where a new column goes: after the last one written
};

}  // namespace sparsecube
