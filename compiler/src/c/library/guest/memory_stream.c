/* Streams over the program's own memory.
 *
 * The host's functions touch no memory that they are not passed. So the functions that write, seek and close are
 * defined anew here, and write straight to the buffer. A temporary file keeps the position, and a copy to read from. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <weir/refuse.h>

int __weir_fputc(int, FILE *), __weir_vfprintf(FILE *, const char *, va_list), __weir_fileno(FILE *);
int __weir_fflush(FILE *), __weir_fclose(FILE *), __weir_fseek(FILE *, long, int);
int __weir_setvbuf(FILE *, char *, int, size_t);
size_t __weir_fwrite(const void *, size_t, size_t, FILE *);
void __weir_set_error(FILE *);
/* Overwrites a part of a temporary file, which does not count as output. */
int __weir_patch(FILE *, const void *bytes, size_t size, size_t offset);

struct stream {
    char *bytes;
    size_t capacity, length;
    /* Where a stream that grows reports its buffer and its size. */
    char **shown_bytes;
    size_t *shown_size;
    _Bool writes, appends, owns_bytes, is_unbuffered;
    /* Bytes that did not fit are an error only once a buffer would have been flushed. */
    size_t lost;
};

/* By `FILE *`, which is a small number. */
static struct stream *streams[257];

static struct stream *stream_of(FILE *file) {
    return (size_t)file < sizeof streams / sizeof *streams ? streams[(size_t)file] : NULL;
}

static FILE *add(struct stream contents, int reads) {
    struct stream *stream = contents.bytes ? malloc(sizeof *stream) : NULL;
    FILE *file = stream ? tmpfile() : NULL;
    if (file && (reads ? !__weir_patch(file, contents.bytes, contents.length, 0) : !!freopen(NULL, "w", file))) {
        *(streams[(size_t)file] = stream) = contents;
        if (contents.appends) __weir_fseek(file, contents.length, SEEK_SET);
        return file;
    }
    if (file) __weir_fclose(file);
    if (contents.owns_bytes || contents.shown_bytes) free(contents.bytes);
    free(stream);
    return errno = ENOMEM, NULL;
}

FILE *fmemopen(void *buffer, size_t size, const char *mode) {
    if (!*mode || !strchr("rwa", *mode)) return errno = EINVAL, NULL;
    int updates = strchr(mode, '+') != NULL;
    struct stream stream = {buffer ?: calloc(size ?: 1, 1), size};
    stream.writes = *mode != 'r' || updates, stream.appends = *mode == 'a', stream.owns_bytes = !buffer;
    if (*mode == 'w' && updates && buffer && size) *stream.bytes = 0;
    stream.length = *mode == 'r' ? size : *mode == 'a' && buffer ? strnlen(buffer, size) : 0;
    return add(stream, *mode == 'r' || updates);
}

FILE *open_memstream(char **bytes, size_t *size) {
    return add((struct stream){calloc(1, 1), .shown_bytes = bytes, .shown_size = size, .writes = 1}, 0);
}

/* Lengthens a stream that grows. All past its length is zero, and there is room for a terminator. */
static int extend(struct stream *stream, size_t length) {
    if (length > stream->capacity) {
        size_t capacity = length + length / 2 + 64;
        char *bytes = realloc(stream->bytes, capacity + 1);
        if (!bytes) return -1;
        memset(bytes + stream->capacity + 1, 0, capacity - stream->capacity);
        stream->bytes = bytes, stream->capacity = capacity;
    }
    if (length > stream->length) stream->length = length;
    return 0;
}

static int fail(FILE *file, int error) { return __weir_set_error(file), __FAIL(error); }

/* As in glibc, text that fills the buffer gives its last byte to the terminator, unless it is appended. */
static void terminate(struct stream *stream) {
    if (stream->length < stream->capacity) stream->bytes[stream->length] = 0;
    else if (!stream->appends) stream->bytes[stream->capacity - 1] = 0;
}

