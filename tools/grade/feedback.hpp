#pragma once

#include "tools/grade/marking.hpp"

/// The marks as the teacher and the students see them.
namespace sparsecube::grade {

std::string marks_csv(const Marks& marks);
/// For the terminal.
std::string marks_text(const Marks& marks);
/// One student's page, which tells nothing of the others.
std::string feedback_page(const Lab& lab, const std::vector<RunResult>& reference,
                          const Marked& marked);
bool is_feedback_page(const std::filesystem::path& file);

}  // namespace sparsecube::grade
