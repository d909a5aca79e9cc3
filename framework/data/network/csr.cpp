#include "data/network/csr.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <vector>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/process/machine.hpp"

namespace muxflow::host {
namespace {

/// Turns row lengths, each stored after its row, into offsets, and makes room for the entries.
void allocate_entries(Csr& csr, bool weighted) {
    std::partial_sum(csr.offsets.begin(), csr.offsets.end(), csr.offsets.begin());
    const std::uint64_t entries = csr.offsets[csr.rows()];
    require_memory(static_cast<double>(entries) * (weighted ? 12 : 4), "the network",
                   "use a smaller one or a larger machine");
    csr.targets = Buffer<Index>(entries);
    if (weighted) csr.weights = Buffer<double>(entries);
}

/// A stripe is one task of a transposition: the targets low..high-1 of the block that starts at row
/// `first`.
struct Stripe {
    Index first;
    Index low;
    Index high;

    bool holds(Index target) const { return target - low < high - low; }
};

std::vector<Stripe> stripes_of(const Csr& csr) {
    // Each stripe reads its whole block, so cut blocks only as far as the threads need it.
    const std::size_t parts = block_count(worker_count(), csr.rows() / csr.width);
    const std::size_t step = block_count(csr.width, parts);
    std::vector<Stripe> stripes;
    for (Index first = 0; first < csr.rows(); first += csr.width) {
        for (std::size_t low = 0; low < csr.width; low += step) {
            stripes.push_back({first, static_cast<Index>(low),
                               static_cast<Index>(std::min<std::size_t>(low + step, csr.width))});
        }
    }
    return stripes;
}

/// Calls visit(source, entry) for the stripe's entries, by rising source.
template <class Visit>
void for_each_entry(const Csr& csr, Stripe stripe, Visit visit) {
    for (Index source = 0; source < csr.width; ++source) {
        throw_if_interrupted();
        const std::uint64_t end = csr.offsets[stripe.first + source + 1];
        for (std::uint64_t entry = csr.offsets[stripe.first + source]; entry < end; ++entry) {
            if (stripe.holds(csr.targets[entry])) visit(source, entry);
        }
    }
}

}  // namespace

bool Csr::has(Index row, Index target) const {
    return std::binary_search(targets.data() + offsets[row], targets.data() + offsets[row + 1],
                              target);
}

Csr build_rows(Index rows, Index width, std::size_t grain, const WriteRows& write) {
    Csr csr = Csr::without_entries(rows, width);
    std::atomic<bool> weighted = false;
    const auto pass = [&](bool counting) {
        for_blocks(rows, grain, [&](std::size_t begin, std::size_t end) {
            RowWriter writer(csr, begin, counting);
            write(static_cast<Index>(begin), static_cast<Index>(end), writer);
            if (writer.saw_weights()) weighted = true;
        });
    };
    pass(true);
    allocate_entries(csr, weighted);
    pass(false);
    return csr;
}

Csr gather_rows(Index rows, Index width, const std::function<void(Index, RowEntries&)>& fill) {
    return build_rows(rows, width, 4096, [&](Index begin, Index end, RowWriter& out) {
        RowEntries entries;
        for (Index row = begin; row < end; ++row) {
            entries.clear();
            fill(row, entries);
            if (!std::ranges::is_sorted(entries)) std::ranges::sort(entries);
            for (const auto& [target, weight] : entries) out.add(target, weight);
            out.end_row();
        }
    });
}

Csr join_blocks(std::vector<Csr> parts) {
    if (parts.size() == 1) return std::move(parts.front());
    Index rows = 0;
    std::uint64_t entries = 0;
    for (const Csr& part : parts) {
        rows += part.rows();
        entries += part.entries();
    }
    Csr joined = Csr::without_entries(rows, parts.front().width);
    joined.targets = Buffer<Index>(entries);
    std::uint64_t* offsets = joined.offsets.data();
    for (Csr& source : parts) {
        const Csr part = std::move(source);
        const std::uint64_t start = *offsets;
        for_blocks(part.entries(), std::size_t{1} << 22, [&](std::size_t begin, std::size_t end) {
            std::copy_n(&part.targets[begin], end - begin, &joined.targets[start + begin]);
        });
        for (Index row = 1; row <= part.rows(); ++row) *++offsets = start + part.offsets[row];
    }
    return joined;
}

Csr transpose(const Csr& csr) {
    Csr result = Csr::without_entries(csr.rows(), csr.width);
    if (csr.entries() == 0) return result;
    const std::vector<Stripe> stripes = stripes_of(csr);
    for_each_task(stripes.size(), [&](std::size_t task) {
        const Stripe stripe = stripes[task];
        std::vector<Index> lengths(stripe.high - stripe.low);
        for_each_entry(csr, stripe, [&](Index /*source*/, std::uint64_t entry) {
            ++lengths[csr.targets[entry] - stripe.low];
        });
        std::ranges::copy(lengths, &result.offsets[stripe.first + stripe.low + 1]);
    });
    allocate_entries(result, csr.weighted());
    for_each_task(stripes.size(), [&](std::size_t task) {
        const Stripe stripe = stripes[task];
        const std::uint64_t* starts = &result.offsets[stripe.first];
        std::vector<std::uint64_t> next(starts + stripe.low, starts + stripe.high);
        const bool weighted = csr.weighted();
        for_each_entry(csr, stripe, [&](Index source, std::uint64_t entry) {
            const std::uint64_t place = next[csr.targets[entry] - stripe.low]++;
            result.targets[place] = source;
            if (weighted) result.weights[place] = csr.weights[entry];
        });
    });
    return result;
}

}  // namespace muxflow::host
