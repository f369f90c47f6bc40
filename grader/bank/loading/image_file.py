"""Reads the picture that an author puts in place of the drawn figure."""

import base64
import re
from pathlib import Path

from grader.bank.documents.document import Document
from grader.core.phrases import did_you_mean

MAX_IMAGE_BYTES = 2_000_000
_STARTS = {
    "png": rb"\x89PNG\r\n\x1a\n",
    "jpeg": rb"\xff\xd8\xff",
    "svg+xml": rb"(?s)(?:\xef\xbb\xbf)?\s*(?=<).{0,4000}?<svg[\s>]",
}


def embed_image(document: Document) -> None:
    """Puts the picture itself in place of its name, so that the document is whole wherever it is stored."""
    if (name := document.data.get("image")) is None:
        return
    try:
        document.data["image"] = _data_url(Path(document.name).resolve().parent, name)
        document.embedded.append(Path(document.name).parent / name.replace("\\", "/"))
    except ValueError as error:
        document.fault(("image",), str(error))


def is_embedded(image: str) -> bool:
    """Pages show nothing else, as a handout's data may have been edited."""
    found = re.fullmatch(r"data:image/([a-z+]+);base64,[A-Za-z0-9+/=]+", image)
    return found is not None and found[1] in _STARTS


def _data_url(folder: Path, name: str) -> str:
    try:
        path = (folder / name.replace("\\", "/")).resolve()
        if not path.is_relative_to(folder):
            raise ValueError(f"'{name}' is outside this file's folder. Put the picture beside the file.")
        if not path.is_file():
            nearby = (
                each.name for each in folder.iterdir() if each.suffix.lower() in (".png", ".jpg", ".jpeg", ".svg")
            )
            raise ValueError(f"there is no '{name}' beside this file. {did_you_mean(name, nearby, 'Put it there.')}")
        if path.stat().st_size > MAX_IMAGE_BYTES:
            raise ValueError(f"'{name}' is over the limit of {MAX_IMAGE_BYTES // 1_000_000} MB. Save it smaller.")
        content = path.read_bytes()
    except OSError as error:
        raise ValueError(f"'{name}' cannot be opened ({error.strerror}). Check the name.") from None
    kind = next((kind for kind, start in _STARTS.items() if re.match(start, content)), None)
    if kind is None:
        raise ValueError(f"'{name}' is no PNG, JPEG or SVG picture. Save it as one of those.")
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
