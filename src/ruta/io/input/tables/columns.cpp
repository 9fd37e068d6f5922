#include "ruta/io/input/tables/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include <unordered_set>
#include "ruta/io/escape.hpp"
#include "ruta/io/input/tables/doubts.hpp"
#include "ruta/io/input/tables/suspicion.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::io {
namespace {

constexpr std::size_t longest_heading = 80;
constexpr std::size_t most_listed_columns = 30;

bool is_filler(const std::string& word, const Vocabulary& vocabulary) {
  return is_digit(word.front()) || is_unit(word) || is_one_of(word, vocabulary.fillers);
}

bool has_words_of(const Heading& heading, const Sense& sense, const Vocabulary& vocabulary) {
  std::string_view rest = sense.words;
  const std::string_view first = take_word(rest);
  if (!heading.has_word(first)) return false;
  std::vector<std::string_view> lists = split_list(sense.words, " ");
  const bool allows_any = std::erase(lists, "*") > 0;
  const auto is_accounted_for = [&](const std::string& word) {
    return is_filler(word, vocabulary) ||
           std::ranges::any_of(lists, [&](auto list) { return is_one_of(word, list); });
  };
  return std::ranges::all_of(lists, [&](auto list) { return heading.has_word(list); }) &&
         (allows_any || std::ranges::all_of(heading.words, is_accounted_for));
}

/// "Open" may hold both ends of the hours, and "Service" words such as Express.
bool belies_name(const Column& column, const Sense& sense) {
  const Content& content = column.content;
  if (sense.role == Role::start || sense.role == Role::end)
    return content.holds(Holds::clock_times);
  if (sense.role == Role::after) return content.holds(Holds::clock_times);
  if (content.holds(sense.holds)) return false;
  if (sense.holds == Holds::clock_times ||
      (sense.role == Role::count && content.holds(Holds::states)))
    return true;
  return (sense.holds == Holds::moments && content.holds(Holds::ranges)) ||
         sense.role == Role::split || (column.heading.key == "service" && !content.has_numbers());
}

/// The address of a mailbox, or of the bill, is not the stop's.
bool is_ruled_out(const Heading& heading, const Sense& sense) {
  if (sense.role == Role::address)
    return heading.has_word(
        "email|mail|web|ip|billing|invoice|opens|closes|hours|deadline|max|maximum|limit");
  return is_negated(heading, sense.role) && !sense.words.starts_with("not|");
}

/// With no content to go by, the words alone decide.
void recognise(Column& column, const Vocabulary& vocabulary, bool by_content) {
  const Heading& heading = column.heading;
  if (heading.text.size() > longest_heading) return;
  for (const Sense& sense : vocabulary.senses) {
    if (!is_one_of(heading.key, sense.names)) continue;
    if (by_content && belies_name(column, sense)) break;
    column.role = sense.role;
    column.basis = Column::Basis::name;
    column.rank = fmt::format("|{}|", sense.names).find(fmt::format("|{}|", heading.key));
    return;
  }
  for (const Sense& sense : vocabulary.senses) {
    ++column.rank;
    const bool is_translated = heading.english_key != heading.key && sense.role != Role::after &&
                               is_one_of(heading.english_key, sense.names);
    if (!is_translated && !has_words_of(heading, sense, vocabulary)) continue;
    if (is_translated && by_content && belies_name(column, sense)) continue;
    if (by_content && !column.content.holds(sense.holds)) continue;
    if (is_ruled_out(heading, sense)) continue;
    column.role = sense.role;
    return;
  }
}

std::optional<Role> role_named(const Heading& meaning, const Vocabulary& vocabulary) {
  for (const Role role : {Role::ignore, Role::note}) {
    if (meaning.key == role_name(role)) return role;
  }
  for (const Sense& sense : vocabulary.senses) {
    if (meaning.key == column_key(role_name(sense.role))) return sense.role;
  }
  return std::nullopt;
}

std::string list_roles(const Vocabulary& vocabulary) {
  return fmt::format("{}", fmt::join(role_names_of(vocabulary), ", "));
}

/// "vehicles:id" names that column in the table of vehicles alone.
std::string name_within(const ColumnRole& option, const Vocabulary& vocabulary) {
  std::string_view name = option.name;
  take_prefix(name, fmt::format("{}:", vocabulary.table));
  return on_one_line(name);
}

std::string name_of(const Column& column) {
  return column.heading.text.empty() ? fmt::format("#{}", column.index + 1) : column.heading.text;
}

}  // namespace

