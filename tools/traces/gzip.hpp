#pragma once

#include <zlib.h>

#include <string>
#include <string_view>

namespace sparsecube {

/// Packs a text piece by piece, so that the whole of it is never in memory.
class Gzip {
 public:
  Gzip();
  ~Gzip() { deflateEnd(&stream_); }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;

  void add(std::string_view piece) { pack(piece, Z_NO_FLUSH); }
  /// The bytes of the .gz file.
  std::string finish();

 private:
  void pack(std::string_view piece, int flush);

  z_stream stream_{};
  std::string packed_;
};

}  // namespace sparsecube
