#include "ruta/io/input/problem_files.hpp"

#include <fmt/ranges.h>

#include "ruta/io/files.hpp"
#include "ruta/io/input/encoding.hpp"
#include "ruta/io/input/tables/columns.hpp"
#include "ruta/io/input/tables/heading.hpp"
#include "ruta/io/input/tables/typed_table.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::io {
namespace {

std::string list_sheets(const Workbook& book, const auto& is_listed) {
  constexpr std::size_t most_listed = 12;
  std::vector<std::string> names;
  for (std::size_t index = 0; index < book.sheets().size() && names.size() < most_listed; ++index) {
    if (is_listed(index)) names.push_back(in_quotes(book.sheets()[index].name));
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string list_sheets(const Workbook& book) {
  return list_sheets(book, [](std::size_t) { return true; });
}

std::optional<std::size_t> find_sheet(const Workbook& book, const auto& is_its_name) {
  const auto found = std::ranges::find_if(book.sheets(), is_its_name, &Workbook::Sheet::name);
  if (found == book.sheets().end()) return std::nullopt;
  return found - book.sheets().begin();
}

std::optional<std::size_t> sheet_named(const Workbook& book, std::string_view names) {
  return find_sheet(
      book, [&](const std::string& it) { return is_one_of(Heading(it).english_key, names); });
}

bool lists_capacities(Workbook& book, std::size_t index) {
  const auto count_capacities = [](const Row& row) {
    return static_cast<int>(std::ranges::count_if(row.cells, [](const std::string& name) {
      return role_by_name(name, vehicle_vocabulary()) == Role::capacity;
    }));
  };
  const auto text = book.sheets()[index].is_hidden ? std::nullopt : book.text(index, nullptr);
  return text && find_table(*text, count_capacities);
}

/// Whether the text's first word beyond ASCII is in `context` too.
bool shares_letters(std::string_view text, std::string_view context) {
  const auto* start = std::ranges::find_if_not(text, is_ascii);
  const std::string_view letters(start, std::find_if(start, text.end(), is_ascii));
  return !letters.empty() && context.find(letters.substr(0, 40)) != std::string_view::npos;
}

}  // namespace

std::string bytes_of(const std::filesystem::path& file, const ReadOptions& options) {
  if (const auto given = options.files.find(file); given != options.files.end())
    return given->second;
  if (!options.is_sealed) return read_file(file);
  throw InputError({.code = Diagnostic::Code::bad_file,
                    .text = in_quotes(file.native()) + " is not among the files that were sent",
                    .file = file});
}

Workbook* Files::workbook(const std::filesystem::path& file, std::string& bytes) {
  if (const auto known = workbooks_.find(file); known != workbooks_.end())
    return known->second.get();
  bytes = bytes_of(file, options_);
  if (!is_workbook(bytes)) return nullptr;
  auto book =
      std::make_unique<Workbook>(file, std::move(bytes), options_.decimal_mark.value_or('.'));
  return (workbooks_[file] = std::move(book)).get();
}

std::optional<Text> Files::in_memory(const std::filesystem::path& file) const {
  if (const auto typed = options_.typed_tables.find(file); typed != options_.typed_tables.end())
    return Text::of_sheet(file, sheet_of(typed->second), findings_);
  const auto table = options_.tables.find(file);
  if (table == options_.tables.end()) return std::nullopt;
  return Text::of_sheet(file, table->second, findings_);
}

Text Files::take_sheet(Workbook& book, std::size_t index) {
  if (&book == own_book_) read_sheets_.insert(index);
  std::optional<Text> sheet = book.text(index, findings_);
  if (!sheet) {
    throw InputError(fmt::format("{}: the sheet {} is empty", book.name(),
                                 in_quotes(book.sheets()[index].name)));
  }
  return std::move(*sheet);
}

Text Files::choose_sheet(Workbook& book, const Wanted& wanted) {
  const std::optional<std::size_t> named = sheet_named(book, wanted.names);
  if (book.sheets().size() == 1) return take_sheet(book, 0);
  std::vector<std::size_t> fitting;
  for (std::size_t index = 0; index < book.sheets().size(); ++index) {
    const Workbook::Sheet& sheet = book.sheets()[index];
    if (sheet.is_hidden || (&book == own_book_ && read_sheets_.contains(index))) continue;
    const std::optional<Text> text = book.text(index, nullptr);
    if (text && wanted.fits(*text)) fitting.push_back(index);
  }
  if (fitting.empty() && !named) {
    throw InputError(fmt::format("{}: no sheet has a table of {}; the sheets are {}", book.name(),
                                 wanted.what, list_sheets(book)));
  }
  const bool by_name = named && (fitting.empty() || std::ranges::count(fitting, *named) > 0);
  const std::size_t chosen = by_name ? *named : fitting.front();
  Text text = take_sheet(book, chosen);
  std::erase(fitting, chosen);
  if (!fitting.empty() && (!by_name || !problem_)) {
    text.warn(
        whole_file, "the {} are read from this sheet alone, and not from {}; {}", wanted.what,
        list_sheets(book, [&](std::size_t it) { return std::ranges::count(fitting, it) > 0; }),
        problem_ ? fmt::format("name the right one \"{}\"", split_list(wanted.names, "|").front())
                 : "give `sheet` NAME");
  }
  return text;
}

const Text& Files::open_problem(const std::filesystem::path& file, const Wanted& wanted) {
  if (std::optional<Text> table = in_memory(file)) return problem_.emplace(std::move(*table));
  std::string bytes;
  own_book_ = workbook(file, bytes);
  if (own_book_ == nullptr) {
    if (!options_.sheet.empty())
      throw InputError(fmt::format("{}: `sheet` applies only to a workbook", file.string()));
    return problem_.emplace(file, std::move(bytes), options_.encoding, findings_);
  }
  if (options_.sheet.empty()) {
    Text text = choose_sheet(*own_book_, wanted);
    return problem_.emplace(std::move(text));
  }
  const auto index = find_sheet(*own_book_, [this](const std::string& name) {
    return lower_case(trimmed(name)) == lower_case(trimmed(options_.sheet));
  });
  if (!index) {
    throw InputError(fmt::format("{}: no sheet is named {}; the sheets are {}", file.string(),
                                 in_quotes(options_.sheet), list_sheets(*own_book_)));
  }
  return problem_.emplace(take_sheet(*own_book_, *index));
}

std::optional<Text> Files::sheet_beside(std::string_view names) {
  const auto index = own_book_ != nullptr ? sheet_named(*own_book_, names) : std::nullopt;
  if (!index || !read_sheets_.insert(*index).second) return std::nullopt;
  return own_book_->text(*index, findings_);
}

/// --encoding is obeyed, unless the file is UTF-8 and only so spells a name as the problem does.
Text Files::companion_text(const std::filesystem::path& file, std::string bytes,
                           std::string_view context) const {
  const bool stays =
      !options_.encoding.empty() && is_utf8(bytes) &&
      (bytes.starts_with("\uFEFF") || bytes.starts_with('{') || shares_letters(bytes, context));
  return {file, std::move(bytes), stays ? "" : options_.encoding, findings_};
}

Text Files::open(const std::filesystem::path& file, const Wanted& wanted) {
  if (std::optional<Text> table = in_memory(file)) return std::move(*table);
  std::string bytes;
  if (Workbook* book = workbook(file, bytes)) return choose_sheet(*book, wanted);
  return companion_text(file, std::move(bytes), problem_ ? problem_->all().text : "");
}

std::vector<Text> Files::open_all(const std::filesystem::path& file, const Wanted& wanted,
                                  std::string_view context) {
  if (const auto plan = options_.tables.find(file); plan != options_.tables.end())
    return {Text(file, plan->second, {}, findings_)};
  std::string bytes;
  Workbook* book = workbook(file, bytes);
  if (book == nullptr) return {companion_text(file, std::move(bytes), context)};
  std::vector<Text> texts;
  for (std::size_t index = 0; index < book->sheets().size(); ++index) {
    if (auto text = book->text(index, findings_); text && wanted.fits(*text))
      texts.push_back(std::move(*text));
  }
  if (texts.empty()) texts.push_back(choose_sheet(*book, wanted));
  return texts;
}

void Files::note_unread_sheets() const {
  if (own_book_ == nullptr || !problem_) return;
  const auto is_unread = [this](std::size_t index) { return !read_sheets_.contains(index); };
  const std::string unread = list_sheets(*own_book_, is_unread);
  if (!unread.empty()) problem_->note("sheets not read: " + unread);
  const auto warn = [this](std::size_t index, std::string_view option) {
    problem_->warn(whole_file, "the sheet {} is not read; to use it, give this workbook as {} too",
                   in_quotes(own_book_->sheets()[index].name), option);
  };
  for (const auto& [names, option] : {std::pair(distance_sheets, "`matrix`"),
                                      {time_sheets, "`travel_times`"},
                                      {"rules", "`rules`"}}) {
    if (const auto index = sheet_named(*own_book_, names); index && is_unread(*index))
      warn(*index, option);
  }
  // With `sheet`, the others have not been opened, and may be of any size.
  const bool looks_inside = options_.sheet.empty() && options_.fleet.empty();
  const auto named = sheet_named(*own_book_, "trucks|vans|drivers");
  for (std::size_t index = 0; index < own_book_->sheets().size(); ++index) {
    if (is_unread(index) &&
        (index == named || (looks_inside && lists_capacities(*own_book_, index))))
      warn(index, "`fleet`");
  }
}

}  // namespace ruta::io
