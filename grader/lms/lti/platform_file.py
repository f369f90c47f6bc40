"""`lti.yaml`: the platforms that may launch, and from which of their courses."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import MISSING, asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from grader.core.phrases import suggestion
from grader.lms.lti.transport import checked_url, origin
from grader.lms.lti.vocabulary import LtiError

FILE_NAME = "lti.yaml"
_FORMAT = 1
_LISTS = ("deployment_ids", "courses", "frame_origins")


@dataclass(frozen=True, slots=True, kw_only=True)
class Platform:
    """One registration with an LMS. The fields are the file's keys."""

    issuer: str
    client_id: str
    deployment_ids: tuple[str, ...] = ()
    courses: tuple[str, ...] = ()  # context ids
    auth_url: str
    token_url: str
    jwks_url: str
    audience: str = ""  # of a request for an access token, where it is not `token_url`
    frame_origins: tuple[str, ...] = ()  # further sites that may show our pages in a frame

    def __post_init__(self) -> None:
        for name in ("issuer", "client_id"):
            if not getattr(self, name):
                raise LtiError(f"'{name}' is empty. Copy it from the tool's details in the LMS.")
        for name in ("auth_url", "token_url", "jwks_url"):
            checked_url(getattr(self, name), f"'{name}'")
        for url in self.frame_origins:
            checked_url(url, "One of 'frame_origins'")

    @property
    def key(self) -> tuple[str, str]:
        """The issuer alone is not enough: every hosted Canvas has the same one."""
        return self.issuer, self.client_id

    @property
    def origins(self) -> set[str]:
        """Where its own pages are."""
        return set(filter(None, map(origin, (self.issuer, self.auth_url, *self.frame_origins))))

    def allows(self, deployment: str, course: str) -> bool:
        return deployment in self.deployment_ids and course in self.courses

    def allowing(self, deployments: Iterable[str], courses: Iterable[str]) -> "Platform":
        return replace(
            self,
            deployment_ids=tuple(dict.fromkeys((*self.deployment_ids, *deployments))),
            courses=tuple(dict.fromkeys((*self.courses, *courses))),
        )


Platforms = dict[tuple[str, str], Platform]


class _Version(NamedTuple):
    content: bytes
    platforms: Platforms
    fault: str = ""


