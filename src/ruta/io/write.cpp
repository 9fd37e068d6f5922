#include "ruta/io/write.hpp"

#include <fmt/ranges.h>

#include <array>

#include "ruta/io/files.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/record_json.hpp"
#include "ruta/io/resolved/resolved.hpp"
#include "ruta/io/route_map.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

struct OutputFormat {
  std::string_view extension;
  std::string (*format)(const Instance&, const Record&);
  bool needs_locations = false;
  bool needs_solution = true;
};

std::string solution_of(const Instance& instance, const Record& record) {
  std::string text;
  int number = 0;
  for (std::size_t index = 0; index < record.routes.size(); ++index) {
    const Route& route = record.routes[index];
    if (!route.empty() || instance.fleet().is_numbered()) ++number;
    if (route.empty()) continue;
    io::append(text, "Route #{}: {}\n", number, fmt::join(route, " "));
    if (amounts_on(record.amounts, index).empty()) continue;
    io::append(text, "Amounts #{}:", number);
    for (const std::vector<double>& amount : record.amounts[index])
      io::append(text, " {}", fmt::join(amount, ","));
    text += '\n';
  }
  io::append(text, "Cost {}\n",
             format_cost(instance.true_cost(record.routes, record.amounts) + record.side_cost));
  return text;
}

std::string map_of(const Instance& instance, const Record& record) {
  return route_map_svg(instance, record);
}

constexpr std::array<OutputFormat, 7> output_formats{{
    {.extension = ".sol", .format = solution_of},
    {.extension = ".json", .format = format_record, .needs_solution = false},
    {.extension = ".csv", .format = io::format_stop_list},
    {.extension = ".geojson", .format = io::format_geojson, .needs_locations = true},
    {.extension = ".svg", .format = map_of, .needs_locations = true},
    {.extension = ".html", .format = io::format_report},
    {.extension = ".xlsx", .format = io::format_workbook},
}};

const OutputFormat& output_format(const std::filesystem::path& file, const Instance& instance) {
  std::vector<std::string_view> extensions;
  for (const OutputFormat& format : output_formats) {
    extensions.push_back(format.extension);
    if (io::upper_case(format.extension) != io::upper_case(file.extension().native())) continue;
    if (!format.needs_locations || instance.has_locations()) return format;
    throw InputError(fmt::format("{}: a map needs coordinates for every stop", file.string()));
  }
  throw InputError(fmt::format("{}: an output's extension must be one of {}", file.string(),
                               fmt::join(extensions, " ")));
}

}  // namespace

std::string format_solution(const Instance& instance, const Routes& routes) {
  return format_solution(instance, routes, 0);
}

std::string format_solution(const Instance& instance, const Routes& routes, double side_cost) {
  return solution_of(instance, {.routes = routes, .side_cost = side_cost});
}

std::string format_problem(const Problem& problem) {
  return io::json_text(
      {{"format_version", io::json_format_version}, {"resolved", io::resolved_json(problem)}}, -1);
}

std::string format_output(const std::filesystem::path& file, const Instance& instance,
                          const Record& record) {
  const OutputFormat& format = output_format(file, instance);
  if (format.needs_solution && record.status != Status::feasible)
    throw InputError(fmt::format("{}: there is no plan to show", file.string()));
  return format.format(instance, record);
}

void check_outputs(std::span<const std::filesystem::path> outputs, const Instance& instance,
                   std::span<const std::filesystem::path> inputs) {
  for (const std::filesystem::path& output : outputs) {
    check_not_among(output, inputs);
    output_format(output, instance);
    check_writable(output);
  }
}

void write_output(const std::filesystem::path& file, const Instance& instance,
                  const Record& record) {
  const OutputFormat& format = output_format(file, instance);
  if (format.needs_solution && record.status != Status::feasible) return;
  replace_file(file, format.format(instance, record));
}

}  // namespace ruta
