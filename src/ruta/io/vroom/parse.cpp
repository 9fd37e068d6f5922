#include <algorithm>
#include <array>
#include <set>

#include "ruta/io/vroom/members.hpp"

namespace ruta::vroom {
namespace {

constexpr std::array step_names{"start", "job", "pickup", "delivery", "break", "end"};
constexpr double usual_per_hour = 3600;

class Parser {
 public:
  Parser(const io::Text& file, const io::ReadJson& json) : file_(file), top_(file, json, "") {}

  Input parse() && {
    const Members matrices = top_.object("matrices");
    const io::ReadJson* old_matrix = top_.find("matrix");
    has_matrices_ = old_matrix != nullptr || !matrices.json().empty();
    const io::ReadJson::array_t& vehicles = top_.list("vehicles");
    if (vehicles.empty()) top_.fail("\"vehicles\" must list at least one vehicle");
    dimensions_ = item(vehicles[0], "vehicles", 0).list("capacity").size();

    for_each("jobs", [this](Members& job) { read_job(job); });
    for_each("shipments", [this](Members& shipment) { read_shipment(shipment); });
    for_each("vehicles", [this](Members& vehicle) { read_vehicle(vehicle); });
    top_.find("options");  // vroom-express leaves its own member in the problem.
    top_.warn_of_the_rest("a problem");
    if (input_.tasks.empty()) top_.fail(R"(there are no "jobs" and no "shipments")");

    if (input_.tasks.size() + input_.sites.size() > 2 * most_matrix_stops)
      top_.fail(fmt::format("there may be {} tasks and depots at most", most_matrix_stops));
    if (old_matrix != nullptr && !top_.json().contains("matrices") &&
        input_.profiles.contains("car"))
      input_.profiles["car"].durations = read_matrix(top_, "matrix");
    for (auto& [name, profile] : input_.profiles) {
      if (matrices.json().contains(name))
        profile = read_profile({file_, matrices.json()[name], "matrices." + io::on_one_line(name)});
    }
    check_profiles();
    return std::move(input_);
  }

 private:
  [[nodiscard]] Members item(const io::ReadJson& json, std::string_view list,
                             std::size_t index) const {
    return {file_, json, fmt::format("{}[{}]", list, index)};
  }

  void for_each(const char* key, const std::function<void(Members&)>& read) {
    for (std::size_t index = 0; const io::ReadJson& json : top_.list(key)) {
      Members members = item(json, key, index++);
      read(members);
      members.warn_of_the_rest(key);
    }
  }

  std::optional<Place> read_place(Members& owner, const char* key, const char* index_key) {
    Place place{owner.point(key)};
    if (owner.find(index_key) != nullptr)
      place.index = static_cast<std::uint32_t>(owner.whole(index_key));
    if (!place.location && !place.index) return std::nullopt;
    if (has_matrices_ && !place.index)
      owner.fail(fmt::format("{} is missing, which the matrices need", index_key));
    if (!has_matrices_ && place.index)
      owner.fail(fmt::format("it has a {}, but there are no matrices", index_key));
    const Point at =
        place.index ? Point{.x = 1.0 * *place.index} : place.location.value_or(Point{});
    const auto [site, is_new] = sites_.emplace(std::pair(at.x, at.y), input_.sites.size());
    place.site = site->second;
    if (is_new) input_.sites.push_back(place);
    if (!input_.sites[place.site].location) input_.sites[place.site].location = place.location;
    return place;
  }

  Amount read_amount(Members& owner, const char* key) const {
    return owner.amount(key, dimensions_).value_or(Amount(dimensions_));
  }

  /// `terms` has the skills and the priority: it is the task itself, or its shipment.
  Task& read_task(StepType type, Members& members, Members& terms) {
    Task task{.type = type, .id = members.identify(name_of(type))};
    if (!tasks_.emplace(std::pair(type, task.id), input_.tasks.size()).second)
      members.fail("that id is used twice");
    task.description = members.text("description");
    const std::optional<Place> place = read_place(members, "location", "location_index");
    if (!place) members.fail(has_matrices_ ? "location_index is missing" : "location is missing");
    task.place = *place;
    task.setup = members.duration("setup", "setup_per_type");
    task.service = members.duration("service", "service_per_type");
    task.windows = members.windows();
    input_.is_timed |= task.windows != Windows{{}};
    task.delivery = task.pickup = Amount(dimensions_);
    task.skills = terms.skills();
    if (terms.whole("priority") > 100) terms.fail("priority must be from 0 to 100");
    task.priority = static_cast<int>(terms.whole("priority"));
    return input_.tasks.emplace_back(std::move(task));
  }

