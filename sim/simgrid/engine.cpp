#include "sim/simgrid/engine.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xbt/log.h>

#include <array>
#include <simgrid/kernel/Timer.hpp>
#include <simgrid/kernel/routing/NetZoneImpl.hpp>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <simgrid/s4u/NetZone.hpp>
#include <simgrid/s4u/Semaphore.hpp>
#include <unordered_map>

#include "sim/errors.hpp"

// This header needs macros from SimGrid's others.
#include <simgrid/version.h>
#if SIMGRID_VERSION < 33300
#include <simgrid/kernel/resource/NetworkModelIntf.hpp>
#endif

namespace sparsecube::sim {
namespace s4u = simgrid::s4u;
namespace {

/// SimGrid keeps its state in statics that cannot be set up twice, so the engine is never freed.
s4u::Engine* simgrid_engine = nullptr;
int stack_kilobytes = 512;

void start_simgrid(double precision) {
  if (simgrid_engine) throw RunError("a process can simulate only one machine; fork for each run");
  xbt_log_control_set("root.thres:error");
  static std::string name = "sparsecube";
  static std::string no_backtraces = "--log=no_loc";
#ifdef __SANITIZE_ADDRESS__
  // The sanitizer cannot follow SimGrid's own switching of stacks.
  static std::string contexts = "--cfg=contexts/factory:thread";
  static std::array<char*, 4> words{name.data(), no_backtraces.data(), contexts.data()};
#else
  static std::array<char*, 3> words{name.data(), no_backtraces.data()};
#endif
  static int count = words.size() - 1;
  simgrid_engine = new s4u::Engine(&count, words.data());
  // Plain latency plus bytes over bandwidth. The defaults model TCP.
  s4u::Engine::set_config("network/model:CM02");
  s4u::Engine::set_config("network/crosstraffic:0");
  s4u::Engine::set_config("network/TCP-gamma:1e30");
  Engine::set_stack_kilobytes(stack_kilobytes);
  const char* option = SIMGRID_VERSION >= 33400 ? "precision/timing" : "surf/precision";
  s4u::Engine::set_config(fmt::format("{}:{}", option, precision));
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

/// Lets every message have the whole bandwidth of a cluster's links. Its bus and limiters stay.
/// SimGrid's own FATPIPE still slows the message with the longer route. So each link gets room for
/// all nodes at once, while no message is faster than its slowest link.
void stop_sharing(const std::string& cluster) {
  const auto room_for_all = [](double bandwidth, int /*messages*/) { return bandwidth * 0x1p21; };
  for (s4u::Link* link :
       simgrid_engine->netzone_by_name_or_null(cluster)->get_impl()->get_all_links()) {
    const std::string& name = link->get_name();
    if (name.ends_with("_backbone") || name.ends_with("_limiter")) continue;
    link->set_sharing_policy(s4u::Link::SharingPolicy::NONLINEAR, room_for_all);
  }
}

/// SimGrid asks each of its models, of disks and virtual machines too, several times an event.
/// Nodes keep their own clocks, so only the network's ever has an answer.
void ask_only_the_network() {
#if SIMGRID_VERSION < 33300
  namespace resource = simgrid::kernel::resource;
  auto& models = const_cast<std::vector<resource::Model*>&>(simgrid_engine->get_all_models());
  std::erase_if(models, [](resource::Model* model) {
    return dynamic_cast<resource::NetworkModelIntf*>(model) == nullptr;
  });
#endif
}

}  // namespace

struct Engine::Simulation {
  std::vector<s4u::Host*> hosts;
  std::vector<s4u::SemaphorePtr> alarms;
  /// Each node's current transfer, and its last, which SimGrid may still be finishing.
  std::vector<std::array<s4u::CommPtr, 2>> transfers;
  std::unordered_map<const s4u::Host*, int> first_nodes;

  /// The cores of a host are consecutive nodes.
  int sender_of(const s4u::Comm& transfer) const {
    int node = first_nodes.at(transfer.get_source());
    while (transfers.at(node)[0].get() != &transfer) ++node;
    return node;
  }
};

Engine::Engine(const SimGridPlatform& platform) : simulation_(std::make_unique<Simulation>()) {
  start_simgrid(platform.precision);
  load_platform(platform.xml);
  for (const std::string& cluster : platform.unshared_clusters) stop_sharing(cluster);
  simgrid_engine->seal_platform();
  ask_only_the_network();
  for (const std::string& name : platform.hosts) {
    s4u::Host* host = simgrid_engine->host_by_name(name);
    simulation_->first_nodes.emplace(host, nodes());
    simulation_->hosts.push_back(host);
    simulation_->alarms.push_back(s4u::Semaphore::create(0));
  }
  simulation_->transfers.resize(nodes());

  const auto arrived = [this](const s4u::Activity& activity) {
    on_arrival(simulation_->sender_of(static_cast<const s4u::Comm&>(activity)));
    finish_event();
  };
#if SIMGRID_VERSION >= 33400
  s4u::Comm::on_completion_cb(arrived);
#else
  s4u::Activity::on_completion_cb(arrived);
#endif
}

Engine::~Engine() = default;

int Engine::nodes() const { return static_cast<int>(simulation_->hosts.size()); }

bool Engine::share_host(int one, int other) const {
  return simulation_->hosts[one] == simulation_->hosts[other];
}

Engine::Path Engine::path(int from, int to) const {
  // A route may be a bare latency, between coordinates.
  Path path{.bandwidth = 1e18};
  std::vector<s4u::Link*> links;
  simulation_->hosts[from]->route_to(simulation_->hosts[to], links, &path.latency);
  if (links.empty() && path.latency == 0) throw RunError("no links join them");
  for (const s4u::Link* link : links) {
    path.links.push_back(link);
    path.bandwidth = std::min(path.bandwidth, link->get_bandwidth());
  }
  return path;
}

std::string Engine::name_of(Link link) { return static_cast<const s4u::Link*>(link)->get_name(); }

void Engine::set_stack_kilobytes(int kilobytes) {
  stack_kilobytes = kilobytes;
  if (simgrid_engine == nullptr) return;
  s4u::Engine::set_config(fmt::format("contexts/stack-size:{}", kilobytes));
}

bool Engine::is_contended(Link link) {
  using Policy = s4u::Link::SharingPolicy;
  const Policy policy = static_cast<const s4u::Link*>(link)->get_sharing_policy();
  return policy != Policy::FATPIPE && policy != Policy::NONLINEAR;
}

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
  for (int node = 0; node < count; ++node) {
    const std::function<void()> code = [this, &actor, node] {
      actor(node);
      --running_;
      detect_deadlock();
    };
#if SIMGRID_VERSION >= 40100
    simulation_->hosts[node]->add_actor("node", code);
#elif SIMGRID_VERSION >= 40000
    s4u::Engine::add_actor("node", simulation_->hosts[node], code);
#else
    s4u::Actor::create("node", simulation_->hosts[node], code);
#endif
  }
  simgrid_engine->run();
}

void Engine::block(int node) {
  --running_;
  ++blocked_;
  detect_deadlock();
  simulation_->alarms[node]->acquire();
}

void Engine::wake(int node) {
  ++running_;
  --blocked_;
  simulation_->alarms[node]->release();
}

void Engine::finish_event() {
  --pending_events_;
  detect_deadlock();
}

void Engine::detect_deadlock() {
  if (running_ == 0 && pending_events_ == 0 && blocked_ > 0) on_deadlock();
}

}  // namespace sparsecube::sim
