#include "sim/mpi/post.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

#include "sim/errors.hpp"

namespace sparsecube::sim {
namespace {

struct Envelope {
  Tag tag;
  std::size_t reals = 0;
  std::size_t integers = 0;
  Count bytes = 0;
  double arrived = 0;
  Count trace_entry = 0;
};

constexpr std::size_t words_for(std::size_t bytes) {
  return (bytes + sizeof(double) - 1) / sizeof(double);
}
constexpr std::size_t envelope_words = words_for(sizeof(Envelope));

std::vector<double> pack(Letter&& letter) {
  auto& [integers, words] = letter.message.payload;
  const Envelope envelope{letter.message.tag, words.size(),   integers.size(),
                          letter.bytes,       letter.arrived, letter.trace_entry};
  const std::size_t integer_bytes = integers.size() * sizeof(Index);
  const std::size_t size = words.size() + words_for(integer_bytes) + envelope_words;
  if (size > std::numeric_limits<int>::max()) throw RunError("a message is too long for MPI");
  words.reserve(size);
  words.resize(size);
  if (integer_bytes > 0) std::memcpy(&words[envelope.reals], integers.data(), integer_bytes);
  std::memcpy(&words[size - envelope_words], &envelope, sizeof envelope);
  return std::move(words);
}

Letter unpack(int source, std::vector<double> words) {
  Envelope envelope;
  std::memcpy(static_cast<void*>(&envelope), &words[words.size() - envelope_words],
              sizeof envelope);
  std::vector<Index> integers(envelope.integers);
  if (!integers.empty()) {
    std::memcpy(integers.data(), &words[envelope.reals], integers.size() * sizeof(Index));
  }
  words.resize(envelope.reals);
  return {{source, envelope.tag, {std::move(integers), std::move(words)}},
          envelope.bytes,
          envelope.arrived,
          envelope.trace_entry};
}

}  // namespace

void Post::send(int destination, Letter letter) {
  Parcel& parcel = leaving_.emplace_back(Parcel{pack(std::move(letter))});
  MPI_Isend(parcel.words.data(), static_cast<int>(parcel.words.size()), MPI_DOUBLE, destination, 0,
            ranks_.handle(), &parcel.request);
  ++sent_;
  while (!leaving_.empty() && has_completed(leaving_.front().request)) leaving_.pop_front();
}

void Post::accept_next() {
  int found = 0;
  MPI_Message message = MPI_MESSAGE_NULL;
  MPI_Status status;
  // Open MPI looks at the network only after a probe has failed.
  for (int attempt = 0; attempt < 2 && found == 0; ++attempt) {
    MPI_Improbe(MPI_ANY_SOURCE, 0, ranks_.handle(), &found, &message, &status);
  }
  if (found == 0) return;
  int count = 0;
  MPI_Get_count(&status, MPI_DOUBLE, &count);
  Parcel& parcel = coming_.emplace_back(Parcel{std::vector<double>(count), status.MPI_SOURCE});
  MPI_Imrecv(parcel.words.data(), count, MPI_DOUBLE, &message, &parcel.request);
}

bool Post::collect(Inbox& inbox) {
  accept_next();
  std::vector<int>
      delayed;  // sources with an unfinished parcel, which later ones must not overtake
  for (auto parcel = coming_.begin(); parcel != coming_.end(); ++parcel) {
    if (std::ranges::count(delayed, parcel->source) > 0) continue;
    if (has_completed(parcel->request)) {
      inbox.add(unpack(parcel->source, std::move(parcel->words)));
      coming_.erase(parcel);
      ++collected_;
      return true;
    }
    delayed.push_back(parcel->source);
  }
  return false;
}

void Post::close() {
  for (Parcel& parcel : leaving_) wait_patiently(parcel.request);
  leaving_.clear();
}

}  // namespace sparsecube::sim