  void read_job(Members& job) {
    Task& task = read_task(StepType::job, job, job);
    const bool is_old = job.find("delivery") == nullptr && job.find("pickup") == nullptr;
    if (job.find("amount") != nullptr && !is_old)
      file_.warn(io::whole_file, "a job's amount is ignored beside its delivery or pickup");
    task.delivery = read_amount(job, is_old ? "amount" : "delivery");
    task.pickup = read_amount(job, "pickup");
  }

  void read_shipment(Members& shipment) {
    for (const StepType type : {StepType::pickup, StepType::delivery}) {
      const char* key = step_names[static_cast<int>(type)];
      if (shipment.find(key) == nullptr) shipment.fail(fmt::format("{} is missing", key));
      Members end = shipment.object(key);
      Task& task = read_task(type, end, shipment);
      (type == StepType::pickup ? task.pickup : task.delivery) = read_amount(shipment, "amount");
      end.warn_of_the_rest("a shipment's pickup or delivery");
    }
  }

  void read_vehicle(Members& members) {
    Vehicle vehicle{.id = members.identify("vehicle"),
                    .description = members.text("description"),
                    .profile = members.text("profile", "car"),
                    .type = members.text("type"),
                    .start = read_place(members, "start", "start_index"),
                    .end = read_place(members, "end", "end_index"),
                    .capacity = members.amount("capacity", dimensions_).value_or(Amount{}),
                    .skills = members.skills(),
                    .shift = members.window("time_window"),
                    .speed_factor = read_speed_factor(members),
                    .max_tasks = members.whole("max_tasks", unlimited),
                    .max_travel_time = members.whole("max_travel_time", unlimited),
                    .max_distance = members.whole("max_distance", unlimited)};
    if (!vehicle.start && !vehicle.end) members.fail("it needs a start or an end");
    if (vehicle.max_distance == largest_number) vehicle.max_distance = unlimited;
    vehicle.capacity.resize(dimensions_);
    if (vehicle.profile.empty()) vehicle.profile = "car";
    Members costs = members.object("costs");
    vehicle.fixed_cost = costs.whole("fixed");
    vehicle.per_hour = costs.whole("per_hour", usual_per_hour);
    vehicle.per_km = costs.whole("per_km");
    vehicle.per_task_hour = costs.whole("per_task_hour");
    costs.warn_of_the_rest("a vehicle's costs");
    read_breaks(members, vehicle);
    read_steps(members, vehicle);
    input_.is_timed |= vehicle.shift != Window{} || !vehicle.breaks.empty();
    input_.profiles.try_emplace(vehicle.profile);
    input_.vehicles.push_back(std::move(vehicle));
  }

  static double read_speed_factor(Members& vehicle) {
    const io::ReadJson* value = vehicle.find("speed_factor");
    const double factor = value == nullptr ? 1 : (value->is_number() ? value->get<double>() : 0);
    if (factor < 1e-4 || factor > 5) vehicle.fail("speed_factor must be above 0, and 5 at most");
    return factor;
  }

  void read_breaks(Members& owner, Vehicle& vehicle) const {
    std::set<std::uint64_t> ids;
    for (const io::ReadJson& json : owner.list("breaks")) {
      Members members = item(json, owner.name() + ", breaks", ids.size());
      vehicle.breaks.push_back({members.identify(owner.name() + ", break"),
                                members.text("description"), members.whole("service"),
                                members.windows(), members.amount("max_load", dimensions_)});
      if (!ids.insert(vehicle.breaks.back().id).second) members.fail("that id is used twice");
      members.warn_of_the_rest("breaks");
    }
    std::ranges::stable_sort(vehicle.breaks, {}, [](const Pause& it) {
      return std::pair(it.windows[0].opens, it.windows[0].closes);
    });
  }

  void read_steps(Members& owner, Vehicle& vehicle) {
    const io::ReadJson::array_t& list = owner.list("steps");
    if (list.empty()) return;
    std::vector<Step>& steps = vehicle.steps;
    for (const io::ReadJson& json : list) {
      Members members = item(json, owner.name() + ", steps", steps.size());
      const Step step = read_step(members, vehicle);
      if ((step.type == StepType::start && !steps.empty()) ||
          (step.type == StepType::end && steps.size() + 1 < list.size()))
        members.fail("a start must come first, and an end last");
      steps.push_back(step);
      members.warn_of_the_rest("steps");
    }
    if (steps.front().type != StepType::start) steps.insert(steps.begin(), {StepType::start});
    if (steps.back().type != StepType::end) steps.push_back({StepType::end});
  }

