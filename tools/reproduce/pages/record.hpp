#pragma once

#include "tools/reproduce/paper/summary.hpp"

/// What a paper's figures were made from: the version, the command, the constants and the digests.
namespace sparsecube::reproduce {

std::string record_json(const Reproduction& made);
std::string record_markup(const Reproduction& made);

}  // namespace sparsecube::reproduce
