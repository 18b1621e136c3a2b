"""Packs the extension: `python pack.py BUNDLE OUT`. A `.vsix` is a zip file with two manifests."""

import json
import sys
import zipfile
from pathlib import Path

from grammars import LANGUAGES, configuration, grammar

from aurorapy import __version__

HERE = Path(__file__).parent

_TYPES = """<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
"""
_MANIFEST = """<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="{name}" Version="{version}" Publisher="{publisher}"/>
    <DisplayName>{displayName}</DisplayName>
    <Description>{description}</Description>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
  </Assets>
</PackageManifest>
"""


def pack(bundle: Path, out: Path) -> None:
    package = {**json.loads((HERE / "package.json").read_text("utf-8")), "version": __version__}
    documents = {"package.json": package}
    for name in LANGUAGES:
        documents |= {f"{name}.grammar.json": grammar(name), f"{name}.language.json": configuration(name)}
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", _TYPES)
        archive.writestr("extension.vsixmanifest", _MANIFEST.format_map(package))
        archive.write(bundle, "extension/extension.js")
        archive.writestr("extension/licences.txt", _licences())
        for file, content in documents.items():
            archive.writestr(f"extension/{file}", json.dumps(content, indent=2))


def _licences() -> str:
    """Those of the packages whose code is in the bundle."""
    packages = json.loads((HERE / "package-lock.json").read_text("utf-8"))["packages"]
    bundled = [HERE / folder for folder, facts in packages.items() if folder and not facts.get("dev")]
    files = [file for folder in bundled for file in sorted(folder.glob("[Ll][Ii][Cc]*"))]
    return "\n\n".join(f"{file.parent.name}\n\n{file.read_text('utf-8')}" for file in files)


if __name__ == "__main__":
    pack(*map(Path, sys.argv[1:]))
