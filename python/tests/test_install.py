"""The package installs with pip, and works away from the checkout and without pandas."""

import shutil
import subprocess
import sys

import pytest
from conftest import DEPOT, ROOT


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip_installs_it(tmp_path, source):
    repository = tmp_path / "repository"
    shutil.copytree(
        ROOT / "python", repository / "python", ignore=shutil.ignore_patterns("node_modules", ".*", "build")
    )
    pip, offline = [sys.executable, "-m", "pip"], ["--no-index", "--no-build-isolation", "--no-cache-dir"]
    if source == "wheel":
        run(*pip, "wheel", *offline, "--wheel-dir", tmp_path, repository / "python")
        (package,) = tmp_path.glob("troth-*.whl")
    else:
        for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "All"]):
            run("git", "-c", "user.name=Test", "-c", "user.email=test@example.com", *command, cwd=repository)
        package = f"git+{repository.as_uri()}#subdirectory=python"
    installed = tmp_path / "installed"
    run(*pip, "install", *offline, "--target", installed, package)
    shutil.rmtree(repository)

    script = f"""
import sys
sys.path.insert(0, {str(installed)!r})
import troth
with troth.open({DEPOT!r}) as book:
    print(book.quote(site="DC", item="Anvil", quantity=11, due=1)["outcome"], "pandas" in sys.modules)
"""
    assert run(sys.executable, "-I", "-S", "-c", script, cwd=tmp_path) == "split False\n"
    assert (installed / "troth" / "py.typed").exists()
    assert "--tryton" in run(installed / "bin" / "troth-tryton", "--help", env={"PYTHONPATH": installed}, cwd=tmp_path)
