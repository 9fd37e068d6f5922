#include "ruta/io/input/workbook/workbook.hpp"

#include <charconv>
#include <filesystem>

namespace ruta::io {
namespace {

constexpr std::size_t most_relations = 100'000;
constexpr std::size_t most_strings = 20'000'000;

/// Control characters, and an underscore that would be taken for one, are written like _x000D_.
std::string unescaped(std::string_view text) {
  std::string plain;
  for (std::size_t at = text.find("_x"); at != std::string_view::npos; at = text.find("_x")) {
    unsigned code = 0x80;
    const bool is_escape =
        at + 6 < text.size() && text[at + 6] == '_' &&
        std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr == &text[at + 6] && code < 0x80;
    plain += text.substr(0, at);
    plain += is_escape ? static_cast<char>(code) : '_';
    text.remove_prefix(at + (is_escape ? 7 : 1));
  }
  return plain += text;
}

}  // namespace

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04");
}

void StringGatherer::open(std::string_view name) {
  is_in_text_ = name == "t" && !is_in_reading_aid_;
  is_in_reading_aid_ = is_in_reading_aid_ || name == "rPh";
}

void StringGatherer::close(std::string_view name) {
  is_in_text_ = false;
  is_in_reading_aid_ = is_in_reading_aid_ && name != "rPh";
}

void StringGatherer::add(std::string_view text) {
  if (is_in_text_) text_ += text;
}

std::string StringGatherer::take() {
  std::string line = contains(text_, '_') ? on_one_line(unescaped(text_)) : on_one_line(text_);
  text_.clear();
  return line;
}

Workbook::Workbook(std::string name, std::string bytes, char decimal_mark)
    : package_(std::move(name), std::move(bytes)), formats_(decimal_mark) {
  std::string main;
  for (const auto& [id, relation] : relations_of("")) {
    if (relation.type == "officeDocument") main = relation.part;
  }
  if (!main.ends_with(".xml"))
    package_.fail("this zip archive is no .xlsx workbook; save it as one or as CSV, or unpack it");
  const std::map<std::string, Relation> relations = relations_of(main);
  bool awaits_calculation = false;
  package_.parse(main, {[&](const Tag& tag) {
                   if (tag.name == "calcPr")
                     awaits_calculation = is_one_of(tag["fullCalcOnLoad"], "1|true");
                   if (tag.name == "workbookPr" && is_one_of(tag["date1904"], "1|true"))
                     formats_.count_days_from_1904();
                   const auto relation = relations.find(std::string(tag["id"]));
                   if (tag.name != "sheet" || relation == relations.end() ||
                       relation->second.type != "worksheet" || sheets_.size() == relations.size())
                     return;
                   sheets_.push_back({on_one_line(tag["name"]), relation->second.part,
                                      is_one_of(tag["state"], "hidden|veryHidden")});
                 }});
  for (Sheet& sheet : sheets_) sheet.awaits_calculation = awaits_calculation;
  if (sheets_.empty()) package_.fail("this is no workbook, or it has no sheets");
  for (const auto& [id, relation] : relations) {
    if (relation.type == "styles") formats_.read(package_, relation.part);
    if (relation.type == "sharedStrings") read_strings(relation.part);
  }
}

std::map<std::string, Workbook::Relation> Workbook::relations_of(const std::string& part) {
  const std::filesystem::path path(part);
  const std::string list = path.parent_path() / "_rels" / (path.filename().string() + ".rels");
  std::map<std::string, Relation> relations;
  if (!package_.has(list)) return relations;
  package_.parse(list, {[&](const Tag& tag) {
                   if (tag.name != "Relationship") return;
                   const std::string_view type = tag["Type"];
                   relations[std::string(tag["Id"])] = {
                       std::string(type.substr(type.rfind('/') + 1)),
                       (path.parent_path() / tag["Target"]).lexically_normal().relative_path()};
                   if (relations.size() > most_relations)
                     package_.fail("there are too many sheets");
                 }});
  return relations;
}

void Workbook::read_strings(const std::string& part) {
  StringGatherer string;
  package_.parse(part, {[&](const Tag& tag) { string.open(tag.name); },
                        [&](std::string_view name) {
                          string.close(name);
                          if (name == "si") strings_.push_back(string.take());
                          if (strings_.size() > most_strings)
                            package_.fail("there are too many strings");
                        },
                        [&](std::string_view text) { string.add(text); }});
}

std::optional<Text> Workbook::text(std::size_t sheet, Findings* findings) {
  if (!cells_.contains(sheet))
    cells_[sheet] = read_sheet(package_, sheets_[sheet], strings_, formats_);
  const auto& [csv, hidden_rows, merged] = cells_[sheet];
  if (csv.empty()) return std::nullopt;
  std::string label = sheets_[sheet].name;
  std::ranges::replace(label, '/', ' ');
  Text text = Text::of_sheet(fmt::format("{}[{}]", name(), label), csv, findings);
  text.merged_cells = merged;
  if (hidden_rows > 0)
    text.warn(whole_file, "rows that are hidden or filtered out are read too: {} of them",
              hidden_rows);
  return text;
}

}  // namespace ruta::io
