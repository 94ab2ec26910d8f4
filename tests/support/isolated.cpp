#include "tests/support/isolated.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "sim/simgrid/simulator.hpp"
#include "tests/support/paths.hpp"

namespace sparsecube::test {

sim::Platform platform(const std::string& name, const sim::PlatformChanges& changes) {
  const std::filesystem::path file = source_folder() / "platforms" / (name + ".xml");
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return {text.str(), file, changes};
}

Outcome try_simulation(const sim::Platform& platform, const sim::RunOptions& options,
                       const std::function<std::vector<double>(sim::Multicomputer&)>& body) {
  constexpr int threw = 42;
  std::FILE* channel = std::tmpfile();
  if (channel == nullptr) throw std::runtime_error("cannot create a temporary file");
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("cannot fork");
  if (child == 0) {
    int status = 0;
    try {
      const std::vector<double> figures = body(*sim::make_simulator(platform, options));
      if (!figures.empty()) std::fwrite(figures.data(), sizeof(double), figures.size(), channel);
    } catch (const std::exception& error) {
      std::fputs(error.what(), channel);
      status = threw;
    }
    std::fflush(channel);
    _exit(status);
  }
  int status = 0;
  waitpid(child, &status, 0);
  std::fseek(channel, 0, SEEK_END);
  std::string bytes(std::ftell(channel), '\0');
  std::rewind(channel);
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), channel));
  std::fclose(channel);

  if (WIFEXITED(status) && WEXITSTATUS(status) == threw) return {.error = bytes};
  if (status != 0) return {.error = "the simulation crashed"};
  std::vector<double> figures(bytes.size() / sizeof(double));
  if (!figures.empty()) std::memcpy(figures.data(), bytes.data(), bytes.size());
  return {.figures = figures};
}

std::vector<double> simulate(const sim::Platform& platform, const sim::RunOptions& options,
                             const std::function<std::vector<double>(sim::Multicomputer&)>& body) {
  Outcome outcome = try_simulation(platform, options, body);
  if (!outcome.error.empty()) throw std::runtime_error(outcome.error);
  return std::move(outcome.figures);
}

}  // namespace sparsecube::test
