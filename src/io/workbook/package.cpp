#include "io/workbook/package.hpp"

#include <expat.h>
#include <minizip/unzip.h>

#include <algorithm>
#include <array>
#include <exception>
#include <map>
#include <vector>

#include "io/files/input_limits.hpp"
#include "io/text/text.hpp"
#include "troth/model.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kMostParts = 50 * kMostSheets;
/// Expat reads an unfinished tag again with each piece that it is fed, which takes quadratic time.
constexpr std::size_t kLongestTag = 4 << 20;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Part names are not case-sensitive, and some Windows programs write them with backslashes.
std::string part_key(std::string_view name) {
  std::string key = lowered(name);
  std::replace(key.begin(), key.end(), '\\', '/');
  return key.substr(key.starts_with('/') ? 1 : 0);
}

/// Bytes in memory, as the file that minizip expects.
struct MemoryFile {
  std::string_view bytes;
  std::size_t at = 0;

  static MemoryFile& of(void* stream) { return *static_cast<MemoryFile*>(stream); }

  zlib_filefunc64_def functions() {
    return {.zopen64_file = [](void* self, const void*, int) { return self; },
            .zread_file = [](void*, void* stream, void* out, uLong size) -> uLong {
              const std::size_t count = of(stream).bytes.copy(static_cast<char*>(out), size, of(stream).at);
              of(stream).at += count;
              return count;
            },
            .ztell64_file = [](void*, void* stream) -> ZPOS64_T { return of(stream).at; },
            .zseek64_file = [](void*, void* stream, ZPOS64_T offset, int origin) -> long {
              MemoryFile& file = of(stream);
              if (origin != ZLIB_FILEFUNC_SEEK_SET) {
                offset += origin == ZLIB_FILEFUNC_SEEK_END ? file.bytes.size() : file.at;
              }
              if (offset > file.bytes.size()) return -1;
              file.at = offset;
              return 0;
            },
            .zclose_file = [](void*, void*) { return 0; },
            .zerror_file = [](void*, void*) { return 0; },
            .opaque = this};
  }
};

class XmlParser {
 public:
  XmlParser(const ZipPackage& package, const XmlListener& listener) : package_(package), listener_(listener) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(), [](void* data, const char* name, const char** attributes) {
      guarded(data, [&](XmlParser& self) {
        if (++self.depth_ > kMostNesting) reject_size(self.package_.file(), kMostNesting, "levels of nesting");
        self.listener_.on_start({local_name(name), attributes});
      });
    });
    XML_SetEndElementHandler(parser_.get(), [](void* data, const char* name) {
      guarded(data, [&](XmlParser& self) {
        --self.depth_;
        if (self.listener_.on_end) self.listener_.on_end(local_name(name));
      });
    });
    XML_SetCharacterDataHandler(parser_.get(), [](void* data, const char* text, int size) {
      guarded(data, [&](XmlParser& self) {
        if (self.listener_.on_text) self.listener_.on_text({text, static_cast<std::size_t>(size)});
      });
    });
    // No spreadsheet writes a document type, and its entities could expand without end.
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* data, const char*, const char*, const char*, int) {
      guarded(data, [](XmlParser& self) { self.package_.reject("it declares a document type"); });
    });
  }

  /// An empty piece ends the document.
  void feed(const char* piece, int size) {
    if ((silent_bytes_ += size) > kLongestTag) package_.reject("a tag has no end");
    const XML_Status status = XML_Parse(parser_.get(), piece, size, size == 0 ? XML_TRUE : XML_FALSE);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) package_.reject(XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

 private:
  /// An exception must not pass through Expat's C frames.
  template <class Work>
  static void guarded(void* data, Work work) {
    XmlParser& self = *static_cast<XmlParser*>(data);
    if (self.failure_) return;
    self.silent_bytes_ = 0;
    try {
      work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  const ZipPackage& package_;
  const XmlListener& listener_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  std::size_t silent_bytes_ = 0;
};

}  // namespace

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const char** at = attributes; *at != nullptr; at += 2) {
    if (const std::string_view full = *at; full == attribute || local_name(full) == attribute) return at[1];
  }
  return {};
}

std::size_t XmlElement::count(std::string_view attribute, std::size_t absent) const {
  const std::string_view digits = (*this)[attribute];
  if (!is_digits(digits)) return absent;
  std::size_t value = 0;
  for (const char c : digits) value = std::min(value * 10 + (c - '0'), std::size_t{1} << 32U);
  return value;
}

struct ZipPackage::Archive {
  struct Part {
    unz64_file_pos position;
    std::size_t size;
  };
  MemoryFile memory;
  std::unique_ptr<void, decltype(&unzClose)> zip{nullptr, unzClose};
  std::map<std::string, Part> parts;
};

ZipPackage::ZipPackage(std::string file, std::string_view bytes)
    : file_(std::move(file)), archive_(new Archive{{bytes}}) {
  zlib_filefunc64_def functions = archive_->memory.functions();
  archive_->zip.reset(unzOpen2_64("", &functions));
  unzFile zip = archive_->zip.get();
  if (zip == nullptr) reject("it is cut short");
  std::size_t count = 0;
  for (int status = unzGoToFirstFile(zip); status == UNZ_OK; status = unzGoToNextFile(zip)) {
    if (++count > kMostParts) reject_size(file_, kMostParts, "parts");
    std::array<char, 512> name{};
    unz_file_info64 info{};
    unz64_file_pos position{};
    if (unzGetCurrentFileInfo64(zip, &info, name.data(), name.size() - 1, nullptr, 0, nullptr, 0) != UNZ_OK ||
        unzGetFilePos64(zip, &position) != UNZ_OK) {
      reject("its list of parts can't be read");
    }
    archive_->parts[part_key(name.data())] = {position, info.uncompressed_size};
  }
}

ZipPackage::~ZipPackage() = default;

bool ZipPackage::has(const std::string& part) const { return archive_->parts.contains(part_key(part)); }

void ZipPackage::read(const std::string& part, const XmlListener& listener) {
  const auto found = archive_->parts.find(part_key(part));
  if (found == archive_->parts.end()) reject("the part " + part + " is missing");
  const auto& [position, size] = found->second;
  // minizip gives no more than the stated size, so this refuses a bomb before any of it is unpacked.
  if (size > kMostUnpackedBytes - unpacked_) reject_size(file_, kMostUnpackedBytes, "bytes when unpacked");
  unpacked_ += size;
  unzFile zip = archive_->zip.get();
  if (unzGoToFilePos64(zip, &position) != UNZ_OK || unzOpenCurrentFile(zip) != UNZ_OK) reject("it can't be unpacked");
  XmlParser parser(*this, listener);
  std::vector<char> buffer(std::min<std::size_t>(size + 1, 1 << 18));
  for (int count = 1; count > 0;) {
    count = unzReadCurrentFile(zip, buffer.data(), buffer.size());
    if (count < 0) reject("it can't be unpacked");
    parser.feed(buffer.data(), count);
  }
  if (unzCloseCurrentFile(zip) != UNZ_OK) reject("a checksum is wrong");
}

void ZipPackage::reject(const std::string& cause) const {
  throw InputError({{.file = file_,
                     .message = "the workbook is damaged, or has a password: " + cause.substr(0, utf8_prefix(cause)),
                     .mend = "Open it in a spreadsheet program, and save it again without a password."}});
}

}  // namespace troth::io
