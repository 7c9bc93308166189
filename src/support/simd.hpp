#pragma once

// Compiles a hot function for several instruction sets; the loader picks the best that the
// processor has. Such a function must not throw: GCC cannot unwind through the dispatch.
// What it calls is compiled for those sets only if it is inlined, as gnu::flatten ensures.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__)
#define FSI_ANALYTIC_VECTORISED \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define FSI_ANALYTIC_VECTORISED
#endif

// Before a loop whose passes write to no memory that another pass uses.
#ifdef __clang__
#define FSI_ANALYTIC_INDEPENDENT
#else
#define FSI_ANALYTIC_INDEPENDENT _Pragma("GCC ivdep")
#endif
