#include <map>

#include "ruta/io/escape.hpp"
#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/times.hpp"
#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/day_options.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/input/tables/csv.hpp"
#include "ruta/io/input/tables/heading.hpp"
#include "ruta/io/json.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

/// A stop as a plan names it, and its position if the problem has it.
struct Mention {
  std::string name;
  std::optional<int> stop;
  std::size_t line = whole_file;
  std::vector<double> amount;
  std::optional<double> begins;
  std::vector<double> on_board;
  bool is_aboard = false;
};

/// Where vehicles are told apart, a route is known by its vehicle's id, or else by its number.
struct Label {
  std::string vehicle;
  std::string number;
  std::size_t line = whole_file;
  // When it begins at its start and at its end.
  std::optional<double> leaves;
  std::optional<double> returns;
  std::vector<double> first_load;
  bool may_omit_start = false;
};

/// A part of an order that was locked or had left has a number after its id: "Mill (2)".
std::optional<std::string_view> whole_id(std::string_view id) {
  const std::size_t bracket = id.rfind(" (");
  if (!id.ends_with(')') || bracket == std::string_view::npos ||
      !parse_whole(id.substr(bracket + 2, id.size() - bracket - 3)))
    return std::nullopt;
  return id.substr(0, bracket);
}

std::optional<int> find_stop(std::string_view id, const StopIds& ids, const Instance& instance) {
  if (const auto stop = ids.find(id)) return stop;
  const std::optional<std::string_view> name = whole_id(id);
  const std::optional<int> whole = name ? ids.find(*name) : std::nullopt;
  return whole && instance.units(*whole) > 1 ? whole : std::nullopt;
}

/// A row's only vehicle is "van" and the first of several is "van-1", so a plan survives a change
/// of the count.
std::optional<int> find_by_id(std::string_view id, const Fleet& fleet) {
  if (const auto vehicle = fleet.find(id)) return vehicle;
  if (const auto first = fleet.find(std::string(id) + "-1"); first && fleet.row_id(*first) == id)
    return first;
  if (!id.ends_with("-1")) return std::nullopt;
  id.remove_suffix(2);
  const auto only = fleet.find(id);
  return only && fleet.row_id(*only) == id ? only : std::nullopt;
}

/// The index of the route's vehicle, if the fleet has it.
std::optional<int> find_vehicle(const Label& label, const Instance& instance) {
  const Fleet& fleet = instance.fleet();
  if (!label.vehicle.empty()) {
    if (const auto vehicle = find_by_id(label.vehicle, fleet)) return vehicle;
    // A plan from before there was a fleet has its routes' numbers for ids. Where the fleet's ids
    // are numbers too, the vehicle is one that has been removed.
    const auto is_number = [](const Vehicle& row) { return parse_whole(row.id).has_value(); };
    if (label.vehicle != label.number || std::ranges::any_of(instance.problem().fleet, is_number))
      return std::nullopt;
  }
  const auto number = parse_whole(label.number);
  if (!number) return find_by_id(label.number, fleet);
  if (*number < 1 || *number > fleet.size()) return std::nullopt;
  return static_cast<int>(*number) - 1;
}

/// Whether a depot that is listed first or last is a reload, and not just the route's own end.
bool is_outer_reload(StatedSolution& plan, int depot, bool is_first, int vehicle,
                     const Instance& instance) {
  const Fleet::Kind& kind = instance.fleet()[vehicle];
  const int own = is_first ? kind.start : kind.end;
  if (depot == own) return false;
  if (std::ranges::count(*kind.terms.reloads_at, depot) > 0) return is_first || own != anywhere;
  if (own != anywhere) {
    plan.wrong_depots.push_back(
        fmt::format("{}: it {} at {}, not at {}", route_name(instance, vehicle),
                    is_first ? "must start" : "must end", instance.id(own), instance.id(depot)));
  }
  return false;
}

/// Only a vehicle that has left can begin with a reload at its own start.
bool turns_back(const Label& label, const std::vector<Mention>& mentions, const Fleet::Kind& kind) {
  const bool lists_end = mentions.size() > 1 && mentions.back().stop == kind.end;
  return label.may_omit_start && (label.leaves || (kind.underway && !lists_end)) &&
         mentions.front().stop == kind.start &&
         std::ranges::count(*kind.terms.reloads_at, kind.start) > 0;
}

