"""The manual is true: its examples run, its links lead somewhere, and its lists are whole.

docs/architecture.md says what is done with each kind of fence.
"""

import json
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import markdown
import pytest
import yaml

import pipeline
from docs import generate_vocabulary
from pipeline.catalog.settings import FILE_NAMES, SettingsResolver
from pipeline.commands.cli import app
from pipeline.formats.table import FORMATS
from pipeline.model.sketch import COLOUR_NAMES, STYLE_WORDS
from pipeline.model.vocabulary import WORDS
from pipeline.scene.theme import load_theme
from pipeline.spec.keywords import INFIX_WORDS, STATEMENT_WORDS
from pipeline.spec.shapes import ADJECTIVES, NOUNS
from tests.commands.run import figwright
from tests.programs import need_cairo

ROOT = Path(__file__).parent.parent
PAGES = {path.stem: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
BUNDLED = {path.name: path for path in sorted(ROOT.glob("specs/*/*.geom"))}
FENCE = re.compile(r"^(`{3,})(\w*)\n(.*?)^\1$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"# ([\w/-]+\.\w+)\n")
# These serve until they are stopped, or need another machine.
NOT_RUN = {"--watch", "--scheduler"}
NOT_CODE = {"text", "html", "latex"}


def text_of(page):
    return PAGES[page].read_text("utf-8")


def fetch_bundled(words, folder):
    for name in words:
        if (spec := BUNDLED.get(Path(name).name)) and not (folder / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(spec, folder / name)


def run_python(*arguments, folder):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr


def run_command(line, folder):
    arguments = shlex.split(line, comments=True)[1:]
    fetch_bundled(arguments, folder)
    return figwright(*arguments, cwd=folder)


def check_sh(code, folder):
    for line in code.splitlines():
        if line.startswith("figwright ") and NOT_RUN.isdisjoint(line.split()):
            done = run_command(line, folder)
            assert done.returncode == 0, f"{line}\n{done.stderr}"


def check_console(code, folder):
    command, _, shown = code.partition("\n")
    done = run_command(command.removeprefix("$ "), folder)
    assert done.returncode == bool(re.search("error:|refuted", shown)), done.stderr
    pattern = ".*".join(re.escape(part.strip()) for part in shown.split("…"))
    printed = (done.stderr if "error:" in shown else done.stdout).strip()
    assert re.fullmatch(pattern, printed, re.DOTALL), printed


def check_geom(code, folder):
    if not FILE_NAME.match(code):
        figure = pipeline.solve(pipeline.parse(code))
        figure.save(folder / "figure.svg")
        assert figure.warnings == []


def check_python(code, folder):
    run_python("-c", code, folder=folder)


def check_ipython(code, folder):
    cells = ["%load_ext figwright.magic", code]
    script = f"for cell in {cells!r}: get_ipython().run_cell(cell).raise_error()"
    run_python("-m", "IPython", "--ipython-dir", folder, "-c", script, folder=folder)


def check_markdown(code, _):
    assert "<svg" in markdown.markdown(code, extensions=["figwright"])


def check_rst(code, folder):
    fetch_bundled(code.split(), folder)
    (folder / "index.rst").write_text(code, "utf-8")
    run_python("-m", "sphinx", "-W", ".", "site", folder=folder)


def check_toml(code, folder):
    named = FILE_NAME.match(code)
    if named and Path(named[1]).name in FILE_NAMES:
        for subfolder in tomllib.loads(code).get("folders", ()):
            (folder / subfolder).mkdir(parents=True)
        SettingsResolver({}).for_folder((folder / named[1]).parent)
    else:
        (folder / "theme.toml").write_text(code, "utf-8")
        load_theme(str(folder / "theme.toml"))


def check_geother(code, folder):
    (folder / "theorem.geother").write_text(code, "utf-8")
    pipeline.solve(pipeline.load(folder / "theorem.geother")).save(folder / "figure.svg")


CHECKS = {
    "geom": check_geom,
    "geother": check_geother,
    "sh": check_sh,
    "console": check_console,
    "python": check_python,
    "ipython": check_ipython,
    "markdown": check_markdown,
    "rst": check_rst,
    "toml": check_toml,
    "json": lambda code, _: json.loads(code),
    "yaml": lambda code, _: yaml.safe_load(code),
}


@pytest.mark.parametrize("page", [page for page in PAGES if FENCE.search(text_of(page))])
def test_the_examples_of_a_page_run_in_order(page, tmp_path):
    need_cairo()
    blocks = [(language, code) for _, language, code in FENCE.findall(text_of(page))]
    commands = "".join(code for language, code in blocks if language in ("sh", "console"))
    for language, code in blocks:
        assert language in CHECKS or language in NOT_CODE, f"this fence needs a language:\n{code}"
        if named := FILE_NAME.match(code):
            assert language != "geom" or Path(named[1]).parts[0] in commands, f"no command uses {named[1]}"
            (tmp_path / named[1]).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / named[1]).write_text(code, "utf-8")
        if language in CHECKS:
            CHECKS[language](code, tmp_path)


def anchors(path):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", path.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links_and_paths_lead_somewhere(page):
    prose = FENCE.sub("", text_of(page))
    for link in re.findall(r'(?:\]\(|src=")([^\s:")]+)[")]', re.sub("`[^`]*`", "", prose)):
        name, _, anchor = link.partition("#")
        target = PAGES[page].parent / name if name else PAGES[page]
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link
    for path in re.findall(r"(?<![\w/])(?:pipeline|tests|benchmarks|templates|docs)/[\w/.-]*[\w/]", prose):
        assert (ROOT / path).exists(), path


def test_the_readme_lists_every_page():
    assert [page for page in PAGES if page != "README" and f"(docs/{page}.md)" not in text_of("README")] == []


def test_the_readme_shows_the_specs_of_its_figures():
    stems = re.findall(r'src="output/(.*?)\.svg"', text_of("README"))
    specs = [re.sub("(title|caption) .*\n", "", (ROOT / f"specs/{stem}.geom").read_text("utf-8")) for stem in stems]
    assert specs == [code for _, language, code in FENCE.findall(text_of("README")) if language == "geom"] != []


def test_one_short_page_has_every_word():
    page = text_of("cheatsheet")
    # The page gives these by the phrases that stand for them.
    phrased = re.compile(r"\w+_(inside|outside|order|of|at)|derivative|graph")
    wanted = [*STATEMENT_WORDS, *(words[0].predicate for words in WORDS.values())]
    assert [word for word in wanted if not (phrased.fullmatch(word) or re.search(rf"\b{word}\b", page))] == []
    assert len(page.splitlines()) < 300


def test_the_reference_has_every_command_flag_and_format():
    commands = {name: app.get_command(None, name) for name in app.list_commands(None)}
    options = [
        option for command in commands.values() for option in command.params if option.param_type_name == "option"
    ]
    flags = [flag for option in options for flag in (*option.opts, *option.secondary_opts)]
    wanted = [*commands, *flags, *FORMATS]
    assert [word for word in wanted if not re.search(rf"[` ]{re.escape(word)}[` ]", text_of("commands"))] == []


def test_the_reference_has_every_keyword():
    wanted = [*STATEMENT_WORDS, *INFIX_WORDS, *NOUNS, *ADJECTIVES, *STYLE_WORDS, *COLOUR_NAMES]
    assert [word for word in wanted if not re.search(rf"`{word}\b", text_of("language"))] == []


def test_the_api_page_has_every_public_name():
    wanted = [*pipeline.__all__, *(name for name in vars(pipeline.Figure) if not name.startswith("_"))]
    assert [name for name in wanted if f"`{name}" not in text_of("api")] == []


def test_the_vocabulary_page_is_current():
    entries = generate_vocabulary.entries()
    assert text_of("vocabulary") == generate_vocabulary.page(), "run `python docs/generate_vocabulary.py`"
    assert set(generate_vocabulary.FIGURES.glob("*.svg")) == {entry.figure for entry in entries}
    assert set(generate_vocabulary.EXAMPLES) <= {entry.key for entry in entries}


@pytest.mark.parametrize("entry", generate_vocabulary.entries(), ids=lambda entry: entry.key)
def test_each_word_has_an_example_that_builds(entry, tmp_path):
    check_geom(entry.example, tmp_path)
