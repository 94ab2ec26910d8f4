#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tools/common/characters.hpp"
#include "tools/common/text.hpp"
#include "tools/report/charts/lettering.hpp"
#include "tools/report/print/cells.hpp"
#include "tools/report/print/print.hpp"

namespace sparsecube::report {
namespace {

/// LaTeX cannot break a `tabular`.
constexpr std::size_t rows_on_a_page = 40;
constexpr std::size_t longest_cell = 200;
constexpr std::size_t longest_unbroken_cell = 40;

/// What pdfLaTeX sets beyond ASCII, with no package.
constexpr std::string_view settable =
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"
    "ĂăĆćČčĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽžµ×°±–—…‘’“”";

constexpr std::array<std::pair<char, const char*>, 10> commands{{{'\\', "\\textbackslash{}"},
                                                                 {'~', "\\textasciitilde{}"},
                                                                 {'^', "\\textasciicircum{}"},
                                                                 {'`', "\\textasciigrave{}"},
                                                                 {'<', "\\textless{}"},
                                                                 {'>', "\\textgreater{}"},
                                                                 {'|', "\\textbar{}"},
                                                                 {'"', "\\texttt{\"}"},
                                                                 {'[', "{[}"},
                                                                 {'*', "{*}"}}};

std::string by_number(const std::string& character) {
  const auto size = static_cast<unsigned>(std::min<std::size_t>(character.size(), 6));
  unsigned code = static_cast<unsigned char>(character.front()) & (0x7fU >> size);
  for (unsigned k = 1; k < size; ++k) code = code << 6 | (character[k] & 0x3f);
  return fmt::format("{{[}}U+{:04X}]", code);
}

std::string latex_text(const std::string& text) {
  std::string set;
  for (const std::string& character : characters_of(shortened(text, longest_cell))) {
    const char first = character.front();
    const auto command = std::ranges::find(commands, first, [](auto& pair) { return pair.first; });
    if (character.size() > 1 || static_cast<unsigned char>(first) > 0x7f) {
      const std::vector<std::string> known = characters_of(settable);
      set += std::ranges::count(known, character) > 0 ? character : by_number(character);
    } else if (command != commands.end()) {
      set += command->second;
    } else if (std::string_view("#$%&_{}").find(first) != std::string_view::npos) {
      set += "\\" + character;
    } else {
      set += first == '-' && set.ends_with('-') ? "{}-" : character;
    }
  }
  return set;
}

std::string latex_cell(const Table& table, std::size_t row, std::size_t column) {
  if (column >= table.rows[row].size()) return "";
  const Cell& cell = table.rows[row][column];
  std::string text = latex_text(cell_text(cell, table.columns[column]));
  if (std::holds_alternative<double>(cell) && text.starts_with('-')) text.replace(0, 1, "$-$");
  return table.marked.contains({row, column}) ? "\\textbf{" + text + "}" : text;
}

std::string alignment_of(const Table& table, std::size_t column) {
  if (table.columns[column].format != Format::text) return "r";
  const bool is_long = std::ranges::any_of(table.rows, [&](const std::vector<Cell>& row) {
    return column < row.size() &&
           cell_text(row[column], table.columns[column]).size() > longest_unbroken_cell;
  });
  return is_long ? "p{12em}" : "l";
}

/// A long title over figures stands in several lines.
std::string latex_title(const Table::Column& column) {
  if (column.format == Format::text) return latex_text(column.title);
  std::vector<std::string> lines;
  for (const std::string& word : text::split(column.title, ' ')) {
    if (!lines.empty() && lines.back().size() + word.size() < 10) {
      lines.back() += " " + word;
    } else {
      lines.push_back(word);
    }
  }
  for (std::string& line : lines) line = latex_text(line);
  if (lines.size() == 1) return lines.front();
  return fmt::format("\\begin{{tabular}}[b]{{@{{}}r@{{}}}}{}\\end{{tabular}}",
                     fmt::join(lines, "\\\\"));
}

std::string latex_head(const Table& table) {
  std::string alignments;
  std::vector<std::string> titles;
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    alignments += alignment_of(table, k);
    titles.push_back(latex_title(table.columns[k]));
  }
  std::vector<std::string> groups;
  for (const Span& span : spans_of(table)) {
    groups.push_back(
        fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", span.count, latex_text(span.title)));
  }
  return fmt::format(
      "\\begin{{tabular}}{{{}}}\n\\hline\\noalign{{\\smallskip}}\n{}{}{} \\\\\n"
      "\\noalign{{\\smallskip}}\\hline\\noalign{{\\smallskip}}\n",
      alignments, fmt::join(groups, " & "), groups.empty() ? "" : " \\\\\n",
      fmt::join(titles, " & "));
}

}  // namespace

std::string table_latex(const Table& table) {
  const std::string head = latex_head(table);
  const std::string foot = "\\noalign{\\smallskip}\\hline\n\\end{tabular}\n";
  std::string text = head;
  std::vector<std::string> cells(table.columns.size());
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (row > 0 && row % rows_on_a_page == 0)
      text.append(foot).append("\n\\bigskip\n").append(head);
    for (std::size_t k = 0; k < cells.size(); ++k) cells[k] = latex_cell(table, row, k);
    text += fmt::format("{} \\\\\n", fmt::join(cells, " & "));
  }
  return text + foot;
}

}  // namespace sparsecube::report
