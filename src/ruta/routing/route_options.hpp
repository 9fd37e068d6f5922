#pragma once

namespace ruta {

/// The parameters of the paper's Algorithm 1, and the effort that one route may take.
struct RouteOptions {
  double delta = 2;        ///< The first step-size factor.
  double rho = 0.95;       ///< Shrinks that factor when the bound stalls.
  double alpha = 1.0 / 3;  ///< Places the target between the two bounds.
  double xi = 10;          ///< A 1-tree whose squared subgradient is below this is made a tour.
  int iterations = 300;    ///< The most subgradient steps in one ascent.
  int nodes = 4000;        ///< Branch-and-bound nodes; fewer for routes of over 100 stops.
  /// Run Algorithm 1 as printed, with no guided steps, polishing or branching after it.
  bool is_plain = false;
};

}  // namespace ruta
