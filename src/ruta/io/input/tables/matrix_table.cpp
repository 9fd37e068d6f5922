#include <numeric>
#include <span>

#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/tables/matrix_layout.hpp"

namespace ruta::io {
namespace {

constexpr double not_given = -1;
/// A cell such as "-" or -1, which fills the other half of a triangle, or else closes its leg.
constexpr double struck_out = -2;

bool is_struck_out(std::string_view cell) {
  return !is_digit(cell.front()) &&
         is_one_of(lower_case(cell),
                   "-|\u2013|\u2014|-1|-1.0|-1,0|x|n/a|#n/a|na|nan|none|closed|no road|no route|"
                   "unreachable");
}

class MatrixReader {
 public:
  MatrixReader(const Text& file, const Problem& problem, Quantity quantity,
               const ReadOptions& options)
      : file_(file),
        stops_(problem.stops),
        size_(problem.stops.size()),
        quantity_(quantity),
        options_(options),
        layout_(file, problem, quantity, options) {}

  [[nodiscard]] Matrix read() && {
    const Values values(file_, survey());
    matrix_.assign(size_ * size_, not_given);
    const Notation notation = layout_.notation();
    layout_.for_each_cell([&](int from, int to, Piece cell) {
      if (from == to) return;
      double& entry = matrix_[from * size_ + to];
      const double value = leg(cell, values, notation);
      if (entry != not_given && entry != value)
        file_.fail(cell.line, "{} is given twice", describe_leg(from, to));
      entry = value;
    });
    if (is_triangle()) mirror();
    fill_gaps();
    return {std::move(matrix_), unit_};
  }

 private:
  [[nodiscard]] std::string_view what() const {
    return quantity_ == Quantity::distance ? "the distance" : "the travel time";
  }

  [[nodiscard]] std::string describe_leg(std::size_t from, std::size_t to) const {
    return fmt::format("{} from {} to {}", what(), in_quotes(stops_[from].id),
                       in_quotes(stops_[to].id));
  }

  /// Before any memory is taken, so that a small file cannot claim a great deal.
  [[nodiscard]] DecimalMark survey() const {
    DecimalMark mark(options_.decimal_mark, layout_.separator());
    std::vector<std::size_t> legs(size_);
    layout_.for_each_cell([&](int from, int to, Piece cell) {
      mark.observe(cell.text);
      if (from == to) return;
      ++legs[from];
      ++legs[to];
    });
    if (const auto fewest = std::ranges::min_element(legs); *fewest < size_ - 1) {
      const int stop = static_cast<int>(fewest - legs.begin());
      file_.fail(whole_file, "{} between {} and {} of the other stops is missing{}", what(),
                 in_quotes(stops_[stop].id), size_ - 1 - *fewest, hint(legs));
    }
    return mark;
  }

  /// The stop with the fewest legs need not be the one whose id is misspelt.
  [[nodiscard]] std::string hint(const std::vector<std::size_t>& legs) const {
    constexpr std::size_t most_tried = 5;
    std::vector<int> stops(size_);
    std::iota(stops.begin(), stops.end(), 0);
    std::ranges::stable_sort(stops, {}, [&](int stop) { return legs[stop]; });
    for (const int stop : std::span(stops).first(std::min(size_, most_tried))) {
      if (std::string text = layout_.hint(stop); !text.empty()) return text;
    }
    return {};
  }

  /// A cell may have a unit of its own: "12.5 km", "0:25".
  double leg(Piece cell, const Values& values, Notation notation) {
    if (is_struck_out(cell.text)) return struck_out;
    if (is_digit(cell.text.back()) && !contains(cell.text, ':') && !contains(cell.text, 'h'))
      return values.leg(cell, what());
    if (quantity_ == Quantity::time && parse_duration(cell.text)) {
      if (!unit_) unit_ = find_unit("min", Dimension::time);
      return TimeValues(file_, values).duration(cell, what(), notation) / unit_->size;
    }
    const auto [figure, word] = split_unit(cell.text);
    const std::optional<Unit> own = find_unit(word, Dimension::distance);
    if (!own || quantity_ == Quantity::time) return values.leg(cell, what());
    if (!unit_) unit_ = own;
    return values.amount({figure, cell.line}, what()) * own->size / unit_->size;
  }

  /// Whether no pair is given both ways. Spreadsheets fill the other half with zeros or dashes.
  [[nodiscard]] bool is_triangle() const {
    std::size_t one_way = 0;
    std::size_t zeros = 0;
    for (std::size_t from = 0; from < size_; ++from) {
      for (std::size_t to = 0; to < from; ++to) {
        const auto [least, most] =
            std::minmax(matrix_[from * size_ + to], matrix_[to * size_ + from]);
        if (least > 0) return false;
        one_way += least != most ? 1 : 0;
        zeros += least == 0 && most > 0 ? 1 : 0;
      }
    }
    // A few legs that are free one way may well be meant.
    const std::size_t pairs = size_ * (size_ - 1) / 2;
    return 2 * one_way > pairs && (zeros == 0 || zeros > 2);
  }

  void mirror() {
    bool overrules = false;
    for (std::size_t from = 0; from < size_; ++from) {
      for (std::size_t to = 0; to < from; ++to) {
        double& there = matrix_[from * size_ + to];
        double& back = matrix_[to * size_ + from];
        overrules = overrules || (there != back && there != not_given && back != not_given);
        const double most = std::max(there, back);
        there = back = most == not_given ? std::min(there, back) : most;
      }
    }
    constexpr std::string_view remark =
        "each pair is given one way only, so the way back is taken as equal";
    if (overrules) {
      file_.warn(whole_file, "{}, not as the 0 or the mark that fills that half", remark);
    } else {
      file_.note(remark);
    }
  }

  void fill_gaps() {
    const auto closed = std::ranges::count(matrix_, struck_out);
    bool has_warned = false;
    for (std::size_t from = 0; from < size_; ++from) {
      matrix_[from * size_ + from] = 0;
      for (std::size_t to = 0; to < size_; ++to) {
        double& entry = matrix_[from * size_ + to];
        if (entry == not_given) {
          file_.fail(whole_file, "{} is missing; write inf if there is no road",
                     describe_leg(from, to));
        }
        if (entry != struck_out) continue;
        entry = unlimited;
        if (std::exchange(has_warned, true)) continue;
        file_.warn(whole_file, "{} is marked as absent, so that leg is closed; {} in all",
                   describe_leg(from, to), closed);
      }
    }
  }

  const Text& file_;
  const std::vector<Stop>& stops_;
  std::size_t size_;
  Quantity quantity_;
  const ReadOptions& options_;
  MatrixLayout layout_;
  std::optional<Unit> unit_ = layout_.unit();
  std::vector<double> matrix_;
};

}  // namespace

Matrix read_matrix(const Text& file, const Problem& problem, Quantity quantity,
                   const ReadOptions& options) {
  if (problem.stops.size() > most_matrix_stops) {
    file.fail(whole_file, "there are {} stops, and a matrix may have {} at most",
              problem.stops.size(), most_matrix_stops);
  }
  return MatrixReader(file, problem, quantity, options).read();
}

}  // namespace ruta::io
