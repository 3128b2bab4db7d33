"""A git revision's files in a temporary folder. The repository's own index and files are not touched."""

import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from maxband.errors import Location, MaxbandError, Problem, refusal

_OF_ONE_REPOSITORY = frozenset(
    f"GIT_{name}" for name in ("DIR", "WORK_TREE", "INDEX_FILE", "COMMON_DIR", "PREFIX", "IMPLICIT_WORK_TREE")
)
"""Git sets these for its hooks. They hold only in the hook's own folder, and git is run here in others."""
_SUBMODULE = re.compile(rb"(?:^|\0)160000 ([0-9a-f]+) 0\t([^\0]*)")


@dataclass(frozen=True)
class Checkout:
    revision: str
    repository: Path
    folder: Path
    absent: tuple[Path, ...]
    """The revision's submodules that could not be copied, by their paths in the working tree."""

    def twin(self, path: Path) -> Path:
        """Where the revision has a path of the working tree."""
        return self.folder / _real(path).relative_to(self.repository)

    def worded(self, problem: Problem) -> str:
        """With `main:scenarios/am.yaml` in place of the temporary path."""
        return str(problem).replace(f"{self.folder}{os.sep}", f"{self.revision}:")


@contextmanager
def checked_out(revision: str, path: Path) -> Iterator[Checkout]:
    """The whole of the repository that holds `path`, since a scenario may name any of its files."""
    repository = _repository_of(path)
    tree = repository.tree_of(revision)
    if tree is None:
        message = f"git knows no revision `{revision}` here; name a commit, branch or tag, such as HEAD"
        raise refusal(Location(str(path)), f"{message}, or commit or fetch it first")
    with TemporaryDirectory(prefix="maxband-") as temporary:
        folder = Path(temporary, "tree").resolve()
        absent = tuple(_copy(repository, tree, folder, Path(temporary, "index")))
        yield Checkout(revision, repository.top, folder, absent)


class _Repository(NamedTuple):
    top: Path
    git_folder: Path

    def git(self, *arguments: str, **environment: str) -> subprocess.CompletedProcess[bytes]:
        places = f"--git-dir={self.git_folder}", f"--work-tree={self.top}"
        return _git(self.top, _without_places() | environment, *places, *arguments)

    def tree_of(self, revision: str) -> str | None:
        found = self.git("rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{tree}}")
        return None if found.returncode else found.stdout.decode().strip()


def _repository_of(path: Path) -> _Repository:
    """The one round the path, or else the one that the environment names. A named work tree comes first."""
    real = _real(path)
    around = next(folder for folder in (real, *real.parents) if folder.is_dir()), _without_places()
    named = Path(), dict(os.environ)
    why = "this path is in none"
    for folder, environment in (named, around) if "GIT_WORK_TREE" in os.environ else (around, named):
        found = _git(folder, environment, "rev-parse", "--show-toplevel", "--absolute-git-dir")
        if not found.returncode:
            top, git_folder = (Path(os.fsdecode(line)).resolve() for line in found.stdout.splitlines())
            if real.is_relative_to(top):
                return _Repository(top, git_folder)
        elif (folder, environment) == around:
            why = f"git says: {_complaint(found)}"
    raise refusal(Location(str(path)), f"`--against` needs a git repository, but {why}")


def _copy(repository: _Repository, tree: str, folder: Path, index: Path) -> Iterator[Path]:
    """Copy a tree, and its submodules at the commits that it names. Yields those whose commit is not here."""
    index.unlink(missing_ok=True)
    for step in (("read-tree", tree), ("checkout-index", "-a", f"--prefix={folder}/"), ("ls-files", "-sz")):
        if (done := repository.git(*step, GIT_INDEX_FILE=str(index))).returncode:
            raise MaxbandError(f"git could not copy the files of {repository.top}: {_complaint(done)}")
    for commit, path in _SUBMODULE.findall(done.stdout):
        name = os.fsdecode(path)
        inner = _Repository(repository.top / name, repository.top / name / ".git")
        if inner.git_folder.exists() and (own := inner.tree_of(commit.decode())):
            yield from _copy(inner, own, folder / name, index)
        else:
            yield inner.top


def _real(path: Path) -> Path:
    """A link to a file stays a scenario of its own."""
    return path.resolve() if path.is_dir() else path.parent.resolve() / path.name


def _without_places() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name not in _OF_ONE_REPOSITORY}


def _git(folder: Path, environment: dict[str, str], *arguments: str) -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(["git", *arguments], cwd=folder, env=environment, capture_output=True)
    except FileNotFoundError:
        raise MaxbandError("`--against` needs git, which is not installed or not on the PATH") from None


def _complaint(done: subprocess.CompletedProcess[bytes]) -> str:
    return done.stderr.decode(errors="replace").strip().partition("\n")[0]
