#include "ruta/io/output/report/timeline.hpp"

#include <cmath>

#include "ruta/io/escape.hpp"
#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/overview.hpp"
#include "ruta/io/output/visit_table.hpp"

namespace ruta::io {
namespace {

// A row is drawn a thousand wide, and stretched to the page. Heights are pixels.
constexpr double row_width = 1000;
constexpr double bar_height = 16;
constexpr double tallest_windows = 48;
constexpr double most_ticks = 7;

double tick_step(double span, bool by_clock) {
  for (const double minutes : {5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440}) {
    if (by_clock && span <= most_ticks * minutes) return minutes;
  }
  const double unit = by_clock ? 1440 : 1;
  return unit * round_step(span / unit / most_ticks);
}

class TimelinePainter {
 public:
  TimelinePainter(const Instance& instance, const Routes& routes, std::span<const int> vehicles)
      : instance_(instance), problem_(instance.problem()), vehicles_(vehicles) {
    for (const int vehicle : vehicles) {
      const std::vector<Visit>& day =
          days_.emplace_back(itinerary(instance, routes[vehicle], vehicle));
      hours_.add(day.front().arrival);
      hours_.add(day.back().departure);
    }
    step_ = tick_step(std::max(hours_.size(), 1e-3), problem_.clock_times);
    hours_.low = step_ * std::floor(hours_.low / step_);
    hours_.high = step_ * (std::floor(hours_.high / step_) + 1);
    // Far from zero a step may be lost in rounding.
    ticks_ = hours_.size() < 20 * step_ ? static_cast<int>(std::lround(hours_.size() / step_)) : 0;
  }

  std::string paint() && {
    if (ticks_ == 0) return {};
    html_ = "<div class=\"timeline\">\n<span></span><div class=\"axis\">";
    for (int tick = 0; tick < ticks_; ++tick) {
      append(html_, "<span style=\"left:{:.1f}%\">{}</span>", 100.0 * tick / ticks_,
             tick_label(hours_.low + tick * step_));
    }
    html_ += "</div>\n";
    for (std::size_t row = 0; row < days_.size(); ++row) draw_day(days_[row], vehicles_[row]);
    html_ += R"(</div>
<p class="legend"><b class="driving"></b>driving <b class="waiting"></b>waiting <b class="service"></b>service
)";
    if (may_be_late(instance_)) html_ += R"(<b class="late service"></b>late service )";
    if (problem_.now) append(html_, R"(<b class="now"></b>now, {} )", time(*problem_.now));
    return std::move(html_) +
           R"(<b class="break"></b>break <b class="window"></b>each stop's window, marked where service begins</p>
)";
  }

 private:
  [[nodiscard]] std::string time(double value) const { return moment_cell(problem_, value).text; }

  /// The time of day, or a midnight's date.
  [[nodiscard]] std::string tick_label(double value) const {
    if (!problem_.clock_times) return number_cell(value).text;
    const double minutes = std::fmod(value, 1440);
    if (minutes != 0 || value == 0) return duration_cell(problem_, minutes).text;
    return problem_.first_day ? time(value).substr(5, 5) : fmt::format("+{:.0f} d", value / 1440);
  }

  [[nodiscard]] double x(double moment) const {
    return row_width * (std::clamp(moment, hours_.low, hours_.high) - hours_.low) / hours_.size();
  }

  void draw_span(std::string_view kind, double begins, double ends, std::string_view where) {
    if (ends <= begins && !kind.ends_with("service")) return;
    append(
        html_,
        R"(<rect class="{}" x="{:.1f}" width="{:.1f}" height="{}"><title>{} {}: {} to {}</title></rect>)",
        kind, x(begins), std::max(x(ends) - x(begins), 1.5), bar_height, kind, where, time(begins),
        time(ends));
  }

  void draw_work(const std::vector<Visit>& day) {
    for (double left = day.front().arrival; const Visit& visit : day) {
      const std::string id = escape_xml(instance_.id(visit.stop));
      draw_span("driving", left, visit.arrival, "to " + id);
      if (visit.wait > 0) draw_span("waiting", visit.arrival, visit.begins, "at " + id);
      if (instance_.is_customer(visit.stop) || visit.departure > visit.arrival)
        draw_span(visit.late > 0 ? "late service" : "service", visit.begins, visit.departure,
                  "at " + id);
      left = visit.departure;
    }
    for (const Visit& visit : day) {
      for (const TakenBreak& it : visit.breaks)
        draw_span(
            "break", it.begins, it.ends,
            (is_after(it, visit) ? "after " : "before ") + escape_xml(instance_.id(visit.stop)));
    }
  }

  void draw_windows(const Visit& visit, double top, double lane) {
    for (const Window window : windows_of(problem_.stops[visit.stop])) {
      append(
          html_,
          R"(<rect class="window" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"><title>{}: {} to {}</title></rect>)",
          x(window.opens), top, x(window.closes) - x(window.opens), 0.75 * lane,
          escape_xml(instance_.id(visit.stop)), time(window.opens),
          window.closes == unlimited ? "any time" : time(window.closes));
    }
    append(html_, R"(<path class="begins" d="M{:.1f} {:.1f}v{:.1f}"/>)", x(visit.begins), top,
           lane);
  }

  void draw_day(const std::vector<Visit>& day, int vehicle) {
    const auto has_window = [this](const Visit& visit) {
      return instance_.is_customer(visit.stop) && problem_.stops[visit.stop].window != Window{};
    };
    const auto lanes = static_cast<double>(std::ranges::count_if(day, has_window));
    const double lane = std::min(4.0, tallest_windows / std::max(lanes, 1.0));
    const double height = bar_height + 8 + lanes * lane;
    append(
        html_,
        R"(<span data-route="{0}">{1}</span><svg data-route="{0}" height="{2:.0f}" viewBox="0 0 {3} {2:.0f}" )"
        R"(preserveAspectRatio="none" role="img" aria-label="The day of {1}" style="color:{4}"><path class="grid" d=")",
        vehicle + 1, escape_xml(route_title(instance_, vehicle)), height, row_width,
        colour(vehicle));
    for (int tick = 0; tick < ticks_; ++tick)
      append(html_, "M{:.0f} 0V{:.0f}", row_width * tick / ticks_, height);
    html_ += "\"/>";
    draw_work(day);
    for (double top = bar_height + 2; const Visit& visit : day) {
      if (!has_window(visit)) continue;
      draw_windows(visit, top, lane);
      top += lane;
    }
    if (problem_.now && hours_.low <= *problem_.now && *problem_.now <= hours_.high)
      append(html_, R"(<path class="now" d="M{:.1f} 0V{:.0f}"/>)", x(*problem_.now), height);
    html_ += "</svg>\n";
  }

  const Instance& instance_;
  const Problem& problem_;
  std::span<const int> vehicles_;
  std::vector<std::vector<Visit>> days_;
  Extent hours_;
  double step_ = 0;
  int ticks_ = 0;
  std::string html_;
};

}  // namespace

std::string timeline_html(const Instance& instance, const Routes& routes,
                          std::span<const int> vehicles) {
  return vehicles.empty() ? "" : TimelinePainter(instance, routes, vehicles).paint();
}

}  // namespace ruta::io
