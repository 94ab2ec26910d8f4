#include "tools/heuristics/users_heuristics.hpp"

namespace sparsecube {

void add_users_heuristics() {
  if (mappings().find("external")) return;
  const auto path = [](const char* summary) {
    return OptionSpec{
        .name = "path", .type = OptionType::path, .summary = summary, .required = true};
  };
  const std::vector<OptionSpec> program{
      {.name = "command",
       .type = OptionType::texts,
       .summary = "The program and its arguments, started without a shell in the scenario's folder",
       .required = true},
      {"time_limit", OptionType::number, "The seconds after which it is stopped", 60.0, 0.001}};

  mappings().add({.name = "file",
                  .summary = "Owners, and perhaps priorities, from a file",
                  .options = {path("A row for each column in elimination order: its node, from 0, "
                                   "and optionally its priority")},
                  .map = mapping_from_file});
  mappings().add({.name = "external",
                  .summary = "Your own program, in any language; needs --allow-external",
                  .options = program,
                  .map = mapping_from_program});
  orderings().add({.name = "file",
                   .summary = "A permutation from a file",
                   .options = {path("The columns, from 1, in the order of their elimination")},
                   .order = ordering_from_file});
  orderings().add({.name = "external",
                   .summary = "Your own program, in any language; needs --allow-external",
                   .options = program,
                   .order = ordering_from_program});
  schedulers().add({.name = "file",
                    .summary = "Owners, and perhaps priorities, from a file",
                    .options = {path("A row for each task: its node, from 0, and optionally its "
                                     "priority")},
                    .schedule = schedule_from_file});
  schedulers().add({.name = "external",
                    .summary = "Your own program, in any language; needs --allow-external",
                    .options = program,
                    .schedule = schedule_from_program});
}

}  // namespace sparsecube
