#include "ruta/io/input/tables/load_columns.hpp"

#include <fmt/format.h>

#include <functional>
#include <map>

namespace ruta::io {
namespace {

using List = std::vector<const Column*>;

bool has_plain_name(const Column* column) {
  return column->basis != Column::Basis::words || column->heading.key.starts_with("demand");
}

/// demand, demand2 and so on, which are loads whatever --capacity says.
bool is_surely_load(const Column* column) {
  std::string_view key = column->heading.key;
  return column->given || (take_prefix(key, "demand") && std::ranges::all_of(key, is_digit));
}

List those_of(List columns, const auto& keep) {
  std::erase_if(columns, std::not_fn(keep));
  return columns;
}

std::optional<Unit> unit_in(std::string_view cell) {
  const auto [figure, word] = split_unit(cell);
  return figure.empty() || word.empty() ? std::nullopt : find_unit(word, Dimension::load);
}

struct LoadCell {
  std::string text;
  std::size_t line;
};

std::optional<LoadCell> find_cell(const List& columns, RowReader rows, const auto& is_wanted) {
  for (Row row; rows.read(row);) {
    for (const Column* column : columns) {
      const std::string_view text = column->cell(row).text;
      if (is_wanted(text)) return LoadCell{std::string(text), row.line};
    }
  }
  return std::nullopt;
}

class LoadChooser {
 public:
  LoadChooser(Columns& columns, const Text& file, std::size_t line, const ReadOptions& options,
              const FleetTable* fleet)
      : columns_(columns), file_(file), line_(line), options_(options), fleet_(fleet) {}

  void choose(StopColumns& chosen) {
    List loads = candidates();
    if (!options_.capacity_names.empty()) {
      loads = named_loads(loads, chosen.capacity);
    } else if (fleet_ == nullptr || !options_.capacity.empty()) {
      loads = counted_loads(loads, options_.capacity.size());
      chosen.capacity = options_.capacity;
    } else if (fleet_->has(Role::capacity) && !loads.empty() && those_in_fleet(loads).empty()) {
      loads = counted_loads(loads, 1);
    } else {
      loads = those_of(loads, [&](auto* it) { return has_plain_name(it) || is_in_fleet(it); });
    }
    for (const Column* column : loads) {
      if (column->role != Role::collect) columns_.assign(column, Role::demand);
      chosen.loads.push_back(column->role == Role::collect ? StopColumns::Load{.collect = column}
                                                           : StopColumns::Load{.demand = column});
    }
    leave_out_others(loads);
    match_collections(chosen.loads);
  }

 private:
  [[nodiscard]] bool is_in_fleet(const Column* column) const {
    return fleet_ != nullptr && fleet_->has_capacity_for(column->heading);
  }

  [[nodiscard]] List those_in_fleet(const List& loads) const {
    return those_of(loads, [this](const Column* it) { return is_in_fleet(it); });
  }

  /// From left to right. A column of collections stands in where there is no demand.
  [[nodiscard]] List candidates() {
    List loads;
    for (const Column& column : columns_.all()) {
      const bool is_free = column.role == Role::none || column.role == Role::demand;
      if (is_free && (has_plain_name(&column) || is_in_fleet(&column) ||
                      (column.role == Role::demand && !column.content.is_empty()))) {
        loads.push_back(&column);
      } else if (column.role == Role::demand) {
        columns_.assign(&column, Role::note);
      }
    }
    return loads.empty() ? columns_.with(Role::collect) : loads;
  }

  /// Beside a demand, a column such as "weight" is a load only if --capacity has a value for it.
  [[nodiscard]] List counted_loads(const List& loads, std::size_t capacities) const {
    if (loads.size() == capacities) return loads;
    if (loads.empty()) {
      file_.fail(line_,
                 "`capacity` is given, but no column is named demand; say which is, as in {}",
                 first_of_numbers());
    }
    for (const auto keep : {has_plain_name, is_surely_load}) {
      if (List fewer = those_of(loads, keep); fewer.size() == capacities && capacities > 0)
        return fewer;
    }
    file_.fail(
        line_,
        "give the vehicles' capacity with `capacity`: one value for {}{}; or {} if it is no load",
        loads.size() > 1 ? "each of " : "", list_columns(loads), loads.back()->option("note"));
  }

  [[nodiscard]] std::string first_of_numbers() const {
    for (const Column* column : columns_.with(Role::none)) {
      if (column->content.has_numbers() && column->content.holds(Holds::numbers))
        return column->option("demand");
    }
    return "`column` NAME=demand";
  }

