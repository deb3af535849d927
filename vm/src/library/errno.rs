//! Error numbers, with the values and messages that they have on Linux.

use std::io::{self, ErrorKind};

use crate::trap::Stop;

/// A value of C's `errno`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Errno(pub i32);

/// Why a library function did not succeed.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// The program is told, and goes on.
    Errno(Errno),
    /// The program ends.
    Stop(Stop),
}

/// The result of work that can fail in C's way, by setting `errno`.
pub(super) type Fallible<T> = Result<T, Failure>;

/// The result of a function that gives 0 for success and -1 for failure.
pub(super) type Status = Fallible<()>;

impl Errno {
    pub(super) const EPERM: Self = Self(1);
    pub(super) const ENOENT: Self = Self(2);
    pub(super) const EIO: Self = Self(5);
    pub(super) const EBADF: Self = Self(9);
    pub(super) const EAGAIN: Self = Self(11);
    pub(super) const ENOMEM: Self = Self(12);
    pub(super) const EACCES: Self = Self(13);
    pub(super) const EBUSY: Self = Self(16);
    pub(super) const EEXIST: Self = Self(17);
    pub(super) const EXDEV: Self = Self(18);
    pub(super) const ENOTDIR: Self = Self(20);
    pub(super) const EISDIR: Self = Self(21);
    pub(super) const EINVAL: Self = Self(22);
    pub(super) const EMFILE: Self = Self(24);
    pub(super) const ENOTTY: Self = Self(25);
    pub(super) const ENOSPC: Self = Self(28);
    pub(super) const ESPIPE: Self = Self(29);
    pub(super) const EROFS: Self = Self(30);
    pub(super) const EPIPE: Self = Self(32);
    pub(super) const EDOM: Self = Self(33);
    pub(super) const ERANGE: Self = Self(34);
    pub(super) const EDEADLK: Self = Self(35);
    pub(super) const ENAMETOOLONG: Self = Self(36);
    pub(super) const ENOSYS: Self = Self(38);
    pub(super) const ENOTEMPTY: Self = Self(39);
    pub(super) const ELOOP: Self = Self(40);
    pub(super) const EOVERFLOW: Self = Self(75);
    pub(super) const EILSEQ: Self = Self(84);

    /// What `strerror` says of each number that Linux uses.
    pub(super) fn known_message(self) -> Option<&'static str> {
        MESSAGES.iter().find(|row| row.0 == self.0).map(|row| row.1)
    }

    pub(super) fn message(self) -> String {
        self.known_message().map_or_else(|| format!("Unknown error {}", self.0), Into::into)
    }
}

impl From<io::Error> for Errno {
    fn from(error: io::Error) -> Self {
        if let Some(number) = error.raw_os_error().filter(|_| cfg!(target_os = "linux")) {
            return Self(number);
        }
        match error.kind() {
            ErrorKind::NotFound => Self::ENOENT,
            ErrorKind::PermissionDenied => Self::EACCES,
            ErrorKind::AlreadyExists => Self::EEXIST,
            ErrorKind::CrossesDevices => Self::EXDEV,
            ErrorKind::NotADirectory => Self::ENOTDIR,
            ErrorKind::IsADirectory => Self::EISDIR,
            ErrorKind::InvalidInput => Self::EINVAL,
            ErrorKind::StorageFull => Self::ENOSPC,
            ErrorKind::ReadOnlyFilesystem => Self::EROFS,
            ErrorKind::DirectoryNotEmpty => Self::ENOTEMPTY,
            ErrorKind::WouldBlock => Self::EAGAIN,
            ErrorKind::Unsupported => Self::ENOSYS,
            _ => Self::EIO,
        }
    }
}

impl From<Errno> for Failure {
    fn from(errno: Errno) -> Self {
        Self::Errno(errno)
    }
}

/// A stream may fail with a [`Stop`], as one does that gives up at the deadline.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        error.downcast::<Stop>().map_or_else(|error| Self::Errno(error.into()), Self::Stop)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// One more than the highest number that has a message.
pub(super) const KNOWN_LIMIT: u64 = MESSAGES[MESSAGES.len() - 1].0 as u64 + 1;

