"""SVG drawings, through oledctl and oledd-svg to the simulated glass."""
import base64
import gzip
import io
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from bridge_harness import middle, need
from harness import BUILD, SIZES, flat, png, program, same

WHITE, BLACK, RED = (255, 255, 255), (0, 0, 0), (255, 0, 0)
LEFT_HALF = '<path d="M0 0h12v24H0z"/>'


def svg(body=LEFT_HALF, size='viewBox="0 0 24 24"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xi="http://www.w3.org/2001/XInclude" {size}>{body}</svg>'


def box(size, area, colour="white"):
    image = flat(size, "black")
    image.paste(colour, area)
    return image


@pytest.fixture
def show(daemon, tmp_path):
    """Returns the glass, or with check=False what oledctl said."""
    need(program("oledd-svg"), "oledd-svg")

    def run(content, *words, panel="key", check=True, **options):
        path = tmp_path / "drawing"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        done = daemon.ctl("show", panel, path, *words, check=check, cwd=tmp_path, **options)
        return daemon.client.glass(panel) if check else done.stderr
    return run


def test_every_way_of_writing_a_black_icon_gives_a_sharp_white_one(show):
    doctype = '<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd">\n'
    for content in [svg(), gzip.compress(svg().encode()), "\ufeff" + svg(), svg().encode("utf-16"), doctype + svg(),
                    f'<?xml version="1.0"?>\n<!-- <html> {"licence " * 500}-->\n' + svg(),
                    svg("<desc><html/></desc>" + LEFT_HALF), svg(size='width="24" height="24"'),
                    *(svg(size=f'viewBox="0 0 24 24" {size}') for size in
                      ['width="1em"', 'width="1em" height="1em"', 'width="100%" height="100%"', 'width="9mm" height="9mm"'])]:
        assert same(show(content, "--fit", "stretch"), box((64, 48), (0, 0, 32, 48))), content


def test_one_without_a_size_is_what_it_draws(show):
    assert same(show(svg('<path d="M400 200h8v6h-8z" fill="red"/>', ""), "--fit", "stretch"), flat((64, 48), "red"))


def test_an_icon_that_overhangs_its_view_box_a_little_is_shown_whole(show):
    body = '<path d="M0 -2h32v2H0z" fill="red"/><path d="M0 0h32v22H0z"/>'
    assert same(show(svg(body, 'viewBox="0 0 32 22"'), "--fit", "stretch"), box((64, 48), (0, 0, 64, 4), "red"))


@pytest.mark.parametrize("fit", ["contain", "cover", "stretch", "none"])
def test_it_lands_where_a_png_of_its_size_does_on_every_part(show, client, fit):
    for panel in SIZES:
        for size in (30, 30), (200, 20), (10, 90):
            shown = show(svg('<circle r="999" fill="white"/>', 'viewBox="0 0 %d %d"' % size), "--fit", fit, panel=panel)
            client.call(f"show {panel} fit={fit}", png(flat(size, "white")))
            assert same(shown, client.glass(panel)), (panel, size)


def test_current_colour_is_the_ink_unless_the_drawing_has_its_own(show):
    body = '<path d="M0 0h24v24H0z" fill="currentColor"/>'
    for own, words, colour in [("", [], WHITE), ("", ["--background", "white"], BLACK), ("", ["--color", "red"], RED),
                               ('color="red"', [], RED), ('style="color:red"', [], RED)]:
        assert show(svg(body, f'viewBox="0 0 24 24" {own}'), *words).getpixel((32, 24)) == colour


def test_it_is_tinted_when_asked_but_not_for_being_dark_if_it_is_opaque(show):
    assert same(show(svg(), "--fit", "stretch", "--tint", "red"), box((64, 48), (0, 0, 32, 48), "red"))
    assert same(show(svg('<path d="M0 0h24v24H0z"/>')), flat((64, 48), "black"))


def test_it_reads_embedded_pictures_but_no_other_file(show, tmp_path):
    red = png(flat((4, 4), "red"))
    (tmp_path / "red.png").write_bytes(red)
    (tmp_path / "red.css").write_text("path { fill: red !important }")
    (tmp_path / "red.svg").write_text(svg('<path id="a" d="M0 0h24v24H0z" fill="red"/>'))
    image, blue = '<image width="24" height="24" href="{}"/>', '<path d="M0 0h24v24H0z" fill="blue"/>'
    assert show(svg(image.format("data:image/png;base64," + base64.b64encode(red).decode()))).getpixel((32, 24)) == RED
    for folder in "", f"{tmp_path}/", f"{tmp_path.as_uri()}/":
        for content in [svg(blue + image.format(f"{folder}red.png")), svg(blue + f'<use href="{folder}red.svg#a"/>'),
                        svg(f'<style>@import "{folder}red.css";</style>' + blue),
                        svg(blue + f'<xi:include href="{folder}red.svg"><xi:fallback/></xi:include>')]:
            assert show(content).getpixel((32, 24)) == (0, 0, 255), content


def test_an_entity_does_not_bring_in_another_file(show, client, tmp_path):
    (tmp_path / "red.svg").write_text(svg('<path d="M0 0h24v24H0z" fill="red"/>'))
    show(f'<!DOCTYPE svg [<!ENTITY red SYSTEM "{tmp_path.as_uri()}/red.svg">]>' + svg("&red;"), check=False)
    assert middle(client, "key") != RED


def test_a_bad_one_is_explained_and_changes_nothing(show, client):
    before = show(svg())
    for content, words in [(svg()[:-9], "XML"), (gzip.compress(svg().encode())[:40], "not an SVG"),
                           (gzip.compress(b"words"), "not an SVG"), ("<svg/>", "no size"),
                           (svg(size='viewBox="0 0 1e7 1"'), "too narrow"), (svg(" " * (16 << 20)), "at most 16 MiB")]:
        assert words in show(content, check=False)
    assert same(client.glass("key"), before)


def test_one_that_needs_too_much_memory_is_refused(show):
    assert "more than 256 MiB" in show(gzip.compress(svg("<g/>" * 900000).encode()), check=False)


def test_one_that_takes_too_long_is_refused_even_where_alarms_are_ignored(show):
    noise = '<feTurbulence baseFrequency=".1" numOctaves="9"/>' * 1000
    content = svg(f'<filter id="f">{noise}</filter>' + '<path d="M0 0h24v24H0z" filter="url(#f)"/>' * 10000)
    assert "more than 10 seconds" in show(content, check=False,
                                          preexec_fn=lambda: signal.signal(signal.SIGALRM, signal.SIG_IGN))


def test_it_is_drawn_where_children_are_not_waited_for(show):
    assert show(svg(), preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN)).getbbox()


