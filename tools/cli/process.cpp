#include "tools/cli/process.hpp"

#include <sched.h>

#include <array>
#include <csignal>

#include "tools/sweep/one_thread.hpp"

namespace sparsecube {
namespace {

constexpr std::array stopping_signals{SIGINT, SIGTERM, SIGHUP};
volatile std::sig_atomic_t interrupted = 0;

cpu_set_t allowed_cores;
bool cores_hidden = false;

// While it is being loaded, OpenBLAS starts a thread for each core that it sees. Each takes 128 MB
// of address space, and tries for ever if that is capped. So it is shown just one core.
void hide_cores(int /*argc*/, char** /*argv*/, char** /*environment*/) {
  const int core = sched_getcpu();
  if (core < 0 || sched_getaffinity(0, sizeof allowed_cores, &allowed_cores) != 0) return;
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(core, &one);
  cores_hidden = sched_setaffinity(0, sizeof one, &one) == 0;
}
[[gnu::used, gnu::section(".preinit_array")]] const auto before_the_libraries = &hide_cores;

[[gnu::constructor]] void show_cores_again() {
  if (cores_hidden) sched_setaffinity(0, sizeof allowed_cores, &allowed_cores);
}

}  // namespace

void prepare_process() {
  keep_libraries_to_one_thread();
  std::signal(SIGXFSZ, SIG_IGN);  // A file over the quota is then an error like a full disk.
}

InterruptWatch::InterruptWatch() {
  interrupted = 0;
  for (const int number : stopping_signals) {
    before_.push_back(std::signal(number, [](int) { interrupted = 1; }));
    if (number == SIGHUP && before_.back() == SIG_IGN) std::signal(number, SIG_IGN);  // nohup
  }
}

InterruptWatch::~InterruptWatch() {
  for (std::size_t k = 0; k < before_.size(); ++k) std::signal(stopping_signals[k], before_[k]);
}

bool InterruptWatch::was_interrupted() { return interrupted != 0; }

}  // namespace sparsecube