  Step read_step(Members& members, const Vehicle& vehicle) {
    const auto* name = std::ranges::find(step_names, members.text("type"));
    if (name == step_names.end())
      members.fail("type must be start, job, pickup, delivery, break or end");
    Step step{.type = static_cast<StepType>(name - step_names.begin()),
              .forced = {std::max(members.whole("service_after"), members.whole("service_at")),
                         std::min(members.whole("service_before", unlimited),
                                  members.whole("service_at", unlimited))}};
    members.find("id");
    if (step.type == StepType::start || step.type == StepType::end) return step;
    const std::uint64_t id =
        members.identify(fmt::format("vehicle {}, step {}", vehicle.id, *name));
    const bool is_break = step.type == StepType::pause;
    if (is_break) {
      step.index = static_cast<int>(std::ranges::find(vehicle.breaks, id, &Pause::id) -
                                    vehicle.breaks.begin());
      if (step.index == std::ssize(vehicle.breaks)) members.fail("the vehicle has no such break");
    } else {
      const auto task = tasks_.find({step.type, id});
      if (task == tasks_.end()) members.fail("there is no such task");
      step.index = task->second;
    }
    if (!planned_.emplace(is_break ? std::ssize(input_.vehicles) : -1, step.index).second)
      members.fail("it is among the steps twice");
    return step;
  }

  std::vector<double> read_matrix(Members& owner, const char* key) const {
    if (owner.find(key) == nullptr) return {};
    const io::ReadJson::array_t& rows = owner.list(key);
    for (std::size_t index = 0; index < rows.size(); ++index) {
      const io::ReadJson& row = rows[index];
      if (!row.is_array() || row.size() != rows.size())
        owner.fail(
            fmt::format("{} has {} rows, but row {} is not that long", key, rows.size(), index));
      if (const auto bad = std::find_if_not(row.begin(), row.end(), is_whole); bad != row.end()) {
        owner.fail(fmt::format("{}[{}][{}] must be a whole number from 0 to 4294967295", key, index,
                               bad - row.begin()));
      }
    }
    for (const Place& site : input_.sites) {
      if (site.index < rows.size()) continue;
      owner.fail(fmt::format("{} has {} rows, but a place has the index {}", key, rows.size(),
                             site.index.value_or(0)));
    }
    std::vector<double> matrix;
    matrix.reserve(input_.sites.size() * input_.sites.size());
    for (const Place& from : input_.sites) {
      for (const Place& to : input_.sites)
        matrix.push_back(rows[from.index.value_or(0)][to.index.value_or(0)].get<double>());
    }
    std::ranges::replace(matrix, largest_number, unlimited);
    return matrix;
  }

  [[nodiscard]] Matrices read_profile(Members members) const {
    Matrices matrices{read_matrix(members, "durations"), read_matrix(members, "distances"),
                      read_matrix(members, "costs")};
    if (matrices.durations.empty() && !matrices.distances.empty())
      members.fail("distances need durations beside them");
    members.warn_of_the_rest("matrices");
    return matrices;
  }

  void check_profiles() {
    const auto has_distances = [](const auto& it) { return !it.second.distances.empty(); };
    input_.reports_distances = std::ranges::any_of(input_.profiles, has_distances);
    for (Vehicle& vehicle : input_.vehicles) {
      const Matrices& own = input_.profiles[vehicle.profile];
      if (input_.reports_distances && own.distances.empty() && !own.durations.empty()) {
        top_.fail(fmt::format("the profile {} has no distances, but another has",
                              io::in_quotes(vehicle.profile)));
      }
      if (own.costs.empty()) continue;
      if (vehicle.per_hour != usual_per_hour)
        top_.fail(fmt::format("vehicle {}: per_hour cannot go with a matrix of costs", vehicle.id));
      if (std::exchange(vehicle.per_km, 0) > 0)
        file_.warn(io::whole_file, "per_km is ignored beside a matrix of costs");
    }
  }

  const io::Text& file_;
  Members top_;
  Input input_;
  bool has_matrices_ = false;
  std::size_t dimensions_ = 0;
  std::map<std::pair<double, double>, int> sites_;
  std::map<std::pair<StepType, std::uint64_t>, int> tasks_;
  std::set<std::pair<std::ptrdiff_t, int>>
      planned_;  ///< A vehicle and its break, or -1 and a task.
};

}  // namespace

std::string_view name_of(StepType type) {
  return step_names[static_cast<int>(type)];
}

std::string name_of(const Task& task) {
  return fmt::format("{} {}", name_of(task.type), task.id);
}

bool is_vroom(const io::Text& file) {
  std::string_view text = io::trimmed(file.all().text);
  return io::take_prefix(text, "{") && (io::trimmed(text).starts_with('"') || text.ends_with('}'));
}

Input parse(const io::Text& file) {
  return io::read_json(file.all().text, file.place(io::whole_file),
                       [&](const io::ReadJson& json) { return Parser(file, json).parse(); });
}

}  // namespace ruta::vroom
