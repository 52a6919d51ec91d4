import hashlib
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from renderings.course import PYTHON
from renderings.pictures import picture

from lectrace.renderings.formats import IMAGES, image_size, suffix_of

PNG = picture()
WEBM = (PYTHON.parent / "examples/media/hanoi.webm").read_bytes()


def test_an_image_is_copied_with_its_size_and_options(course):
    course.write("a b#%.png", PNG)
    traced = course.trace("image('a b#%.png', {'width': 1, 'borderRadius': 4}, '50%', 'Black')")
    (image,) = traced.shown
    assert course.media(image) == PNG
    assert traced.outcome["media"] == [image.pop("src")]
    assert "a b#%.png" in traced.outcome["files"]
    style = {"width": "50%", "border-radius": "4px"}
    assert image == {"type": "image", "style": style, "alt": "Black", "size": [30, 20]}


def test_a_video_is_copied(course):
    course.write("clip", WEBM)
    (video,) = course.trace("video('clip', width=200)").shown
    assert (video["type"], video["style"], video["src"][-5:]) == ("video", {"width": "200px"}, ".webm")
    assert course.media(video) == WEBM


def test_a_path_starts_beside_the_lecture_or_else_at_the_root(course):
    for width, path in enumerate(["unit/both.png", "both.png", "root.png"], 1):
        course.write(path, picture(size=(width, 1)))
    body = "image('both.png'), image(Path('root.png')), image(Path(__file__).parent / 'both.png')"
    traced = course.trace(body, "from pathlib import Path", path="unit/a.py")
    assert [image["size"][0] for image in traced.shown] == [1, 3, 1]
    assert traced.warnings == []
    assert traced.outcome["files"]["unit/root.png"] is None, "a file that appears there must be noticed"


def test_a_file_that_the_lecture_rewrites_shows_as_it_was_at_each_call(course):
    course.write("1.png", picture(size=(1, 1)))
    course.write("2.png", picture(size=(2, 1)))
    body = "for n in '12':\n    shutil.copy(n + '.png', 'out.png'), image('out.png')"
    first, second = course.trace(body, "import shutil").shown
    assert [course.media(first), course.media(second)] == [picture(size=(1, 1)), picture(size=(2, 1))]


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("images/CAFÉ.png", "letter case"),
        ("Images\\café.PNG", "backslashes"),
        (unicodedata.normalize("NFD", "Images/café.PNG"), "accents"),
    ],
)
def test_a_path_that_works_only_on_a_laptop_is_found_with_a_warning(course, written, cause):
    course.write("Images/café.PNG", PNG)
    if (course.root / written).exists():
        pytest.skip("this file system forgives it")
    traced = course.trace(f"image({written!r})")
    assert course.media(traced.shown[0]) == PNG
    assert cause in traced.warnings[0] and "Write 'Images/café.PNG'" in traced.warnings[0]


def test_a_missing_file_fails_the_lecture_and_names_the_nearest(course):
    course.write("images/tree.png", PNG)
    error = course.trace("image(os.path.abspath('images/tre.png'))", "import os").error
    assert (error["type"], error["line"]) == ("FileNotFoundError", 3)
    assert "no file 'images/tre.png'" in error["message"] and "Did you mean 'tree.png'?" in error["message"]


def test_what_is_no_image_gets_a_warning_and_is_never_served_as_a_page(course):
    course.write("a.html", "<html><svg ></svg></html>")
    course.write("b.png", "version https://git-lfs.github.com/spec/v1\n")
    traced = course.trace("image('a.html')\nimage('b.png')")
    assert traced.shown[0]["src"].endswith(".bin")
    assert "not in a format that browsers show" in traced.warnings[0]
    assert "Git LFS pointer" in traced.warnings[1]


def test_a_url_is_downloaded_once_and_then_serves_offline(course, web):
    url = web.serve("/photo?id=1", PNG)
    online = course.trace(f"image({url!r}), image({url!r})")
    assert course.media(online.shown[0]) == PNG and online.shown[0]["src"].endswith(".png")
    assert course.run("lecture.py", offline=True).content == online.content
    assert web.requests == ["/photo?id=1"]


def test_offline_the_url_is_kept_with_a_warning(course, web):
    url = web.serve("/a.png", PNG)
    traced = course.trace(f"image({url!r})", offline=True)
    assert (traced.shown, web.requests) == ([{"type": "image", "src": url}], [])
    assert url in traced.warnings[0] and "offline" in traced.warnings[0]


