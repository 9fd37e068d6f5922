#include "ruta/api/request.hpp"

#include <algorithm>

#include "ruta/io/input/readers.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::api {
namespace {

Request& unused_request() {
  static Request request;
  return request;
}

}  // namespace

std::string Submission::name_data(const std::string& option, const std::string& label) {
  std::string name = '<' + label + '>';
  options = overriding(std::move(options), {{option, name, label}});
  return name;
}

Request::Request(Submission submission, Terms its_terms)
    : file(std::move(submission.file)),
      document(std::move(submission.document)),
      reading(std::move(submission.memory)),
      config(std::move(submission.config)),
      terms(its_terms),
      held(std::move(submission.held)) {
  api::apply(solve_options(*this), submission.options);
  if (!reading.day.now.empty()) reading.day.driven = initial;
  if (router.url.empty() && (!matrices_prefix.empty() || !router.profile.empty()))
    throw InputError(std::string(router.profile.empty() ? "`save_matrices`" : "`road_profile`") +
                     " needs `osrm`, `valhalla` or `ors`");
  if (!reading.departures.empty() && router.kind != roads::RouterAddress::Kind::valhalla)
    throw InputError("`departures` needs `valhalla`");
  io::check_options(reading);
  const ModelOptions& model = search.model;
  if (!model.plugin_propagation.empty()) check_propagation(model.plugin_propagation, model.plugins);
  if (model.brancher_steers_proofs) check_brancher(model.brancher, model.plugins);
}

const std::vector<OptionGroup>& all_options() {
  static const std::vector<OptionGroup> groups = solve_options(unused_request());
  return groups;
}

const Option* option_by_keyword(std::string_view keyword) {
  for (const OptionGroup& group : all_options()) {
    const auto found = std::ranges::find(group.options, keyword, &Option::keyword);
    if (found != group.options.end()) return &*found;
  }
  return nullptr;
}

bool states_problem(const Option& option) {
  static const std::vector<OptionGroup> groups = problem_options(unused_request());
  return find_option(groups, option.long_name()) != nullptr;
}

std::string with_flags(std::string_view message) {
  std::string worded;
  bool is_users = false;  // Their own text is in double quotes.
  for (std::size_t index = 0; index < message.size(); ++index) {
    is_users = is_users != (message[index] == '"');
    const std::size_t end = message[index] == '`' ? message.find('`', index + 1) : index;
    const bool is_marked = end != index && end != std::string_view::npos;
    const bool is_quoted =
        is_users && is_marked && message.find('"', end) != std::string_view::npos;
    const Option* const option = is_marked && !is_quoted
                                     ? option_by_keyword(message.substr(index + 1, end - index - 1))
                                     : nullptr;
    worded += option != nullptr ? "--" + option->long_name() : std::string(1, message[index]);
    if (option != nullptr) index = end;
  }
  return worded;
}

}  // namespace ruta::api