/// With the start's and the end's, or nothing if one is missing.
std::vector<double> times_of(const Label& label, const std::vector<const Mention*>& visits) {
  std::vector<double> times;
  for (const Mention* visit : visits) {
    if (!visit->begins) return {};
    times.push_back(*visit->begins);
  }
  times.insert(times.begin(), label.leaves.value_or(times.front()));
  times.push_back(label.returns.value_or(times.back()));
  return times;
}

RouteAmounts loads_of(const Label& label, const std::vector<const Mention*>& visits,
                      const Instance& instance) {
  RouteAmounts loads{label.first_load};
  for (const Mention* visit : visits) loads.push_back(visit->on_board);
  const auto is_known = [&](const auto& it) { return std::ssize(it) == instance.dimensions(); };
  return std::ranges::all_of(loads, is_known) ? loads : RouteAmounts{};
}

/// A plan from before a part of an order became a stop of its own still names the whole order.
int part_meant(int whole, const Route& so_far, const Fleet::Kind& kind, const Instance& instance) {
  const Problem& problem = instance.problem();
  const int order =
      instance.partner(whole) >= 0 && !instance.is_pickup(whole) ? instance.partner(whole) : whole;
  if (!problem.split && problem.stops[whole].split != true && problem.stops[order].split != true)
    return whole;
  Route own = kind.locked;
  if (kind.underway) std::ranges::copy(kind.underway->aboard, std::back_inserter(own));
  for (const int stop : kind.locked) {
    if (instance.is_pickup(stop)) own.push_back(instance.partner(stop));
  }
  const auto part = std::ranges::find_if(own, [&](int stop) {
    return (stop == whole || whole_id(instance.id(stop)) == instance.id(whole)) &&
           std::ranges::count(so_far, stop) == 0;
  });
  return part == own.end() ? whole : *part;
}

/// Depots may be listed at either end of a route.
void set_route(StatedSolution& plan, Label label, const std::vector<Mention>& mentions, int vehicle,
               const Instance& instance, const Text& file) {
  std::vector<const Mention*> visits;
  for (const Mention& mention : mentions) {
    if (!mention.stop && &mention == &mentions.back() && !label.returns)
      label.returns = mention.begins;
    if (!mention.stop) continue;
    const int stop = *mention.stop;
    const bool is_first = &mention == &mentions.front();
    const bool is_outer = is_first ? !turns_back(label, mentions, instance.fleet()[vehicle])
                                   : &mention == &mentions.back();
    if (!instance.is_customer(stop)) {
      if (is_outer && !is_outer_reload(plan, stop, is_first, vehicle, instance)) {
        (is_first ? label.leaves : label.returns) = mention.begins;
        if (is_first) label.first_load = mention.on_board;
        continue;
      }
      if (!instance.has_reloads()) {
        file.fail(mention.line,
                  "{} is the depot, and cannot be in the middle of a route without `reload`; "
                  "if the route ends there, put it last",
                  in_quotes(mention.name));
      }
    }
    visits.push_back(&mention);
    Route& route = plan.routes[vehicle];
    route.push_back(part_meant(stop, route, instance.fleet()[vehicle], instance));
    plan.amounts[vehicle].push_back(mention.amount);
    if (mention.is_aboard) plan.aboard.push_back(stop);
    if (whole_id(mention.name) == instance.id(stop) &&
        std::ssize(mention.amount) == instance.dimensions())
      plan.parts.push_back({mention.name, stop, mention.amount});
  }
  plan.begins[vehicle] = times_of(label, visits);
  plan.loads[vehicle] = loads_of(label, visits, instance);
}

void add_route(StatedSolution& plan, const Label& label, const std::vector<Mention>& mentions,
               const Instance& instance, const Text& file) {
  bool has_customers = false;
  for (const Mention& mention : mentions) {
    if (!mention.stop) plan.unknown_stops.push_back(mention.name);
    has_customers = has_customers || (mention.stop && instance.is_customer(*mention.stop));
  }
  if (!has_customers) return;
  const Fleet& fleet = instance.fleet();
  const auto vehicle =
      fleet.is_numbered() ? find_vehicle(label, instance) : static_cast<int>(plan.routes.size());
  if (!vehicle) {
    plan.unknown_vehicles.push_back(label.vehicle.empty() ? label.number : label.vehicle);
    return;
  }
  if (*vehicle >= std::ssize(plan.routes)) plan.routes.resize(*vehicle + 1);
  plan.amounts.resize(plan.routes.size());
  plan.begins.resize(plan.routes.size());
  plan.loads.resize(plan.routes.size());
  if (!plan.routes[*vehicle].empty())
    file.fail(label.line, "vehicle {} has two routes", in_quotes(fleet.id(*vehicle)));
  set_route(plan, label, mentions, *vehicle, instance, file);
}

