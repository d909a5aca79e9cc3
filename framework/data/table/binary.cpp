#include "data/table/binary.hpp"

namespace muxflow::host {
namespace {

/// A short column keeps only the labels that it uses, not all of its network's.
LabelCells with_used_labels(const LabelCells& cells) {
    LabelCollector used;
    std::vector<Index> codes;
    for (const Index code : cells.codes)
        codes.push_back(code == no_index ? no_index : used.add((*cells.labels)[code]));
    return {make_labels(used.names()), std::move(codes)};
}

void put_labels(const LabelCells& cells, BinaryWriter& out) {
    out.put(*cells.labels, cells.codes);
}

}  // namespace

void put_table(const Table& table, BinaryWriter& out) {
    out.put(table.rows, table.columns.size());
    for (const Column& column : table.columns) {
        out.put(column.name, column.role, column.cells.index());
        if (const auto* reals = std::get_if<RealCells>(&column.cells)) {
            out.put(*reals);
        } else if (const auto* integers = std::get_if<IntegerCells>(&column.cells)) {
            out.put(*integers);
        } else if (const auto& cells = std::get<LabelCells>(column.cells);
                   table.rows < cells.labels->size()) {
            put_labels(with_used_labels(cells), out);
        } else {
            put_labels(cells, out);
        }
    }
}

SharedTable get_table(BinaryReader& in) {
    const auto table = std::make_shared<Table>();
    in.get(table->rows);
    table->columns.resize(in.next<std::size_t>());
    for (Column& column : table->columns) {
        in.get(column.name, column.role);
        switch (in.next<std::size_t>()) {
            case 0: column.cells = in.next<RealCells>(); break;
            case 1: column.cells = in.next<IntegerCells>(); break;
            default:
                column.cells =
                    LabelCells{make_labels(in.next<Names>()), in.next<std::vector<Index>>()};
        }
    }
    return table;
}

std::size_t table_bytes(const Table& table) {
    constexpr std::size_t bytes_per_label = 16;
    std::size_t bytes = 0;
    for (const Column& column : table.columns) {
        const auto* cells = std::get_if<LabelCells>(&column.cells);
        bytes += cells == nullptr
                     ? table.rows * sizeof(double)
                     : table.rows * sizeof(Index) +
                           std::min(table.rows, cells->labels->size()) * bytes_per_label;
    }
    return bytes;
}

}  // namespace muxflow::host
