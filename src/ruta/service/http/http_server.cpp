#include "ruta/service/http/http_server.hpp"

#include <fmt/format.h>
#include <microhttpd.h>
#include <poll.h>

#include <memory>

#include "ruta/io/input/text.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::service {
namespace {

int socket_of(MHD_Connection* connection) {
  return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

std::map<std::string, std::string> values_of(MHD_Connection* connection, MHD_ValueKind kind) {
  std::map<std::string, std::string> values;
  const auto take = [](void* all, MHD_ValueKind /*kind*/, const char* name, const char* value) {
    // A header that is given twice is a list, so the guards take neither value by itself.
    std::string& own = (*static_cast<decltype(values)*>(all))[io::lower_case(name)];
    own += fmt::format("{}{}", own.empty() ? "" : ",", value != nullptr ? value : "");
    return MHD_YES;
  };
  MHD_get_connection_values(connection, kind, take, &values);
  return values;
}

}  // namespace

/// One request and its response.
class HttpServer::Exchange {
 public:
  Exchange(HttpServer& server, MHD_Connection* connection, const char* method, const char* path)
      : server_(server),
        connection_(connection),
        socket_(socket_of(connection)),
        request_{method, path,
                 host_of(*MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)
                              ->client_addr),
                 values_of(connection, MHD_HEADER_KIND),
                 values_of(connection, MHD_GET_ARGUMENT_KIND)} {
    ++server_.under_way_;
    server_.watchdog_.expect(socket_);
    request_.has_left = [socket = socket_] {
      pollfd state{socket, POLLRDHUP};
      return poll(&state, 1, 0) > 0;
    };
  }
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;

  ~Exchange() {
    form_.reset();
    server_.handler_.note_end(request_, status_);
    server_.watchdog_.expect(socket_);
    --server_.under_way_;
  }

  MHD_Result begin() {
    std::optional<HttpResponse> refused = server_.handler_.screen(request_);
    const std::string length(request_.header("content-length"));
    if (!refused && std::strtoull(length.c_str(), nullptr, 10) > server_.most_bytes_)
      refused = server_.handler_.refuse(request_, too_large());
    if (refused) {
      server_.watchdog_.linger(socket_);
      return send(std::move(*refused));
    }
    if (io::lower_case(request_.header("content-type")).starts_with("multipart/form-data")) {
      form_.reset(MHD_create_post_processor(connection_, 1 << 16, take_field, this));
      if (!form_) fault_ = malformed();
    } else {
      request_.parts.emplace_back();
    }
    return MHD_YES;
  }

  /// A body of unknown length can be refused only at its end, for which there is a limit too.
  MHD_Result take(std::string_view bytes) {
    bytes_ += bytes.size();
    if (bytes_ > server_.most_bytes_) fault_ = too_large();
    if (fault_) return bytes_ > 4 * server_.most_bytes_ ? MHD_NO : MHD_YES;
    if (!form_) {
      request_.parts[0].content += bytes;
    } else if (MHD_post_process(form_.get(), bytes.data(), bytes.size()) != MHD_YES) {
      fault_ = malformed();
    }
    return MHD_YES;
  }

  MHD_Result finish() {
    server_.watchdog_.release(socket_);
    if (form_ && MHD_destroy_post_processor(form_.release()) != MHD_YES && !fault_)
      fault_ = malformed();
    return send(fault_ ? server_.handler_.refuse(request_, *fault_)
                       : server_.handler_.respond(request_));
  }

 private:
  [[nodiscard]] Answer too_large() const {
    return refusal(413, "too_large",
                   fmt::format("a body may have at most {} bytes", server_.most_bytes_));
  }
  static Answer malformed() {
    return refusal(400, "bad_input", "the form is malformed, or has too many fields");
  }

  static MHD_Result take_field(void* self, MHD_ValueKind /*kind*/, const char* name,
                               const char* file_name, const char* /*type*/,
                               const char* /*encoding*/, const char* bytes, std::uint64_t offset,
                               std::size_t size) {
    constexpr std::size_t most_fields = 100;
    std::vector<Part>& parts = static_cast<Exchange*>(self)->request_.parts;
    if (name == nullptr || *name == '\0') return MHD_NO;
    const bool has_begun =
        !parts.empty() && parts.back().name == name && parts.back().content.size() == offset;
    if (!has_begun) parts.push_back({name, file_name != nullptr ? file_name : ""});
    parts.back().content.append(bytes, size);
    return parts.size() > most_fields ? MHD_NO : MHD_YES;
  }

