/* Mappings, as blocks of the heap. One of a file is a copy, and no page is protected. */

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <weir/refuse.h>

#define PAGE 4096UL

/* Some pages of a block. The pieces of one block are neighbours in the list, and the last to go frees it. */
static struct piece {
    char *start, *end, *block;
    int is_anonymous;
    struct piece *next;
} *pieces;

/* Gives 0 for a size that is too large. */
static size_t in_pages(size_t size) { return (size + PAGE - 1) & -PAGE; }
static int is_aligned(const void *address) { return (size_t)address % PAGE == 0; }
static void *fail(int error) { return errno = error, MAP_FAILED; }

static struct piece *piece_at(const char *address) {
    struct piece *piece = pieces;
    while (piece && (address < piece->start || address >= piece->end)) piece = piece->next;
    return piece;
}

static int check_mapped(char *address, size_t size) {
    if (!is_aligned(address)) return __FAIL(EINVAL);
    for (size_t known = 0; known < size;) {
        struct piece *piece = piece_at(address + known);
        if (!piece) return __FAIL(ENOMEM);
        known = piece->end - address;
    }
    return 0;
}

/* `calloc` leaves new memory untouched, so a large mapping costs little until it is used. */
static char *allocate(size_t size, int is_anonymous) {
    struct piece *piece = malloc(sizeof *piece);
    char *block = piece && size ? calloc(size + PAGE - 1, 1) : NULL;
    if (!block) return free(piece), fail(ENOMEM);
    char *start = block + -(size_t)block % PAGE;
    *piece = (struct piece){start, start + size, block, is_anonymous, pieces};
    pieces = piece;
    return start;
}

static int check_file(int fd, int protection, int flags) {
    struct stat found;
    if (fstat(fd, &found)) return -1;
    int access = fcntl(fd, F_GETFL) & O_ACCMODE, changes_file = flags & MAP_SHARED && protection & PROT_WRITE;
    if (access == O_WRONLY || (changes_file && access == O_RDONLY)) return __FAIL(EACCES);
    if (changes_file) __weir_refuse("mmap", __FILE_ACCESS);
    return S_ISREG(found.st_mode) && !changes_file ? 0 : __FAIL(ENODEV);
}

static int load(char *to, size_t size, int fd, off_t offset) {
    ssize_t count = 0;
    for (size_t done = 0; done < size && (count = pread(fd, to + done, size - done, offset + done)) > 0;) done += count;
    return count < 0 ? -1 : 0;
}

void *mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset) {
    int is_anonymous = flags & MAP_ANONYMOUS;
    if (size == 0 || offset < 0 || offset % PAGE || !(flags & (MAP_SHARED | MAP_PRIVATE))) return fail(EINVAL);
    if (protection & PROT_EXEC) return __REFUSE(__NATIVE_CODE, EACCES), MAP_FAILED;
    if (!is_anonymous && check_file(fd, protection, flags)) return MAP_FAILED;
    /* Only what is mapped already can be replaced. */
    if (flags & MAP_FIXED && check_mapped(address, size)) return MAP_FAILED;
    size = in_pages(size);
    char *start = flags & MAP_FIXED ? memset(address, 0, size) : allocate(size, is_anonymous && !(flags & MAP_SHARED));
    if (start == MAP_FAILED || is_anonymous || load(start, size, fd, offset) == 0) return start;
    munmap(start, size);
    return MAP_FAILED;
}

int munmap(void *address, size_t size) {
    if (!is_aligned(address) || !in_pages(size)) return __FAIL(EINVAL);
    char *start = address, *end = start + in_pages(size), *previous_block = NULL;
    for (struct piece **link = &pieces, *piece; (piece = *link);) {
        if (start <= piece->start && piece->end <= end) {
            *link = piece->next;
            if (piece->block != previous_block && !(*link && (*link)->block == piece->block)) free(piece->block);
            int is_all = start == piece->start && end == piece->end;
            free(piece);
            if (is_all) break;
            continue;
        }
        if (piece->start < start && end < piece->end) {
            struct piece *rest = malloc(sizeof *rest);
            if (!rest) return -1;
            *rest = *piece;
            rest->start = end, piece->next = rest;
        }
        if (piece->start < start && start < piece->end) piece->end = piece->start + (start - piece->start);
        else if (piece->start < end && end < piece->end) piece->start += end - piece->start;
        previous_block = piece->block, link = &piece->next;
    }
    return 0;
}

/* A mapping of a file cannot grow, since the file is not kept open. */
void *mremap(void *address, size_t old_size, size_t size, int flags, ...) {
    old_size = in_pages(old_size), size = in_pages(size);
    if (!is_aligned(address) || !old_size || !size || flags & ~MREMAP_MAYMOVE) return fail(EINVAL);
    if (check_mapped(address, old_size)) return fail(EFAULT);
    if (size <= old_size)
        return size < old_size && munmap((char *)address + size, old_size - size) ? MAP_FAILED : address;
    char *moved = flags && piece_at(address)->is_anonymous ? allocate(size, 1) : fail(ENOMEM);
    if (moved != MAP_FAILED) memcpy(moved, address, old_size), munmap(address, old_size);
    return moved;
}

int madvise(void *address, size_t size, int advice) {
    if (check_mapped(address, size)) return -1;
    if (advice != MADV_DONTNEED) return 0;
    /* On Linux, anonymous pages that are given up come back as zeros. */
    for (char *page = address; page < (char *)address + size; page += PAGE)
        if (piece_at(page)->is_anonymous) memset(page, 0, PAGE);
    return 0;
}

int mprotect(void *address, size_t size, int protection) {
    return !is_aligned(address) ? __FAIL(EINVAL) : protection & PROT_EXEC ? __REFUSE(__NATIVE_CODE, EACCES) : 0;
}

int msync(void *address, size_t size, int flags) { return check_mapped(address, size); }
int posix_madvise(void *address, size_t size, int advice) { return is_aligned(address) ? 0 : EINVAL; }

/* Nothing can keep the host from paging. */
int mlock(const void *address, size_t size) { return __FAIL(EPERM); }
int mlockall(int flags) { return __FAIL(EPERM); }
int munlock(const void *address, size_t size) { return 0; }
int munlockall(void) { return 0; }