std::vector<Mention> mentions_by_position(Piece list, const Instance& instance, const Text& file) {
  std::vector<Mention> mentions;
  for (const Piece& word : words_of(list)) {
    const std::int64_t position = Values(file).whole(word, "a stop");
    Mention& mention = mentions.emplace_back(Mention{std::string(word.text), {}, word.line});
    if (position >= 0 && position < instance.size()) mention.stop = static_cast<int>(position);
  }
  return mentions;
}

/// "4 6", or with two loads "4,40 6,60".
void read_amounts(std::vector<Mention>& mentions, Piece list, const Instance& instance,
                  const Text& file) {
  const std::vector<Piece> words = words_of(list);
  if (words.size() != mentions.size())
    file.fail(list.line, "there are {} amounts, but the route before them has {} stops",
              words.size(), mentions.size());
  for (std::size_t place = 0; place < words.size(); ++place) {
    for (const std::string_view load : split_list(words[place].text, ","))
      mentions[place].amount.push_back(Values(file).amount({load, list.line}, "an amount"));
    if (instance.has_splits() && std::ssize(mentions[place].amount) != instance.dimensions())
      file.fail(list.line, "the amount {} needs a number for each load",
                in_quotes(words[place].text));
  }
}

/// Other solvers add lines such as "Time 12.5", which are passed over.
StatedSolution read_cvrplib_plan(const Text& file, const Instance& instance) {
  StatedSolution plan;
  std::vector<std::pair<Label, std::vector<Mention>>> routes;
  Piece rest = file.all();
  while (const auto line = take_line(rest)) {
    const std::string_view text = line->text;
    const std::string label = upper_case({text.begin(), std::ranges::find_if_not(text, is_letter)});
    const std::size_t colon = text.find(':');
    const bool has_colon = colon != std::string_view::npos;
    Piece value{trimmed(text.substr(has_colon ? colon + 1 : label.size())), line->line};
    if (label == "ROUTE" && has_colon) {
      const auto number = split_list(text.substr(label.size(), colon - label.size()), "# \t");
      routes.emplace_back(
          Label{{},
                number.empty() ? std::to_string(routes.size() + 1) : std::string(number[0]),
                value.line},
          mentions_by_position(value, instance, file));
    } else if (label == "AMOUNTS" && has_colon && !routes.empty()) {
      read_amounts(routes.back().second, value, instance, file);
    } else if (label == "COST") {
      if (plan.cost) file.fail(value.line, "a second cost; the file must hold one solution");
      plan.cost = Values(file).number(value, "the cost");
    } else if (label == "ROUTE" || is_digit(text.front())) {
      file.fail(value.line, "{} is not like \"Route #1: 3 1 2\"", in_quotes(text));
    }
  }
  for (const auto& [label, mentions] : routes) add_route(plan, label, mentions, instance, file);
  if (routes.empty() && !plan.cost) {
    file.fail(whole_file,
              "this is no solution: it has no line like \"Route #1: 3 1 2\", and no columns named "
              "route and id");
  }
  return plan;
}

std::string json_id(const ReadJson& id) {
  return id.is_number() ? id.dump() : id.get<std::string>();
}

std::optional<double> beginning_of(const ReadJson& visit) {
  for (const char* name : {"begins", "arrival"}) {
    if (!visit.contains(name) || !visit[name].is_number()) continue;
    return visit[name].get<double>() + (visit.contains("begins") ? 0 : visit.value("wait", 0.0));
  }
  return std::nullopt;
}

std::vector<double> load_after(const ReadJson& visit) {
  return visit.is_object() ? visit.value("on_board", std::vector<double>{}) : std::vector<double>{};
}

