#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/payload.hpp"

namespace sparsecube {

struct Command {
  std::vector<std::string> words;  ///< the program and its arguments; no shell sees them
  std::string folder;              ///< in which it starts; empty for the current one
  double time_limit = 0;           ///< in seconds of the host
  Count output_limit = 0;          ///< in bytes
  Count errors_limit = 0;          ///< likewise for standard error; zero for none
  /// If set, is asked many times a second with the process's id. Any answer stops the command.
  std::function<std::string(int process)> objection;
};

struct CommandOutcome {
  std::string failure;  ///< such as "exited with status 1"; empty if it succeeded
  std::string output;
  std::string errors;              ///< the end of its standard error
  std::optional<int> exit_status;  ///< if it ended by itself, and not by a signal
};

/// Runs a command on `input`. It gets a process group of its own, and all processes in that group
/// end when the command does, at a limit, or if this process dies.
CommandOutcome run_command(const Command& command, std::string_view input);

/// A program's text as valid UTF-8 that cannot steer a terminal.
std::string printable_output(const std::string& bytes);

}  // namespace sparsecube
