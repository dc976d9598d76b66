"""The page of oledd-web, in headless Chromium."""
import contextlib
import os
import time

import pytest

from bridge_harness import Web, load_toggle_deck, middle, need_module, need_program, picture_file
from harness import FOUR_BY_FOUR, SIZES, board, eventually, noise, pad, png, same, with_switches

pytestmark = pytest.mark.browser

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--window-size=1440,1000",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


def start_chromium():
    webdriver = need_module("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = need_program("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    service = need_module("selenium.webdriver.chrome.service").Service(need_program("chromedriver"))
    return webdriver.Chrome(options=options, service=service)


class Page:
    def __init__(self, browser, web):
        self.browser, self.web, self.run = browser, web, browser.execute_script
        browser.get(web.url)
        self.until("#link", "Live")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def switch(self, panel, name="main"):
        return self.find(f"[data-panel={panel}] [data-switch={name}]")

    def text(self, selector):
        return self.run("return document.querySelector(arguments[0])?.textContent ?? ''", selector)

    def until(self, selector, words):
        eventually(lambda: words in self.text(selector))

    def act(self):
        return need_module("selenium.webdriver").ActionChains(self.browser, duration=0)

    def centre(self, element):
        return self.run("const box = arguments[0].getBoundingClientRect();"
                        "return {x: box.x + box.width / 2, y: box.y + box.height / 2}", element)

    def boxes(self, selector):
        """Of that element in each part, by the panel's name."""
        return self.run("return Object.fromEntries([...document.querySelectorAll('.part')].map(part =>"
                        "[part.dataset.panel, part.querySelector(arguments[0]).getBoundingClientRect().toJSON()]))", selector)

    def resize(self, width, height):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def colour(self, panel):
        return tuple(self.run("const canvas = arguments[0];"
                              "return [...canvas.getContext('2d').getImageData(1, 1, 1, 1).data].slice(0, 3)",
                              self.find(f"[data-panel={panel}] canvas")))

    def glow(self, panel):
        return float(self.find(f"[data-panel={panel}] canvas").value_of_css_property("opacity"))

    def drop(self, panel, path):
        """As from a file manager."""
        place = self.centre(self.find(f"[data-panel={panel}] canvas"))
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        for step in ["dragEnter", "dragOver", "drop"]:
            self.browser.execute_cdp_cmd("Input.dispatchDragEvent", {"type": step, "data": data, **place})


@pytest.fixture(scope="module")
def chromium():
    with start_chromium() as started:
        yield started


@pytest.fixture
def browser(chromium):
    """Fails a test in which the page threw, or broke its own security policy."""
    yield chromium
    need_module("selenium.webdriver").ActionChains(chromium).reset_actions()
    chromium.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    chromium.get("about:blank")
    assert [entry for entry in chromium.get_log("browser") if entry["level"] == "SEVERE" and entry["source"] != "network"] == []


@pytest.fixture
def page(browser, daemon):
    with contextlib.closing(Web(daemon)) as web:
        yield Page(browser, web)


def gestures(events, count):
    return [(event["kind"], event["switch"]) for event in (events.event("press", "release") for _ in range(count))]


def test_a_click_on_a_key_advances_the_deck(page, daemon):
    load_toggle_deck(daemon)
    for state, colour in [("muted", (255, 0, 0)), ("live", (0, 255, 0))]:
        page.switch("key").click()
        page.until("[data-panel=key] .state", state)
        eventually(lambda: page.colour("key") == colour)
        assert daemon.client.panel("key")["state"] == state
    page.until("#events", "release")


def test_a_dropped_png_is_in_the_snapshot(page, client, tmp_path):
    picture = noise(SIZES["frameless"])
    (tmp_path / "noise.png").write_bytes(png(picture))
    page.drop("frameless", tmp_path / "noise.png")
    eventually(lambda: same(client.snapshot("frameless"), picture))


def test_the_page_is_refused_without_the_token(page):
    page.browser.get(f"http://127.0.0.1:{page.web.port}/")
    assert "open the whole address" in page.text("body") and page.browser.find_elements("css selector", "canvas") == []


def test_the_rockers_zones_report_in_the_order_of_the_clicks(page, daemon):
    events, zones, actions = daemon.subscribe(), ["top", "bottom", "middle", "top", "top"], page.act()
    for zone in zones:
        actions.click(page.switch("rocker", zone))
    actions.perform()
    assert gestures(events, 10) == [(kind, zone) for zone in zones for kind in ["press", "release"]]


def test_a_key_stays_down_past_its_lease_and_is_released_off_the_key(page, daemon):
    events = daemon.subscribe()
    page.act().click_and_hold(page.switch("key")).perform()
    events.event("hold", panel="key")
    time.sleep(4.5)
    assert daemon.client.panel("key")["pressed"] == ["main"]
    page.act().move_to_element(page.find("h1")).release().perform()
    events.event("release", panel="key")


def test_the_keyboard_holds_a_key_until_the_focus_leaves(page, daemon):
    events = daemon.subscribe()
    page.run("arguments[0].focus()", page.switch("key"))
    page.act().send_keys(" ").key_down(" ").perform()
    assert [kind for kind, _ in gestures(events, 3)] == ["press", "release", "press"]
    events.event("hold")
    page.run("arguments[0].focus()", page.find("#label"))
    assert gestures(events, 1) == [("release", "main")]


def test_two_fingers_hold_two_keys_until_the_touch_is_cancelled(page, daemon):
    events = daemon.subscribe()
    fingers = [{"id": i, **page.centre(page.switch(panel))} for i, panel in enumerate(["key", "frameless"])]
    page.browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": fingers})
    assert {events.event("hold")["panel"] for _ in range(2)} == {"key", "frameless"}
    page.browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchCancel", "touchPoints": []})
    assert {events.event("release")["panel"] for _ in range(2)} == {"key", "frameless"}


@pytest.mark.parametrize("leave", ["dispatchEvent(new Event('blur'))", "location = 'about:blank'"])
def test_a_held_key_is_let_go_when_the_window_or_the_page_goes(page, daemon, leave):
    events = daemon.subscribe()
    page.act().click_and_hold(page.switch("key")).perform()
    events.event("press", panel="key")
    page.run(leave)
    events.event("release", panel="key")


def test_a_page_behind_another_tab_lets_go_and_later_catches_up(page, daemon):
    events, tab = daemon.subscribe(), page.browser.current_window_handle
    page.act().click_and_hold(page.switch("key")).perform()
    page.until("#events", "×2")
    page.browser.switch_to.new_window("tab")
    try:
        events.event("release", panel="key")
        daemon.client.call("fill key blue")
    finally:
        page.browser.close()
        page.browser.switch_to.window(tab)
    eventually(lambda: page.colour("key") == (0, 0, 255))


def test_the_controls_work_the_chosen_panel(page, client, tmp_path):
    client.call('text frameless "<b>ON AIR"')
    expected = client.snapshot("frameless")
    (tmp_path / "blue.bmp").write_bytes(picture_file("BMP", "blue"))
    page.find("[data-panel=frameless] .nameplate").click()

    page.find("#file").send_keys(str(tmp_path / "blue.bmp"))
    eventually(lambda: middle(client, "frameless") == (0, 0, 255))
    page.find("#label").send_keys("<b>ON AIR\n")
    eventually(lambda: same(client.snapshot("frameless"), expected))
    page.find("#brightness").send_keys(need_module("selenium.webdriver").Keys.LEFT * 12)
    eventually(lambda: client.panel("frameless")["brightness"] == 3 and page.glow("frameless") == .5)
    page.find("#power [value=off]").click()
    eventually(lambda: client.panel("frameless")["power"] == "off" and page.glow("frameless") == 0)
    eventually(lambda: page.find("#wear-map").get_property("naturalWidth") > 0)


def test_a_label_comes_with_its_icon_and_its_meter(page, client, tmp_path):
    icon = picture_file("PNG", "blue")
    (tmp_path / "blue.png").write_bytes(icon)
    client.call("text key Mic layout=below bar=50", icon)
    expected = client.snapshot("key")
    client.call("fill key red")
    page.find("#meter").send_keys("Bar")
    page.find("#icon").send_keys(str(tmp_path / "blue.png"))
    page.until("#choose-icon", "Remove")
    page.find("#label").send_keys("Mic\n")
    eventually(lambda: same(client.snapshot("key"), expected))


def test_a_face_takes_its_style_its_range_and_its_layer(page, client):
    client.call("text key 50 bold=yes gauge=50 range=40..60")
    expected = client.snapshot("key")
    client.call("fill key red")
    page.find("#meter").send_keys("Gauge")
    page.find("#range").send_keys("40..60")
    page.find("#style [name=bold]").click()
    page.find("#layer").send_keys("3")
    page.find("#label").send_keys("50\n")
    eventually(lambda: same(client.snapshot("key"), expected))
    assert client.panel("key")["layers"] == [0, 3]


def test_the_top_layer_is_named_and_can_be_cleared(page, client):
    badge = page.find("[data-panel=key] .layer")
    assert not badge.is_displayed()
    client.call("fill key red layer=2")
    client.call("fill key blue layer=7")
    eventually(lambda: badge.text == "Layer 7")
    assert [page.text(f"#layer [value='{layer}']") for layer in (2, 3, 7)] == ["2 · covered", "3 · empty", "7 · on top"]
    page.find("#layer").send_keys("7")
    page.find("#clear").click()
    eventually(lambda: badge.text == "Layer 2" and page.colour("key") == (255, 0, 0))


def test_values_are_followed_as_text_and_go_with_the_daemon(page, daemon):
    daemon.client.call("set temp 21")
    page.until("#values", "temp21")
    daemon.client.call('set temp "<img src=x>"')
    page.until("#values dd", "<img src=x>")
    daemon.restart()
    eventually(lambda: page.text("#values") == "")


def test_the_decks_pages_are_offered_followed_and_switched(page, daemon):
    assert not page.find("#pages-module").is_displayed()
    (daemon.dir / "pages.ini").write_text("[value mic]\n[page one]\nkey = a\n[page two]\nkey = b\n[state a]\n[state b]\nbackground = red\n")
    daemon.ctl("deck", "load", daemon.dir / "pages.ini")
    page.until("#pages [aria-pressed=true]", "one")
    page.until("#values", "mic--")
    page.find("#pages :last-child").click()
    eventually(lambda: daemon.client.call("page") == b"two" and page.colour("key") == (255, 0, 0))
    page.until("#pages [aria-pressed=true]", "two")
    daemon.client.call("store erase")
    eventually(lambda: not page.find("#pages-module").is_displayed())


def test_a_dropped_svg_is_drawn_without_its_script_or_the_files_that_it_names(page, client, tmp_path):
    (tmp_path / "red.png").write_bytes(picture_file("PNG", "red"))
    (tmp_path / "blue.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 3"><script>top.document.title = "ran"</script>'
        f'<path d="M0 0h4v3H0z" fill="blue"/><image href="{(tmp_path / "red.png").as_uri()}" width="4" height="3"/></svg>')
    (tmp_path / "cut.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"><path')
    page.drop("key", tmp_path / "blue.svg")
    eventually(lambda: middle(client, "key") == (0, 0, 255))
    page.drop("key", tmp_path / "cut.svg")
    page.until("#problem", "not an SVG that can be drawn")
    assert middle(client, "key") == (0, 0, 255) and page.browser.title == "oledd"


def test_errors_and_reasons_are_shown_as_text(page, client, tmp_path):
    with open(tmp_path / "<img src=x>.png", "wb") as huge:
        huge.truncate(33 << 20)
    page.drop("key", huge.name)
    page.until("#problem", "<img src=x>.png: a picture file has at most 32 MiB")
    assert page.find("#problem").get_property("childElementCount") == 0

    client.call("simulate display unplug")
    client.call("fill display red")
    page.until("[data-panel=display] .condition", "Offline: ")


@pytest.mark.parametrize("width", [1440, 360])
def test_parts_keep_their_proportions_and_fit_the_window(page, client, width):
    page.resize(width, 800)
    for panel in client.json("status")["panels"]:
        box = page.boxes("canvas")[panel["name"]]
        assert box["width"] / box["height"] == pytest.approx(panel["width"] * panel["pixel_aspect"] / panel["height"], rel=.005)
    assert page.run("return document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize("width, height", [(1366, 650), (360, 640)])
@pytest.mark.parametrize("places", [FOUR_BY_FOUR, [None] * 16])
def test_sixteen_keys_are_drawn_four_by_four_within_the_window(page, daemon, places, width, height):
    page.resize(width, height)
    daemon.configure(pad(places))
    page.until("#about", "16 panels")
    boxes = page.boxes(".housing")
    tops, lefts = (sorted({box[edge] for box in boxes.values()}) for edge in ["top", "left"])
    assert [(tops.index(boxes[f"k{i}"]["top"]) + 1, lefts.index(boxes[f"k{i}"]["left"]) + 1) for i in range(1, 17)] == (
        places if places[0] else sorted(FOUR_BY_FOUR))
    assert all(box["left"] >= 0 and box["right"] <= width and box["width"] >= 60 for box in boxes.values())
    assert max(box["bottom"] for box in page.boxes(".remarks").values()) <= height


def test_a_panel_moves_when_only_its_position_changes(page, daemon):
    for places in [[(1, 1), (1, 2)], [(1, 2), (1, 1)]]:
        daemon.configure(pad(places))
        page.until("#about", "2 panels")
        eventually(lambda: ((boxes := page.boxes("canvas"))["k1"]["left"] < boxes["k2"]["left"]) == (places[0] < places[1]))


def test_switches_of_any_name_are_buttons_and_make_no_rocker(page, daemon):
    names = ["top", "middle", "bottom", "page-up"]
    daemon.configure(board(with_switches("menu", "os128064pk16", *names), with_switches("key", "isc15anp4-30k", "main", "shift")))
    page.until("#about", "2 panels")
    events = daemon.subscribe()
    for panel, name in [*(("menu", name) for name in names), ("key", "main"), ("key", "shift")]:
        page.switch(panel, name).click()
        assert gestures(events, 2) == [("press", name), ("release", name)]
    assert [page.switch("menu", name).text for name in names] == names
    daemon.client.call("press menu page-up hold=yes")
    page.until(".buttons .pressed", "page-up")


def test_with_no_panel_the_page_says_what_to_do(page, daemon):
    assert not page.find("#no-panel").is_displayed()
    daemon.configure("")
    eventually(lambda: "systemctl reload oledd" in page.find("#no-panel").text)
    daemon.configure(pad([None] * 4))
    page.until("#about", "4 panels")
    boxes = page.boxes("canvas")
    assert not page.find("#no-panel").is_displayed() and boxes["k1"]["bottom"] < boxes["k3"]["top"]
    assert boxes["k1"]["width"] / boxes["k1"]["height"] == pytest.approx(64 * daemon.client.panel("k1")["pixel_aspect"] / 48, rel=.005)


def test_every_control_has_a_name(page):
    controls = page.browser.find_elements("css selector", "button, input:not([hidden]), select, [role=meter]")
    assert len(controls) > 20 and all(control.accessible_name for control in controls)


def test_the_page_follows_a_restart_and_a_reload_of_the_daemon(browser, start_daemon):
    daemon = start_daemon(board(("one", "isc15anp4-30k", "")))
    with contextlib.closing(Web(daemon)) as web:
        page = Page(browser, web)
        daemon.stop()
        page.until("#outage", "daemon")
        daemon.start()
        page.until("#link", "Live")
        daemon.reload(board(("two", "isf15acp4", "")))
        daemon.client.call("fill two red")
        page.until("#selected", "two")
        eventually(lambda: page.colour("two") == (255, 0, 0))


def test_the_page_says_when_its_address_has_expired(page, daemon):
    page.web.close()
    with contextlib.closing(Web(daemon, "--listen", f"127.0.0.1:{page.web.port}")):
        page.until("#outage", "open the whole address")
