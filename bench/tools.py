"""The tools under comparison, each installed in an environment of its own."""

import json
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from measuring import Cost, measure

ROOT = Path(__file__).parent.parent
SCRATCH = ROOT / "bench" / ".scratch"


@dataclass(frozen=True)
class Tool:
    name: str
    python: Path

    def course(self, label: str, lectures: dict[str, str]) -> Path:
        folder = SCRATCH / "courses" / f"{self.python.parent.parent.name}-{label}"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        for name, source in lectures.items():
            (folder / name).write_text(source)
        return folder

    def build(self, course: Path, *flags: str, cold: bool = True) -> Cost:
        for made in ("_site", ".lectrace") if cold else ():
            shutil.rmtree(course / made, ignore_errors=True)
        return measure([self.python.with_name("lectrace"), "build", *flags], course)

    def plain(self, course: Path) -> Cost:
        return measure([self.python, next(course.glob("*.py"))], course)


def trace_file(course: Path) -> Path:
    return next(file for file in (course / "_site/traces").glob("*.json") if file.name != "index.json")


def step_count(course: Path) -> int:
    """Counted in another process: ours must stay small, since a child's peak memory starts from it."""
    count = "import json, sys; print(len(json.load(open(sys.argv[1]))['steps']))"
    return int(subprocess.check_output([sys.executable, "-c", count, trace_file(course)]))


def ours(python: str = sys.executable, folder: str = "ours", *packages: str) -> Tool:
    """From a wheel of this checkout, as a user would have it."""
    wheels = SCRATCH / "wheel"
    shutil.rmtree(wheels, ignore_errors=True)
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(wheels)]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    installed = _environment(folder, python, *packages)
    _pip(installed, "install", "--force-reinstall", str(next(wheels.glob("*.whl"))))
    return Tool("ours", installed)


def peer(package: str, *packages: str) -> Tool:
    python = _environment(f"{package}-newest", sys.executable, *packages)
    _pip(python, "install", "--upgrade", package)
    listed = {entry["name"]: entry["version"] for entry in json.loads(_pip(python, "list", "--format=json"))}
    return Tool(f"{package} {listed[package]}", python)


def _environment(name: str, base: str, *packages: str) -> Path:
    python = SCRATCH / name / "bin" / "python"
    if not python.exists():
        subprocess.run([base, "-m", "venv", SCRATCH / name], check=True)
    if packages:
        _pip(python, "install", *packages)
    return python


def _pip(python: Path, *words: str) -> str:
    done = subprocess.run([python, "-m", "pip", *words], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"pip {' '.join(words)} failed:\n{done.stderr[-2000:]}")
    return done.stdout
