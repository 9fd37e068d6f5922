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
  add_figure(instance.problem().metric == Metric::great_circle ? "Cost (km)" : "Cost",
             format_cost(record.cost));
  add_figure(record.fleet_proved_minimal ? "Routes (proved fewest)" : "Routes",
             record.routes.size());
  add_figure("Stops", instance.customers().size());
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

void add_route_row(std::string& page, const Instance& instance, const Record& record,
                   std::size_t index) {
  const Route& route = record.routes[index];
  append(page, R"(<tr data-route="{0}" tabindex="0"><td><i style="background:{1}"></i>{0}</td>)",
         index + 1, colour(index));
  add_cells(page, "td", {std::to_string(route.size()), format_cost(instance.true_length(route))});
  for (int dimension = 0; const double load : peak_load(instance, route)) {
    const std::string capacity = format_number(instance.problem().capacity[dimension++]);
    append(page, R"(<td>{0} / {1} <meter value="{0}" max="{1}"></meter></td>)", format_number(load),
           capacity);
  }
  append(page, "<td>{}</td></tr>\n", is_proved(record, index) ? "proved optimal" : "not proved");
}

void add_route_table(std::string& page, const Instance& instance, const Record& record) {
  VisitTable::Cells header{"route", "stops", "length"};
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    header.push_back(load_name(instance, dimension));
  }
  header.emplace_back("order");
  page += "<section>\n<h2>Routes</h2>\n<div class=\"scroll\"><table id=\"routes\">\n<thead><tr>";
  add_cells(page, "th", header);
  page += "</tr></thead>\n<tbody>\n";
  for (std::size_t index = 0; index < record.routes.size(); ++index) {
    add_route_row(page, instance, record, index);
  }
  page += "</tbody></table></div>\n</section>\n";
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
  for (int number = 1; const Route& route : record.routes) {
    append(page, "<details><summary>Route {}</summary><table>\n<tr>", number++);
    add_cells(page, "th", table.header());
    for (const VisitTable::Cells& row : table.rows(route)) {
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
  add_convergence(page, record);
  page += "</div>\n</main>\n";
  add_itineraries(page, instance, record);
  append(page, "<footer>ruta {}</footer>\n", escape_xml(record.version));
  if (instance.has_locations()) append(page, "<script>\n{}</script>\n", report_script);
  return page + "</body>\n</html>\n";
}

}  // namespace ruta::io
