#include "ruta/api/document.hpp"

#include <fstream>

#include "ruta/api/json_data.hpp"
#include "ruta/io/input/cells/times.hpp"
#include "ruta/io/input/problem_files.hpp"
#include "ruta/io/resolved/resolved.hpp"
#include "ruta/io/strict_json.hpp"

namespace ruta::api {
namespace {

using io::Json;
using io::refuse_at;

Scalar scalar_in(const Json& json, const std::string& path) {
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number_float()) return json.get<double>();
  if (json.is_number()) return json.dump();
  if (!json.is_string()) refuse_at(path, "must be a number, a string, true or false");
  return json.get<std::string>();
}

Argument argument_in(const Json& json, const std::string& path) {
  if (!json.is_structured()) return scalar_in(json, path);
  std::vector<Scalar> list;
  std::vector<std::pair<std::string, Scalar>> named;
  for (auto item = json.begin(); item != json.end(); ++item) {
    list.push_back(scalar_in(*item, path));
    if (json.is_object()) named.emplace_back(item.key(), list.back());
  }
  return json.is_object() ? Argument(named) : Argument(list);
}

std::string hint_at_option(const std::string& word) {
  for (const OptionGroup& group : all_options()) {
    for (const Option& option : group.options) {
      if (word == option.long_name() || io::is_misspelling(word, option.keyword()))
        return fmt::format("; is {} meant?", option.keyword());
    }
  }
  return "";
}

Assignments options_in(const Json& options) {
  if (!options.is_object()) refuse_at("options", "must be an object");
  Assignments all;
  for (auto member = options.begin(); member != options.end(); ++member) {
    const std::string path = "options." + member.key();
    const Option* const option =
        option_by_keyword(member.key() == "break" ? "breaks" : member.key());
    if (option == nullptr) refuse_at(path, "is no option" + hint_at_option(member.key()));
    if (option->set.type.is_local())
      refuse_at(path, "reaches files or servers, so only whoever runs ruta may set it");
    if (option->set.type.is_data())
      refuse_at(path, "cannot name a file here; put the data beside the stops");
    if (member->is_null()) continue;
    const Assignments own = assignments_of(*option, argument_in(*member, path));
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

/// Takes the members of a problem in JSON one by one.
class Unfolding {
 public:
  explicit Unfolding(Submission& submission) : it_(submission), memory_(submission.memory) {}

  Extras take_all(const Json& json) && {
    if (json.contains("stops") == json.contains("resolved"))
      refuse_at("stops", "or else resolved must be given");
    if (memory_.name.empty() && !io::is_in_brackets(it_.file.native()))
      memory_.name = it_.file.stem();
    for (auto member = json.begin(); member != json.end(); ++member) {
      if (!member->is_null() || member.key() == "stops") take(member.key(), *member);
    }
    if (json.contains("stops")) insist_on_service_time(memory_.typed_tables[it_.file]);
    return std::move(extras_);
  }

 private:
  void take(const std::string& name, const Json& value) {
    if (name == "options") {
      it_.options = overriding(std::move(it_.options), options_in(value));
    } else if (name == "name") {
      memory_.name = id_in(value, name);
    } else if (name == "stop") {
      extras_.stop = id_in(value, name);
    } else if (name == "plan") {
      memory_.tables[extras_.plan = "<plan>"] = plan_in(value, name);
    } else if (name == "stops") {
      it_.document = std::exchange(it_.file, "<stops>");
      memory_.files.erase(it_.document);
      memory_.typed_tables[it_.file] = table_in(value, name, it_);
    } else if (!io::is_one_of(name, "format_version|resolved|$schema")) {
      take_data(name, value);
    }
  }

  /// In a file, a column of this name may be a kind of service. Here it is a time.
  void insist_on_service_time(const TableInMemory& stops) {
    const auto is_text = [](const TableInMemory::Cell& cell) {
      const auto* const text = std::get_if<std::string>(&cell);
      return text != nullptr && !text->empty() && !io::parse_time(*text);
    };
    const auto column = std::ranges::find(stops.columns, "service", &TableInMemory::Column::name);
    const auto is_given = [](const Assignment& it) {
      return it.name == "column" && it.value.starts_with("service=");
    };
    if (column != stops.columns.end() && std::ranges::any_of(column->cells, is_text) &&
        std::ranges::none_of(it_.options, is_given))
      it_.options.push_back({"column", "service=service", "stops"});
  }

  void take_data(const std::string& name, const Json& value) {
    const Option* const option =
        option_by_keyword(name == "vehicles" && value.is_structured() ? "fleet" : name);
    if (option != nullptr && option->set.type.is_data() &&
        assigns(it_.options, option->long_name()))
      return;
    if (name == "vehicles" && !value.is_structured()) {
      it_.options = overriding(std::move(it_.options), options_in({{name, value}}));
    } else if (name == "vehicles") {
      memory_.typed_tables[it_.name_data("fleet", name)] = table_in(value, name, it_);
    } else if (name == "matrix" || name == "travel_times") {
      memory_.matrices[it_.name_data(option->long_name(), name)] = matrix_in(value, name, it_);
    } else if (name == "travel_times_from") {
      take_timed_matrices(name, value);
    } else if (name == "rules") {
      memory_.tables[it_.name_data(name, name)] = rules_in(value);
    } else if (name == "initial" || name == "lock" || name == "familiar") {
      memory_.tables[it_.name_data(name, name)] = plan_in(value, name);
    } else {
      refuse_at(name,
                option != nullptr ? "belongs among the options" : "is no member of a problem");
    }
  }

  void take_timed_matrices(const std::string& name, const Json& by_time) {
    if (!by_time.is_object()) refuse_at(name, "must be an object with a matrix for each time");
    for (auto member = by_time.begin(); member != by_time.end(); ++member) {
      const std::string path = name + '.' + member.key();
      memory_.matrices['<' + path + '>'] = matrix_in(*member, path, it_);
      it_.options.push_back(
          {"travel-times-from", fmt::format("{}=<{}>", member.key(), path), path});
    }
  }

  Submission& it_;
  ReadOptions& memory_;
  Extras extras_;
};

bool begins_as_json(std::string_view text) {
  io::take_prefix(text, "\uFEFF");
  return io::trimmed(text).starts_with('{');
}

/// Null unless it begins as JSON does. A pipe can be read only once, so it stays in memory.
const std::string* json_text_of(Submission& submission) {
  ReadOptions& memory = submission.memory;
  const std::filesystem::path& file = submission.file;
  if (memory.typed_tables.contains(file) || memory.tables.contains(file)) return nullptr;
  if (std::error_code error; !memory.files.contains(file) && !memory.is_sealed &&
                             std::filesystem::is_regular_file(file, error)) {
    std::string head(1024, ' ');
    std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
    if (!begins_as_json(head)) return nullptr;
  }
  if (!memory.files.contains(file)) memory.files.emplace(file, io::bytes_of(file, memory));
  return begins_as_json(memory.files[file]) ? &memory.files[file] : nullptr;
}

}  // namespace

Extras unfold(Submission& submission, bool insists) {
  const std::string source = io::Text(submission.file, "{}").place(io::whole_file);
  const std::string* const text = json_text_of(submission);
  if (text == nullptr && insists) throw InputError(source + " must be a JSON object");
  const auto names = [&](std::string_view member) {
    return text->find(member) != std::string::npos;
  };
  if (text == nullptr || !(insists || names(R"("stops")") || names(R"("resolved")"))) return {};
  const Json json = io::parse_strictly(*text, source);
  const bool is_own = json.contains("stops") || json.contains("resolved");
  if (json.contains("jobs") || json.contains("shipments") || !(is_own || insists)) return {};
  return Unfolding(submission).take_all(json);
}

Assignments options_in_json(std::string_view text) {
  return options_in(io::parse_strictly(text, "options"));
}

std::string rules_from_json(std::string_view text) {
  return rules_in(io::parse_strictly(text, "rules"));
}

std::string plan_from_json(std::string_view text, const std::string& label) {
  return plan_in(io::parse_strictly(text, label), label);
}

std::string format_document(const Instance& instance, const std::optional<Routes>& plan) {
  Json json{{"format_version", io::json_format_version},
            {"resolved", io::resolved_json(instance.problem())}};
  for (const Route& route : plan.value_or(Routes{})) {
    Json& ids = json["initial"].emplace_back(Json::array());
    for (const int stop : route) ids.push_back(instance.id(stop));
  }
  return io::json_text(json, -1);
}

}  // namespace ruta::api
