#include "ruta/io/input/tables/matrix_layout.hpp"

#include <set>

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/tables/doubts.hpp"

namespace ruta::io {
namespace {

Columns names_of(const Row& header, const Text& file, const ReadOptions& options) {
  return {{header, RowReader(file, {}, ',')}, file, pair_vocabulary(), options.columns};
}

bool is_header_of_list(const Row& row, const Text& file, const ReadOptions& options) {
  constexpr std::size_t widest_list = 40;
  if (row.cells.size() < 3 || row.cells.size() > widest_list) return false;
  if (header_score(row, pair_vocabulary(), options.columns) < 4) return false;
  const Columns columns = names_of(row, file, options);
  const Column* from = columns.first_with(Role::from);
  const Column* to = columns.first_with(Role::to);
  // A square may have stops named "Start" and "End", or I and J.
  return from != nullptr && to != nullptr &&
         (std::max(from->index, to->index) < 3 || from->basis != Column::Basis::words ||
          from->heading.words.size() > 1);
}

bool may_be_diagonal(std::string_view cell) {
  return !parse_decimal(cell) ? cell.size() < 5 : parse_decimal(cell) == 0;
}

}  // namespace

MatrixLayout::MatrixLayout(const Text& file, const Problem& problem, Quantity quantity,
                           const ReadOptions& options)
    : file_(file),
      problem_(problem),
      quantity_(quantity),
      options_(options),
      ids_(problem),
      body_(file, {}, ',') {
  if (!find_list() && !find_bare_square()) find_labelled_square();
  choose_ids();
  if (to_column_) return;
  std::vector<bool> has_column(problem.stops.size());
  for (const std::string& label : column_labels_) {
    if (const auto stop = ids_->find(label)) has_column[*stop] = true;
  }
  if (const auto gap = std::ranges::find(has_column, false); gap != has_column.end()) {
    const int stop = static_cast<int>(gap - has_column.begin());
    file.fail(line_, "no column has the id {}{}", in_quotes(problem.stops[stop].id), hint(stop));
  }
}

bool MatrixLayout::find_list() {
  const auto is_all_ids = [&](const Row& row) {
    return std::ranges::all_of(row.cells, [&](auto& it) { return it.empty() || ids_->find(it); });
  };
  const auto table = find_table(file_, [&](const Row& row) {
    return !is_all_ids(row) && is_header_of_list(row, file_, options_) ? 1 : 0;
  });
  if (!table) return false;
  body_ = table->body;
  body_.limit_width(table->header.cells.size());
  line_ = table->header.line;
  const Columns columns = names_of(table->header, file_, options_);
  from_column_ = columns.first_with(Role::from)->index;
  to_column_ = columns.first_with(Role::to)->index;
  const bool distance = quantity_ == Quantity::distance;
  const Column* named = columns.first_with(distance ? Role::distance : Role::time);
  if (named == nullptr && columns.all().size() == 3)
    named = &columns.all()[3 - *from_column_ - *to_column_];
  if (named == nullptr) {
    file_.fail(line_, "no column is named {0}; say which it is, as in `column` NAME={0}",
               distance ? "distance" : "time");
  }
  for (const Column* other : columns.with(Role::none)) {
    if (other != named && other->heading.has_word("unit|uom|closed|blocked|allowed"))
      columns.doubt(*other, "bears on the values, which may have their units or say inf");
  }
  raise_doubts(file_.findings());
  values_ = *named;
  check_quantity(values_);
  return true;
}

/// As many rows as there are stops, of as many numbers, with zeros on the diagonal. Each may have
/// an id in front.
bool MatrixLayout::find_bare_square() {
  const std::size_t size = problem_.stops.size();
  for (const char separator : {',', ';', '\t', '|', ' '}) {
    const std::string_view first_line = file_.all().text.substr(0, file_.all().text.find('\n'));
    if (!contains(first_line, separator) || contains(file_.all().text, '"')) continue;
    RowReader rows(file_, file_.all(), separator);
    std::vector<std::string> labels;
    std::size_t offset = 0;
    bool fits = true;
    for (Row row; fits && rows.read(row);) {
      if (labels.empty()) offset = row.cells.size() > size ? 1 : 0;
      fits = labels.size() < size && row.cells.size() == size + offset &&
             may_be_diagonal(row.cells[labels.size() + offset]) &&
             (!labels.empty() || std::ranges::any_of(row.cells.back(), is_digit));
      if (fits)
        labels.push_back(offset == 1 ? row.cells.front() : problem_.stops[labels.size()].id);
    }
    if (!fits || labels.size() != size) continue;
    body_ = RowReader(file_, file_.all(), separator);
    column_labels_ = std::move(labels);
    if (offset == 1) {
      column_labels_.insert(column_labels_.begin(), "");
      from_column_ = 0;
    } else {
      file_.warn(
          whole_file,
          "the matrix has no ids, so its rows and columns are taken to be in the stops' order");
    }
    return true;
  }
  return false;
}

void MatrixLayout::find_labelled_square() {
  const auto named_by = [&](const auto& is_id) {
    return find_table(file_, [&](const Row& row) {
      // Distinct ids, as distances may look like ids.
      std::set<std::string_view> named;
      for (const std::string& cell : row.cells) {
        if (is_id(cell)) named.insert(cell);
      }
      return static_cast<int>(named.size());
    });
  };
  std::set<std::string> known;
  for (const Stop& stop : problem_.stops) {
    known.insert(loose_id(stop.id));
    for (const std::string& text : stop.details) known.insert(loose_id(text));
  }
  known.erase("");
  std::optional<Table> table = named_by([&](auto& cell) { return ids_->find(cell).has_value(); });
  const auto is_stop = [&](const std::string& cell) { return ids_->find(cell).has_value(); };
  if (!table || std::ranges::count_if(table->header.cells, is_stop) < std::ssize(problem_.stops))
    table = named_by([&](const std::string& cell) { return known.contains(loose_id(cell)); });
  if (!table) {
    file_.fail(whole_file, "a matrix needs a header with the stops' ids, or with from and to");
  }
  body_ = table->body;
  line_ = table->header.line;
  place_labels(table->header);
}

/// Without them there are as many rows as columns, and the first cells are not the header's ids.
bool MatrixLayout::has_row_labels(const Row& header) const {
  const std::set<std::string_view> labels(header.cells.begin(), header.cells.end());
  std::set<std::string> firsts;
  std::size_t count = 0;
  RowReader rows = body_;
  for (Row row; rows.read(row); ++count) {
    if (row.cells.size() > header.cells.size()) return true;
    if (!row.cells.front().empty() && labels.contains(row.cells.front()))
      firsts.insert(row.cells.front());
  }
  return count != header.cells.size() || header.cells.front().empty() ||
         firsts.size() + 1 >= count + (count <= 2 ? 1 : 0);
}

/// The first, unless another that is no stop's has a stop's id in the first row.
std::size_t MatrixLayout::label_column(const Row& first) const {
  for (std::size_t column = 0; column < column_labels_.size(); ++column) {
    const std::string_view cell = first[column].text;
    if (column == 0 && !cell.empty() && !parse_decimal(cell)) break;
    if (!ids_->find(column_labels_[column]) && ids_->find(cell) &&
        (column == 0 || first[0].text.empty() || !parse_decimal(cell)))
      return column;
  }
  return 0;
}

void MatrixLayout::place_labels(const Row& header) {
  column_labels_ = header.cells;
  std::string corner;
  if (has_row_labels(header)) {
    Row first;
    RowReader(body_).read(first);
    // Some programs leave out the corner above the rows' ids.
    const std::string& front = column_labels_.front();
    if ((ids_->find(front) && std::ranges::count(column_labels_, front) == 1 &&
         label_column(first) == 0) ||
        (!front.empty() && first[0].text == front && first.cells.size() > header.cells.size()))
      column_labels_.insert(column_labels_.begin(), "");
    from_column_ = label_column(first);
    corner = std::exchange(column_labels_[*from_column_], "");
  } else {
    file_.note("the rows have no ids, so they are taken to be in the order of the columns");
  }
  body_.limit_width(column_labels_.size());
  name_square(header, corner);
  is_transposed_ = Heading(corner).words == std::vector<std::string>{"to", "from"};
  if (is_transposed_)
    file_.warn(line_, "the corner says {}, so a row is where a leg ends", in_quotes(corner));
}

/// By its corner, or else by the title above it.
void MatrixLayout::name_square(const Row& header, std::string_view corner) {
  std::vector<std::string> names{std::string(corner)};
  RowReader rows(file_, file_.all(), separator());
  for (Row row; rows.read(row) && row.line < header.line;) names.push_back(row.cells.front());
  for (const std::string& name : names) {
    const Columns columns = names_of({{name}, header.line}, file_, options_);
    const Column& column = columns.all().front();
    const bool has_unit = column.unit(Dimension::time) || column.unit(Dimension::distance);
    if (column.role != Role::distance && column.role != Role::time &&
        !(has_unit && !column.heading.bracketed.empty()))
      continue;
    values_ = column;
    check_quantity(values_);
    return;
  }
}

void MatrixLayout::check_quantity(const Column& named) const {
  const std::string name = in_quotes(named.heading.text);
  // "Distance (min)" is a time, and "cost" may be either.
  const bool is_time = named.role == Role::time || (!named.given && named.unit(Dimension::time) &&
                                                    !named.unit(Dimension::distance));
  if (quantity_ == Quantity::time) {
    if (is_time || named.role != Role::distance || named.heading.key == "cost") return;
    file_.fail(line_,
               "{} is a distance, and travel times are wanted; give the file as `matrix`, with "
               "`speed`, or give {} if it holds times",
               name, named.option("time"));
  }
  if (!is_time || options_.matrix == options_.travel_times) return;
  if (options_.speed) {
    file_.fail(line_, "{} is a time, and `speed` needs distances; give the file as `travel_times`",
               name);
  }
  file_.warn(line_, "{} is a time, but is given as `matrix`, so costs and lengths are times", name);
}

std::vector<std::string> MatrixLayout::labels() const {
  if (!to_column_) return column_labels_;
  std::set<std::string> all;
  RowReader rows = body_;
  for (Row row; rows.read(row);) {
    for (const auto column : {from_column_, to_column_}) all.emplace(row[column].text);
  }
  return {all.begin(), all.end()};
}

void MatrixLayout::choose_ids() {
  if (problem_.detail_names.empty()) return;
  const std::vector<std::string> given = labels();
  const auto names_all = [&](const StopIds& ids) {
    std::set<int> named;
    for (const std::string& label : given) {
      if (const auto stop = label.empty() ? std::nullopt : ids.find(label)) named.insert(*stop);
    }
    return named.size() == problem_.stops.size();
  };
  if (names_all(*ids_)) return;
  constexpr std::size_t most_tried = 30;
  for (std::size_t index = 0; index < std::min(problem_.detail_names.size(), most_tried); ++index) {
    if (!names_all(StopIds(problem_, index))) continue;
    ids_.emplace(problem_, index);
    file_.note("the stops go by their " + in_quotes(problem_.detail_names[index]));
    return;
  }
}

std::optional<Unit> MatrixLayout::unit() const {
  if (quantity_ == Quantity::time) return values_.unit(Dimension::time);
  const std::optional<Unit> length = values_.unit(Dimension::distance);
  return length && values_.role != Role::time ? length : values_.unit(Dimension::time);
}

std::string MatrixLayout::hint(int stop) const {
  const std::string& id = problem_.stops[stop].id;
  for (const std::string& label : labels()) {
    if (!ids_->find(label) && is_nearly(label, id))
      return fmt::format("; the matrix has {}, which is nearly {}", in_quotes(label),
                         in_quotes(id));
  }
  if (!from_column_ || to_column_) return {};
  RowReader rows = body_;
  for (Row row; rows.read(row);) {
    if (!ids_->find(row.cells.front()) && is_nearly(row.cells.front(), id))
      return fmt::format("; line {} has {}, which is nearly {}", row.line,
                         in_quotes(row.cells.front()), in_quotes(id));
  }
  return {};
}

void MatrixLayout::for_each_cell(const std::function<void(int, int, Piece)>& visit) const {
  std::vector<std::optional<int>> stops;
  for (const std::string& label : column_labels_) stops.push_back(ids_->find(label));
  RowReader rows = body_;
  std::size_t count = 0;
  for (Row row; rows.read(row); ++count) {
    const auto from = from_column_ ? ids_->find(row[from_column_].text) : stops[count];
    const auto offer = [&](std::optional<int> to, Piece cell) {
      if (from && to && !cell.text.empty())
        visit(is_transposed_ ? *to : *from, is_transposed_ ? *from : *to, cell);
    };
    if (to_column_) offer(ids_->find(row[to_column_].text), values_.cell(row));
    for (std::size_t column = 0; column < std::min(row.cells.size(), stops.size()); ++column)
      offer(stops[column], row[column]);
  }
}

}  // namespace ruta::io
