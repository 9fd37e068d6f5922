#include "ruta/search/fast/plan_shake.hpp"

#include "ruta/search/fast/string_removal.hpp"

namespace ruta {
namespace {

// Of the shakes that begin by cutting a trip in two, or by exchanging tails.
constexpr double split_share = 0.01;
constexpr double exchange_share = 0.3;

}  // namespace

PlanShake::PlanShake(Workbench& bench)
    : bench_(bench),
      tails_(bench),
      exchanges_tails_(bench.worker.uses(Lever::crossings) &&
                       TailExchange::applies(bench.network, bench.worker.model())) {}

void PlanShake::ruin(int seed) {
  Random& random = bench_.worker.random();
  value_before_ = plan().value(price_);
  removed_.clear();
  const double draw = exchanges_tails_ ? random.unit() : 1;
  if (draw < split_share) {
    tails_.split_at(seed);
  } else if (draw < split_share + exchange_share) {
    tails_.exchange_near(seed);
  }
  remove_strings(bench_.network, plan(), random, seed, removed_);
}

bool PlanShake::recreate(double allowance) {
  return bench_.reinserter->place_all(removed_, price_, value_before_ + allowance);
}

}  // namespace ruta
