#include <fmt/format.h>
#include <fmt/ranges.h>

#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Mailbox.hpp>

#include "sim/random.hpp"
#include "sim/simgrid/survey.hpp"
#include "sim/simgrid/trial.hpp"
#include "tests/sim/programs.hpp"

// This header needs macros from SimGrid's others.
#include <simgrid/version.h>

namespace sparsecube::sim {
namespace {

namespace s4u = simgrid::s4u;

void start_actor(s4u::Host* host, const std::function<void()>& code) {
#if SIMGRID_VERSION >= 40100
  host->add_actor("player", code);
#elif SIMGRID_VERSION >= 40000
  s4u::Engine::add_actor("player", host, code);
#else
  s4u::Actor::create("player", host, code);
#endif
}

/// The time and the links of a message's way there and back, by a program that uses SimGrid alone.
std::pair<double, double> bare_ping_pong(const std::string& name, int from, int to, int bytes) {
  const SharedArray<double> figures(2);
  const auto failure = failure_of([&] {
    const s4u::Engine& engine = *new s4u::Engine("bare");
    s4u::Engine::set_config("network/model:CM02");
    s4u::Engine::set_config("network/crosstraffic:0");
    s4u::Engine::set_config("network/TCP-gamma:1e30");
    engine.load_platform(example_file(name));
    s4u::Host* one = engine.host_by_name("n" + std::to_string(from));
    s4u::Host* other = engine.host_by_name("n" + std::to_string(to));
    int ball = 0;
    start_actor(one, [&] {
      s4u::Mailbox::by_name("ping")->put(&ball, bytes);
      s4u::Mailbox::by_name("pong")->get<int>();
    });
    start_actor(other, [&] {
      s4u::Mailbox::by_name("pong")->put(s4u::Mailbox::by_name("ping")->get<int>(), bytes);
    });
    engine.run();
    figures[0] = s4u::Engine::get_clock();
    for (const auto& [source, target] : {std::pair{one, other}, std::pair{other, one}}) {
      std::vector<s4u::Link*> links;
      source->route_to(target, links, nullptr);
      figures[1] += static_cast<double>(links.size());
    }
  });
  if (failure) throw std::runtime_error(*failure);
  return {figures[0], figures[1]};
}

std::vector<double> ping_pong(const Platform& platform, int from, int to, int bytes,
                              int rounds = 1) {
  const int nodes = std::max(from, to) + 1;
  const test::Outcome outcome = try_program(platform, nodes, [&](Node& node, Tag tag) {
    for (int k = 0; k < rounds; ++k) {
      if (node.id() == to) node.send(from, tag, node.receive(tag).payload);
      if (node.id() != from) continue;
      node.send(to, tag, of_bytes(bytes));
      node.receive(tag);
    }
  });
  if (!outcome.error.empty()) throw std::runtime_error(outcome.error);
  return outcome.figures;
}

/// A cluster of 1 MB/s and 10 us a link.
Platform cluster(int hosts, const std::string& attributes, const std::string& properties = "") {
  return {fmt::format(R"(<platform version="4.1"><cluster id="c" prefix="n" suffix="" speed="1Mf"
                         radical="0-{}" bw="1MBps" lat="10us" {}>{}</cluster></platform>)",
                      hosts - 1, attributes, properties),
          "cluster.xml"};
}

constexpr const char* packets_of_1000 =
    R"(<prop id="packet_bytes" value="1000"/><prop id="forward_overhead" value="50us"/>)";

TEST(Networks, TakeTheTimesAndRoutesOfBareSimGrid) {
  for (const char* name : {"fat-tree", "dragonfly", "two-clusters"}) {
    for (const auto& [from, to, bytes] :
         {std::tuple{0, 1, 8}, {0, 2, 800}, {1, 6, 80'000}, {0, 15, 8}, {13, 3, 8'000'000}}) {
      SCOPED_TRACE(fmt::format("{} from {} to {}", name, from, to));
      const auto [time, links] = bare_ping_pong(name, from, to, bytes);
      const std::vector<double> ours = ping_pong(example(name), from, to, bytes);
      EXPECT_NEAR(ours[elapsed] / time, 1, 1e-9);
      EXPECT_EQ(ours[hops], links);
    }
  }
}

TEST(Networks, ForwardPacketsAtEveryNodeOnTheWayThroughATorus) {
  Random random(3);
  for (int trial = 0; trial < 25; ++trial) {
    std::vector<int> sides(1 + random.below(3));
    int hosts = 1;
    for (int& side : sides) hosts *= side = 2 + random.below(5);
    const int from = random.below(hosts);
    const int to = (from + 1 + random.below(hosts - 1)) % hosts;
    int distance = 0;
    int stride = 1;
    for (const int side : sides) {
      const int apart = std::abs(from / stride % side - to / stride % side);
      distance += std::min(apart, side - apart);
      stride *= side;
    }
    const std::string shape =
        fmt::format(R"(topology="TORUS" topo_parameters="{}")", fmt::join(sides, ","));
    SCOPED_TRACE(fmt::format("{} from {} to {}", shape, from, to));
    const std::vector<double> figures =
        exchange(cluster(hosts, shape, packets_of_1000), {{from, to}}, 8, std::max(from, to) + 1);
    EXPECT_EQ(figures[hops], distance);
    EXPECT_THAT(figures[elapsed], microseconds(1010 * distance + 50 * (distance - 1)));
  }
}

TEST(Networks, ForwardPacketsAtHostsAndNotAtSwitches) {
  std::string office = example_text("office");
  office.insert(office.find("<prop"), packets_of_1000);
  EXPECT_THAT(exchange({office, "office.xml"}, {{1, 3}}, 8, 4)[elapsed],
              microseconds(1010 + 50 + 2300));
  const Platform tree =
      cluster(4, R"(topology="FAT_TREE" topo_parameters="2;2,2;1,1;1,1")", packets_of_1000);
  EXPECT_THAT(exchange(tree, {{0, 3}}, 8, 4)[elapsed], microseconds(1040));
}

TEST(Networks, HaveNoContentionOnFatpipeLinks) {
  for (const auto& [shape, links] :
       {std::pair{"", 2},
        {R"(topology="TORUS" topo_parameters="2,2")", 2},
        {R"(topology="FAT_TREE" topo_parameters="2;2,2;1,1;1,1")", 4},
        {R"(topology="DRAGONFLY" topo_parameters="1,1;1,1;2,1;2")", 3}}) {
    const auto time = [shape = shape](const char* policy) {
      const Platform machine = cluster(4, fmt::format(R"({} sharing_policy="{}")", shape, policy));
      return exchange(machine, {{0, 3}, {1, 3}}, 8000, 4)[elapsed];
    };
    EXPECT_THAT(time("FATPIPE"), microseconds(8000 + 10 * links)) << shape;
    EXPECT_GT(time("SHARED"), 0.016) << shape;
  }
}

TEST(Networks, KeepTheBusOfAFatpipeClusterShared) {
  const Platform bus = cluster(4, R"(sharing_policy="FATPIPE" bb_bw="1MBps")");
  EXPECT_THAT(exchange(bus, {{0, 1}, {2, 3}}, 8000, 4)[elapsed], microseconds(16'020));
}

TEST(Networks, JoinTheCoresOfAHostByItsLoopback) {
  const Platform ring = cluster(
      3, R"(core="2" topology="TORUS" topo_parameters="3" loopback_bw="8MBps" loopback_lat="1us")");
  EXPECT_EQ(ring.machine().nodes, 6);
  EXPECT_THAT(exchange(ring, {{4, 5}}, 8000, 6)[elapsed], microseconds(1001));
  // Two cores share their host's link.
  EXPECT_THAT(exchange(ring, {{0, 2}, {1, 3}}, 8000, 6)[elapsed], microseconds(16'010));
  EXPECT_THAT(exchange(example("office"), {{1, 0}}, 80'000, 2)[elapsed], microseconds(8));
}

TEST(Networks, AreScaledInEveryLinkAndCoordinate) {
  const PlatformChanges changes{.latency_scale = 3, .bandwidth_scale = 2};
  const Route route = survey_machine(example("two-clusters", changes), 16, 0).route(0, 15);
  EXPECT_EQ(route.hops, 4);
  EXPECT_NEAR(route.latency, 3 * (2 + 1 + 100 + 5) * 1e-6, 1e-15);
  EXPECT_EQ(route.bandwidth, 2 * 50e6);
  const Platform peers(R"(<platform version="4.1"><zone id="z" routing="Vivaldi">
      <peer id="a" coordinates="0 0 0" speed="1Mf" bw_in="1MBps" bw_out="1MBps"/>
      <peer id="b" coordinates="3 4 0" speed="1Mf" bw_in="1MBps" bw_out="1MBps"/>
      </zone></platform>)",
                       "peers.xml", changes);
  EXPECT_THAT(exchange(peers, {{0, 1}}, 8000, 2)[elapsed], microseconds(3 * 5000 + 4000));
}

TEST(Networks, AreInTheTraceAsFarAsTheRunUsedThem) {
  const auto figures =
      test::simulate(cluster(5, R"(topology="TORUS" topo_parameters="5")"),
                     {.nodes = 5, .trace = true}, [](Multicomputer& computer) {
                       computer.run([](Node& node) {
                         if (node.id() == 0) node.send(3, {}, {});
                         return node.id() == 3 ? node.receive({}).payload : Payload{};
                       });
                       const TracedNetwork& network = computer.record().trace.network;
                       std::vector<double> ends;
                       for (const int link : network.routes.at(0).links) {
                         ends.push_back(network.links.at(link).from);
                         ends.push_back(network.links.at(link).to);
                       }
                       return ends;
                     });
  EXPECT_THAT(figures, testing::ElementsAre(4, 0, 3, 4));
}

/// A word is on a link for 0.64 ns, which is less than SimGrid's usual precision.
TEST(TheShippedFatTree, LosesNothingOfTimesOfMicroseconds) {
  const Platform tree = test::platform("fat-tree");
  const auto one_way = [](int links) {
    return 2 * (300e-9 + 8 * 50e-12) + links * 200e-9 + 64e-11;
  };
  for (const auto& [partner, links] : {std::pair{1, 2}, {8, 4}, {64, 6}}) {
    EXPECT_NEAR(ping_pong(tree, 0, partner, 8, 500)[elapsed] / (1000 * one_way(links)), 1, 1e-9);
  }
  // Nor are two arrivals taken as one that are half a nanosecond apart.
  const test::Outcome close = try_program(tree, 4, [](Node& node, Tag tag) {
    if (node.id() == 2) node.charge({.index_steps = 1});
    node.id() % 2 == 0 ? node.send(node.id() + 1, tag, of_bytes(8)) : void(node.receive(tag));
  });
  EXPECT_NEAR(close.figures.at(elapsed), one_way(2) + 0.5e-9, 1e-15);
}

}  // namespace
}  // namespace sparsecube::sim
