"""The page in Chromium, used as a planner uses it. Workbooks are compared with the command's."""

import http.server
import os
import re
import shlex
import threading

import numpy as np
import openpyxl
import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from click.testing import CliRunner
from playwright.sync_api import expect

from planner.cli import main
from planner.jobs import JOBS
from planner.web.words import job_label
from tests.cases import ROOT
from tests.web.serving import BROWSER, PATIENCE, endless_forecast, until

DATA = ROOT / "data"
WEEK = DATA / "emergency_week.csv"
LAPTOP = {"width": 1366, "height": 768}
TABLET = {"width": 768, "height": 1024}
_DROP = """([name, bytes, target]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(bytes, (each) => each.charCodeAt(0))], name));
    document.querySelector(target).dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""
expect.set_options(timeout=1000 * PATIENCE)
pytestmark = pytest.mark.skipif(
    not BROWSER and not os.environ.get("PLANNER_REQUIRE_BROWSER"),
    reason="the page's tests need Chromium: install it, or name a Chrome or Edge in PLANNER_BROWSER",
)


class User:
    """What a user does and sees."""

    def __init__(self, page):
        self.page, self.step = page, page.locator(".step:visible")

    def drop(self, name, content, target="#drop"):
        self.page.evaluate(_DROP, [name, content.decode("latin-1"), target])

    def open(self, path, name=None):
        self.drop(name or path.name, path.read_bytes())
        self.wait()

    def wait(self):
        expect(self.step).to_have_attribute("aria-busy", "false")

    def field(self, label):
        return self.step.get_by_label(label, exact=True)

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")
        self.wait()

    def choose(self, label, text):
        self.field(label).select_option(label=text)
        self.wait()

    def press(self, name):
        self.step.get_by_role("button", name=name).click()

    def tab(self, name):
        self.step.get_by_role("tab", name=name, exact=True).click()

    def go_on(self, job):
        self.press(f"Next: {job_label(job)}")
        expect(self.page.locator("[aria-current]")).to_have_text(job_label(job))
        self.wait()

    def figure(self, label):
        return self.step.locator(".figure", has=self.page.get_by_text(label, exact=True)).locator("b").first

    def download(self, folder):
        with self.page.expect_download() as download:
            self.press("Download workbook")
        download.value.save_as(folder / download.value.suggested_filename)
        return folder / download.value.suggested_filename

    def check_workbook(self, folder):
        """The command that the page shows, run in the folder with the inputs, writes the same."""
        downloaded = self.download(folder)
        cells = cells_of(downloaded)
        downloaded.unlink()
        result = CliRunner().invoke(main, shlex.split(self.step.locator("code").inner_text())[1:])
        assert result.exit_code == 0, result.output
        assert cells == cells_of(downloaded)

    def check_access(self):
        assert not Axe().run(self.page).response["violations"]
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def cells_of(workbook):
    """Of every sheet; of the summary only the numbers, as its messages are worded for the front end."""
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(workbook, read_only=True)}
    summary = [cell for row in sheets.pop("Summary") for cell in row if isinstance(cell, int | float)]
    return summary, sheets


@pytest.fixture(scope="module")
def page(browser):
    """One for all tests, as Plotly takes seconds to start."""
    with browser.new_context(viewport=LAPTOP) as context:
        context.set_default_timeout(1000 * PATIENCE)
        yield context.new_page()


@pytest.fixture
def user(page, server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    faults = []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: "Content Security" in message.text and faults.append(message.text),
        "request": lambda asked: (
            re.match("http(?!://(127.0.0.1|localhost):)", asked.url) and faults.append(asked)
        ),
    }
    for event, listener in listeners.items():
        page.on(event, listener)
    if not page.url.startswith(server.address):
        page.goto(server.address)
    page.locator(".demos button").first.wait_for()
    yield User(page)
    for close in page.get_by_role("button", name="Close file").all():
        close.click()
    page.set_viewport_size(LAPTOP)
    for event, listener in listeners.items():
        page.remove_listener(event, listener)
    assert not faults


@pytest.mark.parametrize("name", JOBS)
def test_every_job_goes_from_a_dropped_file_to_the_commands_workbook(user, name, tmp_path):
    job = JOBS[name]
    demo = job.demos[0]
    file = tmp_path / (demo.file or "filled in.xlsx")
    if demo.file:
        file.write_bytes((DATA / demo.file).read_bytes())
    else:
        CliRunner().invoke(main, ["template", job.template.name, "-o", str(file)])
    user.open(file)
    if user.field("Job").input_value() != name:
        user.choose("Job", job_label(name))
    user.step.get_by_text("More settings").click()
    for setting, value in demo.given.items():
        field = user.step.locator(f"[name={setting}]")
        if field.get_attribute("type") == "checkbox":
            field.check()
        elif field.get_attribute("type") == "file":
            (tmp_path / value).write_bytes((DATA / value).read_bytes())
            field.set_input_files(tmp_path / value)
            expect(user.step.get_by_role("button", name=f"Remove {value}")).to_be_visible()
        else:
            field.fill(value)
            field.press("Enter")
    user.wait()
    user.check_workbook(tmp_path)
    for sheet in user.step.get_by_role("tab").all()[1:-1]:
        sheet.click()
        expect(user.step.get_by_role("tabpanel").locator("table, .plot")).to_be_visible()


def test_every_example_opens_with_one_click(user):
    for example in user.page.locator(".demos button").all():
        example.click()
        user.wait()
        expect(user.step.locator(".figure").first).to_be_visible()
        expect(user.step.get_by_role("alert").locator(".notice")).to_have_count(0)
        user.page.go_back()


def test_a_sheet_a_column_and_a_unit_are_corrected_from_lists(user, tmp_path):
    table = pd.DataFrame({"Time": ["08:00", "09:00"], "Ring-ins": [660, 660], "Length": [2, 2]})
    with pd.ExcelWriter(tmp_path / "own.xlsx", engine="openpyxl") as book:
        pd.DataFrame({"Time": ["08:00"], "Calls": [1], "AHT": [60]}).to_excel(
            book, sheet_name="Old", index=False
        )
        table.to_excel(book, sheet_name="New", index=False)
    user.open(tmp_path / "own.xlsx")
    expect(user.figure("Intervals")).to_have_text("1")
    user.step.get_by_text("How the file was read").click()
    user.choose("Sheet", "New")
    expect(user.step.locator(".notice.bad")).to_contain_text("the “Calls” list")
    expect(user.step.get_by_role("button", name="Download workbook")).to_be_disabled()
    user.choose("Column for Calls", "Ring-ins")
    user.choose("Column for Handle time", "Length")
    user.choose("Unit of Handle time", "minutes")
    expect(user.figure("Peak operators")).to_have_text("32")  # Erlang B's table: 22 erlangs at 1%
    user.check_workbook(tmp_path)


def test_a_bad_file_is_explained_and_the_next_one_is_planned(user):
    user.drop("broken.xlsx", b"PK\x03\x04 cut off")
    expect(user.step.locator(".notice.bad")).to_contain_text("broken.xlsx: ")
    user.check_access()
    user.drop("good.csv", b"calls,handle_time\n660,120\nn/a,120\n")
    expect(user.figure("Peak operators")).to_have_text("32")
    expect(user.step.locator(".notice.bad")).to_contain_text("good.csv, cell A3")


def test_an_error_stands_beside_its_field_in_the_pages_words(user):
    user.open(WEEK)
    user.type("Redial chance", "80")
    expect(user.field("Redial chance")).to_have_value("80")
    expect(user.field("Redial chance")).to_have_accessible_description(
        re.compile('“Redial chance” is "80".*80%')
    )
    user.type("Redial chance", "0,8")
    expect(user.figure("Operator-hours")).to_have_text("2,338")
    expect(user.field("Redial chance")).to_have_attribute("aria-invalid", "false")


def test_a_slow_reply_never_overwrites_a_newer_one(user):
    user.open(WEEK)
    held = []
    user.page.route("**/page/run", lambda route: held.append((route, route.fetch())), times=1)
    user.field("Redial chance").fill("10%")
    until(lambda: user.page.wait_for_timeout(20) or held)
    user.type("Redial chance", "80%")
    held[0][0].fulfill(response=held[0][1])
    user.page.wait_for_timeout(300)
    assert user.figure("Operator-hours").inner_text() == "2,338"


def test_a_long_run_shows_progress_and_ends_when_cancelled(user, server):
    user.drop("huge.csv", endless_forecast())
    expect(user.step.get_by_role("progressbar")).to_be_visible()
    user.press("Cancel")
    expect(user.step.get_by_text("Cancelled.")).to_be_visible()
    until(server.is_idle, 60)
    user.type("Patience", "never")
    user.type("Redial chance", "0")
    expect(user.figure("Intervals")).to_have_text("20,000")


def test_what_if_scales_pins_compares_and_draws_the_curve(user):
    user.drop("hour.csv", b"calls,handle_time\n330,120\n")
    user.wait()
    user.press("Pin scenario")
    user.tab("What if")
    user.field("Scale the calls slider").press("End")
    # Erlang B's table at 1%: 11 erlangs need 19 operators, and 22 need 32; at 10%, 22 erlangs need 25.
    expect(user.step.get_by_role("row", name="Peak operators").locator("td")).to_have_text(
        ["Peak operators", "19", "32", "+13"]
    )
    user.step.locator(".what-if .chart").scroll_into_view_if_needed()
    curve = "() => document.querySelector('.what-if .plot')?.data?.[0]"
    until(lambda: (drawn := user.page.evaluate(curve)) and drawn["y"][drawn["x"].index("1%")] == 32)
    assert user.page.evaluate(curve)["y"][-1] == 25
    user.check_access()


def test_each_step_takes_the_last_result(user, tmp_path):
    (tmp_path / "log.csv").write_bytes((DATA / "call_log_fortnight.csv").read_bytes())
    user.open(tmp_path / "log.csv")
    expect(user.step.get_by_text("recognised as a log of single calls")).to_be_visible()
    for job in ("forecast", "staff", "shifts", "roster"):
        user.download(tmp_path)
        user.go_on(job)
        if job == "forecast":
            user.type("Days", "3")
    user.check_workbook(tmp_path)


def test_a_rosters_lists_come_and_go_and_outlast_a_changed_plan(user, server):
    def attach(field, content):
        user.drop(f"{field}.csv", content, f".field:has([name={field}]) .help")
        expect(user.step.get_by_role("button", name=f"Remove {field}.csv")).to_be_visible()
        user.wait()

    hours = "".join(f"2090-01-02 {hour:02}:00,1,30\n" for hour in range(8, 16))
    user.drop("day.csv", f"start,calls,handle_time\n{hours}".encode())
    user.wait()
    user.go_on("roster")
    attach("people", b"person\nA\nB\nC\n")
    expect(user.field("Shift hours")).to_have_value("8")
    attach("shifts", b"shift,start,hours,cost\nDay,08:00,8,100\n")
    expect(user.figure("Cost")).to_have_text("100")  # Erlang B: one operator loses 1/121 of 1/120 erlang
    user.type("Most hours a week", "30")
    user.drop("stray.csv", b"person\nD\n")  # the question that this raises is dismissed
    user.page.get_by_role("navigation").get_by_role("button", name="Staffing").click()
    user.type("Loss target", "0.1%")
    user.go_on("roster")
    expect(user.figure("Cost")).to_have_text("200")
    expect(user.figure("People")).to_have_text("3")
    expect(user.field("Most hours a week")).to_have_value("30")
    user.press("Remove shifts.csv")
    expect(user.figure("Cost")).to_have_text("16")
    user.page.get_by_role("button", name="Close file").click()
    until(lambda: user.page.wait_for_timeout(20) or "people.csv" not in server.kept_files(), 30)


def test_an_overload_table_is_offered_its_job(user):
    user.open(DATA / "overload.csv")
    user.press("Go to Redirection")
    expect(user.field("Job")).to_have_value("redirect")


def test_a_year_of_rows_is_paged_sorted_and_searched(user):
    start = pd.date_range("2090-01-01", periods=365 * 48, freq="30min")
    year = pd.DataFrame({"start": start, "calls": 50 + np.arange(len(start)) % 48, "handle_time": 120})
    year.loc[9000, "calls"] = 999
    user.drop("year.csv", year.to_csv(index=False).encode())
    user.tab("Plan")
    expect(user.step.get_by_text("Rows 1 to 100 of 17,520")).to_be_visible()
    for _ in range(2):
        user.step.get_by_role("button", name="calls", exact=True).click()
    expect(user.step.locator("tbody tr").first).to_contain_text(f"{start[9000]:%Y-%m-%d %H:%M:%S}999")
    user.field("Find rows").fill("2090-02-")
    expect(user.step.get_by_text(f"of {28 * 48:,}")).to_be_visible()


def test_text_from_a_file_stays_text(user):
    name = "<a href='/x'><b>Bold</b></a><img src=x>&amp;%{y}"
    user.drop("groups.csv", f"group,time,calls,handle_time,<i>note</i>\n{name},08:00,9,99,\nB,08:00,9,99,\n"
              f"{name},09:00,9,99,\nB,09:00,9,99,\n".encode())  # fmt: skip
    expect(user.step.get_by_role("cell", name=name)).to_be_visible()
    for tab in ("Overview", "Heat map"):
        user.tab(tab)
        user.step.locator(".chart").last.scroll_into_view_if_needed()
        expect(user.step.locator(".ytick text", has_text=name)).to_be_visible()
    user.tab("Plan")
    expect(user.step.get_by_role("columnheader", name="<i>note</i>")).to_be_visible()
    assert not user.step.locator("img, a, i").count()


def test_a_chart_has_hover_and_zoom(user):
    user.open(WEEK)
    plot = user.step.locator(".plot").first
    plot.locator(".nsewdrag").first.hover(force=True)
    expect(plot.locator(".hoverlayer")).to_contain_text("Operators required")
    plot.get_by_role("button", name="Zoom in").click()
    until(lambda: np.diff(plot.evaluate("plot => plot.layout.xaxis.range")) < 200)


def test_the_calculator_draws_both_curves_and_its_formula_works(user, client):
    calculator = user.page.locator("#calculator")
    for tab in reversed(calculator.get_by_role("tab").all()):
        tab.click()
        expect(calculator.locator(".figure").first).to_be_visible()
    calculator.get_by_label("Redial chance slider").press("End")
    calculator.get_by_label("Redial chance", exact=True).scroll_into_view_if_needed()
    expect(calculator.locator("code").first).to_contain_text("redial_first=100")
    expect(calculator.locator(".legendtext")).to_have_text(
        ["If redials are ignored", "With redials", "Target"]
    )
    address = re.search('"(http.*?)"', calculator.locator("code").first.text_content())[1]
    assert client.get(address).text == calculator.locator(".figure b").first.inner_text()


def test_it_works_by_keyboard_and_passes_axe_on_a_laptop_and_a_tablet(user):
    def tab_to(target):
        target.wait_for()
        until(
            lambda: user.page.keyboard.press("Tab") or target.evaluate("each => each.matches(':focus')"), 30
        )

    expect(user.page.locator(".calculation")).to_have_attribute("aria-busy", "false")
    user.check_access()
    tab_to(user.page.get_by_label("Drop a file here"))
    with user.page.expect_file_chooser() as chooser:
        user.page.keyboard.press("Space")
    chooser.value.set_files(WEEK)
    tab_to(user.field("Redial chance"))
    user.page.keyboard.type("80%")
    expect(user.figure("Operator-hours")).to_have_text("2,338")
    for summary in ("More settings", "How the file was read"):
        user.step.get_by_text(summary).press("Enter")
    user.check_access()
    user.page.set_viewport_size(TABLET)
    user.step.get_by_text("More settings").press("Enter")
    user.step.get_by_role("tab", name="Overview").press("ArrowRight")
    expect(user.step.get_by_role("columnheader").first).to_be_visible()
    user.check_access()


def test_files_are_deleted_when_replaced_closed_or_left(user, server):
    def kept(stem):
        user.page.wait_for_timeout(20)
        return [name for name in server.kept_files() if name.startswith(stem)]

    user.open(WEEK, "first.csv")
    user.type("Redial chance", "80%")
    until(lambda: kept("first") == ["first-staff.result", "first.csv"], 30)
    user.open(WEEK, "second.csv")
    until(lambda: not kept("first") and len(kept("second")) == 2, 30)
    user.page.get_by_role("button", name="Close file").click()
    until(lambda: not kept("second"), 30)
    user.open(WEEK, "third.csv")
    user.page.reload()
    until(lambda: not kept("third"), 30)


def test_another_sites_page_cannot_start_work(user, server, tmp_path):
    work = f"{server.address}/api/staff?calls=660&handle_time=120"
    (tmp_path / "index.html").write_text(
        f'<meta name="referrer" content="no-referrer"><a href="{work}">Go</a>'
    )
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), http.server.SimpleHTTPRequestHandler) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        user.page.goto(f"http://localhost:{site.server_port}")
        with user.page.expect_response(work) as reply:
            user.page.get_by_text("Go").click()
        site.shutdown()
    assert reply.value.status == 403
