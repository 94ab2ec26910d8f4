#pragma once

#include <vector>

#include "sim/mpi/communicator.hpp"
#include "sim/multicomputer.hpp"

namespace sparsecube::sim {

/// When a rank took a traced message.
struct Receipt {
  Count message = no_message;
  double time = 0;
  bool awaited = false;
};

/// One rank's own accounts of one node program, from time zero. The k-th message that rank r of p
/// has sent is known as k·p + r.
struct Ledger {
  Record record;
  std::vector<Segment> segments;
  std::vector<Receipt> receipts;
};

/// Appends the ledgers of all ranks to the record, which is then the same on each.
void merge_ledgers(const Communicator& ranks, const Ledger& own, bool traced, Record& record);

}  // namespace sparsecube::sim
