"""Pages in real Chromium, for the tests and the benchmark."""

from contextlib import contextmanager
from functools import lru_cache

from pipeline.drawing import Drawing
from pipeline.export.player.lesson import render_page
from pipeline.export.player.script import joined_modules
from pipeline.formats.page import lesson_for_pupils
from pipeline.options import Options
from pipeline.spec.parser import parse

# Even with no screen, each window loads pages for its own toolbar, which costs several times what a lesson does.
_UNUSED = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,WebUIReloadButton,InitialWebUI"
_PRELOADED = "PreloadTopChromeWebUI,SpareRendererForSitePerProcess,RenderDocument"
# Our list replaces Playwright's, so it repeats those of that list which bear on input or on requests of its own.
_PLAYWRIGHTS = (
    "PaintHolding,SuppressFullscreenFromUnfocusedView,AvoidUnnecessaryBeforeUnloadCheckSync,HttpsUpgrades,MediaRouter,"
    "DestroyProfileOnBrowserClose,LensOverlay,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch"
)
FLAGS = [
    *("--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"),
    f"--disable-features={_UNUSED},{_PRELOADED},{_PLAYWRIGHTS}",
    # No look-up of a name, so that it reaches no other machine.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]
API = "document.querySelector('.figwright').figwright"


@contextmanager
def chromium(path):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@lru_cache(maxsize=16)
def drawing_of(text, **options):
    return Drawing.of(parse(text), Options(**options))


@lru_cache(maxsize=16)
def lesson_of(text, **options):
    return lesson_for_pupils(drawing_of(text, **options))


class Tab:
    """`complaints` gathers console messages, errors, and requests for anything but the files that were opened."""

    def __init__(self, browser, folder, **settings):
        self.context = browser.new_context(**{"viewport": {"width": 900, "height": 900}, **settings})
        self.page, self.folder, self.complaints, self.files = self.context.new_page(), folder, [], []
        self.page.on("console", lambda message: self.complaints.append(message.text))
        self.page.on("pageerror", lambda error: self.complaints.append(error.stack))
        self.page.on("request", lambda request: request.url in self.files or self.complaints.append(request.url))

    def write(self, html):
        path = self.folder / f"{len(self.files)}.html"
        path.write_bytes(html)
        self.files.append(path.as_uri())
        return path

    def show(self, html):
        self.page.goto(self.write(html).as_uri())
        return self.page

    def open(self, spec, **options):
        self.drawing, self.lesson = drawing_of(spec, **options), lesson_of(spec, **options)
        return self.show(render_page(self.lesson))

    def expose(self):
        """Makes the modules' classes global, and the page's `data`."""
        names = "Object.assign(window, {Figure, View, views, Player, realRoots, flattened, digitsOf, roundedTogether});"
        modules = self.lesson.modules | {"higher-roots.js", "readouts.js", "rounding.js"}
        self.page.evaluate(joined_modules(modules).removesuffix("})();") + names + "})();")
        self.page.evaluate("void (window.data = JSON.parse(document.querySelector('.figwright script').textContent))")

    def call(self, method, *arguments):
        return self.page.evaluate(f"(given) => {API}.{method}(...given)", list(arguments))

    def points(self):
        return {name: complex(*place) for name, place in self.call("configuration")["points"].items()}

    def on_screen(self, place):
        """Where a place in the spec's coordinates is, in pixels."""
        on_page = self.drawing.scene.page_map.to_page(place)
        return self.page.evaluate(
            """([x, y]) => {
                const p = new DOMPoint(x, y).matrixTransform(document.querySelector('.fw-stage svg').getScreenCTM());
                return [p.x, p.y];
            }""",
            [on_page.real, on_page.imag],
        )

    def drag(self, start, *stops):
        """With the mouse, in one leap to each stop."""
        self.page.mouse.move(*self.on_screen(start))
        self.page.mouse.down()
        for stop in stops:
            self.page.mouse.move(*self.on_screen(stop))
            self.wait_frames(1)
        self.page.mouse.up()

    def box(self):
        """The left, top, right and bottom of the picture, in pixels."""
        found = self.page.locator(".fw-stage > svg").bounding_box()
        return found["x"], found["y"], found["x"] + found["width"], found["y"] + found["height"]

    def shows(self, *places):
        """Whether all the places are in view, once the view has had time to follow."""
        self.wait_frames(3)
        left, top, right, bottom = self.box()
        return all(left < x < right and top < y < bottom for x, y in map(self.on_screen, places))

    def unit(self):
        """How many pixels make a unit of the spec's."""
        self.wait_frames(2)
        return self.on_screen(1)[0] - self.on_screen(0)[0]

    def touch(self, *moves):
        """Puts fingers down at the first list of places on the screen, takes them to the others and lifts them."""
        session = self.context.new_cdp_session(self.page)
        for kind, places in zip(
            ["touchStart", *["touchMove"] * (len(moves) - 1), "touchEnd"], [*moves, []], strict=True
        ):
            touches = [{"x": x, "y": y, "id": k} for k, (x, y) in enumerate(places)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
            self.wait_frames(2)

    def wait_frames(self, count):
        self.page.evaluate("async (n) => { while (n--) await new Promise(requestAnimationFrame); }", count)
