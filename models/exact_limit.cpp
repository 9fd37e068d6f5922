#include "ruta/models/exact_limit.hpp"

#include <algorithm>
#include <utility>

namespace ruta::models {
namespace {

using Gecode::Int::IntView;
using ExactLimitBase = Gecode::NaryPropagator<IntView, Gecode::Int::PC_INT_VAL>;

class ExactLimit : public ExactLimitBase {
 public:
  ExactLimit(Gecode::Home home, Gecode::ViewArray<IntView>& views, std::span<const Load> weights,
             std::span<const Load> room)
      : ExactLimitBase(home, views),
        weights_(copy_to(home, weights)),
        room_(copy_to(home, room)),
        pruned_for_(copy_to(home, room)) {
    std::ranges::fill(pruned_for_, -1);
    IntView::schedule(home, *this, Gecode::Int::ME_INT_VAL);
  }

  ExactLimit(Gecode::Space& home, ExactLimit& other)
      : ExactLimitBase(home, other),
        weights_(copy_to(home, other.weights_.first(x.size()))),
        room_(copy_to(home, other.room_)),
        pruned_for_(copy_to(home, other.pruned_for_)) {}

  Gecode::Propagator* copy(Gecode::Space& home) override {
    return new (home) ExactLimit(home, *this);
  }

  size_t dispose(Gecode::Space& home) override {
    ExactLimitBase::dispose(home);
    return sizeof(*this);
  }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta&) override {
    load_assigned_items();
    for (int vehicle = 0; vehicle < std::ssize(room_); ++vehicle) {
      const Load room = room_[vehicle];
      if (room < 0) return Gecode::ES_FAILED;
      if (std::exchange(pruned_for_[vehicle], room) == room) continue;
      for (int i = 0; i < x.size(); ++i) {
        if (weights_[i] > room) GECODE_ME_CHECK(x[i].nq(home, vehicle));
      }
    }
    return x.size() == 0 ? home.ES_SUBSUMED(*this) : Gecode::ES_NOFIX;
  }

 private:
  static std::span<Load> copy_to(Gecode::Space& home, std::span<const Load> values) {
    if (values.empty()) return {};
    const std::span copied(home.alloc<Load>(values.size()), values.size());
    std::ranges::copy(values, copied.begin());
    return copied;
  }

  void load_assigned_items() {
    for (int i = x.size() - 1; i >= 0; --i) {
      if (!x[i].assigned()) continue;
      room_[x[i].val()] -= weights_[i];
      weights_[i] = weights_[x.size() - 1];
      x.move_lst(i);
    }
  }

  std::span<Load> weights_;
  std::span<Load> room_;
  std::span<Load> pruned_for_;  // By vehicle: its room when domains were last pruned.
};

}  // namespace

void post_exact_limit(Gecode::Home home, const Gecode::IntVarArgs& vehicle_of,
                      std::span<const Load> weights, std::span<const Load> room) {
  if (home.failed() || vehicle_of.size() == 0) return;
  Gecode::ViewArray<IntView> views(home, vehicle_of);
  new (home) ExactLimit(home, views, weights, room);  // The space owns it.
}

}  // namespace ruta::models