std::optional<Unit> Column::unit(Dimension dimension) const {
  const std::optional<Unit> stated = given ? given->unit(dimension) : std::nullopt;
  return stated ? stated : heading.unit(dimension);
}

Notation Column::notation() const {
  return given && !given->bracketed.empty() ? given->notation() : heading.notation();
}

std::string Column::option(std::string_view meaning) const {
  const std::string text = fmt::format("{}={}", name_of(*this), meaning);
  const auto needs_no_quotes = [](std::string_view part) { return shell_word(part) == part; };
  return "`column` " +
         (needs_no_quotes(name_of(*this)) && needs_no_quotes(meaning) ? text : shell_word(text));
}

Columns::Columns(const Table& table, const Text& file, const Vocabulary& vocabulary,
                 const std::vector<ColumnRole>& given)
    : file_(file), vocabulary_(vocabulary), line_(table.header.line) {
  for (const std::string& name : table.header.cells)
    columns_.push_back({.index = columns_.size(), .heading = Heading(name)});
  RowReader rows = table.body;
  for (Row row; rows.read(row);) {
    // A sheet's cells cannot have shifted, so one beyond the header is in a column with no name.
    while (file.is_sheet() && columns_.size() < row.cells.size())
      columns_.push_back({.index = columns_.size(), .heading = Heading("")});
    // Blank cells at a row's end are counted only in a table of the usual width.
    const std::size_t width =
        std::min(std::max(row.cells.size(), most_listed_columns), columns_.size());
    for (std::size_t index = 0; index < width; ++index)
      columns_[index].content.observe(row[index].text);
  }
  for (Column& column : columns_) recognise(column, vocabulary, true);
  apply_given_roles(given);
  if (file.findings() != nullptr && file.findings()->keeps_tables) keep(table);
  check_repeats();
}

void Columns::keep(const Table& table) {
  kept_ = &file_.findings()->reading.tables[std::string(vocabulary_.table)];
  *kept_ = {file_.name(), table.body.separator()};
  for (const Column& column : columns_)
    kept_->columns.push_back({column.heading.text, std::string(role_name(column.role))});
  RowReader rows = table.body;
  for (Row row; rows.read(row);) {
    kept_->rows.push_back(row.cells);
    kept_->lines.push_back(row.line);
  }
}

void Columns::keep_lines_of_stops(const std::vector<std::size_t>& lines) const {
  if (kept_ != nullptr) kept_->lines_of_stops = lines;
}

void Columns::assign(const Column* column, Role role) {
  columns_[column->index].role = role;
  if (kept_ != nullptr) kept_->columns[column->index].role = role_name(role);
}

void Columns::apply_given_roles(const std::vector<ColumnRole>& given) {
  for (std::size_t option = 0; option < given.size(); ++option) {
    const Heading meaning(given[option].role);
    const std::optional<Role> role = role_named(meaning, vocabulary_);
    const std::string name = name_within(given[option], vocabulary_);
    const auto is_exactly = [&](const Column& column) { return name_of(column) == name; };
    const bool has_exact = std::ranges::any_of(columns_, is_exactly);
    const auto is_alike = [&](const Column& column) {
      return is_named(column.heading, name) || name == fmt::format("#{}", column.index + 1);
    };
    // Advice on coordinates calls them x and y, whatever their headings are.
    const bool is_axis = is_one_of(name, "x|y") && std::ranges::none_of(columns_, is_alike);
    for (Column& column : columns_) {
      const bool is_meant = has_exact
                                ? is_exactly(column)
                                : (is_axis ? role_name(column.role) == name : is_alike(column));
      if (!role || !is_meant) continue;
      column.role = *role;
      column.basis = Column::Basis::given;
      column.rank = 0;
      column.given = meaning;
      if (file_.findings() != nullptr) file_.findings()->named_columns.insert(option);
    }
  }
}

