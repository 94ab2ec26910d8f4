#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sparsecube {

inline constexpr std::size_t terminal_width = 100;

/// A line of prose, broken at spaces to fit the terminal. It ends with a line's end. A `lead`
/// goes before it, and the further lines are indented as far.
std::string wrapped(std::string_view text, std::string lead = {});

/// Aligned columns for the terminal. A column appears once a row has a cell in it.
///
/// A table that is too wide takes these steps until it fits. What all rows share is said once.
/// Headings go on two lines. Spare columns go. Long texts are broken. The parts become tables.
class TextTable {
 public:
  void start_row();
  /// The row's next cells belong together. Those before its first part say which row it is.
  void start_part(const std::string& name) { part_ = name; }
  void put_text(const std::string& column, const std::string& text) { put(column, text, false); }
  void put_figure(const std::string& column, const std::string& text) { put(column, text, true); }
  void mark_spare(const std::string& column);
  std::string text() const;

  struct Column {
    std::string part, name;
    bool is_figure = false;
    bool is_spare = false;
    std::vector<std::string> cells;
    std::size_t width = 0;
  };

 private:
  void put(const std::string& column, const std::string& text, bool is_figure);

  std::vector<Column> columns_;
  std::size_t rows_ = 0;
  std::string part_;
  std::size_t next_column_ = 0;  ///< where a new column goes: after the last one written
};

}  // namespace sparsecube
