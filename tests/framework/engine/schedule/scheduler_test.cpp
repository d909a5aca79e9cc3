#include "engine/schedule/scheduler.hpp"

#include <latch>

#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

using StepWork = std::function<Result(Context&)>;

/// Runs steps, each named after its op, that may read one network.
class FakePipeline {
public:
    /// `x` is a parameter that only tells its runs apart.
    void add(const std::string& name, const std::string& input, StepWork work,
             const std::string& x = "0") {
        catalogue_.ops.push_back(
            {.name = name,
             .kind = StepKind::transform,
             .params = {{.name = "input", .type = ParamType::network}, {.name = "x"}},
             .gives_network = true,
             .run = std::move(work)});
        text_ += fmt::format("[transform.{0}]\nop = '{0}'\n{1}\nx = '{2}'\n", name,
                             input.empty() ? "" : "input = '" + input + "'", x);
    }

    Names statuses(std::size_t threads, const std::string& sweep = "") const {
        const Plan plan = make_plan({"p.toml", text_ + sweep}, catalogue_);
        const ExecutionPlan execution(plan, {});
        Scheduler scheduler(execution, {{}, threads});
        scheduler.run();
        Names statuses;
        for (const TaskRecord& task : scheduler.record().tasks)
            statuses.emplace_back(name_of(task.status));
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
        first = result.network->metadata().nodes;
        return result;
    });
    pipeline.add("b", "a", look);
    pipeline.add("c", "b", look);
    CHECK(pipeline.statuses(1) == Names{"ok", "ok", "ok"});
    CHECK(alive == std::vector{true, false});
}

TEST_CASE("a sweep keeps few networks alive, whichever way its axes are written") {
    std::vector<std::weak_ptr<const Names>> made;
    std::ptrdiff_t most_alive = 0;
    const auto make = [&](Context& context) {
        Result result = new_network(context);
        made.push_back(result.network->metadata().nodes);
        most_alive =
            std::max(most_alive,
                     std::ranges::count_if(made, [](auto& labels) { return !labels.expired(); }));
        return result;
    };
    const bool swapped = GENERATE(false, true);
    FakePipeline pipeline;
    pipeline.add("a", "", make, swapped ? "${p}" : "${q}");
    pipeline.add("b", "a", make, swapped ? "${q}" : "${p}");
    pipeline.add("c", "b", make);
    CHECK(pipeline.statuses(1, "[sweep]\ngrid = { p = [1, 2, 3, 4, 5], q = [1, 2, 3, 4, 5] }") ==
          Names(55, "ok"));
    CHECK(most_alive == 3);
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
