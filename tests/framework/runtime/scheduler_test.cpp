#include "runtime/scheduler.hpp"

#include <latch>

#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

using StepWork = std::function<Result(Context&)>;

/// Runs steps, each named after its op, that may read one network.
class FakePipeline {
public:
    void add(const std::string& name, const std::string& input, StepWork work) {
        catalogue_.ops.push_back({.name = name,
                                  .kind = StepKind::transform,
                                  .params = {{.name = "input", .type = ParamType::network}},
                                  .gives_network = true,
                                  .run = std::move(work)});
        text_ += fmt::format("[transform.{0}]\nop = '{0}'\n{1}\n", name,
                             input.empty() ? "" : "input = '" + input + "'");
    }

    Names statuses(std::size_t threads) const {
        const Plan plan = make_plan({"p.toml", text_}, catalogue_);
        Scheduler scheduler(plan, {{}, threads});
        scheduler.run();
        Names statuses;
        for (const StepRecord& step : scheduler.record().steps)
            statuses.emplace_back(name_of(step.status));
        return statuses;
    }

private:
    Catalogue catalogue_;
    std::string text_;
};

Result new_network(Context& /*context*/) {
    return {Sketch{2, 1, false, {{0, 1}}}.network()};
}

TEST_CASE("independent steps run side by side") {
    std::latch both_started(2);
    const auto meet = [&](Context& context) {
        both_started.arrive_and_wait();
        return new_network(context);
    };
    FakePipeline pipeline;
    pipeline.add("a", "", meet);
    pipeline.add("b", "", meet);
    CHECK(pipeline.statuses(2) == Names{"ok", "ok"});
}

TEST_CASE("a value is freed after its last use") {
    std::weak_ptr<const Names> first;
    std::vector<bool> alive;
    const auto look = [&](Context& context) {
        alive.push_back(!first.expired());
        return new_network(context);
    };
    FakePipeline pipeline;
    pipeline.add("a", "", [&](Context& context) {
        Result result = new_network(context);
        first = result.network->frame().nodes;
        return result;
    });
    pipeline.add("b", "a", look);
    pipeline.add("c", "b", look);
    CHECK(pipeline.statuses(1) == Names{"ok", "ok", "ok"});
    CHECK(alive == std::vector{true, false});
}

TEST_CASE("a failed step stops only what depends on it") {
    FakePipeline pipeline;
    pipeline.add("a", "", new_network);
    pipeline.add("bad", "a", [](Context&) -> Result { throw Error("no"); });
    pipeline.add("child", "bad", new_network);
    pipeline.add("grandchild", "child", new_network);
    pipeline.add("other", "a", new_network);
    CHECK(pipeline.statuses(GENERATE(1, 3)) == Names{"ok", "failed", "skipped", "skipped", "ok"});
}

}  // namespace
}  // namespace muxflow::host