  static ssize_t stream_more(void* self, std::uint64_t /*offset*/, char* room, std::size_t size) {
    Exchange& it = *static_cast<Exchange*>(self);
    std::string& unsent = it.response_.answer.body;
    it.server_.watchdog_.release(it.socket_);
    try {
      while (unsent.empty()) {
        std::optional<std::string> piece = it.response_.stream();
        if (!piece) return MHD_CONTENT_READER_END_OF_STREAM;
        unsent = std::move(*piece);
      }
    } catch (const std::exception&) {
      return MHD_CONTENT_READER_END_WITH_ERROR;
    }
    it.server_.watchdog_.expect(it.socket_);
    const std::size_t count = unsent.copy(room, size);
    unsent.erase(0, count);
    return static_cast<ssize_t>(count);
  }

  MHD_Result send(HttpResponse response) {
    response_ = std::move(response);
    status_ = response_.answer.status;
    std::string& body = response_.answer.body;
    const std::unique_ptr<MHD_Response, void (*)(MHD_Response*)> made(
        response_.stream
            ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, 1 << 12, stream_more, this,
                                                nullptr)
            : MHD_create_response_from_buffer(body.size(), body.data(), MHD_RESPMEM_PERSISTENT),
        MHD_destroy_response);
    if (response_.stream || !body.empty()) response_.headers["Content-Type"] = response_.type;
    for (const auto& [name, value] : response_.headers)
      MHD_add_response_header(made.get(), name.c_str(), value.c_str());
    server_.watchdog_.expect(socket_);
    return MHD_queue_response(connection_, status_, made.get());
  }

  HttpServer& server_;
  MHD_Connection* connection_;
  int socket_;
  HttpRequest request_;
  HttpResponse response_;
  std::unique_ptr<MHD_PostProcessor, MHD_Result (*)(MHD_PostProcessor*)> form_{
      nullptr, MHD_destroy_post_processor};
  std::size_t bytes_ = 0;
  std::optional<Answer> fault_;
  int status_ = 0;
};

struct HttpServer::Callbacks {
  static MHD_Result on_request(void* server, MHD_Connection* connection, const char* path,
                               const char* method, const char* /*version*/, const char* bytes,
                               std::size_t* size, void** state) {
    try {
      if (*state == nullptr) {
        *state = new Exchange(*static_cast<HttpServer*>(server), connection, method, path);
        return static_cast<Exchange*>(*state)->begin();
      }
      Exchange& exchange = *static_cast<Exchange*>(*state);
      return *size == 0 ? exchange.finish() : exchange.take({bytes, std::exchange(*size, 0)});
    } catch (const std::exception&) {
      return MHD_NO;
    }
  }

  static void on_end(void* /*server*/, MHD_Connection* /*connection*/, void** state,
                     MHD_RequestTerminationCode /*cause*/) {
    delete static_cast<Exchange*>(std::exchange(*state, nullptr));
  }

  static void on_connection(void* server, MHD_Connection* connection, void** /*state*/,
                            MHD_ConnectionNotificationCode event) {
    Watchdog& watchdog = static_cast<HttpServer*>(server)->watchdog_;
    const int socket = socket_of(connection);
    event == MHD_CONNECTION_NOTIFY_STARTED ? watchdog.expect(socket) : watchdog.release(socket);
  }
};

HttpServer::HttpServer(Listener& listener, HttpHandler& handler, std::size_t most_bytes,
                       double client_seconds)
    : listener_(listener),
      handler_(handler),
      most_bytes_(most_bytes),
      watchdog_(client_seconds),
      daemon_(MHD_start_daemon(
          MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC, 0, nullptr,
          nullptr, Callbacks::on_request, this, MHD_OPTION_LISTEN_SOCKET, listener.socket.get(),
          MHD_OPTION_CONNECTION_LIMIT, unsigned{most_connections}, MHD_OPTION_NOTIFY_COMPLETED,
          Callbacks::on_end, this, MHD_OPTION_NOTIFY_CONNECTION, Callbacks::on_connection, this,
          MHD_OPTION_END)) {
  if (daemon_ == nullptr) throw InputError("cannot serve " + listener.url);
}

void HttpServer::stop_listening() {
  MHD_quiesce_daemon(daemon_);
  shutdown(listener_.socket.get(), SHUT_RDWR);
}

HttpServer::~HttpServer() {
  stop_listening();  // Or the library would close the listener's socket.
  MHD_stop_daemon(daemon_);
}

}  // namespace ruta::service
