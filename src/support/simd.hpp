#pragma once

// Compiles a hot function for several instruction sets; the loader picks the best that the
// processor has. Such a function must not throw: GCC cannot unwind through the dispatch.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__)
#define FSI_ANALYTIC_VECTORISED \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define FSI_ANALYTIC_VECTORISED
#endif
