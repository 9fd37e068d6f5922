#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>

namespace ruta::service {

/// Lets so many threads work at once, in the order in which they came.
class Gate {
 public:
  explicit Gate(int slots) : slots_(slots) {}

  /// A place in the line, and then a slot, for as long as it lives.
  class Ticket {
   public:
    explicit Ticket(Gate& gate) : gate_(gate) {
      const std::scoped_lock lock(gate.mutex_);
      waiting_ahead_ = static_cast<int>(gate.line_.size()) - gate.slots_;
      place_ = gate.line_.insert(gate.line_.end(), this);
    }
    Ticket(const Ticket&) = delete;
    Ticket& operator=(const Ticket&) = delete;
    ~Ticket() {
      const std::scoped_lock lock(gate_.mutex_);
      gate_.line_.erase(place_);
      gate_.moved_.notify_all();
    }

    /// When it came. Below 0 if a slot was free.
    [[nodiscard]] int waiting_ahead() const { return waiting_ahead_; }

    /// False if it gave up.
    bool await(const std::function<bool()>& gives_up) {
      const auto has_slot = [this] {
        return std::distance(gate_.line_.begin(), place_) < gate_.slots_;
      };
      while (!gives_up()) {
        std::unique_lock lock(gate_.mutex_);
        if (gate_.moved_.wait_for(lock, std::chrono::milliseconds(50), has_slot)) return true;
      }
      return false;
    }

   private:
    Gate& gate_;
    std::list<const Ticket*>::iterator place_;
    int waiting_ahead_;
  };

 private:
  int slots_;
  std::mutex mutex_;
  std::condition_variable moved_;
  std::list<const Ticket*> line_;
};

}  // namespace ruta::service
