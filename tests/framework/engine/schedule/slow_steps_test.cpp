#include "engine/schedule/slow_steps.hpp"

#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

TEST_CASE("a step that will take over a minute says so, and names its shortcut once") {
    const std::string shortcut =
        test_catalogue().find("topology.paths", StepKind::metric)->shortcut;
    CHECK_THAT(shortcut, Contains("`sources`"));
    SlowSteps steps;
    const auto at = [&](const std::string& name, double share, double seconds) {
        return steps.notices({.running = {{name, share, seconds, shortcut}}});
    };
    CHECK(at("far", 0.001, 2).empty());
    CHECK(at("near", 0.5, 20).empty());
    CHECK(at("far", 0.05, 12) ==
          Names{"far has done 5% in 12 s, and needs about 4 min more; to shorten it, " + shortcut});
    CHECK(at("far", 0.08, 20).empty());
    CHECK(at("far", 0.5, 30).empty());
    CHECK(at("far", 0.5, 50) == Names{"far has done 50% in 50 s, and needs about 50 s more"});
    CHECK(at("mute", -1, 59).empty());
    CHECK(at("mute", -1, 61) == Names{"mute has run for 61 s; to shorten it, " + shortcut});
}

TEST_CASE("an op's shortcut names only its own parameters") {
    for (const Op& op : test_catalogue().ops) {
        for (std::size_t at = op.shortcut.find('`'); at != std::string::npos;) {
            const std::size_t end = op.shortcut.find_first_of("` ", at + 1);
            const std::string name = op.shortcut.substr(at + 1, end - at - 1);
            INFO(op.name << ": " << name);
            CHECK(std::ranges::count(op.params, name, &ParamSpec::name) == 1);
            at = op.shortcut.find('`', op.shortcut.find('`', at + 1) + 1);
        }
    }
}

}  // namespace
}  // namespace muxflow::host
