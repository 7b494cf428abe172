#include "report/progress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/text_table.hpp"

namespace troth::report {
namespace {

constexpr double kLeft = 100;
constexpr double kRight = 770;
/// More than a screen can show apart.
constexpr std::size_t kMostPoints = 1500;

bool is_iteration(const PlanProgress& step) { return step.iteration > 0 || step.mean; }

bool counts_iterations(std::span<const PlanProgress> steps) {
  return std::any_of(steps.begin(), steps.end(), is_iteration) &&
         std::none_of(steps.begin(), steps.end(), [](const PlanProgress& step) { return step.bound.has_value(); });
}

struct Series {
  const char* name;
  const char* style;
  std::vector<std::pair<double, double>> points;
};

/// A range that ends on round numbers.
struct Axis {
  Axis(double least, double most, double least_step, int ticks) {
    const double rough = std::max({(most - least) / ticks, least_step, 1e-9 * std::abs(most)});
    const double power = std::pow(10, std::floor(std::log10(rough)));
    step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
    low = std::floor(least / step) * step;
    count = std::max(1, static_cast<int>(std::ceil((most - low) / step - 1e-9)));
  }
  double place(double value, double from, double to) const {
    return from + (value - low) / (step * count) * (to - from);
  }
  std::string label(int tick) const {
    const double value = low + tick * step;
    if (step >= 1 && value < 1e15) return count_text(std::llround(value));
    return step >= 1 ? fmt::format("{:.4g}", value)
                     : fmt::format("{:.{}f}", value, static_cast<int>(-std::floor(std::log10(step) + 1e-9)));
  }

  double low = 0, step = 1;
  int count = 1;
};

std::string text_at(double x, double y, const char* anchor, std::string_view text) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor, text);
}

std::string panel(const std::vector<Series>& lines, const Axis& across, const char* title, double top, double bottom) {
  std::vector<double> values;
  for (const Series& line : lines) {
    for (const auto& point : line.points) values.push_back(point.second);
  }
  if (values.empty()) return text_at((kLeft + kRight) / 2, (top + bottom) / 2, "middle", "No plan was found.");
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const Axis up(*least, *most, 0.001, static_cast<int>((bottom - top) / 45));
  std::string svg = text_at(kLeft - 8, top - 14, "end", title);
  for (int tick = 0; tick <= up.count; ++tick) {
    const double y = up.place(up.low + tick * up.step, bottom, top);
    svg += fmt::format("<path d=\"M{} {:.1f}H{}\" stroke=\"#ddd\"/>\n", kLeft, y, kRight);
    svg += text_at(kLeft - 8, y + 4, "end", up.label(tick));
  }
  for (int tick = 0; tick <= across.count; ++tick) {
    svg += text_at(across.place(across.low + tick * across.step, kLeft, kRight), bottom + 18, "middle",
                   across.label(tick));
  }
  double legend = kRight;
  for (const Series& line : lines) {
    if (line.points.empty()) continue;
    std::string path;
    const std::size_t stride = 1 + line.points.size() / kMostPoints;
    for (std::size_t index = 0; index < line.points.size() + stride; index += stride) {
      const auto [x, y] = line.points[std::min(index, line.points.size() - 1)];
      path += fmt::format("{:.1f},{:.1f} ", across.place(x, kLeft, kRight), up.place(y, bottom, top));
    }
    svg += fmt::format("<polyline points=\"{}\" fill=\"none\" stroke-linecap=\"round\" {}/>\n", path, line.style);
    if (lines.size() == 1) continue;
    legend -= 85;
    svg += fmt::format("<path d=\"M{} {}h24\" {}/>\n", legend, top - 18, line.style);
    svg += text_at(legend + 30, top - 14, "start", line.name);
  }
  return svg;
}

}  // namespace

std::string progress_csv(std::span<const PlanProgress> steps) {
  const auto cell = [](const std::optional<Money>& cost) { return cost ? fmt::format("{:.12g}", *cost) : ""; };
  const bool by_iteration = counts_iterations(steps);
  std::string csv = "iteration,seconds,best,mean,bound\n";
  for (std::size_t index = 0; index < steps.size(); ++index) {
    const PlanProgress& step = steps[index];
    if (by_iteration && !is_iteration(step)) continue;
    csv += fmt::format("{},{:.6f},{},{},{}\n", by_iteration ? step.iteration : static_cast<std::int64_t>(index),
                       step.seconds, cell(step.best), cell(step.mean), cell(step.bound));
  }
  return csv;
}

std::string progress_svg(std::span<const PlanProgress> steps, std::string_view method) {
  const bool by_iteration = counts_iterations(steps);
  Series best{"best", R"(stroke="#c0392b" stroke-width="2.5")"};
  Series mean{"mean", R"(stroke="#444" stroke-width="1")"};
  Series bound{"bound", R"(stroke="#1f6fb2" stroke-width="2" stroke-dasharray="6 4")"};
  Series time{"seconds", R"(stroke="#1f6fb2" stroke-width="2")"};
  double end = 0;
  for (const PlanProgress& step : steps) {
    if (by_iteration && !is_iteration(step)) continue;
    const double x = by_iteration ? static_cast<double>(step.iteration) : step.seconds;
    end = std::max(end, x);
    if (step.best) best.points.emplace_back(x, *step.best);
    if (step.mean) mean.points.emplace_back(x, *step.mean);
    if (step.bound) bound.points.emplace_back(x, *step.bound);
    time.points.emplace_back(x, step.seconds);
  }
  const Axis across(0, end, by_iteration ? 1 : 0.001, 10);
  const double height = by_iteration ? 560 : 410;
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 800 {0}\" width=\"800\" height=\"{0}\" role=\"img\" "
      "font-family=\"sans-serif\" font-size=\"13\">\n<title>Progress of {1}</title>\n"
      "<rect width=\"800\" height=\"{0}\" fill=\"white\"/>\n"
      "<text x=\"{2}\" y=\"26\" font-size=\"16\" font-weight=\"bold\">Progress of {1}</text>\n",
      height, method, kLeft);
  svg += panel({bound, mean, best}, across, "Cost", 60, 360);
  if (by_iteration) svg += panel({time}, across, "Seconds", 420, 510);
  return svg + text_at((kLeft + kRight) / 2, height - 10, "middle", by_iteration ? "Iteration" : "Seconds") +
         "</svg>\n";
}

}  // namespace troth::report
