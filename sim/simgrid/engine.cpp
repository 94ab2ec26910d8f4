#include "sim/simgrid/engine.hpp"

#include <sys/mman.h>
#include <unistd.h>
#include <xbt/log.h>

#include <array>
#include <simgrid/kernel/Timer.hpp>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Semaphore.hpp>
#include <unordered_map>

#include "sim/errors.hpp"

// This header needs macros from SimGrid's others.
#include <simgrid/version.h>

namespace sparsecube::sim {
namespace s4u = simgrid::s4u;
namespace {

/// SimGrid keeps its state in statics that cannot be set up twice, so the engine is never freed.
s4u::Engine* simgrid_engine = nullptr;

void start_simgrid() {
  if (simgrid_engine) throw RunError("a process can simulate only one machine; fork for each run");
  xbt_log_control_set("root.thres:error");
  static std::string name = "sparsecube";
#ifdef __SANITIZE_ADDRESS__
  // The sanitizer cannot follow SimGrid's own switching of stacks.
  static std::string contexts = "--cfg=contexts/factory:thread";
  static std::array<char*, 3> words{name.data(), contexts.data()};
#else
  static std::array<char*, 2> words{name.data()};
#endif
  static int count = words.size() - 1;
  simgrid_engine = new s4u::Engine(&count, words.data());
  // Plain latency plus bytes over bandwidth. The defaults model TCP.
  s4u::Engine::set_config("network/model:CM02");
  s4u::Engine::set_config("network/crosstraffic:0");
  s4u::Engine::set_config("network/TCP-gamma:1e30");
  s4u::Engine::set_config("contexts/stack-size:512");
}

/// SimGrid reads platforms only from files, so this gives it one that lives in memory.
void load_platform(const std::string& xml) {
  const int file = memfd_create("platform", MFD_CLOEXEC);
  if (file < 0 || write(file, xml.data(), xml.size()) != static_cast<ssize_t>(xml.size())) {
    throw RunError("cannot pass the platform to SimGrid: out of memory or file descriptors");
  }
  simgrid_engine->load_platform("/proc/self/fd/" + std::to_string(file));
  close(file);
}

}  // namespace

struct Engine::Simulation {
  std::vector<s4u::Host*> hosts;
  std::vector<s4u::SemaphorePtr> alarms;
  /// Each host's current transfer, and its last, which SimGrid may still be finishing.
  std::vector<std::array<s4u::CommPtr, 2>> transfers;
  std::unordered_map<const s4u::Host*, int> numbers;
};

Engine::Engine(const std::string& platform_xml, const std::vector<std::string>& hosts)
    : simulation_(std::make_unique<Simulation>()) {
  start_simgrid();
  load_platform(platform_xml);
  for (const std::string& name : hosts) {
    s4u::Host* host = simgrid_engine->host_by_name(name);
    simulation_->numbers[host] = static_cast<int>(simulation_->hosts.size());
    simulation_->hosts.push_back(host);
    simulation_->alarms.push_back(s4u::Semaphore::create(0));
  }
  simulation_->transfers.resize(hosts.size());

  const auto arrived = [this](const s4u::Activity& activity) {
    on_arrival(simulation_->numbers.at(static_cast<const s4u::Comm&>(activity).get_source()));
    finish_event();
  };
#if SIMGRID_VERSION >= 33400
  s4u::Comm::on_completion_cb(arrived);
#else
  s4u::Activity::on_completion_cb(arrived);
#endif
}

Engine::~Engine() = default;

double Engine::now() { return s4u::Engine::get_clock(); }

void Engine::at(double time, std::function<void()> event) {
  ++pending_events_;
  simgrid::kernel::timer::Timer::set(std::max(time, now()), [this, event = std::move(event)] {
    event();
    finish_event();
  });
}

void Engine::transfer(int from, int to, double bytes) {
  ++pending_events_;
  auto& [current, last] = simulation_->transfers[from];
  last = std::move(current);
  // SimGrid does not start a transfer of nothing.
  current = s4u::Comm::sendto_async(simulation_->hosts[from], simulation_->hosts[to],
                                    static_cast<std::uint64_t>(std::max(bytes, 1.0)));
}

void Engine::run(int count, const std::function<void(int)>& actor) {
  running_ = count;
  for (int host = 0; host < count; ++host) {
    const std::function<void()> code = [this, &actor, host] {
      actor(host);
      --running_;
      detect_deadlock();
    };
#if SIMGRID_VERSION >= 40100
    simulation_->hosts[host]->add_actor("node", code);
#elif SIMGRID_VERSION >= 40000
    s4u::Engine::add_actor("node", simulation_->hosts[host], code);
#else
    s4u::Actor::create("node", simulation_->hosts[host], code);
#endif
  }
  simgrid_engine->run();
}

void Engine::block(int host) {
  --running_;
  ++blocked_;
  detect_deadlock();
  simulation_->alarms[host]->acquire();
}

void Engine::wake(int host) {
  ++running_;
  --blocked_;
  simulation_->alarms[host]->release();
}

void Engine::finish_event() {
  --pending_events_;
  detect_deadlock();
}

void Engine::detect_deadlock() {
  if (running_ == 0 && pending_events_ == 0 && blocked_ > 0) on_deadlock();
}

}  // namespace sparsecube::sim