void Columns::reserve_for_models(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    for (Column& column : columns_) {
      if (!is_named(column.heading, name)) continue;
      if (!for_models_.emplace(name, column.index).second)
        file_.fail(line_, "two columns could be the parameter {}", name);
      // A guess from its words yields to the model, and a role that its name gives stays.
      if (column.basis != Column::Basis::words) continue;
      column.role = Role::note;
      column.given = Heading("data");
    }
  }
}

void Columns::check_repeats() const {
  std::set<std::string> names;
  for (const Column& column : columns_) {
    const bool has_role = column.role != Role::none && column.role != Role::address &&
                          column.basis != Column::Basis::given &&
                          (column.role != Role::id || column.basis == Column::Basis::name);
    if (has_role && !names.insert(lower_case(column.heading.text)).second)
      file_.fail(line_, "two columns are named {}", in_quotes(lower_case(column.heading.text)));
  }
}

std::vector<const Column*> Columns::with(Role role) const {
  std::vector<const Column*> found;
  for (const Column& column : columns_) {
    if (column.role == role) found.push_back(&column);
  }
  std::ranges::stable_sort(found, {},
                           [](const Column* it) { return std::pair(it->basis, it->rank); });
  return found;
}

const Column* Columns::first_with(Role role) const {
  const std::vector<const Column*> found = with(role);
  return found.empty() ? nullptr : found.front();
}

const Column* Columns::only(Role role) {
  std::vector<const Column*> found = with(role);
  std::stable_partition(found.begin(), found.end(),
                        [](const Column* it) { return !it->content.is_empty(); });
  for (std::size_t other = 1; other < found.size(); ++other) {
    const Column& column = *found[other];
    if (!column.content.is_empty()) {
      const std::string both =
          fmt::format("both {} and {} look like {}", in_quotes(found[0]->heading.text),
                      in_quotes(column.heading.text), role_name(role));
      if (kept_ != nullptr)
        kept_->columns[column.index].doubt =
            "has the same role as " + in_quotes(found[0]->heading.text);
      add_doubt(file_, {{.code = Diagnostic::Code::bad_file,
                         .text = fmt::format("{}; say which is not, with {} or {}", both,
                                             found[0]->option("note"), column.option("note")),
                         .line = line_},
                        fmt::format("{} ({})", both, column.option("note"))});
    }
    assign(&column, Role::note);
  }
  return found.empty() ? nullptr : found.front();
}

void Columns::settle_the_rest() {
  std::vector<const Column*> idle;
  for (Column& column : columns_) {
    if (column.role != Role::none) continue;
    if (const auto likely = suspected_roles(column, vocabulary_)) {
      doubt(column,
            column.content.names_cancellations()
                ? "tells of cancelled orders, whose rows should be removed"
                : "looks like a constraint",
            *likely);
    } else if (!is_plainly_a_note(column, vocabulary_)) {
      idle.push_back(&column);
      if (kept_ != nullptr) kept_->columns[column.index].is_idle = true;
    }
    assign(&column,
           column.heading.text.empty() && column.content.is_empty() ? Role::ignore : Role::note);
  }
  if (idle.empty()) return;
  file_.warn(line_,
             "{} {} no effect on the plan; if one is a constraint, give its role, as in {}, and "
             "otherwise {} ends this warning",
             list_columns(idle),
             idle.size() == 1 ? "is not understood, and has" : "are not understood, and have",
             idle.front()->option("ROLE"), idle.front()->option("note"));
}

void Columns::doubt(const Column& column, std::string_view reason,
                    const std::vector<Role>& likely) const {
  if (kept_ != nullptr) kept_->columns[column.index].doubt = reason;
  const std::string option = column.option(likely.size() == 1 ? role_name(likely.front()) : "ROLE");
  const std::string advice = likely.size() < 2
                                 ? option
                                 : fmt::format("{} with {} or {} for ROLE", option,
                                               role_name(likely[0]), role_name(likely[1]));
  const std::string name = in_quotes(name_of(column));
  add_doubt(
      file_,
      {{.code = Diagnostic::Code::bad_file,
        .text = fmt::format("the column {} is not understood, and {}; say what it is, as in {}, or "
                            "give {} if the plan need not honour it",
                            name, reason, advice, column.option("note")),
        .line = line_},
       fmt::format("{} ({})", name, advice),
       likely.empty() ? fmt::format("the roles in {} are {}", file_.name(), list_roles(vocabulary_))
                      : ""});
}