@pytest.mark.parametrize(("reply", "reason"), [(403, "answered 403"), (b"<html>Sign in", "is no video")])
def test_a_failed_download_keeps_the_url_and_nothing_is_cached(course, web, reply, reason):
    url = web.serve("/a.webm", reply, WEBM)
    traced = course.trace(f"video({url!r})")
    assert traced.shown == [{"type": "video", "src": url}]
    assert reason in traced.warnings[0] and not traced.outcome["reusable"]
    assert course.media(course.run("lecture.py").shown[0]) == WEBM


@pytest.mark.parametrize("ending", ["", ".png"])
def test_a_download_that_edtrace_left_in_the_course_is_used(course, web, ending):
    url = f"{web.base}/my-pic.png"
    digest = hashlib.md5(url.encode()).hexdigest()
    course.write(f"var/files/image-{digest}-http_127_0_0_1_{web.server_port}_my-pic_png{ending}", PNG)
    traced = course.trace(f"image({url!r})", offline=True)
    assert (course.media(traced.shown[0]), traced.warnings) == (PNG, [])


def turned():
    exif = Image.Exif()
    exif[0x10F], exif[0x112] = "Camera", 6
    return picture("JPEG", exif=exif)


SAMPLES = {
    "png": (PNG, ".png", [30, 20]),
    "gif": (picture("GIF"), ".gif", [30, 20]),
    "jpeg": (picture("JPEG"), ".jpg", [30, 20]),
    "progressive": (picture("JPEG", progressive=True), ".jpg", [30, 20]),
    "turned": (turned(), ".jpg", [20, 30]),
    "lossy": (picture("WEBP"), ".webp", [30, 20]),
    "lossless": (picture("WEBP", lossless=True), ".webp", [30, 20]),
    "extended": (picture("WEBP", mode="RGBA"), ".webp", [30, 20]),
    "bmp": (picture("BMP"), ".bmp", None),
    "points": (b'<?xml version="1.0"?>\n<!-- a -->\n<svg width="72pt" height=\'1in\'/>', ".svg", [96, 96]),
    "view box": (b'<svg width="100%" stroke-width="2" viewBox="0,0,40 10.2">', ".svg", [40, 10]),
    "no size": (b"<svg>", ".svg", None),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_format_and_size_come_from_the_content(name):
    content, suffix, size = SAMPLES[name]
    assert (suffix_of(content, IMAGES), image_size(content, suffix)) == (suffix, size)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.sampled_from(list(SAMPLES.values())), st.integers(0, 200), st.binary(max_size=40))
def test_a_damaged_image_has_a_sane_size_or_none(sample, kept, garbage):
    size = image_size(sample[0][:kept] + garbage, sample[1])
    assert size is None or (len(size) == 2 and min(size) >= 1)


def test_pictures_as_people_make_them(course):
    body = """
        image(PIL.Image.new("CMYK", (30, 20)))
        image(np.array([[0.0, 0.5], [1.0, np.nan]]))
        image(np.array([[-3, 5]]))
        image(np.full((3, 300, 2), 200, "uint8"))
        image(Drawing())
    """
    above = """
        import PIL.Image, numpy as np
        class Drawing:
            def _repr_svg_(self):
                return '<svg width="8" height="9"></svg>'
    """
    shown = course.trace(body, above).shown
    assert [image["size"] for image in shown] == [[30, 20], [224, 224], [224, 112], [2, 300], [8, 9]]
    _, fractions, stretched, channels_first = (Image.open(course.cache / one["src"]) for one in shown[:4])
    assert [fractions.getpixel(at) for at in ((0, 0), (200, 0), (0, 200), (200, 200))] == [0, 128, 255, 0]
    assert [stretched.getpixel((x, 0)) for x in (0, 200)] == [0, 255]
    assert channels_first.getpixel((1, 299)) == (200, 200, 200)
    assert b"xmlns" in course.media(shown[4])


def test_a_tensor_is_an_image_with_its_channels_first(course):
    pytest.importorskip("torch")
    (image,) = course.trace(
        "image(torch.eye(3)[:, :, None].repeat(1, 1, 4).requires_grad_())", "import torch"
    ).shown
    pixels = Image.open(course.cache / image["src"])
    assert (pixels.getpixel((0, 0)), pixels.getpixel((0, 160))) == ((255, 0, 0), (0, 0, 255))


def test_a_batch_of_images_is_refused_with_its_shape(course):
    error = course.trace("image(numpy.zeros((8, 3, 5, 5)))", "import numpy").error
    assert "(8, 3, 5, 5)" in error["message"]
