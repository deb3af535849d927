/* Sockets and the names of hosts, of which there are none. */

#include <netdb.h>
#include <stdio.h>
#include <sys/stat.h>
#include <weir/refuse.h>

#define NO_NETWORK __REFUSE(__NETWORK, EAFNOSUPPORT)
#define NO_HOST (NO_NETWORK, h_errno = NO_RECOVERY, NULL)

int h_errno;

int socket(int family, int kind, int protocol) { return NO_NETWORK; }
int socketpair(int family, int kind, int protocol, int ends[2]) { return NO_NETWORK; }

static int no_socket(int fd) {
    struct stat found;
    return fstat(fd, &found) ? -1 : __FAIL(ENOTSOCK);
}

int listen(int fd, int backlog) { return no_socket(fd); }
int shutdown(int fd, int how) { return no_socket(fd); }
int bind(int fd, const struct sockaddr *address, socklen_t size) { return no_socket(fd); }
int connect(int fd, const struct sockaddr *address, socklen_t size) { return no_socket(fd); }
int accept(int fd, struct sockaddr *address, socklen_t *size) { return no_socket(fd); }
int accept4(int fd, struct sockaddr *address, socklen_t *size, int flags) { return no_socket(fd); }
int getsockname(int fd, struct sockaddr *address, socklen_t *size) { return no_socket(fd); }
int getpeername(int fd, struct sockaddr *address, socklen_t *size) { return no_socket(fd); }
int getsockopt(int fd, int level, int name, void *value, socklen_t *size) { return no_socket(fd); }
int setsockopt(int fd, int level, int name, const void *value, socklen_t size) { return no_socket(fd); }
ssize_t send(int fd, const void *bytes, size_t size, int flags) { return no_socket(fd); }
ssize_t recv(int fd, void *bytes, size_t size, int flags) { return no_socket(fd); }
ssize_t sendmsg(int fd, const struct msghdr *message, int flags) { return no_socket(fd); }
ssize_t recvmsg(int fd, struct msghdr *message, int flags) { return no_socket(fd); }

ssize_t sendto(int fd, const void *bytes, size_t size, int flags, const struct sockaddr *to, socklen_t to_size) {
    return no_socket(fd);
}

ssize_t recvfrom(int fd, void *bytes, size_t size, int flags, struct sockaddr *from, socklen_t *from_size) {
    return no_socket(fd);
}

int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints, struct addrinfo **found) {
    return NO_NETWORK, EAI_FAIL;
}

int getnameinfo(const struct sockaddr *address, socklen_t size, char *host, socklen_t host_size, char *service,
                socklen_t service_size, int flags) {
    return NO_NETWORK, EAI_FAIL;
}

void freeaddrinfo(struct addrinfo *list) {}
struct hostent *gethostbyname(const char *name) { return NO_HOST; }
struct hostent *gethostbyaddr(const void *address, socklen_t size, int family) { return NO_HOST; }
struct servent *getservbyname(const char *name, const char *protocol) { return NO_NETWORK, NULL; }
struct servent *getservbyport(int port, const char *protocol) { return NO_NETWORK, NULL; }
struct protoent *getprotobyname(const char *name) { return NO_NETWORK, NULL; }
struct protoent *getprotobynumber(int number) { return NO_NETWORK, NULL; }

const char *gai_strerror(int error) {
    static const char *const known[] = {
        "Bad value for ai_flags", "Name or service not known", "Temporary failure in name resolution",
        "Non-recoverable failure in name resolution", "No address associated with hostname",
        "ai_family not supported", "ai_socktype not supported", "Servname not supported for ai_socktype",
        "Address family for hostname not supported", "Memory allocation failure", "System error",
    };
    return error < 0 && error >= EAI_SYSTEM ? known[-error - 1] : "Unknown error";
}

const char *hstrerror(int error) {
    static const char *const known[] = {
        "Unknown host", "Host name lookup failure", "Unknown server error", "No address associated with name",
    };
    return error > 0 && error <= NO_DATA ? known[error - 1] : "Unknown resolver error";
}

void herror(const char *prefix) {
    if (prefix && *prefix) fprintf(stderr, "%s: ", prefix);
    fprintf(stderr, "%s\n", hstrerror(h_errno));
}