/// The visits of a route that was edited by hand do not match its stops, and are passed over.
void add_json_times(const ReadJson& visits, Label& label, std::vector<Mention>& mentions) {
  const auto is_at = [](const ReadJson& visit, const Mention& it) {
    return visit.is_object() && visit.contains("id") && visit["id"] == it.name;
  };
  const auto first =
      std::search(visits.begin(), visits.end(), mentions.begin(), mentions.end(), is_at);
  const auto after = visits.end() - first - std::ssize(mentions);
  if (first == visits.end() || first - visits.begin() > 1 || after > 1) return;
  if (first != visits.begin()) {
    label.leaves = beginning_of(visits.front());
    label.first_load = load_after(visits.front());
  }
  if (after == 1) label.returns = beginning_of(visits.back());
  for (auto visit = first; Mention & mention : mentions) {
    mention.begins = beginning_of(*visit);
    mention.is_aboard = visit->value("aboard", false);
    mention.on_board = load_after(*visit++);
  }
}

void add_json_amounts(const ReadJson& route, std::vector<Mention>& mentions,
                      const Instance& instance, const Text& file) {
  auto amounts = route["amounts"].get<RouteAmounts>();
  const auto fits = [&](const std::vector<double>& it) {
    return std::ssize(it) == instance.dimensions();
  };
  if (amounts.size() != mentions.size() || !std::ranges::all_of(amounts, fits))
    file.fail(
        whole_file,
        "a route's amounts must have a list for each of its stops, with a number for each load");
  for (std::size_t place = 0; place < amounts.size(); ++place)
    mentions[place].amount = std::move(amounts[place]);
}

StatedSolution read_json_plan(const Text& file, const Instance& instance) {
  return read_json(file.all().text, file.place(whole_file), [&](const ReadJson& json) {
    if (json.value("status", "") == "none_found") {
      file.fail(whole_file, "the run that wrote this file found no solution");
    }
    const StopIds ids(instance.problem());
    StatedSolution plan;
    if (json.contains("cost")) plan.cost = json.at("cost").get<double>();
    for (int number = 0; const ReadJson& route : json_list(json, "routes")) {
      std::vector<Mention> mentions;
      for (const ReadJson& stop : json_list(route, "stops")) {
        const std::string id = json_id(stop);
        mentions.push_back({id, find_stop(id, ids, instance)});
      }
      ++number;
      Label label{route.contains("vehicle") ? json_id(route["vehicle"]) : "",
                  route.contains("number") ? route["number"].dump() : std::to_string(number)};
      label.may_omit_start = true;
      if (route.contains("visits") && route["visits"].is_array())
        add_json_times(route["visits"], label, mentions);
      if (route.contains("amounts") && instance.has_splits())
        add_json_amounts(route, mentions, instance, file);
      add_route(plan, label, mentions, instance, file);
    }
    return plan;
  });
}

int count_plan_columns(const Row& row) {
  return find_column(row, {"route", "vehicle"}) && find_column(row, {"id"}) ? 1 : 0;
}

/// Any row of a route may name its vehicle, but they must agree.
void name_vehicle(Label& label, Piece vehicle, const Text& file) {
  if (label.vehicle.empty()) label.vehicle = vehicle.text;
  if (vehicle.text.empty() || vehicle.text == label.vehicle) return;
  file.fail(vehicle.line, "route {} is on the vehicle {}, but other rows put it on {}",
            label.number, in_quotes(vehicle.text), in_quotes(label.vehicle));
}

/// The columns of a plan's table that say when each visit begins, and how much of an order it is.
class VisitColumns {
 public:
  VisitColumns(const Row& header, const Instance& instance, const Values& values)
      : problem_(instance.problem()),
        values_(values),
        arrival_(find_column(header, {"arrival"})),
        wait_(find_column(header, {"wait"})),
        departure_(find_column(header, {"departure"})),
        break_(find_column(header, {"break"})),
        aboard_(find_column(header, {"aboard"})) {
    for (int load = 0; load < instance.dimensions(); ++load) {
      const std::string kind = instance.dimensions() == 1 ? "" : " " + load_name(instance, load);
      on_board_.push_back(find_column(header, {column_key("on_board" + kind)}));
      if (!instance.has_splits()) continue;
      loads_.push_back({find_column(header, {column_key("demand" + kind)}),
                        find_column(header, {column_key("pickup" + kind)})});
    }
  }

