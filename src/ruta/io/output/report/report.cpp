#include "report_assets.hpp"
#include "ruta/io/escape.hpp"
#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/report/driver_pages.hpp"
#include "ruta/io/output/report/timeline.hpp"
#include "ruta/io/plot.hpp"
#include "ruta/io/route_map.hpp"

namespace ruta::io {
namespace {

/// With more stops, a timeline and a page for each route would make the report too slow to open.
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

void add_figures(std::string& page, std::string_view id,
                 const std::vector<std::pair<std::string, Cell>>& figures) {
  append(page, "<dl id=\"{}\">\n", id);
  for (const auto& [name, figure] : figures)
    append(page, "<div><dt>{}</dt><dd>{}</dd></div>\n", escape_xml(name), figure.text);
  page += "</dl>\n";
}

void add_summary(std::string& page, const Overview& overview, const Record& record) {
  add_figures(page, "summary", overview.figures);
  if (!overview.cost_parts.empty()) add_figures(page, "cost-parts", overview.cost_parts);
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
{}<p class="hint">Point at a stop or a route. Zoom in, and drag to move.</p>
</section>
)",
         route_map_svg(instance, record));
}

void add_cells(std::string& page, std::string_view tag, std::span<const Cell> cells) {
  for (const Cell& cell : cells) {
    append(page, "<{}>{}", tag, escape_xml(cell.text));
    if (cell.kind == Cell::Kind::share)
      append(page, " <meter value=\"{:.3f}\"></meter>", cell.value);
    append(page, "</{}>", tag);
  }
  page += "</tr>\n";
}

void add_route_table(std::string& page, const Overview& overview) {
  page += "<section>\n<h2>Routes</h2>\n<div class=\"scroll\"><table id=\"routes\">\n<thead><tr>";
  add_cells(page, "th", overview.header);
  page += "</thead>\n<tbody>\n";
  for (std::size_t row = 0; row < overview.rows.size(); ++row) {
    const int vehicle = overview.vehicles[row];
    append(page,
           R"(<tr data-route="{0}"><td><a href="#route-{0}"><i style="color:{1}"></i>{0}</a></td>)",
           vehicle + 1, colour(vehicle));
    add_cells(page, "td", std::span(overview.rows[row]).subspan(1));
  }
  page += "</tbody>\n<tfoot><tr>";
  add_cells(page, "th", overview.totals);
  page += "</tfoot></table></div>\n</section>\n";
}

void add_unserved(std::string& page, const Instance& instance, const Record& record) {
  const std::vector<Unserved> left_out = unserved_in(instance, record);
  if (left_out.empty()) return;
  const Names names(instance);
  page += "<section>\n<h2>Not served</h2>\n<div class=\"scroll\"><table id=\"unserved\">\n<tr>";
  add_cells(page, "th", Cells{{"stop"}, {"reason"}});
  for (const auto& [stop, reason] : left_out) {
    append(page, "<tr><td class=\"stop\">{}</td><td>{}</td></tr>\n",
           stop_html(instance, names, stop), escape_xml(reason));
  }
  page += "</table></div>\n</section>\n";
}

void add_timeline(std::string& page, const Instance& instance, const Record& record,
                  const Overview& overview) {
  if (is_timed(instance)) {
    append(page, "<section id=\"hours\">\n<h2>Hours</h2>\n{}</section>\n",
           timeline_html(instance, record.routes, overview.vehicles));
  } else if (instance.problem().geographic) {
    page += "<p class=\"hint\">With a speed or travel times, the report shows hours too.</p>\n";
  }
}

void add_convergence(std::string& page, const Record& record) {
  if (record.history.empty()) return;
  Plot plot{
      .x_label = "Seconds", .y_label = "Best cost", .series = {{.style = Series::Style::steps}}};
  for (const Improvement& found : record.history)
    plot.series[0].points.push_back({found.seconds, found.cost});
  if (record.lower_bound) {
    plot.y_label = "Cost";
    plot.series[0].name = "Best plan";
    Series& bound =
        plot.series.emplace_back(Series{.name = "Lower bound", .style = Series::Style::steps});
    for (const BoundStep& step : record.bound_history) {
      // The first bounds are so low that they would flatten the rest.
      if (step.bound >= 0.85 * *record.lower_bound)
        bound.points.push_back({step.seconds, step.bound});
    }
  }
  for (Series& series : plot.series) {
    if (series.points.empty()) continue;
    const Point last = series.points.back();
    series.points.push_back({std::max(last.x, record.statistics.total_seconds), last.y});
  }
  append(page, "<section id=\"convergence\">\n<h2>The search</h2>\n{}</section>\n", plot_svg(plot));
}

}  // namespace

std::string format_report(const Instance& instance, const Record& record) {
  const Overview overview(instance, record);
  std::string page;
  add_head(page, instance);
  add_summary(page, overview, record);
  if (instance.has_locations()) add_map(page, instance, record);
  add_route_table(page, overview);
  add_unserved(page, instance, record);
  if (instance.size() <= most_itemised_stops) {
    add_timeline(page, instance, record, overview);
    page += driver_pages_html(instance, record, overview);
  } else {
    page +=
        "<p class=\"hint\">There are too many stops to list here; a .csv or .xlsx output has "
        "them.</p>\n";
  }
  add_convergence(page, record);
  append(page, "<footer>ruta {}", escape_xml(record.version));
  if (record.statistics.total_seconds > 0)
    append(page, ", {} after {:.2f} s", record.interrupted ? "interrupted" : "finished",
           record.statistics.total_seconds);
  page += "</footer>\n";
  append(page, "<div id=\"tooltip\" hidden></div>\n<script>\n{}</script>\n", report_script);
  return page + "</body>\n</html>\n";
}

}  // namespace ruta::io
