#include "ruta/io/plot.hpp"

#include <cmath>

#include "ruta/io/escape.hpp"
#include "ruta/io/output/drawing.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

using io::append;

constexpr double plot_width = 760;
constexpr double frame_left = 100;
constexpr double frame_right = 735;
constexpr double frame_top = 40;
constexpr double frame_bottom = 350;
constexpr double legend_top = frame_bottom + 65;
constexpr double legend_row = 20;

/// Maps values to pixels, over a range that is widened to round numbers.
class Axis {
 public:
  Axis(io::Extent values, bool logarithmic, double first_pixel, double last_pixel)
      : logarithmic_(logarithmic), first_pixel_(first_pixel), last_pixel_(last_pixel) {
    if (values.size() < 0) values = {1, 1};
    double low = linear(values.low);
    double high = linear(values.high);
    if (high - low <= 1e-9 * std::max(1.0, std::abs(high))) {
      const double margin = logarithmic ? 0.5 : std::max(1.0, std::abs(high) / 100);
      low = low >= 0 && !logarithmic ? std::max(0.0, low - margin) : low - margin;
      high += margin;
    }
    step_ = std::max(io::round_step((high - low) / 6), logarithmic ? 1.0 : 0.0);
    start_ = step_ * std::floor(low / step_);
    steps_ = static_cast<int>(std::ceil((high - start_) / step_ - 1e-9));
  }

  [[nodiscard]] double pixel(double value) const {
    return std::lerp(first_pixel_, last_pixel_, (linear(value) - start_) / (step_ * steps_));
  }

  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> ticks;
    for (int tick = 0; tick <= steps_; ++tick) {
      const double at = start_ + tick * step_;
      ticks.push_back(logarithmic_ ? std::pow(10, at) : at);
    }
    return ticks;
  }

 private:
  [[nodiscard]] double linear(double value) const {
    return logarithmic_ ? std::log10(value) : value;
  }

  bool logarithmic_;
  double first_pixel_;
  double last_pixel_;
  double start_ = 0;
  double step_ = 1;
  int steps_ = 1;
};

std::vector<Series> drawable_series(const Plot& plot) {
  const auto fits = [](double value, bool logarithmic) {
    return std::abs(value) < 1e300 && (!logarithmic || value > 1e-300);
  };
  std::vector<Series> all = plot.series;
  for (Series& series : all) {
    std::erase_if(series.points, [&](const Point& point) {
      return !fits(point.x, plot.log_x) || !fits(point.y, plot.log_y);
    });
  }
  return all;
}

void draw_grid(std::string& svg, const Axis& x, const Axis& y) {
  for (const double tick : x.ticks()) {
    append(svg, R"(<path d="M{0:.1f} {1}V{2}" stroke="#ddd"/>)", x.pixel(tick), frame_top,
           frame_bottom);
    append(svg, "<text x=\"{:.1f}\" y=\"{}\" text-anchor=\"middle\">{}</text>\n", x.pixel(tick),
           frame_bottom + 18, format_number(tick));
  }
  for (const double tick : y.ticks()) {
    append(svg, R"(<path d="M{1} {0:.1f}H{2}" stroke="#ddd"/>)", y.pixel(tick), frame_left,
           frame_right);
    append(svg, "<text x=\"{}\" y=\"{:.1f}\" text-anchor=\"end\">{}</text>\n", frame_left - 7,
           y.pixel(tick) + 4, format_number(tick));
  }
}

void draw_captions(std::string& svg, const Plot& plot) {
  const double middle = (frame_left + frame_right) / 2;
  svg += R"(<g text-anchor="middle">)";
  append(svg, R"(<text x="{}" y="24" font-size="15" font-weight="bold">{}</text>)", middle,
         escape_xml(plot.title));
  append(svg, R"(<text x="{}" y="{}">{}</text>)", middle, frame_bottom + 40,
         escape_xml(plot.x_label));
  append(svg, "<text transform=\"translate(16 {}) rotate(-90)\">{}</text></g>\n",
         (frame_top + frame_bottom) / 2, escape_xml(plot.y_label));
}

/// Later series are thinner, so that one that equals an earlier one does not hide it.
struct Pen {
  Pen(std::size_t index, std::size_t count)
      : colour(io::colour(index)),
        width(1.5 + std::min(1.6, 6.0 / static_cast<double>(count)) *
                        static_cast<double>(count - 1 - index)) {}

  std::string colour;
  double width;
};

void draw_series(std::string& svg, const Series& series, const Pen& pen, const Axis& x,
                 const Axis& y) {
  using Style = Series::Style;
  std::string path;
  for (const Point& point : series.points) {
    const double across = x.pixel(point.x);
    const double down = y.pixel(point.y);
    if (series.style == Style::steps && !path.empty()) {
      append(path, "H{:.1f}V{:.1f}", across, down);
    } else {
      append(path, "{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', across, down);
    }
    if (series.style == Style::marked || series.style == Style::dots || series.points.size() == 1) {
      append(svg, R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="{}"/>)", across, down,
             1 + pen.width, pen.colour);
    }
  }
  if (series.style == Style::dots) return;
  append(svg,
         "<path class=\"series\" d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{:.1f}\"/>\n",
         path, pen.colour, pen.width);
}

}  // namespace

std::string plot_svg(const Plot& plot) {
  const std::vector<Series> all = drawable_series(plot);
  io::Extent xs;
  io::Extent ys;
  for (const Series& series : all) {
    for (const Point& point : series.points) {
      xs.add(point.x);
      ys.add(point.y);
    }
  }
  const Axis x(xs, plot.log_x, frame_left, frame_right);
  const Axis y(ys, plot.log_y, frame_bottom, frame_top);

  std::string body;
  draw_grid(body, x, y);
  draw_captions(body, plot);
  double legend = legend_top;
  for (std::size_t index = 0; index < all.size(); ++index) {
    const Pen pen(index, all.size());
    draw_series(body, all[index], pen, x, y);
    if (all[index].name.empty()) continue;
    append(body, R"(<path d="M{} {}h24" stroke="{}" stroke-width="3"/>)", frame_left, legend - 4,
           pen.colour);
    append(body, "<text x=\"{}\" y=\"{}\">{}</text>\n", frame_left + 32, legend,
           escape_xml(all[index].name));
    legend += legend_row;
  }
  return io::open_svg("plot", plot_width, legend - 10, plot.title) + body + "</svg>\n";
}

}  // namespace ruta
