"""How long the lesson page takes over one drag update in Chromium: solving, redrawing, style and layout."""

import gzip
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

from pipeline.drawing import Drawing
from pipeline.export.player.script import player_script
from pipeline.formats.table import render
from pipeline.options import Options
from pipeline.spec.parser import parse
from pipeline.support.resources import bundled

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
CASES = [
    ("theorems/thebault", "A", 25),
    ("theorems/thebault", "C", 25),
    ("theorems/thebault", "D", 25),
    ("theorems/thebault", "A", 120),
    ("theorems/morley", "C", 25),
    ("theorems/apollonius", "Q", 25),
    ("conics/pascal", "A", 10),
]
# Real pointer events round a circle. Frames are run by hand, so that the time is the work and not the wait for a frame.
CIRCLING = """([name, reach]) => {
    const svg = document.querySelector(".fw-stage svg");
    const { x, y, width } = svg.querySelector(`[data-name="${name}"]`).getBoundingClientRect();
    const radius = reach * svg.getScreenCTM().a;
    const send = (type, angle) => svg.dispatchEvent(new PointerEvent(type, {
        isPrimary: true,
        buttons: 1,
        clientX: x + width / 2 + radius * Math.sin(angle),
        clientY: y + width / 2 + radius * (1 - Math.cos(angle)),
    }));
    let waiting = [];
    window.requestAnimationFrame = (tick) => waiting.push(tick);
    svg.setPointerCapture = () => {};
    send("pointerdown", 0);
    return Array.from({ length: 300 }, (_, i) => {
        const before = svg.innerHTML;
        const start = performance.now();
        send("pointermove", (i + 1) * 0.07);
        for (const tick of waiting.splice(0)) tick(start);
        svg.getBoundingClientRect();
        return [performance.now() - start, svg.innerHTML !== before];
    });
}"""


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("this needs `chromium` on the PATH")
    print("| Figure | Point | Radius of its path (pt) | Median (ms) | 95th percentile (ms) | Updates that moved it |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        page = playwright.chromium.launch(executable_path=chromium, args=FLAGS).new_page()
        for number, (name, point, reach) in enumerate(CASES):
            spec, path = parse((bundled("specs") / f"{name}.geom").read_text("utf-8")), Path(folder) / f"{number}.html"
            path.write_bytes(render(Drawing.of(spec, Options()), "html"))
            page.goto(path.as_uri())
            # A frame that the page asked for as it loaded must come before they are run by hand.
            page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
            times, moved = zip(*page.evaluate(CIRCLING, [point, reach]), strict=True)
            spread = f"{median(times):.1f} | {quantiles(times, n=20)[-1]:.1f}"
            print(f"| {Path(name).name} | {point} | {reach} | {spread} | {sum(moved)} of {len(moved)} |")
    print(f"\nThe player is {len(gzip.compress(player_script().encode())) / 1000:.1f} KB gzipped.")


if __name__ == "__main__":
    main()