std::string Columns::describe() const {
  std::map<Role, std::vector<std::string>> lists;
  for (const Column& column : columns_) {
    if (column.role == Role::ignore && !column.given) continue;
    const auto is_it = [&](const auto& entry) { return entry.second == column.index; };
    const bool has_role = (column.role != Role::note && column.role != Role::ignore) ||
                          std::ranges::any_of(for_models_, is_it);
    std::vector<std::string>& list = lists[has_role ? Role::none : column.role];
    if (list.size() > most_listed_columns) continue;
    const std::string meaning =
        column.given ? column.given->text : std::string(role_name(column.role));
    list.push_back(list.size() == most_listed_columns ? "..." : name_of(column));
    if (has_role && meaning != lower_case(list.back())) list.back() += " = " + meaning;
  }
  std::string text = fmt::format("{}", fmt::join(lists[Role::none], ", "));
  for (const auto& [role, label] :
       {std::pair(Role::note, "no effect on the plan"), {Role::ignore, "ignored"}}) {
    if (lists.contains(role)) text += fmt::format("; {}: {}", label, fmt::join(lists[role], ", "));
  }
  return text;
}

int header_score(const Row& row, const Vocabulary& vocabulary,
                 const std::vector<ColumnRole>& given) {
  std::map<Role, int> points;
  for (const std::string& cell : row.cells) {
    if (cell.empty() || cell.size() > longest_heading || is_digit(cell.front())) continue;
    Column column{.heading = Heading(cell)};
    recognise(column, vocabulary, false);
    for (const ColumnRole& option : given) {
      if (!is_named(column.heading, name_within(option, vocabulary))) continue;
      column.role = role_named(Heading(option.role), vocabulary).value_or(column.role);
      column.basis = Column::Basis::given;
    }
    int& most = points[column.role];
    most = std::max(most, column.basis == Column::Basis::words ? 2 : 3);
  }
  int score = 0;
  for (const auto& [role, most] : points) score += role == Role::none ? 0 : most;
  return score;
}

Role role_by_name(std::string_view name, const Vocabulary& vocabulary) {
  Column column{.heading = Heading(name)};
  recognise(column, vocabulary, false);
  return column.role;
}

void check_role(const ColumnRole& option) {
  const Heading meaning(option.role);
  if (role_named(meaning, stop_vocabulary()) || role_named(meaning, vehicle_vocabulary()) ||
      role_named(meaning, pair_vocabulary()))
    return;
  throw InputError(fmt::format(
      "`column` gives {} the role {}, which is none of {}, or a column of vehicles or of a matrix",
      in_quotes(option.name), in_quotes(option.role), list_roles(stop_vocabulary())));
}

bool is_unique(const Column& column, const Table& table) {
  std::unordered_set<std::string> seen;
  RowReader rows = table.body;
  int faults = 0;
  bool ends_with_gap = false;
  for (Row row; faults < 2 && rows.read(row);) {
    const std::string_view id = column.cell(row).text;
    ends_with_gap = id.empty();
    faults += id.empty() || !seen.emplace(id).second ? 1 : 0;
  }
  return faults == 0 || (faults == 1 && ends_with_gap);  // The last row may hold totals.
}

bool is_named(const Heading& heading, std::string_view name) {
  if (name.find_first_of("([") != std::string_view::npos)
    return lower_case(heading.text) == lower_case(on_one_line(name));
  return !heading.key.empty() && heading.key == column_key(name);
}

std::string list_columns(const std::vector<const Column*>& columns) {
  constexpr std::size_t most_listed = 20;
  std::vector<std::string> names;
  for (const Column* column : columns) {
    if (names.size() < most_listed) names.push_back(in_quotes(name_of(*column)));
  }
  return fmt::format("{}{}", fmt::join(names, ", "), columns.size() > most_listed ? ", ..." : "");
}

}  // namespace ruta::io