class PlatformFile:
    """Read again whenever it changes. While it has a fault, its last good version holds."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME
        self._editing = threading.Lock()
        self._last = _Version(b"", {})

    def all(self) -> Platforms:
        return self._read().platforms

    @property
    def fault(self) -> str:
        return self._read().fault

    def find(self, issuer: str, client_id: str) -> Platform:
        """A login may leave the client id out."""
        found = [each for each in self.all().values() if each.issuer == issuer and client_id in ("", each.client_id)]
        if len(found) == 1:
            return found[0]
        if found:
            raise LtiError(f"The LMS gave no client id, and {FILE_NAME} has several for '{issuer}'. Keep only one.")
        which = f"the issuer '{issuer}'" + (f" and the client id '{client_id}'" if client_id else "")
        fix = f"mend {FILE_NAME}, which has a fault" if self.fault else "add it, exactly so, on the grader's LMS page"
        raise LtiError(f"No platform with {which} is registered here. The instructor must {fix}.")

    def add(self, platform: Platform) -> None:
        """One that is listed already takes the new addresses, and keeps what it was allowed."""

        def merge(platforms: Platforms) -> None:
            old = platforms.get(platform.key, platform)
            merged = platform.allowing(old.deployment_ids, old.courses)
            platforms[platform.key] = replace(merged, frame_origins=platform.frame_origins or old.frame_origins)

        self._edit(merge)

    def allow(self, key: tuple[str, str], deployment: str, course: str) -> None:
        self._edit(lambda platforms: platforms.update({key: self.find(*key).allowing([deployment], [course])}))

    def disallow(self, key: tuple[str, str], course: str) -> None:
        def drop(platforms: Platforms) -> None:
            platform = self.find(*key)
            platforms[key] = replace(platform, courses=tuple(each for each in platform.courses if each != course))

        self._edit(drop)

    def remove(self, key: tuple[str, str]) -> None:
        self._edit(lambda platforms: platforms.pop(key, None))

    def for_editing(self) -> Platforms:
        """The file as it is now, so that an edit made by hand is kept, even a faulty one."""
        version = self._read()
        if version.fault:
            raise LtiError(f"{version.fault} Nothing was changed: mend the file first.")
        return dict(version.platforms)

    def _read(self) -> _Version:
        version = self._last
        try:
            content = self._path.read_bytes()
        except FileNotFoundError:
            content = b""
        except OSError as error:
            return version._replace(fault=f"{FILE_NAME} cannot be read ({error.strerror}).")
        if content != version.content:
            try:
                version = _Version(content, parse_platforms(content))
            except LtiError as error:
                version = _Version(content, version.platforms, str(error))
            self._last = version
        return version

    def _edit(self, change: Callable[[Platforms], object]) -> None:
        with self._editing:
            change(platforms := self.for_editing())
            listed = [{k: v for k, v in asdict(each).items() if v or k == "courses"} for each in platforms.values()]
            content = yaml.safe_dump({"format": _FORMAT, "platforms": listed}, sort_keys=False, allow_unicode=True)
            partial = self._path.with_name(f".{FILE_NAME}.partial")
            try:
                partial.write_text(content, "utf-8")
                partial.replace(self._path)
            except OSError as error:
                raise LtiError(f"{FILE_NAME} could not be written ({error.strerror}).") from None
            self._read()


def parse_platforms(content: bytes) -> Platforms:
    """Every value is taken as text, so that an id such as 007 or 1:30 stays as it was typed."""
    try:
        root = yaml.compose(content, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        line = f", line {mark.line + 1}" if (mark := getattr(error, "problem_mark", None)) else ""
        problem = getattr(error, "problem", "it must be plain text, saved as UTF-8")
        raise LtiError(f"{FILE_NAME}{line}: this is not YAML ({problem}). Indent with plain spaces.") from None
    if root is None:
        return {}
    top = _mapping(root, ("format", "platforms"))
    if "format" in top and top["format"].value != str(_FORMAT):
        raise _fault(top["format"], f"this grader reads only format {_FORMAT}. A later one needs a newer grader.")
    platforms: Platforms = {}
    for node in _items(top.get("platforms")):
        platform = _platform(node)
        if platforms.setdefault(platform.key, platform) is not platform:
            raise _fault(node, "this issuer and client id are listed twice. Join the two entries.")
    return platforms


def _platform(node: yaml.Node) -> Platform:
    given = _mapping(node, [field.name for field in fields(Platform)])
    if missing := [field.name for field in fields(Platform) if field.default is MISSING and field.name not in given]:
        raise _fault(node, f"this platform has no '{missing[0]}'. Copy it from the tool's details in the LMS.")
    values: dict[str, Any] = {
        name: tuple(map(_scalar, _items(value))) if name in _LISTS else _scalar(value) for name, value in given.items()
    }
    try:
        return Platform(**values)
    except LtiError as error:
        raise _fault(node, str(error)) from None


def _mapping(node: yaml.Node, keys: Iterable[str]) -> dict[str, yaml.Node]:
    if not isinstance(node, yaml.MappingNode):
        raise _fault(node, f"expected keys with values: {', '.join(keys)}.")
    found: dict[str, yaml.Node] = {}
    for key, value in node.value:
        if (name := _scalar(key)) not in keys:
            raise _fault(key, f"'{name}' is not a key here. {suggestion(name, keys, 'keys')}")
        if name in found:
            raise _fault(key, f"'{name}' is given twice. Begin each platform with a dash.")
        found[name] = value
    return found


def _items(node: yaml.Node | None) -> list[yaml.Node]:
    """One value may stand for a list of one."""
    if node is None or node.value == "":
        return []
    return node.value if isinstance(node, yaml.SequenceNode) else [node]


def _scalar(node: yaml.Node) -> str:
    if not isinstance(node, yaml.ScalarNode):
        raise _fault(node, "expected one value here. Put it in quotes.")
    return node.value.strip()


def _fault(node: yaml.Node, message: str) -> LtiError:
    return LtiError(f"{FILE_NAME}, line {node.start_mark.line + 1}: {message}")
