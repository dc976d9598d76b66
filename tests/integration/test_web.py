"""oledd-web, as its page talks to it."""
import base64
import contextlib
import io
import json
import os
import re
import signal
import socket
import subprocess

import pytest
from PIL import Image

from bridge_harness import Viewer, Web, middle, need, picture_file
from harness import PATIENCE, SIZES, board, eventually, noise, png, program, same, stays_the_same

RED, BLUE = (255, 0, 0), (0, 0, 255)


@pytest.fixture
def web(daemon):
    with contextlib.closing(Web(daemon)) as started:
        yield started


@pytest.fixture
def viewer(web):
    with Viewer(web) as opened:
        opened.next("status")
        yield opened


def image_of(picture):
    return Image.open(io.BytesIO(base64.b64decode(picture["png"], validate=True)))


def showing(panel, image):
    return lambda picture: picture["panel"] == panel and same(image_of(picture), image)


def run_web(*arguments):
    return subprocess.run([need(program("oledd-web"), "oledd-web"), *map(str, arguments)],
                          capture_output=True, text=True, timeout=PATIENCE)


def test_each_start_prints_one_address_with_a_new_token(daemon, web):
    with contextlib.closing(Web(daemon)) as other:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", web.url)
        assert other.root != web.root
        assert web.ask("GET", web.root.rstrip("/"))[0] == 302
    assert web.log() == ""


def test_nothing_is_served_or_done_without_the_whole_token(web, client):
    token = web.root.strip("/")
    other = "0" if token[-1] != "0" else "1"
    for root in ["/", "//", f"/{token[:-1]}/", f"/{token}0/", f"/{token[:-1]}{other}/"]:
        for path in ["", "app.js", "events", "life", "life-map?panel=key"]:
            assert web.ask("GET", root + path)[0] == 403
        assert web.ask("POST", root + "power?panel=key", b"off")[0] == 403
    assert client.panel("key")["power"] == "on"


def test_head_is_answered_wherever_get_is(web):
    for _ in range(40):
        for path in ["", "app.js", "life", "life-map?panel=key", "events"]:
            assert web.ask("HEAD", path) == (200, b""), path
    assert web.ask("HEAD", "nothing")[0] == 404


def test_it_accepts_again_after_all_its_connections_close_together(web):
    def open_sockets():
        return len(os.listdir(f"/proc/{web.process.pid}/fd"))

    before = open_sockets()
    connections = [socket.create_connection(("127.0.0.1", web.port)) for _ in range(128)]
    eventually(lambda: open_sockets() >= before + 128)
    web.process.send_signal(signal.SIGSTOP)
    for connection in connections:
        connection.close()
    web.process.send_signal(signal.SIGCONT)
    assert web.ask("GET", "")[0] == 200


def test_only_its_own_host_and_origin_are_answered(daemon):
    with contextlib.closing(Web(daemon, "--allow-host", "panel.test")) as web:
        for host in ["localhost:9", "[::1]:80", "PANEL.test"]:
            assert web.ask("GET", "", Host=host, Origin=f"http://{host}")[0] == 200
        for host in ["other.test", "localhost.other.test", "127.0.0.1.other.test", "192.0.2.1", ""]:
            assert web.ask("GET", "", Host=host)[0] == 403
        for origin in ["null", "http://other.test", "http://127.0.0.1:1", f"http://127.0.0.1:{web.port}.other.test"]:
            assert web.ask("POST", "power?panel=key", b"off", Origin=origin)[0] == 403
    assert daemon.client.panel("key")["power"] == "on"


def test_every_response_forbids_foreign_content_and_referrers(web):
    for path in ["", "app.js", "events", "nothing", "/"]:
        with web.open("GET", path) as response:
            policy = response.headers["Content-Security-Policy"]
            assert policy.startswith("default-src 'none'") and "unsafe" not in policy
            assert response.headers["Referrer-Policy"] == "no-referrer"
            assert response.headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize("encoding, end", [("ascii", ""), ("utf-8-sig", "\r\n"), ("utf-16", " \n \n")])
