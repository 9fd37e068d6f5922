#include "ruta/bound/pricing/labelling.hpp"

#include <span>
#include <utility>

namespace ruta::bound {

Labelling::Labelling(const Pricing& pricing, const Steps& steps, bool is_forward)
    : pricing_(pricing),
      steps_(steps),
      by_time_(pricing.vehicles.has_windows() && pricing.vehicles.hours(depot).latest < unlimited) {
  const bool has_windows = pricing.vehicles.has_windows();
  for (int node = 0; node < std::ssize(steps); ++node) {
    const TrueTimeSegment& call = pricing.vehicles.hours(node);
    hours_.push_back(is_forward || !has_windows ? call : call.mirrored());
  }
  first_progress_ = by_time_ ? hours_[depot].earliest : 0;
  last_progress_ =
      by_time_ ? hours_[depot].latest : static_cast<double>(pricing.vehicles.capacity());
  density_ = 1 / std::max(last_progress_ - first_progress_, 1e-9);
  join_time_ = has_windows ? 0 : hours_[depot].latest;
}

bool Labelling::advance(Label& label, const Step& step) const {
  const auto [leaves, warp] = hours_[step.to].reached_at(label.time + step.time);
  label.time = leaves;
  label.load += pricing_.vehicles.weight(step.to);
  const RuleMemory& rules = pricing_.rules;
  if (!rules.visit(label.rules, step.to)) return false;
  const Load owed =
      label.rules.waiting == 0 ? 0 : rules.weight_of(rules.companions(label.rules.waiting));
  return label.load + owed <= pricing_.vehicles.capacity() && warp == 0 &&
         label.time <= hours_[depot].latest;
}

bool Labelling::run(const Limits& limits) {
  labels_.assign(1, {.time = hours_[depot].earliest});
  entries_.assign(steps_.size(), {});
  entries_[depot][0].push_back({0, labels_[0].time, 0, 0, 0});
  buckets_.assign(limits.buckets, {});
  shortlists_.assign(steps_.size() * limits.buckets * limits.width, unlimited);
  ceilings_.assign(steps_.size(), unlimited);
  reach_ = limits.progress;
  queued_ = 0;
  extend(0, limits);
  std::vector<Candidate> batch;
  std::size_t settled = 0;
  for (std::vector<Candidate>& bucket : buckets_) {
    const std::size_t first = labels_.size();
    while (!bucket.empty()) {
      batch = std::exchange(bucket, {});
      queued_ -= batch.size();
      std::erase_if(batch, [&](const Candidate& it) {
        const int node = steps_[labels_[it.parent].node][it.step].to;
        return it.cost >= ceilings_[node] ||
               (limits.width > 0 &&
                it.cost > shortlists_[((&bucket - buckets_.data()) * steps_.size() + node) *
                                      limits.width]);
      });
      std::ranges::sort(batch, {}, &Candidate::cost);
      for (const Candidate& candidate : batch) {
        if (++settled % 4096 == 0) pricing_.goal.poll();
        settle(candidate, limits);
        if (labels_.size() > limits.labels || settled > 60 * limits.labels ||
            queued_ > 15 * limits.labels)
          return false;
      }
    }
    lower_ceilings(first);
  }
  tabulate();
  return true;
}

/// By the labels of a finished bucket, which all later ones outweigh.
void Labelling::lower_ceilings(std::size_t first_label) {
  if (pricing_.vehicles.is_timed() || !pricing_.rules.is_empty()) return;
  for (const Label& label : std::span(labels_).subspan(first_label)) {
    if (label.memory != 1) continue;
    const double owed = label.half_met.sum(pricing_.costs.penalties());
    ceilings_[label.node] = std::min(ceilings_[label.node], label.cost + owed);
  }
}

void Labelling::extend(int index, const Limits& limits) {
  const Label label = labels_[index];
  const std::vector<Step>& steps = steps_[label.node];
  for (int number = 0; number < std::ssize(steps); ++number) {
    const Step& step = steps[number];
    const double cost = label.cost + step.cost;
    if (cost >= ceilings_[step.to] || step.to == depot) continue;
    if ((label.memory & pricing_.neighbourhoods.bit(label.node, step.to)) != 0) continue;
    Label next{.time = label.time, .load = label.load, .rules = label.rules};
    if (!advance(next, step)) continue;
    if (limits.opposite != nullptr &&
        cost + limits.opposite->least_to_reach(step.to, room_after(progress(next))) > limits.slack)
      continue;
    const int bucket = slot(progress(next), limits.buckets);
    if (limits.width > 0 && !is_shortlisted(step.to, bucket, cost, limits)) continue;
    buckets_[bucket].push_back({cost, index, number});
    ++queued_;
  }
}

bool Labelling::is_shortlisted(int node, int bucket, double cost, const Limits& limits) {
  double* costs = &shortlists_[(bucket * steps_.size() + node) * limits.width];
  if (cost >= costs[0]) return false;
  costs[0] = cost;
  for (int place = 1; place < limits.width && costs[place] > cost; ++place)
    std::swap(costs[place - 1], costs[place]);
  return true;
}

void Labelling::settle(const Candidate& candidate, const Limits& limits) {
  Label label = labels_[candidate.parent];
  const Step& step = steps_[label.node][candidate.step];
  advance(label, step);
  label.cost = candidate.cost + pricing_.costs.pay_at(step.to, label.half_met);
  label.memory = pricing_.neighbourhoods.carry(label.memory, label.node, step.to) | 1U;
  label.node = step.to;
  label.parent = candidate.parent;
  std::vector<Entry>& entries = entries_[label.node][label.rules.waiting];
  if (is_dominated(label, entries)) return;

  const int index = static_cast<int>(labels_.size());
  labels_.push_back(label);
  entries.insert(std::ranges::upper_bound(entries, label.cost, std::greater(), &Entry::cost),
                 {label.cost, label.time, label.load, label.memory, index});
  if (progress(label) <= limits.progress) extend(index, limits);
}

bool Labelling::is_dominated(const Label& label, const std::vector<Entry>& rivals) const {
  for (std::size_t place = rivals.size(); place-- > 0;) {
    const Entry& entry = rivals[place];
    if (entry.cost > label.cost) break;
    if ((entry.memory & ~label.memory) != 0 || entry.time > label.time || entry.load > label.load)
      continue;
    const Label& other = labels_[entry.label];
    const double lead = label.cost - entry.cost;
    if ((other.rules.counted & ~label.rules.counted) == 0 &&
        (other.half_met - label.half_met).sum(pricing_.costs.penalties(), lead) <= lead)
      return true;
  }
  return false;
}

void Labelling::tabulate() {
  cheapest_.assign(steps_.size() * table_columns, unlimited);
  for (const Label& label : labels_) {
    double& least = cheapest_[cell(label.node, progress(label))];
    least = std::min(least, label.cost);
  }
  for (std::size_t at = 1; at < cheapest_.size(); ++at) {
    if (at % table_columns != 0) cheapest_[at] = std::min(cheapest_[at], cheapest_[at - 1]);
  }
}

void Labelling::survey_ends() {
  reaching_.assign(cheapest_.size(), unlimited);
  for (std::size_t from = 0; from < steps_.size(); ++from) {
    const Eigen::Map<const Eigen::ArrayXd> leaving(&cheapest_[from * table_columns], table_columns);
    for (const Step& step : steps_[from]) {
      Eigen::Map<Eigen::ArrayXd> reaching(&reaching_[cell(step.to, -unlimited)], table_columns);
      reaching = reaching.min(leaving + step.cost);
    }
  }
}

int Labelling::join(const Label& other, const Step& step, double& cost, bool takes_first) const {
  return join_if(
      other, step, cost, [](const Label&) { return true; }, takes_first);
}

Path Labelling::trace(int label) const {
  Path path;
  for (; labels_[label].node != depot; label = labels_[label].parent)
    path.push_back(labels_[label].node);
  return path;
}

}  // namespace ruta::bound