  void read(const Row& row, Mention& mention) const {
    if (const auto arrival = time_in(problem_, row[arrival_].text))
      mention.begins = *arrival + parse_time(row[wait_].text).value_or(0);
    // A break that is taken on arriving is no part of the wait.
    const std::optional<double> departure = time_in(problem_, row[departure_].text);
    if (mention.begins && mention.stop && departure && !row[break_].text.empty())
      mention.begins =
          std::max(*mention.begins, *departure - problem_.stops[*mention.stop].service);
    mention.is_aboard = row[aboard_].text == "yes";
    for (const Index column : on_board_) {
      if (const auto load = parse_number(row[column].text)) mention.on_board.push_back(*load);
    }
    for (const auto& [demand, pickup] : loads_) {
      if (row[demand].text.empty()) return;
      const double brought = values_.amount(row[demand], "the demand");
      mention.amount.push_back(brought > 0 || row[pickup].text.empty()
                                   ? brought
                                   : values_.amount(row[pickup], "the pickup"));
    }
  }

 private:
  using Index = std::optional<std::size_t>;

  const Problem& problem_;
  const Values& values_;
  Index arrival_;
  Index wait_;
  Index departure_;
  Index break_;
  Index aboard_;
  std::vector<Index> on_board_;
  std::vector<std::pair<Index, Index>> loads_;
};

/// Rows may be in any order if a column gives each stop's place in its route.
void add_table_routes(StatedSolution& plan, Table table, const Text& file, const Instance& instance,
                      const StopIds& ids) {
  const auto route_column = find_column(table.header, {"route", "vehicle"});
  const auto vehicle_column = find_column(table.header, {"vehicle"});
  const auto id_column = find_column(table.header, {"id"});
  const auto sequence_column = find_column(table.header, {"sequence"});
  const Values values(file, DecimalMark({}, table.body.separator()));
  const VisitColumns visit_columns(table.header, instance, values);
  std::map<std::string, std::size_t> route_numbers;
  std::vector<std::multimap<double, Mention>> routes;
  std::vector<Label> labels;
  table.body.limit_width(table.header.cells.size());
  for (Row row; table.body.read(row);) {
    const auto text_of = [&](std::optional<std::size_t> column) {
      return file.is_sheet() ? std::string(row[column].text) : csv_text(row[column].text);
    };
    const std::string route = text_of(route_column);
    const std::string vehicle = text_of(vehicle_column);
    const std::string id =
        ids.find(text_of(id_column)) ? text_of(id_column) : std::string(row[id_column].text);
    if (route == "unserved") continue;
    if (route.empty() || id.empty()) file.fail(row.line, "the row needs a route and an id");
    const auto [number, is_new] = route_numbers.emplace(route, routes.size());
    if (is_new) {
      routes.emplace_back();
      labels.push_back({vehicle, route, row.line});
    }
    if (instance.fleet().is_numbered())
      name_vehicle(labels[number->second], {vehicle, row.line}, file);
    const double place = sequence_column ? values.number(row[sequence_column], "the sequence") : 0;
    Mention mention{id, find_stop(id, ids, instance), row.line};
    visit_columns.read(row, mention);
    routes[number->second].emplace(place, std::move(mention));
  }
  for (std::size_t index = 0; index < routes.size(); ++index) {
    std::vector<Mention> mentions;
    for (auto& entry : routes[index]) mentions.push_back(std::move(entry.second));
    add_route(plan, labels[index], mentions, instance, file);
  }
}

StatedSolution read_routes(const std::vector<Text>& files, const Instance& instance) {
  const StopIds ids(instance.problem());
  StatedSolution plan;
  for (const Text& file : files) {
    if (!file.is_sheet() && trimmed(file.all().text).starts_with('{'))
      return read_json_plan(file, instance);
    std::optional<Table> table = find_table(file, count_plan_columns);
    if (!table) return read_cvrplib_plan(file, instance);
    add_table_routes(plan, std::move(*table), file, instance, ids);
  }
  return plan;
}

}  // namespace

bool has_plan_table(const Text& file) {
  return find_table(file, count_plan_columns).has_value();
}

StatedSolution read_plan(const std::vector<Text>& files, const Instance& instance) {
  StatedSolution plan = read_routes(files, instance);
  if (!instance.has_splits() || !fit_routes(instance, plan.amounts, plan.routes))
    plan.amounts = likely_amounts(instance, plan.routes);
  return plan;
}

}  // namespace ruta::io