def test_a_token_file_or_credential_keeps_the_address(daemon, tmp_path, encoding, end):
    path = tmp_path / "oledd-web.token"
    path.write_bytes(f"studio-two_0123456789{end}".encode(encoding))
    for arguments, env in [(["--token-file", path], {}), ([], {"CREDENTIALS_DIRECTORY": str(tmp_path)})]:
        with contextlib.closing(Web(daemon, *arguments, env=env)) as web:
            assert web.root == "/studio-two_0123456789/" and web.ask("GET", "")[0] == 200


def test_a_start_that_cannot_work_says_why(web, tmp_path):
    (tmp_path / "token").write_text("short\n")
    for arguments, status, words in [(["--listen", f"127.0.0.1:{web.port}"], 1, "in use"),
                                     (["--listen", "127.0.0.1:99999"], 2, "65535"),
                                     (["--listen", "127.0.0.1:0", "--token-file", tmp_path / "token"], 1, "16 to 128")]:
        done = run_web(*arguments)
        assert (done.returncode, done.stdout) == (status, "") and words in done.stderr


def test_listening_beyond_loopback_is_warned_of(daemon):
    isolated = ["unshare", "--map-root-user", "--net"]
    if subprocess.run([*isolated, "true"], capture_output=True).returncode != 0:
        pytest.skip("no network namespace to listen in")
    with subprocess.Popen([*isolated, need(program("oledd-web"), "oledd-web"), "--socket", daemon.socket, "--listen", "0.0.0.0:0"],
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        url = process.stdout.readline()
        process.terminate()
        assert url.startswith(f"http://{socket.gethostname()}:") and "beyond loopback" in process.stderr.read()


def test_every_panel_is_pushed_at_first_and_when_it_changes(viewer, client):
    assert {viewer.next("picture")["panel"] for _ in SIZES} == set(SIZES)
    for name, size in SIZES.items():
        client.call(f"show {name}", png(noise(size)))
        viewer.next("picture", showing(name, noise(size)))


def test_scrolling_is_followed_though_it_has_no_events(viewer, client):
    client.call("show key", png(noise(SIZES["key"])))
    client.call("scroll key left speed=100")
    seen = set()
    viewer.next("picture", lambda picture: picture["panel"] == "key" and (seen.add(picture["png"]) or len(seen) > 5))


def test_it_sleeps_while_nobody_looks(web, client):
    client.call("scroll key left")
    with Viewer(web) as viewer:
        viewer.next("picture")
    eventually(lambda: stays_the_same(web.wakeups, lambda: (client.call("fill frameless red"), client.call("press key"))))


def test_it_sleeps_while_nothing_moves(web, viewer):
    eventually(lambda: stays_the_same(web.wakeups))


def test_a_stalled_browser_holds_nobody_up_and_then_gets_the_latest(web, viewer, client):
    with Viewer(web) as stalled:
        stalled.next("status")
        for _ in range(40):
            client.socket.sendall(b"press key\n" * 100)
            for _ in range(100):
                client.reply()
            client.call("press frameless")
            viewer.next("event", lambda event: event["panel"] == "frameless" and event["kind"] == "release")
        client.call("show key", png(noise(SIZES["key"])))
        viewer.next("picture", showing("key", noise(SIZES["key"])))
        assert stalled.next("missed") > 0
        stalled.next("picture", showing("key", noise(SIZES["key"])))


def test_presses_arrive_in_order_and_one_switch_has_one_holder(daemon, web, viewer):
    events = daemon.subscribe()
    for zone in ["top", "middle", "bottom"]:
        assert viewer.move("press", "rocker", zone) == viewer.move("release", "rocker", zone) == 200
        assert [events.event("press", "release", switch=zone)["kind"] for _ in range(2)] == ["press", "release"]
    with Viewer(web) as other:
        other.next("status")
        assert (viewer.move("press", "key"), other.move("press", "key")) == (200, 503)


def test_a_held_key_is_let_go_when_the_stream_closes(daemon, web):
    events = daemon.subscribe()
    with Viewer(web) as viewer:
        viewer.next("status")
        viewer.move("press", "key")
        events.event("hold", panel="key")
    assert eventually(lambda: viewer.move("renew", "key") == 404)
    events.event("release", panel="key")


def test_a_held_key_is_let_go_when_the_page_falls_silent(daemon, viewer):
    events = daemon.subscribe()
    assert viewer.move("press", "key") == 200
    events.event("release", panel="key")
    assert viewer.move("press", "key") == 404


@pytest.mark.parametrize("file_type", ["PNG", "BMP", "GIF", "JPEG", "WEBP"])
def test_a_picture_of_any_type_is_fitted_as_asked(web, client, file_type):
    wide = picture_file(file_type, "white", size=(300, 60))
    for fit, corner in [("contain", (0, 0, 0)), ("cover", (255, 255, 255))]:
        web.post(f"image?panel=key&fit={fit}", wide)
        assert (middle(client, "key"), client.snapshot("key").getpixel((0, 0))) == ((255, 255, 255), corner)


@pytest.mark.parametrize("file_type", ["GIF", "PNG", "WEBP"])
def test_an_animation_plays(web, client, file_type):
    web.post("image?panel=key", picture_file(file_type, RED, BLUE, duration=50, loop=0, lossless=True))
    for colour in [BLUE, RED, BLUE]:
        eventually(lambda: middle(client, "key") == colour)


def test_an_svg_is_drawn_in_the_ink(web, client):
    web.post("image?panel=key&color=red", b'<svg viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="currentColor"/></svg>')
    assert middle(client, "key") == RED


@pytest.mark.parametrize("file_type, colours", [("PNG", [RED]), ("BMP", [RED]), ("GIF", [RED, BLUE])])
def test_a_picture_of_any_type_goes_to_the_layer_that_is_asked_for(web, client, file_type, colours):
    web.post("image?panel=key&layer=4", picture_file(file_type, *colours))
    assert client.panel("key")["layers"] == [0, 4]


def test_a_burst_of_values_ends_with_the_last_and_costs_no_picture_or_event(viewer, client):
    for _ in SIZES:
        viewer.next("picture")
    for level in range(200):
        client.call(f"set level {level}")
    while (message := viewer.read()) != ("values", {"level": "199"}):
        assert message[0] not in ["picture", "event"]


def test_a_label_is_only_ever_text(web, client):
    web.post("text?panel=key&background=%23f00", 'é" color=blue\npower key off'.encode())
    client.call('text frameless "é\\" color=blue\\npower key off" background=#f00')
    expected = client.snapshot("frameless")
    web.post("text?panel=frameless&background=%23f00", 'é" color=blue\r\npower key off\r\n'.encode())
    assert same(client.snapshot("frameless"), expected) and client.panel("key")["power"] == "on"


def test_bad_input_is_explained_and_changes_nothing(web, client):
    client.call("fill key blue")
    for path, body, status, words in [
        ("image?panel=key", b"", 400, "empty"),
        ("image?panel=key", b'<svg xmlns="http://www.w3.org/2000/svg"/>', 400, "SVG"),
        ("image?panel=key", picture_file("BMP", RED)[:200], 400, "BMP"),
        ("image?panel=key&fit=sideways", picture_file("BMP", RED), 400, "fit"),
        ("image?panel=nobody", picture_file("BMP", RED), 404, "nobody"),
        ("image?panel=display", picture_file("GIF", *[RED, BLUE] * 1025, size=(1, 1), duration=50), 413, "2048 frames"),
        ("text?panel=key", b"caf\xe9", 400, "UTF-8"),
        ("text?panel=key", b"a" * 2000, 413, "1024"),
        ("brightness?panel=key", b"16", 400, "15"),
    ]:
        found, reply = web.ask("POST", path, body)
        assert found == status and words in reply.decode(), path
    assert middle(client, "key") == BLUE and client.panel("key")["brightness"] == 15


def test_uploads_are_limited_before_they_are_read(web):
    assert web.ask("POST", "image?panel=key", Content_Length=str((32 << 20) + 1)) == (413, b"a picture file has at most 32 MiB")
    with contextlib.ExitStack() as stack:
        for _ in range(2):
            unfinished = stack.enter_context(socket.create_connection(("127.0.0.1", web.port), PATIENCE))
            unfinished.sendall(f"POST {web.root}image?panel=key HTTP/1.1\r\nHost: localhost\r\n"
                               f"Content-Length: {32 << 20}\r\nExpect: 100-continue\r\n\r\n".encode())
            assert b" 100 " in unfinished.recv(100)
        assert web.ask("POST", "image?panel=key", Content_Length="1")[0] == 503
    eventually(lambda: web.ask("POST", "power?panel=key", b"dim")[0] == 200)


def test_viewers_are_limited_and_a_place_is_freed_on_leaving(web):
    def status_of_another():
        with web.open("GET", "events") as response:
            return response.status

    with contextlib.ExitStack() as stack:
        viewers = [stack.enter_context(Viewer(web)) for _ in range(16)]
        assert status_of_another() == 503
        viewers[0].response.close()
        eventually(lambda: status_of_another() == 200)


def test_it_serves_again_after_a_crowd_that_leaves_without_its_answers(daemon, web, viewer):
    requests = ["GET {}events", "GET {}life", "POST {}text?panel=key", f"POST {{}}release?viewer={viewer.id}&panel=key&switch=main"]
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        with contextlib.ExitStack() as stack:
            for i in range(160):
                visitor = stack.enter_context(socket.create_connection(("127.0.0.1", web.port), PATIENCE))
                visitor.sendall(f"{requests[i % 4].format(web.root)} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            viewer.response.close()
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    web.post("fill?panel=frameless", b"blue")
    eventually(lambda: len(os.listdir(f"/proc/{web.process.pid}/fd")) < 16)
    assert middle(daemon.client, "frameless") == BLUE


def test_wear_is_served_as_figures_and_a_map(web):
    assert [panel["name"] for panel in json.loads(web.ask("GET", "life")[1])["panels"]] == list(SIZES)
    assert Image.open(io.BytesIO(web.ask("GET", "life-map?panel=key")[1])).format == "PNG"


def test_a_viewer_outlives_a_restart_of_the_daemon(daemon, web, viewer):
    daemon.stop()
    assert "daemon" in viewer.next("away")
    assert web.ask("POST", "power?panel=key", b"off")[0] == viewer.move("press", "key") == 503
    daemon.start().client.call("show key", png(noise(SIZES["key"])))
    viewer.next("picture", showing("key", noise(SIZES["key"])))
    assert viewer.move("press", "key") == 200


def test_a_viewer_follows_a_reload(start_daemon):
    daemon = start_daemon(board(("one", "isc15anp4-30k", "")))
    with contextlib.closing(Web(daemon)) as web, Viewer(web) as viewer:
        viewer.next("picture")
        daemon.reload(board(("one", "isf15acp4", ""), ("two", "isc01p-30k", "")))
        sizes = {}
        while sizes != {"one": (96, 64), "two": (52, 36)}:
            picture = viewer.next("picture")
            sizes[picture["panel"]] = image_of(picture).size


def test_it_stops_cleanly_with_a_key_held(daemon, web, viewer):
    events = daemon.subscribe()
    viewer.move("press", "key")
    web.close()
    events.event("release", panel="key")
