#pragma once

#include "tools/cli/study_commands.hpp"

namespace sparsecube {

/// Marks the submissions, and succeeds even if some of them fail. With `request.allow_external`
/// they are run where they cannot be isolated.
int command_grade(const std::string& lab_name, const std::filesystem::path& folder,
                  const StudyRequest& request, RunFlags flags);

}  // namespace sparsecube
