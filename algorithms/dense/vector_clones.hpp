#pragma once

/// Compiles a function for wider vectors too. Without fused operations, its results are the same.
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__)
#define SPARSECUBE_VECTOR_CLONES __attribute__((target_clones("avx2", "default")))
#else
#define SPARSECUBE_VECTOR_CLONES
#endif
