#include <limits>

#include "ruta/io/input/csv.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/input/values.hpp"

namespace ruta::io {
namespace {

constexpr double not_given = -1;

struct PairColumns {
  std::size_t from;
  std::size_t to;
};

std::optional<PairColumns> pair_columns(const Row& header) {
  const auto from = find_column(header, {"FROM", "FROMID", "ORIGIN", "SOURCE"});
  const auto to = find_column(header, {"TO", "TOID", "DESTINATION", "TARGET"});
  return from && to ? std::optional(PairColumns{*from, *to}) : std::nullopt;
}

/// Ids that are not stops of the problem are passed over, so one matrix can serve many days.
class MatrixReader {
 public:
  MatrixReader(const Text& file, const std::vector<Stop>& stops, Quantity quantity)
      : file_(file), stops_(stops), ids_(stops), quantity_(quantity), table_(find_header()) {
    if (const auto pairs = pair_columns(table_.header)) {
      pairs_ = pairs;
      value_column_ = find_value_column(*pairs);
      table_.body.limit_width(table_.header.cells.size());
    } else {
      find_stop_columns();
    }
  }

  [[nodiscard]] std::vector<double> read(std::optional<char> decimal_mark) const {
    DecimalMark mark(decimal_mark, table_.body.separator());
    const std::size_t size = stops_.size();
    std::vector<std::size_t> legs(size);
    for_each_cell([&](int from, int to, Piece cell) {
      mark.observe(cell.text);
      if (from == to) return;
      ++legs[from];
      ++legs[to];
    });
    // Before allocating, so that a small file cannot claim a great deal of memory.
    if (const auto fewest = std::ranges::min_element(legs); *fewest < size - 1) {
      file_.fail(whole_file, "{} between {} and {} of the other stops is missing", what(),
                 in_quotes(stops_[fewest - legs.begin()].id), size - 1 - *fewest);
    }
    const Values values(file_, mark);
    std::vector<double> matrix(size * size, not_given);
    for_each_cell([&](int from, int to, Piece cell) {
      if (from == to) return;
      double& entry = matrix[from * size + to];
      const double value = values.leg(cell, what());
      if (entry != not_given && entry != value) {
        file_.fail(cell.line, "{} is given twice", describe_leg(from, to));
      }
      entry = value;
    });
    fill_gaps(matrix);
    return matrix;
  }

 private:
  [[nodiscard]] std::string_view what() const {
    return quantity_ == Quantity::distance ? "the distance" : "the travel time";
  }

  [[nodiscard]] std::string describe_leg(std::size_t from, std::size_t to) const {
    return fmt::format("{} from {} to {}", what(), in_quotes(stops_[from].id),
                       in_quotes(stops_[to].id));
  }

  [[nodiscard]] Table find_header() const {
    auto table = find_table(file_, [&](const Row& row) {
      if (pair_columns(row)) return std::numeric_limits<int>::max();
      // Distinct ids, as distances may look like ids.
      std::vector<bool> named(stops_.size());
      for (const std::string& cell : row.cells) {
        if (const auto stop = ids_.find(cell)) named[*stop] = true;
      }
      return static_cast<int>(std::ranges::count(named, true));
    });
    if (!table) {
      file_.fail(whole_file, "a matrix needs a header with the stops' ids, or with from and to");
    }
    return std::move(*table);
  }

  [[nodiscard]] std::size_t find_value_column(PairColumns pairs) const {
    const Row& header = table_.header;
    const bool distance = quantity_ == Quantity::distance;
    const auto named = distance
                           ? find_column(header, {"DISTANCE", "KM", "COST"})
                           : find_column(header, {"TIME", "TRAVELTIME", "MINUTES", "DURATION"});
    if (named) return *named;
    if (header.cells.size() == 3) return 3 - pairs.from - pairs.to;
    file_.fail(header.line, "no column is named {}", distance ? "distance" : "time");
  }

  void find_stop_columns() {
    std::vector<std::string>& names = table_.header.cells;
    // Some programs leave out the corner above the rows' ids.
    if (ids_.find(names.front()) && std::ranges::count(names, names.front()) == 1) {
      names.insert(names.begin(), "");
    }
    table_.body.limit_width(names.size());
    std::vector<bool> has_column(stops_.size());
    column_stops_.resize(names.size());
    for (std::size_t column = 1; column < names.size(); ++column) {
      const auto stop = column_stops_[column] = ids_.find(names[column]);
      if (stop) has_column[*stop] = true;
    }
    for (std::size_t stop = 0; stop < stops_.size(); ++stop) {
      if (has_column[stop]) continue;
      file_.fail(table_.header.line, "no column has the id {}", in_quotes(stops_[stop].id));
    }
  }

  /// Calls `visit(from, to, cell)` for each cell that is not empty.
  void for_each_cell(const auto& visit) const {
    RowReader rows = table_.body;
    for (Row row; rows.read(row);) {
      const auto from = ids_.find(row[pairs_ ? pairs_->from : 0].text);
      const auto offer = [&](std::optional<int> to, Piece cell) {
        if (from && to && !cell.text.empty()) visit(*from, *to, cell);
      };
      if (pairs_) {
        offer(ids_.find(row[pairs_->to].text), row[value_column_]);
        continue;
      }
      for (std::size_t column = 1; column < row.cells.size(); ++column) {
        offer(column_stops_[column], row[column]);
      }
    }
  }

  /// A table that gives every pair one way only is symmetric. Any other gap is a fault.
  void fill_gaps(std::vector<double>& matrix) const {
    const std::size_t size = stops_.size();
    const std::size_t gaps = std::ranges::count(matrix, not_given);
    const bool one_way = size > 1 && gaps >= size * (size + 1) / 2;
    for (std::size_t from = 0; from < size; ++from) {
      matrix[from * size + from] = 0;
      for (std::size_t to = 0; to < size; ++to) {
        double& entry = matrix[from * size + to];
        if (entry == not_given && one_way) entry = matrix[to * size + from];
        if (entry == not_given) file_.fail(whole_file, "{} is missing", describe_leg(from, to));
      }
    }
    if (one_way) file_.note("each pair is given one way only, so the way back is taken as equal");
  }

  const Text& file_;
  const std::vector<Stop>& stops_;
  StopIds ids_;
  Quantity quantity_;
  Table table_;
  std::optional<PairColumns> pairs_;              ///< Of a list of pairs.
  std::size_t value_column_ = 0;                  ///< Likewise.
  std::vector<std::optional<int>> column_stops_;  ///< Of a square table.
};

}  // namespace

std::vector<double> read_matrix(const Text& file, const std::vector<Stop>& stops, Quantity quantity,
                                std::optional<char> decimal_mark) {
  return MatrixReader(file, stops, quantity).read(decimal_mark);
}

}  // namespace ruta::io
