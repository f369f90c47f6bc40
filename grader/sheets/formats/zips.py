"""Zip archives, held to the limits, with their members' names repaired."""

import io
import struct
import unicodedata
import zipfile
from typing import IO, NamedTuple

from grader.sheets.file_limits import UnreadableFile, damaged, encrypted, past_limit
from grader.sheets.formats.code_pages import decode_unmarked

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08")
_ENCRYPTED_FLAG = 0x1
_UTF8_FLAG = 0x800
_UNICODE_PATH_FIELD = 0x7075
_DIRECTORY_BYTES_PER_MEMBER = 250
_SMALL_STEP = 64


class Member(NamedTuple):
    name: str  # with "/" between its parts
    place: int  # in the directory, since a name may come twice
    packed_size: int
    size: int


class Archive:
    """An open zip. Several threads may read from it."""

    def __init__(self, stream: IO[bytes], what: str, limit: int) -> None:
        """`what` is how a message should call it, and `limit` is the most members that it may have."""
        if _directory_size(stream) > limit * _DIRECTORY_BYTES_PER_MEMBER:
            raise past_limit("files in it", limit)
        try:
            self._zip = zipfile.ZipFile(stream)
        except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError, OverflowError, struct.error) as error:
            raise damaged(what) from error
        infos = self._zip.infolist()
        if len(infos) > limit:
            raise past_limit("files in it", limit)
        self.members = [
            Member(name, place, info.compress_size, info.file_size)
            for place, (name, info) in enumerate(zip(_names(infos), infos, strict=True))
            if info.file_size or not name.endswith("/")
        ]

    def read(self, member: Member, what: str) -> bytes:
        """No more than `member.size` is unpacked, which the caller has held against its limit."""
        try:
            info = self._zip.infolist()[member.place]
            if info.flag_bits & _ENCRYPTED_FLAG:
                raise encrypted()
            with self._zip.open(info) as file:
                if info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    return file.read(member.size + 1)
                # zipfile unpacks all the bzip2 or LZMA that it takes in, and its usual 4 kB can give gigabytes.
                file.MIN_READ_SIZE = _SMALL_STEP  # type: ignore[attr-defined]
                return b"".join(iter(lambda: file.read(_SMALL_STEP), b""))
        except UnreadableFile:
            raise
        except NotImplementedError as error:
            message = "The file is packed by a method that cannot be read here. Unpack it, and give the folder."
            raise UnreadableFile(message) from error
        except Exception as error:  # each decompressor has its own exceptions
            raise damaged(what) from error


def _directory_size(stream: IO[bytes]) -> int:
    """The size that the last record declares. zipfile would take too long to list a million members."""
    stream.seek(max(0, stream.seek(0, io.SEEK_END) - 0x10000 - 22))
    _, found, record = stream.read().rpartition(b"PK\x05\x06")
    return int.from_bytes(record[8:12], "little") % 0xFFFFFFFF if found else 0  # all ones means "not given here"


def _names(infos: list[zipfile.ZipInfo]) -> list[str]:
    names = [info.orig_filename for info in infos]
    legacy: dict[int, bytes] = {}
    for index, info in enumerate(infos):
        if info.flag_bits & _UTF8_FLAG or info.orig_filename.isascii():
            continue
        raw = info.orig_filename.encode("cp437")
        try:
            names[index] = (_unicode_path(info.extra) or raw).decode("utf-8")
        except UnicodeDecodeError:
            legacy[index] = raw
    if legacy:  # one program wrote them all, and together they say more of its code page
        _, encoding = decode_unmarked(b"\n".join(legacy.values()), prefer="cp850")
        for index, raw in legacy.items():
            names[index] = raw.decode(encoding, "replace")
    return [unicodedata.normalize("NFC", name).replace("\\", "/") for name in names]


def _unicode_path(extra: bytes) -> bytes:
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        if kind == _UNICODE_PATH_FIELD:
            return extra[9 : 4 + size]
        extra = extra[4 + size :]
    return b""
