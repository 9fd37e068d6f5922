#include "ruta/io/input/tables/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "ruta/io/escape.hpp"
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
  return (sense.holds == Holds::moments && content.holds(Holds::ranges)) ||
         sense.role == Role::split || (column.heading.key == "service" && !content.has_numbers());
}

/// "No delivery before" opens, and "No delivery window" is the opposite of a window.
bool is_negated(const Heading& heading, Role role) {
  return heading.has_word("no|not|never") &&
         (role == Role::opens || role == Role::closes || role == Role::window);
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
    if (!has_words_of(heading, sense, vocabulary)) continue;
    if (by_content && !column.content.holds(sense.holds)) continue;
    if (is_negated(heading, sense.role) && !sense.words.starts_with("not|")) continue;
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

bool has_misspelling(const Heading& heading, std::string_view words) {
  return std::ranges::any_of(split_list(words, "|"), [&](std::string_view right) {
    const auto is_slip = [&](const std::string& word) { return is_misspelling(word, right); };
    return right.size() > 4 &&
           (is_slip(heading.key) || std::ranges::any_of(heading.words, is_slip));
  });
}

/// The role to suggest, or Role::note where the suspected one would misread the cells.
Role suggestion(const Column& column, Role suspected) {
  const Content& content = column.content;
  if (is_negated(column.heading, suspected)) return Role::note;
  if (suspected == Role::skills && content.holds(Holds::flags)) return Role::note;
  const bool has_moments = content.holds(Holds::clock_times) && !content.holds(Holds::ranges);
  if (has_moments && (suspected == Role::window || column.heading.has_word("delivery|arrival")))
    return Role::closes;
  return suspected == Role::window && !content.holds(Holds::ranges) ? Role::note : suspected;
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
    for (std::size_t index = 0; index < std::min(row.cells.size(), columns_.size()); ++index)
      columns_[index].content.observe(row.cells[index]);
  }
  for (Column& column : columns_) recognise(column, vocabulary, true);
  apply_given_roles(given);
  check_repeats();
}

void Columns::apply_given_roles(const std::vector<ColumnRole>& given) {
  for (std::size_t option = 0; option < given.size(); ++option) {
    const Heading meaning(given[option].role);
    const std::optional<Role> role = role_named(meaning, vocabulary_);
    const std::string name = on_one_line(given[option].name);
    const auto is_exactly = [&](const Column& column) { return name_of(column) == name; };
    const bool has_exact = std::ranges::any_of(columns_, is_exactly);
    for (Column& column : columns_) {
      if (!role || !(has_exact ? is_exactly(column)
                               : is_named(column.heading, name) ||
                                     name == fmt::format("#{}", column.index + 1)))
        continue;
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
    const bool has_role = column.role != Role::none && column.basis != Column::Basis::given &&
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
      file_.fail(line_, "both {} and {} look like {}; say which is not, with {} or {}",
                 in_quotes(found[0]->heading.text), in_quotes(column.heading.text), role_name(role),
                 found[0]->option("note"), column.option("note"));
    }
    assign(&column, Role::note);
  }
  return found.empty() ? nullptr : found.front();
}

std::optional<Role> Columns::suspect(const Column& column) const {
  const Heading& heading = column.heading;
  const Content& content = column.content;
  if (content.names_cancellations()) return Role::note;
  if (heading.has_word(vocabulary_.remarks) && !heading.has_word("max|maximum"))
    return std::nullopt;
  for (const bool is_misspelt : {false, true}) {
    for (const auto& [role, words, holds] : vocabulary_.suspicions) {
      if (content.holds(holds) &&
          (is_misspelt ? has_misspelling(heading, words) : heading.has_word(words)))
        return role;
    }
  }
  for (const Sense& sense : vocabulary_.senses) {
    if (sense.role != Role::id && sense.holds != Holds::anything && content.holds(sense.holds) &&
        has_misspelling(heading, sense.names))
      return sense.role;
  }
  if (content.holds(Holds::clock_times))
    return content.holds(Holds::ranges) ? Role::window : Role::closes;
  if (content.holds_several_dates() &&
      (heading.key == "date" || heading.has_word("delivery|deliver|due|visit|service")))
    return Role::note;
  return std::nullopt;
}

void Columns::settle_the_rest() {
  for (Column& column : columns_) {
    if (column.role != Role::none) continue;
    if (const auto likely = column.content.is_empty() ? std::nullopt : suspect(column))
      refuse(column, "looks like a constraint", suggestion(column, *likely));
    column.role =
        column.heading.text.empty() && column.content.is_empty() ? Role::ignore : Role::note;
  }
}

void Columns::refuse(const Column& column, std::string_view doubt, Role likely) const {
  file_.fail(line_,
             "the column {} is not understood, and {}; say what it is, as in {}, or give {} if the "
             "plan need not honour it",
             in_quotes(name_of(column)), doubt,
             column.option(likely == Role::note ? "ROLE" : role_name(likely)),
             column.option("note"));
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
      if (!is_named(column.heading, option.name)) continue;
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

void check_role(const ColumnRole& option) {
  const Heading meaning(option.role);
  if (role_named(meaning, stop_vocabulary()) || role_named(meaning, vehicle_vocabulary()) ||
      role_named(meaning, pair_vocabulary()))
    return;
  std::set<Role> roles{Role::ignore, Role::note};
  for (const Sense& sense : stop_vocabulary().senses) roles.insert(sense.role);
  std::string names;
  for (const Role role : roles) names += fmt::format("{}, ", role_name(role));
  throw InputError(fmt::format(
      "`column` gives {} the role {}, which is none of {}or a column of vehicles or of a matrix",
      in_quotes(option.name), in_quotes(option.role), names));
}

bool is_named(const Heading& heading, std::string_view name) {
  if (name.find_first_of("([") != std::string_view::npos)
    return lower_case(heading.text) == lower_case(on_one_line(name));
  return !heading.key.empty() && heading.key == column_key(name);
}

std::string list_columns(const std::vector<const Column*>& columns) {
  constexpr std::size_t most_listed = 12;
  std::vector<std::string> names;
  for (const Column* column : columns) {
    if (names.size() < most_listed) names.push_back(in_quotes(column->heading.text));
  }
  return fmt::format("{}{}", fmt::join(names, ", "), columns.size() > most_listed ? ", ..." : "");
}

}  // namespace ruta::io