  [[nodiscard]] const Column* find_named(const List& loads, const std::string& name) const {
    List found;
    for (const Column& column : columns_.all()) {
      if (is_named(column.heading, name) &&
          (column.role == Role::none || column.role == Role::demand ||
           std::ranges::count(loads, &column) > 0))
        found.push_back(&column);
    }
    if (found.empty())
      found = those_of(loads,
                       [&](auto* it) { return it->heading.has_word(Heading(name).english_key); });
    if (found.size() == 1) return found.front();
    file_.fail(line_, "`capacity` names {}, which is not one of the loads{}{}", in_quotes(name),
               loads.empty() ? "" : ": ", list_columns(loads));
  }

  [[nodiscard]] List named_loads(const List& loads, std::vector<double>& capacity) const {
    std::map<const Column*, double> named;
    for (std::size_t index = 0; index < options_.capacity_names.size(); ++index) {
      const Column* column = find_named(loads, options_.capacity_names[index]);
      if (!named.emplace(column, options_.capacity[index]).second)
        file_.fail(line_, "`capacity` names {} twice", in_quotes(column->heading.text));
    }
    // The table of vehicles gives each vehicle a capacity for these.
    for (const Column* column : those_in_fleet(loads)) named.emplace(column, 0);
    List found;
    for (const auto& [column, most] : named) {
      found.push_back(column);
      capacity.push_back(most);
    }
    return found;
  }

  void leave_out_others(const List& loads) {
    List others = columns_.with(Role::none);
    std::erase_if(others, std::not_fn(has_plain_name));
    for (const Column* column : columns_.with(Role::demand)) {
      if (std::ranges::count(loads, column) == 0) others.push_back(column);
    }
    if (others.empty()) return;
    file_.warn(line_, "no capacity is given for {}, so the plan does not limit {}; give one, or {}",
               list_columns(others), others.size() == 1 ? "it" : "them", others[0]->option("note"));
    for (const Column* column : others) columns_.assign(column, Role::note);
  }

  /// "collect" where there is one load, and else "collect weight" and so on.
  void match_collections(std::vector<StopColumns::Load>& loads) const {
    for (const Column* column : columns_.with(Role::collect)) {
      const auto shares_word = [&](const StopColumns::Load& load) {
        return load.collect == column || column->heading.key.ends_with(load.main().heading.key) ||
               (load.demand != nullptr && names_load(column->heading, load.demand->heading));
      };
      auto load = std::ranges::find_if(loads, shares_word);
      const bool is_bare = column->basis != Column::Basis::words ||
                           column->heading.words.size() == 1 ||
                           column->heading.has_word("demand|quantity|qty|load|amount");
      if (load == loads.end() && loads.size() == 1 && is_bare) load = loads.begin();
      if (load == loads.end() || (load->collect != nullptr && load->collect != column)) {
        file_.fail(
            line_, "{} does not say which load it is; name it like \"collect {}\", or give {}",
            in_quotes(column->heading.text),
            loads.empty() ? "weight" : loads.front().main().heading.text, column->option("note"));
      }
      load->collect = column;
    }
  }

  Columns& columns_;
  const Text& file_;
  std::size_t line_;
  const ReadOptions& options_;
  const FleetTable* fleet_;
};

}  // namespace

void choose_loads(StopColumns& chosen, Columns& columns, const Text& file, std::size_t line,
                  const ReadOptions& options, const FleetTable* fleet) {
  LoadChooser(columns, file, line, options, fleet).choose(chosen);
}

std::optional<Unit> unit_of(const StopColumns::Load& load, const RowReader& rows,
                            const Text& file) {
  const Column& main = load.main();
  if (const std::optional<Unit> named = main.unit(Dimension::load)) return named;
  List columns{load.demand, load.collect};
  std::erase_if(columns,
                [](const Column* it) { return it == nullptr || it->unit(Dimension::load); });
  const auto first = find_cell(columns, rows, [](auto cell) { return unit_in(cell).has_value(); });
  const std::optional<Unit> unit = first ? unit_in(first->text) : std::nullopt;
  if (!unit) return std::nullopt;
  const auto differs = [&](std::string_view cell) {
    const bool is_zero =
        split_unit(cell).first.find_first_of("123456789") == std::string_view::npos;
    return !is_zero && unit_in(cell).value_or(Unit{}).name != unit->name;
  };
  if (const auto other = find_cell(columns, rows, differs)) {
    const Unit likely = unit_in(other->text).value_or(*unit);
    file.warn(other->line,
              "{} stands beside loads in {}, so `capacity` and bare numbers are taken in {}; state "
              "their unit, as in {}",
              in_quotes(other->text), unit->name, unit->name,
              main.option(fmt::format("{} ({})", role_name(main.role), likely.name)));
  }
  return unit;
}

}  // namespace ruta::io
