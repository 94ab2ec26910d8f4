#include "tools/problems/data/download.hpp"

#include <curl/curl.h>
#include <fmt/format.h>

#include <array>
#include <memory>

#include "sim/errors.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

/// Taking fewer bytes than were offered ends the transfer.
std::size_t append_to_body(char* bytes, std::size_t /*one*/, std::size_t size, void* target) {
  auto& body = *static_cast<std::string*>(target);
  if (static_cast<Count>(body.size() + size) > limit("file_bytes")) return 0;
  body.append(bytes, size);
  return size;
}

}  // namespace

std::string download(const std::string& url) {
  const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> handle(curl_easy_init(),
                                                                   curl_easy_cleanup);
  if (!handle) throw RunError("libcurl cannot start");
  std::string body;
  std::array<char, CURL_ERROR_SIZE> cause{};
  CURL* const curl = handle.get();
  curl_easy_setopt(curl, CURLOPT_URL, url.c_str());
  curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
  curl_easy_setopt(curl, CURLOPT_USERAGENT, "sparsecube");
  curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L);
  curl_easy_setopt(curl, CURLOPT_MAXREDIRS, 10L);
  curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, 30L);
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 100L);
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, 60L);
  curl_easy_setopt(curl, CURLOPT_MAXFILESIZE_LARGE, static_cast<curl_off_t>(limit("file_bytes")));
  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, cause.data());
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, append_to_body);
  curl_easy_setopt(curl, CURLOPT_WRITEDATA, &body);
  const CURLcode status = curl_easy_perform(curl);
  if (status == CURLE_OK) return body;
  if (status == CURLE_WRITE_ERROR || status == CURLE_FILESIZE_EXCEEDED) {
    throw RunError(fmt::format("{} is over the limit file_bytes of {}", url, limit("file_bytes")));
  }
  throw RunError(fmt::format("cannot download {}: {}", url,
                             cause[0] != 0 ? cause.data() : curl_easy_strerror(status)));
}

}  // namespace sparsecube
