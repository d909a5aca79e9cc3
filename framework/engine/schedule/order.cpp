#include "engine/schedule/order.hpp"

namespace muxflow::host {
namespace {

class OrderSearch {
public:
    explicit OrderSearch(const Plan& plan) : plan_(plan), placed_(plan.tasks.size()) {}

    std::vector<TaskId> find() {
        for (TaskId task = 0; task < plan_.tasks.size(); ++task) {
            if (!plan_.op_of(task).gathers_runs) continue;
            placed_[task] = true;
            order_.push_back(task);
        }
        for (TaskId root = 0; root < plan_.tasks.size(); ++root) {
            place(root);
            while (!network_readers_.empty() || !table_readers_.empty()) {
                auto& pending = network_readers_.empty() ? table_readers_ : network_readers_;
                const TaskId next = pending.back();
                pending.pop_back();
                place(next);
            }
        }
        return std::move(order_);
    }

private:
    void place(TaskId task) {
        if (placed_[task]) return;
        placed_[task] = true;
        for (const TaskId input : plan_.tasks.inputs(task)) place(input);
        order_.push_back(task);
        auto& pending = plan_.op_of(task).gives_network ? network_readers_ : table_readers_;
        const auto readers = plan_.tasks.readers(task);
        pending.insert(pending.end(), readers.rbegin(), readers.rend());
    }

    const Plan& plan_;
    std::vector<bool> placed_;
    std::vector<TaskId> network_readers_;
    std::vector<TaskId> table_readers_;
    std::vector<TaskId> order_;
};

}  // namespace

std::vector<TaskId> depth_first_order(const Plan& plan) {
    return OrderSearch(plan).find();
}

}  // namespace muxflow::host
