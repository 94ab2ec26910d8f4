#pragma once

#include "tools/reproduce/paper/summary.hpp"
#include "tools/sweep/output_folder.hpp"

/// The pages have no scripts, and need only the files beside them. Both functions return warnings.
namespace sparsecube::reproduce {

/// Writes index.html, findings.json, summary.json, record.json and print/.
std::vector<std::string> write_paper_page(const Reproduction& made, OutputFolder& out);

/// Writes index.html for all papers in the folder, also those of earlier commands.
std::vector<std::string> write_front_page(OutputFolder& out);

}  // namespace sparsecube::reproduce
