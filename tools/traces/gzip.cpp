#include "tools/traces/gzip.hpp"

#include <array>
#include <new>
#include <utility>

namespace sparsecube {

Gzip::Gzip() {
  constexpr int with_gzip_header = MAX_WBITS + 16;
  constexpr int memory_level = 8;
  if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, with_gzip_header, memory_level,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
}

std::string Gzip::finish() {
  pack("", Z_FINISH);
  return std::move(packed_);
}

void Gzip::pack(std::string_view piece, int flush) {
  stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(piece.data()));
  stream_.avail_in = static_cast<uInt>(piece.size());
  std::array<char, 1 << 16> block{};
  do {
    stream_.next_out = reinterpret_cast<Bytef*>(block.data());
    stream_.avail_out = block.size();
    deflate(&stream_, flush);
    packed_.append(block.data(), block.size() - stream_.avail_out);
  } while (stream_.avail_out == 0);
}

}  // namespace sparsecube