def test_oledd_svg_is_found_through_a_link_and_in_a_moved_installation(show, daemon, tmp_path):
    subprocess.run(["meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", tmp_path / "root"], check=True)
    [installed] = (tmp_path / "root").rglob("bin/oledctl")
    (tmp_path / "link").symlink_to(program("oledctl"))
    libraries = {"LD_LIBRARY_PATH": str(Path(program("liboledd.so")).parent)}
    for path in tmp_path / "link", installed:
        daemon.client.call("clear key")
        subprocess.run([path, "--socket", daemon.socket, "show", "key", "-"], input=svg(), text=True, check=True, env=libraries)
        assert daemon.client.glass("key").getbbox()


def test_oledctl_starts_without_librsvg_and_libwebp():
    libraries = subprocess.check_output([need(shutil.which("ldd"), "ldd"), program("oledctl")], text=True)
    assert "librsvg" not in libraries and "libwebp" not in libraries


def embedding(data, label):
    return svg(f'<image width="24" height="24" href="data:{label};base64,{base64.b64encode(data).decode()}"/>')


@pytest.mark.parametrize("kind, label", [("PNG", "img/png"), ("PNG", "image/jpeg"), ("JPEG", "image/png"), ("GIF", ""),
                                         ("WEBP", "image/webp"), ("WEBP", "application/octet-stream")])
def test_an_embedded_picture_is_known_by_its_content(show, kind, label):
    file = io.BytesIO()
    flat((8, 8), "red").save(file, kind)
    for content in embedding(file.getvalue(), label), gzip.compress(embedding(file.getvalue(), label).encode()):
        red, green, blue = show(content).getpixel((32, 24))
        assert red > 240 and max(green, blue) < 16


def test_an_embedded_picture_of_11_mb_is_drawn(show):
    file = io.BytesIO()
    flat((1700, 1700), "red").save(file, "PNG", compress_level=0)
    content = embedding(file.getvalue(), "image/png")
    assert len(content) > 11e6 and show(content).getpixel((32, 24)) == RED


@pytest.mark.parametrize("before, fill, after", [
    ("", 'fill="var(--fill-0, #f00)"', ""), ("", 'style="fill:var(--a,var(--b, rgb(255, 0, 0)))"', ""),
    ("<style>:root { --ink: red; } path { fill: var(--ink, blue) }</style>", "", ""),
    ("", 'fill="var(--a)"', "<style>svg{--a:var(--b);--b:red}</style>"),
    ('<g style="--a:blue"/>', 'style="--a:red" fill="var(--a)"', "")])
def test_a_variable_gives_its_colour(show, before, fill, after):
    assert show(svg(f'{before}<path d="M0 0h24v24H0z" {fill}/>{after}')).getpixel((32, 24)) == RED


def test_a_drawing_that_comes_out_empty_names_the_cause(show):
    assert "variable --ink no value" in show(svg('<path d="M0 0h24" fill="none" stroke="var(--ink)"/>'), check=False)
    assert "an AVIF" in show(embedding(b"\0\0\0\x1cftypavif" + bytes(40), "image/avif"), check=False)
    assert "WebP in it is damaged" in show(embedding(b"RIFF\x20\0\0\0WEBPVP8 " + bytes(8), "image/webp"), check=False)
