"""Telling whether a folder is on another computer."""

import ctypes
import re
import subprocess
import sys
from functools import lru_cache
from pathlib import Path, PurePosixPath

_REMOTE = frozenset("nfs nfs4 cifs smb3 smbfs afpfs webdav davfs 9p afs ceph lustre fuse.sshfs fuse.gvfsd-fuse".split())
_DRIVE_REMOTE = 4  # of GetDriveTypeW
_LINUX = re.compile(r"\S+ (\S+) (\S+) .*")  # a line of /proc/mounts
_MACOS = re.compile(r".+? on (/.*) \((\w+)[,)].*")  # a line from `mount`


def is_remote_mount(folder: PurePosixPath, mounts: str) -> bool:
    """By the type of the innermost file system that holds the folder."""
    kinds = {}
    for line in mounts.splitlines():
        if found := _MACOS.fullmatch(line) or _LINUX.fullmatch(line):
            kinds[PurePosixPath(found[1].replace("\\040", " "))] = found[2]
    return next((kinds[each] for each in (folder, *folder.parents) if each in kinds), "") in _REMOTE


@lru_cache(maxsize=64)
def on_network(folder: Path) -> bool:
    try:
        folder = folder.resolve()
        if sys.platform == "win32":
            return bool(ctypes.windll.kernel32.GetDriveTypeW(folder.anchor) == _DRIVE_REMOTE)
        if sys.platform == "darwin":
            mounts = subprocess.run(["/sbin/mount"], capture_output=True, timeout=5, check=True).stdout
        else:
            mounts = Path("/proc/mounts").read_bytes()
    except (OSError, subprocess.SubprocessError):
        return False
    return is_remote_mount(PurePosixPath(folder), mounts.decode(errors="replace"))
