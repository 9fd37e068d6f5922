#include "ruta/io/input/tables/order_pairs.hpp"

#include <map>
#include <set>

#include "ruta/io/input/cells/words.hpp"

namespace ruta::io {
namespace {

bool pairs_most_pickups(const Column& order, const Column& task, const Table& table) {
  std::set<std::string> of_pickups;
  std::set<std::string> of_others;
  RowReader rows = table.body;
  for (Row row; rows.read(row);) {
    const std::string_view number = order.cell(row).text;
    if (!number.empty())
      (meaning_of(task.cell(row).text) == "pickup" ? of_pickups : of_others).emplace(number);
  }
  const auto paired = std::ranges::count_if(
      of_pickups, [&](const std::string& it) { return of_others.contains(it); });
  return 2 * paired > std::ssize(of_pickups);
}

}  // namespace

const Column* task_column(const Columns& columns) {
  if (const Column* given = columns.first_with(Role::task)) return given;
  for (const Column& column : columns.all()) {
    if (!column.given && column.content.names_pickups() &&
        column.heading.has_word("type|kind|action|activity|operation|task|direction|role"))
      return &column;
  }
  return nullptr;
}

const Column* order_column(const Columns& columns, const Column& task, const Table& table) {
  if (const Column* given = columns.first_with(Role::order)) return given;
  for (const Column& column : columns.all()) {
    const bool is_free = !column.given && (column.role == Role::none || column.role == Role::note);
    if (is_free && &column != &task &&
        column.heading.has_word(
            "order|shipment|job|booking|request|pair|consignment|reference|ref") &&
        !column.heading.has_word("date|status|type|value|price|priority") &&
        (task.role == Role::task || pairs_most_pickups(column, task, table)))
      return &column;
  }
  return nullptr;
}

std::vector<ShipmentLink> pair_by_order(const std::vector<OrderEnd>& ends, const Problem& problem,
                                        const Text& file) {
  std::multimap<std::string_view, int> deliveries;
  std::map<std::string_view, int> pickups;  // How many.
  for (const OrderEnd& it : ends) {
    if (it.picks_up) ++pickups[it.order];
    if (!it.picks_up && !it.order.empty()) deliveries.emplace(it.order, it.stop);
  }
  std::vector<ShipmentLink> links;
  for (const OrderEnd& it : ends) {
    if (!it.unknown_task.empty() && deliveries.count(it.order) > 1)
      file.fail(it.line, "the task {} is not understood; write pickup or delivery",
                in_quotes(it.unknown_task));
    if (!it.picks_up) continue;
    const std::size_t count = deliveries.count(it.order);
    if (count == 0) {
      file.fail(it.line,
                "the pickup {} has no delivery of the order {}; if its goods go to the depot, put "
                "their amount in a column \"collect\" and make it a delivery",
                in_quotes(problem.stops[it.stop].id), in_quotes(it.order));
    }
    if (count > 1 && pickups[it.order] > 1) {
      file.fail(it.line,
                "the order {} has several pickups and several deliveries, so nothing pairs them",
                in_quotes(it.order));
    }
    for (auto [one, end] = deliveries.equal_range(it.order); one != end; ++one)
      links.push_back({it.stop, problem.stops[one->second].id, true});
  }
  return links;
}

}  // namespace ruta::io
