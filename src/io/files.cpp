#include "io/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "troth/model.hpp"

namespace troth::io {
namespace {

namespace fs = std::filesystem;

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  int get() const { return number_; }

 private:
  int number_;
};

[[noreturn]] void reject(const std::string& path, const std::string& verb, int error, const char* mend) {
  throw InputError(
      {{.file = path, .message = "it can't be " + verb + ": " + std::generic_category().message(error), .mend = mend}});
}

bool write_all(int file, std::string_view content) {
  while (!content.empty()) {
    const ssize_t count = ::write(file, content.data(), content.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) content.remove_prefix(count);
  }
  return true;
}

}  // namespace

std::string read_file(const std::string& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string content;
  std::array<char, 1 << 16> buffer{};
  while (file.get() >= 0) {
    const ssize_t count = ::read(file.get(), buffer.data(), buffer.size());
    if (count == 0) return content;
    if (count < 0 && errno != EINTR) break;
    if (count > 0) content.append(buffer.data(), count);
  }
  reject(path, "read", errno, "Check the name and the permissions.");
}

void write_file(const std::string& path, std::string_view content) {
  std::error_code ignored;
  if (fs::is_other(fs::status(path, ignored))) {  // a pipe or a device can't be replaced, only written to
    const Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (stream.get() >= 0 && write_all(stream.get(), content)) return;
    throw std::system_error(errno, std::generic_category(), "can't write " + path);
  }
  static std::atomic<unsigned> serial;
  const std::string target = fs::exists(path, ignored) ? fs::canonical(path).string() : path;
  const std::string draft = target + ".part" + std::to_string(::getpid()) + "-" + std::to_string(serial++);
  const Descriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (file.get() >= 0 && write_all(file.get(), content) && ::fsync(file.get()) == 0 &&
      ::rename(draft.c_str(), target.c_str()) == 0) {
    return;
  }
  const int error = errno;
  if (file.get() >= 0) ::unlink(draft.c_str());
  throw std::system_error(error, std::generic_category(), "can't write " + path);
}

void require_writable(const std::string& path) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::is_directory(status)) reject(path, "written", EISDIR, "Name a file.");
  const fs::path folder = fs::absolute(path, ignored).parent_path();
  if (!fs::is_other(status) && ::access(folder.c_str(), W_OK) != 0) {
    reject(path, "written", errno, "Name a file in a folder that exists and that you may write to.");
  }
}

}  // namespace troth::io
