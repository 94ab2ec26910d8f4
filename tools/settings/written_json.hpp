#pragma once

#include "tools/common/json.hpp"
#include "tools/settings/written.hpp"

/// How settings stand in a scenario and in results.json. Reading throws a JSON exception if the
/// shape is wrong.
namespace sparsecube {

Json json_of(const Plain& value);
Json json_of(const Written& written);
Plain plain_from(const Json& value);
Written written_from(const Json& value);

}  // namespace sparsecube
