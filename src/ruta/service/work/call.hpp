#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What the server asks of a worker, and how the two talk.
namespace ruta::service {

/// A field of a form. A body in JSON is one part with no name.
struct Part {
  std::string name;
  std::string file_name;
  std::string content;
};

enum class Action { solve, run_job, validate, read, check, suggest, render, vroom };

struct Call {
  Action action = Action::solve;
  std::vector<Part> parts;
  std::string record;  ///< To resume from, or to render in place of the problem's plan.
  double seconds_spent = 0;
  std::string output;  ///< The name of the file to render.
};

struct Frame {
  enum class Kind : char { field, stop, progress, record, status, body };

  Kind kind = Kind::field;
  std::string content;
};

// These block. False or nothing means that the other side has gone.

bool send_frame(int socket, Frame::Kind kind, std::string_view content);
std::optional<Frame> receive_frame(int socket);
bool send_call(int socket, const Call& call);
std::optional<Call> receive_call(int socket);

}  // namespace ruta::service
