"""oledctl's verbs for content, settings and looking, against the simulated board."""
import io
import json
import shutil
import subprocess

import pytest
from PIL import Image

from harness import PATIENCE, SIZES, eventually, flat, noise, png, program, same

RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)


def gif(path, colours, **options):
    frames = [flat(SIZES["key"], colour) for colour in colours]
    frames[0].save(path, "GIF", save_all=True, append_images=frames[1:], **options)
    return path


def large_png():
    """More than a socket holds."""
    out = io.BytesIO()
    flat((800, 800), RED).save(out, "PNG", compress_level=0)
    return out.getvalue()


def middle(image):
    return image.getpixel((image.width // 2, image.height // 2))


def test_list_and_status_show_every_panel_and_bus(daemon):
    assert [line.split()[0] for line in daemon.ctl("list").stdout.splitlines()[1:]] == list(SIZES)
    assert [panel["name"] for panel in json.loads(daemon.ctl("list", "--json").stdout)] == list(SIZES)
    status, text = json.loads(daemon.ctl("--json", "status").stdout), daemon.ctl("status").stdout
    rows = {line.split()[0]: line.split() for line in text.splitlines() if line}
    assert rows["PANEL"][5:7] == ["SHOWN", "DROPPED"]
    for panel in status["panels"]:
        assert rows[panel["name"]][5:7] == [str(panel["frames_shown"]), str(panel["frames_dropped"])]
    assert all(rows[bus["name"]][2] == "%" for bus in status["buses"])


def test_an_offline_panel_fails_its_own_verbs_only_and_status_says_why(daemon, client):
    daemon.ctl("simulate", "pictiva", "unplug")
    done = daemon.ctl("fill", "pictiva", "white", "--json", check=False)
    assert done.returncode == 1 and "not on the glass" in done.stderr
    assert json.loads(done.stdout)["error"]["code"] == "Offline"
    assert f"pictiva is offline: {client.panel('pictiva')['reason']}" in daemon.ctl("status").stdout
    assert daemon.ctl("sync", check=False).returncode == 1
    daemon.ctl("sync", "key")
    daemon.ctl("press", "key")


@pytest.mark.parametrize("kind", ["PNG", "BMP", "GIF"])
def test_a_picture_of_the_panels_size_is_exact_whatever_its_format_and_name(daemon, client, tmp_path, kind):
    for panel, size in SIZES.items():
        noise(size).save(tmp_path / "my pïcture.jpg", kind)
        daemon.ctl("show", panel, tmp_path / "my pïcture.jpg")
        assert same(client.glass(panel), noise(size))


@pytest.mark.parametrize("options", ["", "--fit cover --dither yes", "--fit=none --background teal --dither no"])
def test_fitting_in_oledctl_gives_what_the_daemon_would(daemon, client, tmp_path, options):
    picture = Image.radial_gradient("L").resize((150, 40)).convert("RGB")
    picture.save(tmp_path / "a.png")
    picture.save(tmp_path / "a.bmp")
    client.call("colors display 256")
    for panel in SIZES:
        daemon.ctl("show", panel, tmp_path / "a.png", *options.split())
        wanted = client.glass(panel)
        client.call(f"fill {panel} black")
        daemon.ctl("show", panel, tmp_path / "a.bmp", *options.split())
        assert same(client.glass(panel), wanted), panel


def test_a_dash_is_standard_input_and_output(daemon):
    daemon.ctl("show", "key", "-", input=png(noise(SIZES["key"])), text=False)
    assert same(Image.open(io.BytesIO(daemon.ctl("snapshot", "key", "-", text=False).stdout)), noise(SIZES["key"]))


@pytest.mark.parametrize("content", [b"", b"words", png(noise((64, 48)))[:-40], large_png()[:-40]],
                         ids=["empty", "text", "cut", "large and cut"])
def test_a_bad_file_is_named_and_changes_nothing(daemon, client, tmp_path, content):
    (tmp_path / "bad.png").write_bytes(content)
    before = client.glass("key")
    for verb in (["show", "key"], ["play", "key"], ["text", "key", "a", "--icon"], ["life", "key", "--estimate"]):
        done = daemon.ctl(*verb, tmp_path / "bad.png", check=False)
        assert done.returncode == 1 and "bad.png: " in done.stderr
    assert same(client.glass("key"), before)


def test_a_refusal_in_the_middle_of_a_large_picture_is_reported(daemon):
    done = daemon.ctl("show", "nowhere", "-", "--json", input=large_png(), text=False, check=False)
    assert json.loads(done.stdout)["error"]["code"] == "UnknownPanel"


@pytest.mark.parametrize("words, request_words", [
    (["size=5"], '"size=5"'), (["ON", "AIR"], '"ON AIR"'), (["-5 °C"], '"-5 °C"'), (["--", "--json"], "--json"),
    (["--", "-"], "-"), (['a"\nsync'], r'"a\"\nsync"'), (["-"], r'"piped\nin"'), ([""], '""'),
    ("a --color red --background #00f --size 9 --align left --valign top".split(),
     "a color=red background=blue font-size=9 align=left valign=top"),
])
def test_words_reach_the_panel_as_they_were_typed(daemon, client, words, request_words):
    daemon.ctl("text", "key", *words, input="\ufeffpiped\r\nin\r\n")
    shown = client.glass("key")
    client.call(f"text key {request_words}")
    assert same(client.glass("key"), shown)


def test_an_icon_of_any_format_lies_under_the_words(daemon, client, tmp_path):
    flat((200, 150), BLUE).save(tmp_path / "icon", "JPEG")
    daemon.ctl("text", "key", "Mute", "--icon", tmp_path / "icon")
    assert client.glass("key").getpixel((32, 4))[2] > 240 and client.glass("key").getextrema()[0][1] > 200


def test_drawing_takes_negative_coordinates(daemon, client):
    daemon.ctl("fill", "key", "blue")
    daemon.ctl("draw", "key", "rectangle", -5, -5, 10, 10, "--fill", "red")
    assert [client.glass("key").getpixel((i, i)) for i in (0, 4, 5)] == [RED, RED, BLUE]


def test_content_for_a_time_gives_way_again(daemon, client):
    daemon.ctl("fill", "key", "blue")
    events = daemon.subscribe("picture")
    daemon.ctl("identify", "key", "--for", "50ms")
    events.event("picture", panel="key")
    eventually(lambda: same(client.glass("key"), flat(SIZES["key"], BLUE)))


def test_scrolling_starts_and_stops(daemon, client):
    daemon.ctl("scroll", "frameless", "left", "--speed", 50, "--rows", "8-15")
    assert "scroll left" in daemon.ctl("status").stdout
    daemon.ctl("scroll", "frameless", "stop")
    assert client.panel("frameless")["scroll"] == "stop"


@pytest.mark.parametrize("verb, value", [("brightness", 7), ("power", "dim"), ("mode", "inverse"), ("colors", 256)])
def test_a_setting_is_set_with_a_value_and_printed_without(daemon, verb, value):
    assert daemon.ctl(verb, "key", value, "--json").stdout == '{"ok":true}\n'
    assert daemon.ctl(verb, "key").stdout == f"{value}\n"
    assert json.loads(daemon.ctl(verb, "key", "--json").stdout)[verb] == value
    assert daemon.ctl(verb, "key", "99", check=False).returncode == 1
    assert "rocker" in daemon.ctl(verb, "kye", check=False).stderr


def test_show_takes_the_first_frame_of_a_gif_and_hints_at_play(daemon, client, tmp_path):
    assert "play" in daemon.ctl("show", "key", gif(tmp_path / "a.gif", [RED, GREEN], duration=50)).stderr
    assert middle(client.glass("key")) == RED


def test_a_gif_plays_on_with_its_own_timing_after_oledctl_has_left(daemon, client, tmp_path):
    daemon.ctl("play", "key", gif(tmp_path / "a.gif", [RED, BLUE, GREEN, WHITE], duration=[20, 20, 600000, 20], loop=0))
    eventually(lambda: middle(client.glass("key")) == GREEN)


def test_a_gif_ends_where_its_loop_count_says_unless_told_otherwise(daemon, client, tmp_path):
    path, events = gif(tmp_path / "once.gif", [RED, GREEN], duration=20), daemon.subscribe("picture")
    daemon.ctl("play", "key", path)
    daemon.ctl("play", "display", path, "--loops", 0)
    for _ in range(10):
        events.event("picture", panel="display")
    assert middle(client.glass("key")) == GREEN
    assert not [event for event in events.events_so_far("picture") if event["panel"] == "key"]


def test_a_list_of_pictures_of_mixed_formats_plays_in_order(daemon, client, tmp_path):
    flat((10, 10), RED).save(tmp_path / "1.bmp")
    (tmp_path / "2.png").write_bytes(png(flat((300, 200), GREEN)) + b"trailing bytes")
    flat((64, 48), BLUE).save(tmp_path / "3.gif")
    done = daemon.ctl("play", "key", *sorted(tmp_path.iterdir()), "--interval", "5ms", "--loops", 1, "--json")
    assert json.loads(done.stdout)["frames"] == 3
    eventually(lambda: middle(client.glass("key")) == BLUE)


def test_a_stream_is_spread_over_a_grid_with_gaps(daemon, client):
    picture = noise((2 * 96 + 10, 2 * 64 + 10))
    daemon.ctl("stream", "frameless", "rocker", "key", "--columns", 2, "--gap", 10, "--fps", 200,
               input=flat(picture.size, RED).tobytes() + picture.tobytes(), text=False)
    assert same(client.glass("frameless"), picture.crop((0, 0, 96, 64)))
    assert same(client.glass("rocker"), picture.crop((106, 0, 202, 64)))
    assert same(client.glass("key"), picture.crop((16, 82, 80, 130)))


def test_a_stream_of_another_size_is_scaled(daemon, client):
    picture = noise((32, 24))
    for factor in (1, 6):
        client.call("fill key red")
        sent = picture.resize((32 * factor, 24 * factor), Image.NEAREST)
        daemon.ctl("stream", "key", "--size", f"{sent.width}x{sent.height}", input=sent.tobytes(), text=False)
        assert same(client.glass("key"), picture.resize((64, 48), Image.NEAREST))


def test_a_partial_frame_is_named_and_the_last_whole_one_stays(daemon, client):
    done = daemon.ctl("stream", "key", input=noise((64, 48)).tobytes() + bytes(100), text=False, check=False)
    assert done.returncode == 1 and b"100 of 9216 bytes" in done.stderr
    assert same(client.glass("key"), noise((64, 48)))
    assert "no frame" in daemon.ctl("stream", "key", input="", check=False).stderr


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg")
def test_the_ffmpeg_line_of_the_help_works(daemon, client, tmp_path):
    subprocess.run("ffmpeg -v error -f lavfi -i color=red:320x240:d=0.2 film.mp4".split(), cwd=tmp_path, check=True)
    line = next(line for line in daemon.ctl("stream", "--help").stdout.splitlines() if "ffmpeg" in line)
    video = subprocess.run(line.split()[:-1], cwd=tmp_path, capture_output=True, check=True, timeout=PATIENCE).stdout
    assert json.loads(daemon.ctl("stream", "frameless", "--json", input=video, text=False).stdout)["frames"] == 5
    red, green, blue = middle(client.glass("frameless"))
    assert red > 240 and green < 16 and blue < 16


def test_life_names_its_model_and_gives_no_forecast_without_a_rating(daemon):
    text = daemon.ctl("life").stdout
    assert "makers' linear model" in text and "pictiva: the maker gives no rated life" in text
    assert [line.split()[3:] for line in text.splitlines() if line.startswith("pictiva ")] == [["-"] * 3] * 2
    assert [panel["name"] for panel in json.loads(daemon.ctl("life", "key", "--json").stdout)["panels"]] == ["key"]


def test_life_draws_a_map_and_forgets(daemon, tmp_path):
    def hours():
        return json.loads(daemon.ctl("life", "key", "--json").stdout)["panels"][0]["hours_on"]

    eventually(hours)
    daemon.ctl("power", "key", "off")
    daemon.ctl("life", "key", "--map", tmp_path / "map.png", "--reset")
    assert Image.open(tmp_path / "map.png").width >= 64 and hours() == 0


def test_an_estimate_takes_a_model_and_any_picture(daemon, tmp_path):
    flat((96, 64), WHITE).save(tmp_path / "white.bmp")
    words = ["life", "--estimate", tmp_path / "white.bmp", "is18wwc1w", "--hours", 12, "--brightness", 9]
    report, text = json.loads(daemon.ctl(*words, "--json").stdout), daemon.ctl(*words).stdout
    assert (report["hours_a_day"], report["brightness"]) == (12, 9)
    assert f"{report['worst']['years']:.1f}" in text and "makers' linear model" in text


def test_a_panel_may_be_named_in_any_case_whoever_looks_it_up(daemon, client, tmp_path):
    flat(SIZES["key"], RED).save(tmp_path / "a.bmp")
    for verb in ("show", "play"):
        daemon.ctl(verb, "Key", tmp_path / "a.bmp")
    assert daemon.ctl("brightness", "KEY").stdout == "15\n"
    assert daemon.ctl("view", "KEY").stdout == daemon.ctl("view", "key").stdout
    assert "twice" in daemon.ctl("stream", "KEY", "key", input="", check=False).stderr
    events = daemon.subscribe()
    with subprocess.Popen([program("oledctl"), "--socket", daemon.socket, "press", "KEY", "--hold"]) as holder:
        try:
            events.event("press", panel="key")
            client.call("release key")
            assert holder.wait(PATIENCE) == 0
        finally:
            holder.kill()


@pytest.mark.parametrize("words", ["draw key line 1 2 3", "draw key clear 1 2 3 4 5"])
def test_a_wrong_number_of_words_is_misuse_also_when_the_daemon_finds_it(daemon, words):
    done = daemon.ctl(*words.split(), check=False)
    assert done.returncode == 2 and f"oledctl {words.split()[0]} --help" in done.stderr


def test_an_unknown_target_is_told_what_else_it_could_have_been(daemon, tmp_path):
    flat((8, 8), RED).save(path := tmp_path / "a.bmp")
    for words, hint in ((["life", "isc15anp4", "--estimate"], "isc15anp4-30k"), (["store", "put", "kye", 1], "96x64-color")):
        message = daemon.ctl(*words, path, check=False).stderr
        assert message.startswith("oledctl: there is no panel") and "rocker" in message and hint in message


def test_show_says_so_when_it_takes_only_the_first_frame_of_an_animated_png(daemon, client, tmp_path):
    flat(SIZES["key"], RED).save(tmp_path / "moving.png", save_all=True, append_images=[flat(SIZES["key"], BLUE)])
    assert "the first of 2 frames" in daemon.ctl("show", "key", tmp_path / "moving.png").stderr
    assert middle(client.glass("key")) == RED
    assert daemon.ctl("play", "key", tmp_path / "moving.png").stderr == ""


def test_with_no_panel_status_says_what_to_do(start_daemon):
    daemon = start_daemon("")
    out = daemon.ctl("status").stdout
    assert "oledd.conf" in out and "systemctl reload oledd" in out and "PANEL" not in out
    assert json.loads(daemon.ctl("status", "--json").stdout) == daemon.client.json("status")
