// The .dec files in which GCG and MIPLIB list the constraints of each block.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/names.hpp"

namespace sparsecube {
namespace {

constexpr Index linking_block = -1;

class DecompositionReader {
 public:
  DecompositionReader(const Source& source, const Program& program)
      : lines_(source),
        program_(program),
        block_of_row_(program.rows(), linking_block),
        line_of_row_(program.rows(), 0) {
    for (const std::string& name : program.row_names) rows_.add(name);
  }

  BlockTree read(Warnings& warnings) && {
    while (lines_.next_content("\\")) read_line();
    const Index blocks = length(labels_);
    if (blocks == 0) lines_.fail("there is no BLOCK with a row in it");
    if (const Count found = length(block_of_label_); promised_.value_or(found) != found) {
      lines_.fail(fmt::format("{} blocks were promised and {} found", *promised_, found));
    }
    for (Index j = 0; j < program_.columns(); ++j) require_one_block(j);
    if (const auto unlisted = std::count(line_of_row_.begin(), line_of_row_.end(), 0)) {
      warnings.push_back(lines_.at(
          fmt::format("rows that are not listed ({} here) are taken as linking rows", unlisted)));
    }
    BlockTree tree{std::vector<Index>(blocks, blocks), std::move(block_of_row_)};
    tree.parent.push_back(-1);
    std::replace(tree.block_of_row.begin(), tree.block_of_row.end(), linking_block, blocks);
    return tree;
  }

 private:
  enum class Part { none, block, master, variables };

  void read_line() {
    rest_ = trim(lines_.text());
    if (is_listing_rows() && rows_.find(rest_) >= 0) return place_row(rest_);
    while (true) {
      const std::string_view word = take_word(rest_);
      if (word.empty() || word[0] == '\\') return;
      if (!read_keyword(word) && part_ != Part::variables) place_row(word);
    }
  }

  bool is_listing_rows() const { return part_ == Part::block || part_ == Part::master; }

  /// The number after a keyword may stand on the next line.
  Count argument(std::string_view what) {
    if (trim(rest_).empty() && lines_.next_content("\\")) rest_ = lines_.text();
    return lines_.whole(take_word(rest_), what);
  }

  bool read_keyword(std::string_view word) {
    if (same_word(word, "NBLOCKS")) {
      promised_ = argument("the number of blocks");
    } else if (same_word(word, "PRESOLVED")) {
      if (argument("the flag") != 0) lines_.fail("the blocks are those of a presolved program");
    } else if (is_any_of(word, {"CONSDEFAULTMASTER", "INCOMPLETE"})) {
      argument("the flag");
    } else if (is_any_of(word, {"BLOCK", "BLOCKCONS", "BLOCKCONSS"})) {
      part_ = Part::block;
      label_ = argument("the block's number");
      block_of_label_.emplace(label_, linking_block);
    } else if (is_any_of(word, {"MASTERCONS", "MASTERCONSS"})) {
      part_ = Part::master;
    } else if (is_any_of(word, {"BLOCKVARS", "MASTERVARS", "LINKINGVARS"})) {
      part_ = Part::variables;  // a column's block follows from its rows
    } else {
      return false;
    }
    return true;
  }

  void place_row(std::string_view name) {
    if (!is_listing_rows())
      lines_.fail("expected NBLOCKS, BLOCK or MASTERCONSS, not " + quote(name));
    const Index i = rows_.find(name);
    if (i < 0) lines_.fail("the program has no constraint " + quote(name));
    if (line_of_row_[i] != 0) {
      lines_.fail(
          fmt::format("the row {} is also listed on line {}", quote(name), line_of_row_[i]));
    }
    line_of_row_[i] = lines_.number();
    if (part_ == Part::master) return;
    Index& block = block_of_label_[label_];
    if (block == linking_block) {
      block = length(labels_);
      labels_.push_back(label_);
    }
    block_of_row_[i] = block;
  }

  void require_one_block(Index j) const {
    Index first = -1;
    for (const Index i : program_.matrix.rows_of(j)) {
      if (block_of_row_[i] == linking_block) continue;
      if (first < 0) first = i;
      if (block_of_row_[i] == block_of_row_[first]) continue;
      lines_.fail(line_of_row_[i],
                  fmt::format("the column {} spans block {} (row {}) and block {} (row {}); move "
                              "one of these rows to MASTERCONSS",
                              quote(program_.column_names[j]), labels_[block_of_row_[first]],
                              quote(rows_[first]), labels_[block_of_row_[i]], quote(rows_[i])));
    }
  }

  Lines lines_;
  const Program& program_;
  NameTable rows_;
  std::vector<Index> block_of_row_;
  std::vector<Count> line_of_row_;
  std::map<Count, Index> block_of_label_;
  std::vector<Count> labels_;  ///< the file's number for each block that has rows
  std::optional<Count> promised_;
  std::string_view rest_;
  Part part_ = Part::none;
  Count label_ = 0;
};

}  // namespace

BlockTree read_decomposition(const Source& source, const Program& program, Warnings& warnings) {
  return DecompositionReader(source, program).read(warnings);
}

}  // namespace sparsecube
