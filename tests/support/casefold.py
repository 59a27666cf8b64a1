#!/usr/bin/python3
"""Usage: casefold.py BACKING MOUNTPOINT

Mounts BACKING as a file system that keeps names as they were written, but ignores letter case and
Unicode normalisation when it looks them up, as macOS does by default. Returns once it is mounted;
unmounting ends the server. Needs Debian's python3-fusepy.
"""

import ctypes
import errno
import functools
import os
import sys
import unicodedata

from fusepy import FUSE, fuse_get_context

# Latin-1 maps every byte to one character, so names that are not UTF-8 pass through fusepy.
ENCODING = "latin-1"
IS_ROOT = os.getuid() == 0
AT_FDCWD = -100
AT_SYMLINK_NOFOLLOW = 0x100
STAT_KEYS = "st_mode st_ino st_nlink st_uid st_gid st_size st_blocks".split()
STATVFS_KEYS = "f_bsize f_frsize f_blocks f_bfree f_bavail f_files f_ffree f_namemax".split()
libc = ctypes.CDLL(None, use_errno=True)


@functools.lru_cache(maxsize=65536)
def fold(name):
    text = unicodedata.normalize("NFD", name.decode("utf-8", "surrogateescape"))
    return unicodedata.normalize("NFD", text.casefold())


def find(path):
    """Respells each part of a path as it is stored. A part that does not exist is left alone."""
    if os.path.lexists(path):
        return path
    parent, name = os.path.split(path)
    parent, wanted = find(parent), fold(name)
    stored = (entry for entry in os.listdir(parent) if fold(entry) == wanted)
    return os.path.join(parent, next(stored, name))


def relative(path):
    return b"." + path.encode(ENCODING)


def backing(path):
    return find(relative(path))


def act_as_caller():
    """Lets the backing file system check permissions and set owners for the calling user."""
    uid, gid, _ = fuse_get_context()
    if (uid, gid) != (os.geteuid(), os.getegid()):
        os.seteuid(0)
        os.setegid(gid)
        os.seteuid(uid)


class CaseFolding:
    """The FUSE operations. They use paths relative to the backing folder."""

    use_ns = True
    flag_nullpath_ok = 1
    flag_utime_omit_ok = 1

    def __init__(self, folder):
        self.folder = os.path.abspath(folder)

    def __call__(self, operation, *args):
        if IS_ROOT:
            act_as_caller()
        return getattr(self, operation)(*args)

    def init(self, _path):
        os.chdir(self.folder)
        # The kernel has already applied the caller's umask.
        os.umask(0)

    def getattr(self, path, fd=None):
        if fd is not None:
            stats = os.fstat(fd)
        else:
            try:
                stats = os.lstat(relative(path))
            except FileNotFoundError:
                stats = os.lstat(backing(path))
        result = {key: getattr(stats, key) for key in STAT_KEYS}
        result.update(
            st_atime=stats.st_atime_ns, st_mtime=stats.st_mtime_ns, st_ctime=stats.st_ctime_ns
        )
        return result

    def statfs(self, _path):
        stats = os.statvfs(".")
        return {key: getattr(stats, key) for key in STATVFS_KEYS}

    def access(self, path, mode):
        return 0 if os.access(backing(path), mode, effective_ids=True) else -errno.EACCES

    def readdir(self, path, _fd):
        return [".", "..", *(name.decode(ENCODING) for name in os.listdir(backing(path)))]

    def readlink(self, path):
        return os.readlink(backing(path)).decode(ENCODING)

    def mkdir(self, path, mode):
        os.mkdir(backing(path), mode)

    def mknod(self, path, mode, device):
        os.mknod(backing(path), mode, device)

    def symlink(self, path, target):
        os.symlink(target.encode(ENCODING), backing(path))

    def link(self, path, existing):
        os.link(backing(existing), backing(path), follow_symlinks=False)

    def unlink(self, path):
        os.unlink(backing(path))

    def rmdir(self, path):
        os.rmdir(backing(path))

    def rename(self, old, new):
        source, target = backing(old), backing(new)
        # Renaming an entry to itself changes its spelling. Replacing another keeps that one's.
        if source == target:
            target = os.path.join(os.path.dirname(target), os.path.basename(relative(new)))
        os.rename(source, target)

    def chmod(self, path, mode):
        os.chmod(backing(path), mode)

    def chown(self, path, uid, gid):
        os.lchown(backing(path), uid, gid)

    def utimens(self, path, times):
        if libc.utimensat(AT_FDCWD, backing(path), times, AT_SYMLINK_NOFOLLOW) != 0:
            return -ctypes.get_errno()
        return 0

    def truncate(self, path, length, fd=None):
        os.truncate(backing(path) if fd is None else fd, length)

    def open(self, path, flags):
        return os.open(backing(path), flags)

    def create(self, path, flags, mode):
        return os.open(backing(path), flags | os.O_CREAT, mode)

    def read(self, _path, size, offset, fd):
        return os.pread(fd, size, offset)

    def write(self, _path, data, offset, fd):
        return os.pwrite(fd, data, offset)

    def release(self, _path, fd):
        os.close(fd)


class Mount(FUSE):
    """Passes on what fusepy would drop: the flags of `create`, and UTIME_NOW and UTIME_OMIT."""

    def create(self, path, mode, info):
        info.contents.fh = self.operations(
            "create", path.decode(ENCODING), info.contents.flags, mode
        )
        return 0

    def utimens(self, path, times):
        return self.operations("utimens", path.decode(ENCODING), times)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    Mount(
        CaseFolding(sys.argv[1]),
        sys.argv[2],
        encoding=ENCODING,
        nothreads=True,
        allow_other=IS_ROOT,
        use_ino=True,
        hard_remove=True,
        big_writes=True,
        # The kernel sees each spelling as a file of its own, so whatever it cached would go stale.
        entry_timeout="0",
        attr_timeout="0",
        negative_timeout="0",
    )
