"""Take the README's picture of the page: `python -m docs.scripts.page_picture`. Needs the `test` extra."""

import tempfile
from pathlib import Path

from tests.web.serving import PATIENCE, chromium, serving

PICTURE = Path(__file__).parents[1] / "images" / "page.png"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 692}, device_scale_factor=1.5)
        page.set_default_timeout(1000 * PATIENCE)
        page.goto(server.address)
        page.get_by_text("A week at an emergency centre").click()
        page.mouse.move(0, 0)
        page.locator(".step .scatterlayer path").first.wait_for()
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