/* Gives how many of the bytes count as written. */
static size_t put(FILE *file, struct stream *stream, const char *bytes, size_t size) {
    if (!stream->writes) return fail(file, EBADF), 0;
    size_t start = stream->appends ? stream->length : ftell(file);
    if (stream->shown_bytes && extend(stream, start + size)) return fail(file, ENOMEM), 0;
    size_t fitting = size < stream->capacity - start ? size : stream->capacity - start, end = start + fitting;
    if (fitting) memcpy(stream->bytes + start, bytes, fitting);
    if (fitting && end > stream->length) {
        stream->length = end;
        if (bytes[size - 1]) terminate(stream);
    }
    if (!stream->shown_bytes && __weir_patch(file, stream->bytes + start, fitting, start)) return fail(file, ENOMEM), 0;
    __weir_fseek(file, end, SEEK_SET);
    stream->lost += size - fitting;
    if (stream->lost <= (stream->is_unbuffered ? 0 : BUFSIZ)) return size;
    stream->lost = 0;
    return fail(file, ENOSPC), fitting;
}

size_t fwrite(const void *bytes, size_t size, size_t count, FILE *file) {
    struct stream *stream = stream_of(file);
    if (!stream) return __weir_fwrite(bytes, size, count, file);
    return size && count ? put(file, stream, bytes, size * count) / size : 0;
}

int fputc(int byte, FILE *file) {
    if (!stream_of(file)) return __weir_fputc(byte, file);
    return put(file, stream_of(file), &(char){byte}, 1) ? (unsigned char)byte : EOF;
}

int fputs(const char *text, FILE *file) {
    size_t length = strlen(text);
    return fwrite(text, 1, length, file) == length ? 1 : EOF;
}

int vfprintf(FILE *file, const char *format, va_list list) {
    if (!stream_of(file)) return __weir_vfprintf(file, format, list);
    char *text;
    int length = vasprintf(&text, format, list);
    if (length < 0) return length;
    int is_written = fwrite(text, 1, length, file) == length;
    free(text);
    return is_written ? length : -1;
}

int fprintf(FILE *file, const char *format, ...) {
    va_list list;
    va_start(list, format);
    int length = vfprintf(file, format, list);
    va_end(list);
    return length;
}

int fflush(FILE *file) {
    struct stream *stream = stream_of(file);
    if (!stream) return __weir_fflush(file);
    if (stream->shown_bytes) *stream->shown_bytes = stream->bytes, *stream->shown_size = ftell(file);
    return stream->lost ? (stream->lost = 0, fail(file, ENOSPC)) : 0;
}

int fclose(FILE *file) {
    struct stream *stream = stream_of(file);
    if (!stream) return __weir_fclose(file);
    int status = fflush(file);
    if (stream->shown_bytes) stream->bytes[*stream->shown_size] = 0;
    if (stream->owns_bytes) free(stream->bytes);
    free(stream);
    streams[(size_t)file] = NULL;
    return __weir_fclose(file) ?: status;
}

int fseek(FILE *file, long offset, int origin) {
    struct stream *stream = stream_of(file);
    if (!stream) return __weir_fseek(file, offset, origin);
    offset += origin == SEEK_CUR ? ftell(file) : origin == SEEK_END ? stream->length : 0;
    if (origin < SEEK_SET || origin > SEEK_END || offset < 0) return __FAIL(EINVAL);
    if (stream->shown_bytes ? extend(stream, offset) : offset > stream->capacity) return __FAIL(EINVAL);
    /* A program may fill the buffer anew, and then rewind. */
    if (!stream->shown_bytes && offset == 0) __weir_patch(file, stream->bytes, stream->length, 0);
    return __weir_fseek(file, offset, SEEK_SET);
}

int setvbuf(FILE *file, char *buffer, int mode, size_t size) {
    if (!stream_of(file)) return __weir_setvbuf(file, buffer, mode, size);
    stream_of(file)->is_unbuffered = mode == _IONBF;
    return 0;
}

int fileno(FILE *file) { return stream_of(file) ? __FAIL(EBADF) : __weir_fileno(file); }
int fseeko(FILE *file, off_t offset, int origin) { return fseek(file, offset, origin); }
int fsetpos(FILE *file, const fpos_t *position) { return fseek(file, position->__offset, SEEK_SET); }
void rewind(FILE *file) { fseek(file, 0, SEEK_SET), clearerr(file); }
void setbuf(FILE *file, char *buffer) { setvbuf(file, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ); }
int putc(int byte, FILE *file) { return fputc(byte, file); }
int putc_unlocked(int byte, FILE *file) { return fputc(byte, file); }
int fputc_unlocked(int byte, FILE *file) { return fputc(byte, file); }
int fputs_unlocked(const char *text, FILE *file) { return fputs(text, file); }

size_t fwrite_unlocked(const void *bytes, size_t size, size_t count, FILE *file) {
    return fwrite(bytes, size, count, file);
}
