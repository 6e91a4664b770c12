"""A report in headless Chromium, watched for errors, for requests and for names read as markup."""

import csv
import shutil

# Chromium's own traffic, which is no part of the page.
QUIET = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
# Passing each frame from process to process takes a fifth of the browser's CPU time.
LEAN = ("--single-process",)
LAPTOP = {"width": 1366, "height": 768}


def find_chromium():
    """The build without a user interface takes a fifth less time."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser")
    return next(filter(None, map(shutil.which, names)), None)


class Report:
    def __init__(self, page, path):
        """Every report is copied to `path`: at one address, Chromium compiles Plotly only once."""
        self.page = page
        self.path, self.url = path, path.as_uri()
        self.fleet_root = None
        self.problems = []
        self._read = {}  # by address, the text and the links of each page that a laptop has shown
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: self.problems.append(error.stack))
        page.on("console", lambda message: self.problems.append(message.text))
        page.on("request", self._check_request)

    def load(self, fleet):
        if fleet.root != self.fleet_root:
            shutil.copy(fleet.root / "report" / "index.html", self.path)
            self.page.goto("about:blank")
            self.page.goto(self.url)
            self.fleet_root, self._read = fleet.root, {}
        return self

    def _check_request(self, request):
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.problems.append(f"requested {request.url}")

    def go(self, fragment):
        """Returns once the page is drawn: the report's own listener runs before this one."""
        text, links, markup = self.page.evaluate(
            """async (hash) => {
                if ((location.hash || "#overview") !== hash) await new Promise((done) => {
                    addEventListener("hashchange", () => done(), { once: true });
                    location.hash = hash;
                });
                return [
                    document.querySelector("main").innerText,
                    [...document.querySelectorAll("body a")].map((a) => a.hash),
                    document.querySelector("main :is(b, i, img)")?.outerHTML,
                ];
            }""",
            fragment,
        )
        if markup:  # The report has no such element of its own.
            self.problems.append(f"{fragment} holds {markup}")
        if self.page.viewport_size == LAPTOP:
            self._read.setdefault(fragment, (text.replace("\xa0", " "), links))
        return self

    def follow(self, name):
        """Click the first link of that name, and wait for the page with that heading."""
        self.page.get_by_role("link", name=name, exact=True).first.click()
        self.page.get_by_role("heading", level=1, name=name, exact=True).wait_for()
        return self

    def every_page(self):
        """Visit all that the links lead to, but only one asset of each family.

        Gives each page's text by its address. One that was drawn before is not drawn again.
        """
        texts, waiting, visited = {}, ["#overview"], []
        while waiting:
            fragment = waiting.pop()
            family = fragment.startswith("#asset/") and fragment.rpartition("/")[0]
            if fragment not in texts and family not in visited:
                visited += [family] if family else []
                if fragment not in self._read:
                    self.go(fragment)
                texts[fragment], links = self._read[fragment]
                waiting += links
        return texts

    def text(self):
        return self.page.locator("main").inner_text().replace("\xa0", " ")

    def card(self, title):
        heading = self.page.get_by_role("heading", name=title, exact=True)
        return self.page.locator(".card", has=heading).first

    def card_text(self, title):
        return self.card(title).inner_text().replace("\xa0", " ")

    def column(self, title, place=1):
        return self.card(title).locator(f"td:nth-child({place})").all_inner_texts()

    def saved(self, title):
        """The rows of the CSV file that a card's table saves."""
        with self.page.expect_download() as download:
            self.card(title).get_by_role("button", name="Save as CSV").click()
        with download.value.path().open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def traces(self, label):
        return self.page.get_by_role("img", name=label).first.evaluate("chart => chart.data")
