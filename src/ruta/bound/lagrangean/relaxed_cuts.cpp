#include "ruta/bound/lagrangean/relaxed_cuts.hpp"

namespace ruta::bound {

double RelaxedCuts::price(const Eigen::VectorXd& multipliers, Eigen::VectorXd& prices) {
  for (auto& list : priced_) list.clear();
  double worth = 0;
  for (int index = 0; index < std::ssize(cuts_); ++index) {
    const double multiplier = multipliers[index];
    if (multiplier == 0) continue;
    worth += multiplier * cuts_[index]->least;
    for (const int node : cuts_[index]->members) {
      prices[node] += multiplier;
      priced_[node].emplace_back(cuts_[index].get(), multiplier);
    }
  }
  return worth;
}

double RelaxedCuts::toll(int from, int to) const {
  double sum = 0;
  for (const auto& [cut, multiplier] : priced_[from]) sum += cut->covers[to] ? multiplier : 0;
  return sum;
}

Eigen::VectorXd RelaxedCuts::shortfalls(const Flows& flows) const {
  Eigen::VectorXd lacking(cuts_.size());
  for (int index = 0; const auto& cut : cuts_) {
    double crossings = 0;
    for (const int node : cut->members) {
      for (const auto& [other, flow] : flows[node]) crossings += cut->covers[other] ? 0 : flow;
    }
    lacking[index++] = cut->least - crossings / 2;
  }
  return lacking;
}

}  // namespace ruta::bound
