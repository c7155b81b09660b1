"""The three ways to install, in one fresh environment: the Dockerfile's commands, a wheel, and a git URL."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
import urllib.request

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.serving import ask, running, words
from tests.support import ROOT

_TEXT = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")
STEPS = re.findall(r"^([A-Z]+) +(.*)", _TEXT, re.MULTILINE)
SYSTEM = ("apt-get", "useradd")  # these would change the machine, not the environment


def sh(command, environment, folder):
    done = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


def assert_serves_the_map(url):
    page = urllib.request.urlopen(url).read().decode()
    for address in re.findall(r'(?:src|href)="/([^"]+)"', page):
        urllib.request.urlopen(url + address).close()
    assert "assets/js/session.js" in page
    reply = ask(url)
    assert reply["failure"] is None and "map" in reply["figures"]
    assert re.search(r"\d %", words(reply["children"]["answer-body"]))


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    """The folder and the environment that the Dockerfile's steps leave, with its paths under a temporary root."""
    root = tmp_path_factory.mktemp("image")
    subprocess.run([sys.executable, "-m", "venv", root / "venv"], check=True)
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "COPEPOD"))
    }
    environment |= {"PATH": f"{root}/venv/bin{os.pathsep}{os.environ['PATH']}", "PIP_COMPILE": "false"}
    sent, folder = (ROOT / ".dockerignore").read_text().split(), root
    for step, argument in STEPS:
        if step == "ENV":
            environment |= dict(word.replace("=/", f"={root}/").split("=") for word in argument.split())
        elif step == "WORKDIR":
            (folder := root / argument.lstrip("/")).mkdir()
        elif step == "COPY":
            *sources, target = argument.split()
            for source in sources:
                assert f"!{source}" in sent
                (shutil.copytree if (ROOT / source).is_dir() else shutil.copy)(ROOT / source, folder / target)
        elif step == "RUN" and not argument.startswith(SYSTEM):
            sh(argument, environment, folder)
    yield folder, environment
    shutil.rmtree(root)


def test_the_image_starts_healthy_with_its_cache_full(image):
    (folder, environment), last = image, dict(STEPS)
    assert last["USER"] not in ("root", "0")
    health = json.loads(last["HEALTHCHECK"].partition("CMD")[2])
    with running(json.loads(last["CMD"]), {}, cwd=folder, env=environment) as (url, _):
        assert urllib.request.urlopen(url).headers["Server"] == "gunicorn"
        assert_serves_the_map(url)
        environment = environment | {"COPEPOD_ATLAS_PORT": url.strip("/").rpartition(":")[2]}
        sh(shlex.join(health), environment, folder)
        for page, query in [("evidence", {}), ("", {"method": "exact"}), ("seasons", {"method": "exact"})]:
            reply = ask(url, page, query)
            assert reply["failure"] is None and "pending" not in reply, page
    assert subprocess.run(health, cwd=folder, env=environment, capture_output=True).returncode == 1


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The work tree, committed to a repository of its own."""
    folder = tmp_path_factory.mktemp("repository") / "atlas"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".git", ".venv", ".*_cache", "__pycache__"))
    sh("git init -q && git add . && git -c user.name=test -c user.email= commit -qm Test", os.environ, folder)
    return folder


@pytest.mark.parametrize(
    "install",
    [
        "pip wheel --no-deps {repository} && pip install --no-index ./copepod_atlas-*.whl",
        "pip install git+file://{repository}",
    ],
    ids=["wheel", "git"],
)
def test_an_install_adds_one_name_and_serves_from_any_folder(image, repository, tmp_path, install):
    folder, environment = image
    environment = environment | {"COPEPOD_ATLAS_CACHE": str(tmp_path / "cache")}
    (packages,) = folder.parent.glob("venv/lib/python*/site-packages")
    sh("pip uninstall -y copepod-atlas", environment, tmp_path)
    before = set(os.listdir(packages))
    sh(install.format(repository=repository), environment, tmp_path)
    added = {name.partition("-")[0] for name in set(os.listdir(packages)) - before}
    assert added == {"copepod_atlas"}

    script = "from copepod_atlas.model import *; print(r0(preset(), 15.4))"
    assert float(sh(f'python -c "{script}"', environment, tmp_path)) == pytest.approx(10.2, abs=0.01)
    for decoy in ("app.py", "model.py", "pages.py"):
        (tmp_path / decoy).write_text("raise SystemExit('the wrong module')")
    with running(["copepod-atlas", "serve", "--no-precompute"], {}, cwd=tmp_path, env=environment) as (
        url,
        _,
    ):
        assert_serves_the_map(url)


@pytest.mark.parametrize(
    ("name", "extras"), [("requirements.txt", ()), ("requirements-dev.txt", ("dev", "cluster"))]
)
def test_the_pins_satisfy_pyproject(name, extras):
    project, text = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"], (ROOT / name).read_text()
    pins = dict(re.findall(r"^([\w-]+)==(\S+)", text, re.MULTILINE))
    wanted = project["dependencies"] + [
        line for extra in extras for line in project["optional-dependencies"][extra]
    ]
    for requirement in map(Requirement, wanted):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier, "run `make pin`"
    assert "://" not in text
