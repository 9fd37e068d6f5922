#include "ruta/io/output/report/driver_pages.hpp"

#include <array>

#include "ruta/io/escape.hpp"
#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/report/timeline.hpp"
#include "ruta/io/route_map.hpp"

namespace ruta::io {
namespace {

/// Those beside the stop's name, in the order in which a driver needs them.
std::vector<const VisitTable::Column*> driver_columns(const VisitTable& table) {
  using enum VisitTable::Column::Topic;
  std::vector<const VisitTable::Column*> columns;
  for (const VisitTable::Column::Topic topic : {window, time, load, distance, link}) {
    for (const VisitTable::Column& column : table.columns()) {
      if (column.topic == topic && !column.name.starts_with("on_board")) columns.push_back(&column);
    }
  }
  return columns;
}

std::string driver_label(const VisitTable::Column& column) {
  if (column.topic == VisitTable::Column::Topic::link) return {};
  return escape_xml(column.name.starts_with("demand") ? "deliver" + column.name.substr(6)
                                                      : column.name);
}

void add_visit(std::string& page, const VisitTable& table,
               const std::vector<const VisitTable::Column*>& columns, const VisitTable::Row& row) {
  append(page, "<tr{}><th>{}</th><td class=\"stop\">{}</td>",
         row.visit && row.visit->late > 0 ? " class=\"late\"" : "", row.sequence,
         stop_html(table, row));
  for (const VisitTable::Column* column : columns) {
    const Cell cell = column->cell(row);
    if (cell.kind == Cell::Kind::link) {
      append(page, R"(<td><a href="{}" target="_blank" rel="noreferrer">Navigate</a></td>)",
             escape_xml(cell.text));
    } else if (cell.text.empty() || cell.text == "0") {
      page += "<td></td>";
    } else {
      append(page, "<td data-label=\"{}\">{}</td>", driver_label(*column), escape_xml(cell.text));
    }
  }
  page += "</tr>\n";
}

void add_route_figures(std::string& page, const Overview& overview, std::size_t row) {
  page += "<dl>";
  for (std::size_t column = 0; column < overview.header.size(); ++column) {
    const std::string& name = overview.header[column].text;
    if (name == "route" || name == "vehicle" || name == "use" || name == "cost" || name == "order")
      continue;
    append(page, "<div><dt>{}</dt><dd>{}</dd></div>", escape_xml(name),
           escape_xml(overview.rows[row][column].text));
  }
  page += "</dl>\n";
}

}  // namespace

std::string stop_html(const VisitTable& table, const VisitTable::Row& row) {
  std::string html;
  for (const VisitTable::Column& column : table.columns()) {
    if (column.topic != VisitTable::Column::Topic::id &&
        column.topic != VisitTable::Column::Topic::detail)
      continue;
    const std::string text = escape_xml(column.cell(row).text);
    if (column.topic == VisitTable::Column::Topic::id) {
      append(html, "<strong>{}</strong>", text);
    } else if (!text.empty()) {
      append(html, " <span><small>{}</small> {}</span>", escape_xml(column.name), text);
    }
  }
  return html;
}

std::string driver_pages_html(const Instance& instance, const Record& record,
                              const Overview& overview) {
  const VisitTable table(instance, false);
  const std::vector<const VisitTable::Column*> columns = driver_columns(table);
  const bool timed = is_timed(instance);
  std::string page;
  for (std::size_t row = 0; row < overview.vehicles.size(); ++row) {
    const int vehicle = overview.vehicles[row];
    const Route& route = record.routes[vehicle];
    append(page,
           "<section class=\"driver\" style=\"--stops:{}\" id=\"route-{}\">\n<header><div><h2><i "
           "style=\"color:{}\"></i>{} <small>{}</small></h2>\n",
           route.size(), vehicle + 1, colour(vehicle), escape_xml(route_title(instance, vehicle)),
           escape_xml(instance.problem().name));
    add_route_figures(page, overview, row);
    if (timed) page += timeline_html(instance, record.routes, std::array{vehicle});
    append(
        page, "</div>{}</header>\n<table>\n<thead><tr><th>#</th><th class=\"stop\">stop</th>",
        instance.has_locations() ? route_sketch_svg(instance, route, vehicle, record.shapes) : "");
    for (const VisitTable::Column* column : columns)
      append(page, "<th>{}</th>", driver_label(*column));
    page += "</tr></thead>\n<tbody>\n";
    for (const VisitTable::Row& visit : table.rows(record, vehicle))
      add_visit(page, table, columns, visit);
    page += "</tbody></table>\n</section>\n";
  }
  return page;
}

}  // namespace ruta::io
