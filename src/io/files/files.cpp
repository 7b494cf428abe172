#include "io/files/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <deque>
#include <filesystem>
#include <system_error>

#include "io/files/input_limits.hpp"
#include "io/text/values.hpp"

namespace troth::io {
namespace {

namespace fs = std::filesystem;

class FileDescriptor {
 public:
  explicit FileDescriptor(int number) : number_(number) {}
  FileDescriptor(const FileDescriptor&) = delete;
  FileDescriptor& operator=(const FileDescriptor&) = delete;
  ~FileDescriptor() {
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

/// A file's new content, written beside it. The file is untouched until `publish`.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path) : path_(std::move(path)) {}
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile() {
    if (!draft_.empty()) ::unlink(draft_.c_str());
  }

  void write(std::string_view content) {
    struct stat old {};
    const bool exists = ::stat(path_.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {  // a pipe or a device can't be replaced, only written to
      const FileDescriptor stream(::open(path_.c_str(), O_WRONLY | O_CLOEXEC));
      if (stream.get() < 0 || !write_all(stream.get(), content)) fail();
      return;
    }
    static std::atomic<unsigned> serial;
    target_ = exists ? fs::canonical(path_).string() : path_;
    const std::string draft = target_ + ".part" + std::to_string(::getpid()) + "-" + std::to_string(serial++);
    const FileDescriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (file.get() < 0) fail();
    draft_ = draft;
    if (exists) ::fchmod(file.get(), old.st_mode & 0777U);  // a private file stays private
    if (!write_all(file.get(), content) || ::fsync(file.get()) != 0) fail();
  }

  void publish() {
    if (!draft_.empty() && ::rename(draft_.c_str(), target_.c_str()) != 0) fail();
    draft_.clear();
  }

 private:
  [[noreturn]] void fail() const { throw std::system_error(errno, std::generic_category(), "can't write " + path_); }

  std::string path_;
  std::string target_;
  std::string draft_;
};

}  // namespace

TemporaryFile::TemporaryFile() : path_(fs::temp_directory_path() / "troth-XXXXXX") {
  const FileDescriptor file(::mkstemp(path_.data()));
  if (file.get() < 0) throw std::system_error(errno, std::generic_category(), "can't write " + path_);
}

TemporaryFile::~TemporaryFile() { ::unlink(path_.c_str()); }

std::string extension_of(const std::string& path) { return lowered(fs::path(path).extension().string()); }

std::string read_file(const std::string& path) {
  const FileDescriptor file(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string content;
  if (struct stat status{}; file.get() >= 0 && ::fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode)) {
    if (status.st_size > kMostFileBytes) reject_size(path, kMostFileBytes, "bytes");
    content.reserve(status.st_size);
  }
  std::array<char, 1 << 16> buffer{};
  while (file.get() >= 0) {
    const ssize_t count = ::read(file.get(), buffer.data(), buffer.size());
    if (count == 0) return content;
    if (count < 0 && errno != EINTR) break;
    if (count > 0 && content.size() + count > kMostFileBytes) reject_size(path, kMostFileBytes, "bytes");
    if (count > 0) content.append(buffer.data(), count);
  }
  reject(path, "read", errno, "Check the name and the permissions.");
}

void write_file(const std::string& path, std::string_view content) {
  AtomicFile draft(path);
  draft.write(content);
  draft.publish();
}

void write_files(std::span<const NamedBytes> files) {
  std::deque<AtomicFile> drafts;
  for (const NamedBytes& file : files) drafts.emplace_back(file.name).write(file.bytes);
  for (AtomicFile& draft : drafts) draft.publish();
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
