#include "sim/errors.hpp"
#include "sim/simgrid/survey.hpp"
#include "tests/sim/programs.hpp"

namespace sparsecube::sim {
namespace {

Platform changed(const std::string& name, const std::string& old_text,
                 const std::string& new_text) {
  std::string text = example_text(name);
  return {text.replace(text.find(old_text), old_text.size(), new_text), name + ".xml"};
}

struct Mistake {
  std::string file, right, wrong;
  int line;
  std::string reason;
};

void expect_refused(const std::vector<Mistake>& mistakes) {
  for (const Mistake& mistake : mistakes) {
    const auto open = [&] {
      const Platform platform = changed(mistake.file, mistake.right, mistake.wrong);
      require_routes(platform, platform.machine().nodes);
    };
    const std::string place = mistake.file + ".xml, line " + std::to_string(mistake.line) + ": ";
    EXPECT_THAT(open, testing::ThrowsMessage<InputError>(testing::AllOf(
                          testing::StartsWith(place), testing::HasSubstr(mistake.reason))))
        << mistake.wrong;
  }
}

TEST(PlatformFiles, AreRefusedByNameForWhatIsNotModelled) {
  expect_refused({
      {"office", R"(id="pc10")", R"(id="pc10" speed_file="x")", 8, "availability profile"},
      {"office", R"(id="long")", R"(id="long" state_file="x")", 18, "failures"},
      {"office", R"(id="long")", R"(id="long" sharing_policy="WIFI")", 18, "Wi-Fi"},
      {"office", "<link ", R"(<trace_connect kind="SPEED" trace="t" element="pc9"/><link )", 17,
       "profile"},
      {"office", "<zone ", R"(<config><prop id="network/model" value="ns-3"/></config><zone )", 5,
       "ns-3"},
      {"office", R"(id="wattage_per_state" value="10:20:30, 5:10:15")",
       R"(id="send_overhead" value="1us")", 11, "Only the prices of work may differ"},
  });
}

TEST(PlatformFiles, NameTheLineOfAMistakeThatWeFind) {
  expect_refused({
      {"office", "500kBps", "500kB", 18, "bandwidth is \"500kB\""},
      {"office", R"(id="pc9")", R"(id="pc2")", 14, "two hosts are called"},
      {"office", R"(pstate="1")", R"(pstate="2")", 11, "from 0 to 1"},
      {"office", R"(core="2")", R"(cores="2")", 14, "did you mean \"core\""},
      {"office", R"(id="pc10")", R"(id="pc10" coordinates="1 2")", 8, "three numbers"},
      {"fat-tree", "0-15", "0-14", 6, "gives 16 nodes"},
      {"fat-tree", "2;4,4;1,2;1,1", "2;4,4;1,2", 6, "levels"},
      {"dragonfly", "2,2;2,1;2,1;2", "4,2;1,1;2,1;2", 6, "more groups than routers"},
  });
}

TEST(PlatformFiles, NameTheLineOfAMistakeThatSimGridFinds) {
  expect_refused({
      {"office", R"(<link_ctn id="long"/>)", R"(<link_ctn id="lang"/>)", 20, "lang"},
      {"office", R"(dst="pc9")", R"(dst="pc8")", 19, "pc8"},
      {"office", R"(id="long")", R"(id="short")", 18, "short"},
      {"office", "Floyd", "Flyod", 5, "SimGrid refuses"},
      {"office", "Floyd", "Full", 8, R"(no route from host "pc2" to host "pc10")"},
      {"two-clusters", R"(gw_dst="far-gate")", R"(gw_dst="gate")", 10, "gate"},
  });
}

TEST(PlatformFiles, NeedRoutesOnlyBetweenTheNodesOfTheRun) {
  EXPECT_THAT(exchange(changed("office", "Floyd", "Full"), {{0, 2}}, 8, 3)[elapsed],
              microseconds(18));
}

TEST(PlatformFiles, MayLeaveOutALinksLatency) {
  EXPECT_THAT(exchange(changed("office", R"( latency="10us")", ""), {{0, 2}}, 8, 3)[elapsed],
              microseconds(8));
}

TEST(PlatformFiles, WarnOfAnUnknownPropertyButNotOfEnergyOrDisks) {
  EXPECT_THAT(example("office").warnings(), testing::IsEmpty());
  EXPECT_THAT(
      changed("office", "wattage_per_state", "owner").warnings(),
      testing::ElementsAre(R"(office.xml, line 12: the unknown property "owner" is ignored)"));
}

TEST(PlatformFiles, TakeAllOfSimGridsUnits) {
  const Platform dragonfly = example("dragonfly");
  EXPECT_DOUBLE_EQ(dragonfly.machine().prices.divide, 1e-9);
  EXPECT_DOUBLE_EQ(dragonfly.constants().at("bw"), 100.0 * 1024 * 1024 / 8);
}

}  // namespace
}  // namespace sparsecube::sim
