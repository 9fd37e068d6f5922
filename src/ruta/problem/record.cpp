#include "ruta/problem/record.hpp"

namespace ruta {

Statistics& Statistics::operator+=(const Statistics& other) {
  iterations += other.iterations;
  shakes += other.shakes;
  cp_queries += other.cp_queries;
  cp_nodes += other.cp_nodes;
  cp_failures += other.cp_failures;
  cp_propagations += other.cp_propagations;
  lr_calls += other.lr_calls;
  start_seconds += other.start_seconds;
  cp_query_seconds += other.cp_query_seconds;
  cp_search_seconds += other.cp_search_seconds;
  lr_seconds += other.lr_seconds;
  total_seconds += other.total_seconds;
  proof_nodes += other.proof_nodes;
  bound_seconds += other.bound_seconds;
  return *this;
}

std::optional<double> proved_gap(const Record& record) {
  if (record.proved_optimal) return 0;
  const double bound = record.lower_bound.value_or(0);
  if (record.status != Status::feasible || bound <= 0) return std::nullopt;
  return 100 * (record.cost - bound) / bound;
}

}  // namespace ruta
