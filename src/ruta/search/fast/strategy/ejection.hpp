#pragma once

#include <vector>

#include "ruta/search/fast/strategy/elimination.hpp"

namespace ruta {

/// Whether serve_by_ejection() can be used, and is quicker than serve_absent().
bool suits_ejection(const Network& network);

/// Nagata and Kobayashi's guided ejection search (2010), until the `absent` tasks are served or the
/// run has reached that fraction. A task that fits nowhere takes the place of one or two others,
/// preferably ones that have been easy to place. The plan stays feasible, and `absent` is what is
/// left. Plug-ins are not asked.
void serve_by_ejection(Workspace& space, std::vector<int>& absent, const Patience& patience);

}  // namespace ruta
