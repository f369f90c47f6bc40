"""Looks at pages in headless Chromium, many to one launch."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

QUIET_FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
_HARNESS = """<!DOCTYPE html><meta charset="utf-8">{frames}<pre id="found"></pre><script>
const look = (window, document) => {{ {script} }};
addEventListener("load", () => {{
  const found = [...document.querySelectorAll("iframe")].map(frame => {{
    try {{ return look(frame.contentWindow, frame.contentDocument); }} catch (error) {{ return error.stack; }}
  }});
  document.getElementById("found").textContent = JSON.stringify(found);
}});
</script>"""


def find_chromium():
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    return next(found, None) or pytest.skip("needs Chromium")


def look_at(pages, script):
    """What the body of a JavaScript function returns in each page, which is given as its HTML and a screen's width."""
    chromium = find_chromium()
    frames = "".join(
        f'<iframe width="{width}" height="800" srcdoc="{html.escape(page)}"></iframe>' for page, width in pages
    )
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        harness = Path(folder, "harness.html")
        harness.write_text(_HARNESS.format(frames=frames, script=script), encoding="utf-8")
        command = [
            chromium,
            "--headless",
            "--no-sandbox",
            *QUIET_FLAGS,
            f"--user-data-dir={Path(folder, 'profile')}",
            "--dump-dom",
            harness.as_uri(),
        ]
        dom = subprocess.run(command, capture_output=True, check=True, encoding="utf-8", timeout=300).stdout
    return json.loads(html.unescape(re.search('<pre id="found">(.*?)</pre>', dom, re.DOTALL)[1]))
