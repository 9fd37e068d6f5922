#pragma once

#include <concepts>

namespace ruta {

/// The parts of Algorithm 2 that a preset supplies.
template <class T>
concept SearchMethod = requires(T method, int k) {
  { method.neighbourhoods() } -> std::convertible_to<int>;
  { method.begin_iteration() } -> std::same_as<bool>;  // False once the stopping condition is met.
  { method.shake(k) } -> std::same_as<bool>;           // False if it found no point to try.
  method.descend();
  { method.move_or_not() } -> std::same_as<bool>;  // True to go back to the first neighbourhood.
};

/// Variable Neighbourhood Search: the paper's Algorithm 2, steps 1 to 10.
template <SearchMethod Method>
void variable_neighbourhood_search(Method& method) {
  while (method.begin_iteration()) {
    for (int k = 0; k < method.neighbourhoods();) {
      bool restart = false;
      if (method.shake(k)) {
        method.descend();
        restart = method.move_or_not();
      }
      k = restart ? 0 : k + 1;
    }
  }
}

}  // namespace ruta
