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
  return *this;
}

}  // namespace ruta
