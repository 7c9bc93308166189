// The program's allocation of memory. A mesh's arrays take hundreds of megabytes, and with pages of
// 4 kB a tenth of a large run would go to page faults. So large arrays ask for huge pages.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <memory>
#include <new>

#ifdef MADV_HUGEPAGE

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* const memory = std::malloc(size > 0 ? size : 1);
  if (memory == nullptr) throw std::bad_alloc();
  constexpr std::size_t huge_page = 2 << 20;
  // The advice must start at a page. If it is not taken, the pages are ordinary ones.
  if (void* start = memory; size >= 2 * huge_page && std::align(getpagesize(), 0, start, size))
    madvise(start, size, MADV_HUGEPAGE);
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}

#endif
