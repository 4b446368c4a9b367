"""Builds the package for pip (PEP 517 and PEP 660).

The usual backends have to be downloaded first. This one lets `pip install` work with no network.
"""
from __future__ import annotations

import base64
import hashlib
import io
import re
import tarfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent

# The lines of pyproject.toml that give a key one string. Python has a TOML reader only from 3.11 on.
PROJECT = dict(re.findall(r'^([\w-]+) = "(.*)"$', (ROOT / "pyproject.toml").read_text("utf-8"), re.MULTILINE))

RELEASE = f"{PROJECT['name']}-{PROJECT['version']}"
METADATA = f"""\
Metadata-Version: 2.1
Name: {PROJECT['name']}
Version: {PROJECT['version']}
Summary: {PROJECT['description']}
Requires-Python: {PROJECT['requires-python']}
License: {PROJECT['license']}
Classifier: Typing :: Typed
""".encode()
WHEEL = b"Wheel-Version: 1.0\nGenerator: tarpit\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return write_wheel(wheel_directory, package_files())


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return write_wheel(wheel_directory, {"tarpit.pth": bytes(ROOT / "src") + b"\n"})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = {f"src/{name}": content for name, content in package_files().items()}
    for name in ("pyproject.toml", "backend.py", "LICENSE"):
        files[name] = (ROOT / name).read_bytes()
    files["PKG-INFO"] = METADATA

    path = Path(sdist_directory, f"{RELEASE}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(f"{RELEASE}/{name}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return path.name


def package_files() -> dict[str, bytes]:
    source = ROOT / "src"
    paths = [*sorted(source.rglob("*.py")), source / "tarpit" / "py.typed"]
    return {path.relative_to(source).as_posix(): path.read_bytes() for path in paths}


def write_wheel(folder: str, files: dict[str, bytes]) -> str:
    info = f"{RELEASE}.dist-info"
    files[f"{info}/METADATA"] = METADATA
    files[f"{info}/WHEEL"] = WHEEL
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    record = "".join(f"{name},sha256={digest(content)},{len(content)}\n" for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    path = Path(folder, f"{RELEASE}-py3-none-any.whl")
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # It has a fixed date, so the same source gives the same wheel.
            entry.external_attr = 0o100644 << 16  # a plain file that all may read
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
