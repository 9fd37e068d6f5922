#include "ruta/service/work/intake.hpp"

#include <algorithm>

#include "ruta/api/values.hpp"
#include "ruta/io/strict_json.hpp"
#include "ruta/search/settings.hpp"

namespace ruta::service {
namespace {

using io::refuse_at;

/// Takes the fields of a form one by one.
class FormReader {
 public:
  FormReader(api::Submission& submission, api::Extras& extras) : it_(submission), extras_(extras) {}

  void take(Part part) {
    const api::Option* const option = api::option_by_keyword(part.name);
    if (io::is_one_of(part.name, "file|problem|stops")) {
      if (!it_.file.empty()) refuse_at(part.name, "is a second problem");
      it_.file = keep(part);
    } else if (part.name == "plan") {
      extras_.plan = keep(part);
    } else if (part.name == "stop") {
      extras_.stop = part.content;
    } else if (part.name == "name") {
      it_.memory.name = io::on_one_line(part.content);
    } else if (part.name == "options") {
      add(api::options_in_json(part.content));
    } else if (part.name == "vehicles" && !part.file_name.empty()) {
      add({{"fleet", keep(part), part.name}});
    } else if (std::string_view time = part.name;
               io::take_prefix(time, "travel_times_from[") && time.ends_with(']')) {
      time.remove_suffix(1);
      add({{"travel-times-from", std::string(time) + '=' + keep(part), part.name}});
    } else if (option != nullptr && option->set.type.is_data()) {
      add({{option->long_name(), keep(part), part.name}});
    } else if (part.name == "files") {
      keep(part);
    } else {
      add(api::options_in_json(io::json_text({{part.name, part.content}}, -1)));
    }
  }

 private:
  void add(const api::Assignments& more) {
    it_.options.insert(it_.options.end(), more.begin(), more.end());
  }

  /// Under its own name, by which a table of vehicles may refer to it.
  std::string keep(Part& part) {
    std::string name = part.file_name.substr(part.file_name.find_last_of("/\\") + 1);
    if (name.empty() || io::is_in_brackets(name)) name = part.name;
    const auto [file, is_new] = it_.memory.files.try_emplace(name, std::move(part.content));
    if (!is_new && file->second != part.content)  // NOLINT(bugprone-use-after-move): only if new.
      refuse_at(part.name, "is another file of the name " + io::in_quotes(name));
    return name;
  }

  api::Submission& it_;
  api::Extras& extras_;
};

int most_threads(const Settings& settings) {
  return std::max(1, available_cores() / settings.searches_at_once());
}

void require_within_time(std::optional<double> seconds, const char* path,
                         const Settings& settings) {
  if (seconds > settings.seconds)
    refuse_at(path, fmt::format("may be at most {} seconds on this server", settings.seconds));
}

}  // namespace

int Settings::searches_at_once() const {
  return workers > 0 ? workers : available_cores();
}

Intake take_in(std::vector<Part> parts, const Settings& settings) {
  api::Submission submission{.memory = {.is_sealed = true}};
  api::Extras extras;
  const bool is_json = parts.size() == 1 && parts[0].name.empty();
  if (is_json) {
    submission.memory.files[submission.file = "<the body>"] = std::move(parts[0].content);
  } else {
    for (Part& part : parts) FormReader(submission, extras).take(std::move(part));
    if (submission.file.empty()) refuse_at("file", "is missing from the form");
  }
  const api::Extras within = unfold(submission, is_json);
  if (extras.plan.empty()) extras.plan = within.plan;
  if (!extras.stop) extras.stop = within.stop;
  submission.options = overriding(settings.options, submission.options);
  api::Request request(std::move(submission));
  Options& search = request.search;
  require_within_time(search.time_limit, "options.time_limit", settings);
  search.threads =
      std::min(search.threads > 0 ? search.threads : most_stops, most_threads(settings));
  search.started = std::chrono::steady_clock::now();
  return {std::move(request), std::move(extras)};
}

api::VroomRequest take_in_for_vroom(const std::string& body, const Settings& settings) {
  api::VroomRequest request{.is_served = true};
  request.search.started = std::chrono::steady_clock::now();
  for (const api::Assignment& it : settings.options) {
    const auto kind = api::router_named(it.name);
    if (kind) std::tie(request.router, request.common_server) = std::pair(*kind, it.value);
  }
  if (assigns(settings.options, "constraints") || assigns(settings.options, "plugin"))
    throw InputError("this server has side constraints, which only its /v1 routes honour");
  const api::OptionGroup flags{
      .options = {{.name = "g", .set = into(request.has_geometry, api::as_on_off())},
                  {.name = "c", .set = into(request.checks, api::as_on_off())},
                  {.name = "t", .set = into(request.search.threads, api::as_whole(1))},
                  {.name = "x", .set = into(request.exploration, api::as_whole(0))},
                  {.name = "l", .set = into(request.search.time_limit, api::as_non_negative())}}};
  io::check_json_limits(body, "the body");
  api::Assignments given;
  io::read_json(body, "the body", [&](const io::ReadJson& json) {
    const io::ReadJson options = json.value("options", io::ReadJson::object());
    for (auto it = options.begin(); options.is_object() && it != options.end(); ++it) {
      if (!it->is_null())
        given.push_back({it.key(), it->is_string() ? it->get<std::string>() : it->dump(),
                         "options." + it.key()});
    }
  });
  api::apply({&flags, 1}, given);
  require_within_time(request.search.time_limit, "options.l", settings);
  request.search.threads = std::min(request.search.threads, most_threads(settings));
  return request;
}

}  // namespace ruta::service
