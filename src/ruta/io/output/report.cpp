#include "report_assets.hpp"
#include "ruta/io/escape.hpp"
#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/visit_table.hpp"
#include "ruta/io/plot.hpp"
#include "ruta/io/route_map.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

/// With more stops, a table of visits for each route would make the page too slow to open.
constexpr int most_itemised_stops = 10'000;

void add_head(std::string& page, const Instance& instance) {
  append(page, R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}: routes</title>
<link rel="icon" href="data:,">
<style>
{1}</style>
</head>
<body>
<h1>{0}</h1>
)",
         escape_xml(instance.problem().name), report_style);
}

void add_summary(std::string& page, const Instance& instance, const Record& record) {
  const auto add_figure = [&](std::string_view name, const auto& value) {
    append(page, "<div><dt>{}</dt><dd>{}</dd></div>\n", name, value);
  };
  page += "<dl id=\"summary\">\n";
  add_figure(instance.problem().metric == Metric::great_circle && instance.costs_length()
                 ? "Cost (km)"
                 : "Cost",
             format_cost(record.cost));
  add_figure(record.fleet_proved_minimal ? "Routes (proved fewest)" : "Routes",
             routes_in_use(record.routes));
  add_figure("Stops", instance.customers().size());
  if (const std::size_t count = unserved(instance, record.routes).size(); count > 0)
    add_figure("Not served", count);
  add_figure(record.interrupted ? "Seconds (interrupted)" : "Seconds",
             fmt::format("{:.2f}", record.statistics.total_seconds));
  page += "</dl>\n";
  for (const std::string& note : record.notes) {
    append(page, "<p class=\"note\">{}</p>\n", escape_xml(note));
  }
}

void add_map(std::string& page, const Instance& instance, const Record& record) {
  append(page, R"(<section id="map">
<div id="controls">
<button id="zoom-in" aria-label="Zoom in">+</button>
<button id="zoom-out" aria-label="Zoom out">&minus;</button>
<button id="zoom-reset">Fit</button>
</div>
<h2>Map</h2>
{}<p class="hint">Point at a stop or a route. Scroll to zoom, drag to move.</p>
<div id="tooltip" hidden></div>
</section>
)",
         route_map_svg(instance, record.routes));
}

void add_cells(std::string& page, std::string_view tag, const VisitTable::Cells& cells) {
  for (const std::string& cell : cells) append(page, "<{0}>{1}</{0}>", tag, escape_xml(cell));
}

void add_route_row(std::string& page, const Instance& instance, const Record& record, int index,
                   bool timed) {
  const Route& route = record.routes[index];
  const RouteTotals totals = route_totals(instance, route, index);
  const auto stops =
      std::ranges::count_if(route, [&](int stop) { return instance.is_customer(stop); });
  append(page, R"(<tr data-route="{0}" tabindex="0"><td><i style="background:{1}"></i>{0}</td>)",
         index + 1, colour(index));
  if (!instance.problem().fleet.empty()) add_cells(page, "td", {instance.fleet().id(index)});
  add_cells(page, "td", {std::to_string(stops), format_cost(totals.length)});
  if (timed)
    add_cells(page, "td",
              {instance.problem().clock_times ? format_time(instance.problem(), totals.duration)
                                              : format_cost(totals.duration)});
  if (!instance.costs_length()) add_cells(page, "td", {format_cost(totals.cost)});
  for (int dimension = 0; const double load : peak_load(instance, route)) {
    const std::string capacity = format_number(instance.fleet()[index].terms.capacity[dimension++]);
    append(page, R"(<td>{0} / {1} <meter value="{0}" max="{1}"></meter></td>)", format_number(load),
           capacity);
  }
  append(page, "<td>{}</td></tr>\n", is_proved(record, index) ? "proved optimal" : "not proved");
}

void add_route_table(std::string& page, const Instance& instance, const Record& record) {
  const bool timed = is_timed(instance);
  VisitTable::Cells header{"route", "stops", "length"};
  if (!instance.problem().fleet.empty()) header.insert(header.begin() + 1, "vehicle");
  if (timed) header.emplace_back("duration");
  if (!instance.costs_length()) header.emplace_back("cost");
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    header.push_back(load_name(instance, dimension));
  }
  header.emplace_back("order");
  page += "<section>\n<h2>Routes</h2>\n<div class=\"scroll\"><table id=\"routes\">\n<thead><tr>";
  add_cells(page, "th", header);
  page += "</tr></thead>\n<tbody>\n";
  for (const int index : vehicles_in_use(record.routes)) {
    add_route_row(page, instance, record, index, timed);
  }
  page += "</tbody></table></div>\n</section>\n";
}

void add_unserved(std::string& page, const Instance& instance, const Record& record) {
  const std::vector<Unserved> left_out = unserved(instance, record.routes);
  if (left_out.empty()) return;
  page += "<section>\n<h2>Not served</h2>\n<div class=\"scroll\"><table id=\"unserved\">\n<tr>";
  add_cells(page, "th", {"id", "reason"});
  for (const auto& [stop, reason] : left_out) {
    page += "</tr>\n<tr>";
    add_cells(page, "td", {instance.id(stop), reason});
  }
  page += "</tr>\n</table></div>\n</section>\n";
}

void add_convergence(std::string& page, const Record& record) {
  if (record.history.empty()) return;
  Series best{.style = Series::Style::steps};
  for (const Improvement& found : record.history)
    best.points.push_back({found.seconds, found.cost});
  const Point last = best.points.back();
  best.points.push_back({std::max(last.x, record.statistics.total_seconds), last.y});
  append(page, "<section id=\"convergence\">\n<h2>Convergence</h2>\n{}</section>\n",
         plot_svg({.x_label = "Seconds", .y_label = "Best cost", .series = {best}}));
}

void add_itineraries(std::string& page, const Instance& instance, const Record& record) {
  page += "<section id=\"itineraries\">\n<h2>Stops in order</h2>\n";
  if (instance.size() > most_itemised_stops) {
    page += "<p class=\"hint\">Too many for this page; a .csv output lists them.</p>\n</section>\n";
    return;
  }
  const VisitTable table(instance);
  for (const int vehicle : vehicles_in_use(record.routes)) {
    append(page, "<details><summary>R{}</summary><table>\n<tr>",
           escape_xml(route_name(instance, vehicle).substr(1)));
    add_cells(page, "th", table.header());
    for (const auto& [stop, row] : table.rows(record.routes[vehicle], vehicle)) {
      page += "</tr>\n<tr>";
      add_cells(page, "td", row);
    }
    page += "</tr>\n</table></details>\n";
  }
  page += "</section>\n";
}

}  // namespace

std::string format_report(const Instance& instance, const Record& record) {
  std::string page;
  add_head(page, instance);
  add_summary(page, instance, record);
  page += "<main>\n";
  if (instance.has_locations()) add_map(page, instance, record);
  page += "<div>\n";
  add_route_table(page, instance, record);
  add_unserved(page, instance, record);
  add_convergence(page, record);
  page += "</div>\n</main>\n";
  add_itineraries(page, instance, record);
  append(page, "<footer>ruta {}</footer>\n", escape_xml(record.version));
  if (instance.has_locations()) append(page, "<script>\n{}</script>\n", report_script);
  return page + "</body>\n</html>\n";
}

}  // namespace ruta::io