const MESSAGES: &[(i32, &str)] = &[
    (0, "Success"),
    (1, "Operation not permitted"),
    (2, "No such file or directory"),
    (3, "No such process"),
    (4, "Interrupted system call"),
    (5, "Input/output error"),
    (6, "No such device or address"),
    (7, "Argument list too long"),
    (8, "Exec format error"),
    (9, "Bad file descriptor"),
    (10, "No child processes"),
    (11, "Resource temporarily unavailable"),
    (12, "Cannot allocate memory"),
    (13, "Permission denied"),
    (14, "Bad address"),
    (15, "Block device required"),
    (16, "Device or resource busy"),
    (17, "File exists"),
    (18, "Invalid cross-device link"),
    (19, "No such device"),
    (20, "Not a directory"),
    (21, "Is a directory"),
    (22, "Invalid argument"),
    (23, "Too many open files in system"),
    (24, "Too many open files"),
    (25, "Inappropriate ioctl for device"),
    (26, "Text file busy"),
    (27, "File too large"),
    (28, "No space left on device"),
    (29, "Illegal seek"),
    (30, "Read-only file system"),
    (31, "Too many links"),
    (32, "Broken pipe"),
    (33, "Numerical argument out of domain"),
    (34, "Numerical result out of range"),
    (35, "Resource deadlock avoided"),
    (36, "File name too long"),
    (37, "No locks available"),
    (38, "Function not implemented"),
    (39, "Directory not empty"),
    (40, "Too many levels of symbolic links"),
    (42, "No message of desired type"),
    (43, "Identifier removed"),
    (44, "Channel number out of range"),
    (45, "Level 2 not synchronized"),
    (46, "Level 3 halted"),
    (47, "Level 3 reset"),
    (48, "Link number out of range"),
    (49, "Protocol driver not attached"),
    (50, "No CSI structure available"),
    (51, "Level 2 halted"),
    (52, "Invalid exchange"),
    (53, "Invalid request descriptor"),
    (54, "Exchange full"),
    (55, "No anode"),
    (56, "Invalid request code"),
    (57, "Invalid slot"),
    (59, "Bad font file format"),
    (60, "Device not a stream"),
    (61, "No data available"),
    (62, "Timer expired"),
    (63, "Out of streams resources"),
    (64, "Machine is not on the network"),
    (65, "Package not installed"),
    (66, "Object is remote"),
    (67, "Link has been severed"),
    (68, "Advertise error"),
    (69, "Srmount error"),
    (70, "Communication error on send"),
    (71, "Protocol error"),
    (72, "Multihop attempted"),
    (73, "RFS specific error"),
    (74, "Bad message"),
    (75, "Value too large for defined data type"),
    (76, "Name not unique on network"),
    (77, "File descriptor in bad state"),
    (78, "Remote address changed"),
    (79, "Can not access a needed shared library"),
    (80, "Accessing a corrupted shared library"),
    (81, ".lib section in a.out corrupted"),
    (82, "Attempting to link in too many shared libraries"),
    (83, "Cannot exec a shared library directly"),
    (84, "Invalid or incomplete multibyte or wide character"),
    (85, "Interrupted system call should be restarted"),
    (86, "Streams pipe error"),
    (87, "Too many users"),
    (88, "Socket operation on non-socket"),
    (89, "Destination address required"),
    (90, "Message too long"),
    (91, "Protocol wrong type for socket"),
    (92, "Protocol not available"),
    (93, "Protocol not supported"),
    (94, "Socket type not supported"),
    (95, "Operation not supported"),
    (96, "Protocol family not supported"),
    (97, "Address family not supported by protocol"),
    (98, "Address already in use"),
    (99, "Cannot assign requested address"),
    (100, "Network is down"),
    (101, "Network is unreachable"),
    (102, "Network dropped connection on reset"),
    (103, "Software caused connection abort"),
    (104, "Connection reset by peer"),
    (105, "No buffer space available"),
    (106, "Transport endpoint is already connected"),
    (107, "Transport endpoint is not connected"),
    (108, "Cannot send after transport endpoint shutdown"),
    (109, "Too many references: cannot splice"),
    (110, "Connection timed out"),
    (111, "Connection refused"),
    (112, "Host is down"),
    (113, "No route to host"),
    (114, "Operation already in progress"),
    (115, "Operation now in progress"),
    (116, "Stale file handle"),
    (117, "Structure needs cleaning"),
    (118, "Not a XENIX named type file"),
    (119, "No XENIX semaphores available"),
    (120, "Is a named type file"),
    (121, "Remote I/O error"),
    (122, "Disk quota exceeded"),
    (123, "No medium found"),
    (124, "Wrong medium type"),
    (125, "Operation canceled"),
    (126, "Required key not available"),
    (127, "Key has expired"),
    (128, "Key has been revoked"),
    (129, "Key was rejected by service"),
    (130, "Owner died"),
    (131, "State not recoverable"),
    (132, "Operation not possible due to RF-kill"),
    (133, "Memory page has hardware error"),
];
