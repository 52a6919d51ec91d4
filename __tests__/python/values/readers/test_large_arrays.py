import base64
import io

import numpy as np
import pytest
from PIL import Image
from values.history import states

from lectrace._limits import Limits
from lectrace.values.heap import Heap
from lectrace.values.readers import images, large_arrays


@pytest.fixture(autouse=True)
def fresh_allowances(monkeypatch):
    monkeypatch.setattr(large_arrays, "_spent", {})
    monkeypatch.setattr(images, "_spent", {})


@pytest.fixture(params=["numpy", "torch"])
def make(request):
    """Gives an array, or a tensor that shares its memory."""
    return np.asarray if request.param == "numpy" else pytest.importorskip("torch").from_numpy


def details(obj, *changes):
    return [state.details for state in states(obj, *changes)]


def pixels(found):
    thumbnail = found["thumbnail"]
    return np.frombuffer(base64.b64decode(thumbnail["pixels"]), "uint8").reshape(thumbnail["shape"])


@pytest.mark.parametrize("axes", [(0, 1, 2, 3), (0, 2, 3, 1)])
def test_the_statistics_of_a_batch_follow_any_one_cell(make, axes):
    batch = np.random.default_rng(0).normal(size=(8, 3, 224, 224)).astype("float32")
    truths = []

    def put(index, value):
        batch[index] = value
        figures = (np.nanmin, np.nanmax, np.nanmean, np.nanstd)
        truths.append([figure(batch.astype("float64")) for figure in figures] + [np.isnan(batch).sum()])

    cells = [((5, 1, 101, 77), 99), ((5, 1, 101, 77), 0), ((6, 0, 9, 99), np.nan), ((3, 2, 51, 51), -50)]
    _, *found = details(make(batch.transpose(axes)), *(lambda cell=cell: put(*cell) for cell in cells))
    for one, truth in zip(found, truths, strict=True):
        assert [float(figure) for figure in one["stats"].values()] == pytest.approx(truth, rel=1e-9)


def test_statistics_are_dropped_rather_than_left_stale_once_checking_has_cost_too_much(make, monkeypatch):
    cells = np.zeros(200_000)
    monkeypatch.setattr(large_arrays, "_ALLOWANCE", cells.nbytes * 10)
    found = details(make(cells), *[lambda: None] * 3, lambda: cells.put(1_000, 7), lambda: cells.put(0, 1))
    assert ["stats" in one for one in found] == [True, True, True, False, False, False]
    assert "stats" in details(make(np.zeros(900_000, "int8")))[0]


def test_looking_leaves_a_large_array_and_tensor_resizable():
    cells, heap = np.zeros(200_000), Heap(Limits())
    heap.bind(cells)
    heap.refresh()
    cells.resize(300_000, refcheck=False)
    tensor = pytest.importorskip("torch").zeros(200_000)
    _, after = details(tensor, lambda: tensor.resize_(300_000).fill_(2))
    assert (after["shape"], after["stats"]["mean"]) == ([300_000], "2.0")


@pytest.mark.parametrize(
    "arrange",
    [
        lambda x: x,
        lambda x: x.transpose(2, 0, 1),
        lambda x: x[None] / 255,
        lambda x: x.transpose(2, 0, 1)[None],
    ],
)
def test_a_thumbnail_is_the_image_however_its_axes_are_arranged(make, arrange):
    photo = np.random.default_rng(0).integers(0, 256, (224, 160, 3), "uint8")
    found = details(make(arrange(photo)))[0]
    assert (found["thumbnail"]["of"], "range" in found["thumbnail"]) == ([1, 224, 160, 3], False)
    assert (pixels(found)[0] == photo[::2, ::2]).all()


def test_a_batch_shows_its_first_images_and_says_how_they_were_scaled(make):
    batch = np.arange(-5.0, 5.0).reshape(10, 1, 1, 1) * np.ones((10, 1, 28, 28))
    batch[0, 0, 0, 0] = np.nan
    found = details(make(batch))[0]
    assert found["thumbnail"]["range"] == ["-5.0", "-2.0"]
    assert (pixels(found).shape, list(pixels(found)[:, 5, 5, 0])) == ((4, 28, 28, 1), [0, 85, 170, 255])


@pytest.mark.parametrize("shape", [(5_000,), (2_000, 3), (4, 4, 4, 8, 8), (100_000, 8)])
def test_what_is_no_image_has_no_thumbnail(shape):
    assert "thumbnail" not in details(np.zeros(shape))[0]


def test_the_thumbnails_of_an_array_that_keeps_changing_are_bounded():
    table = np.zeros((100, 100))
    found = details(table, *[lambda: np.add(table, 1, out=table)] * 800)
    sizes = [pixels(one).size if "thumbnail" in one else 0 for one in found]
    assert (sizes[0], sizes[100], sizes[-1], sum(sizes) < 1_300_000) == (10_000, 34 * 34, 0, True)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L", "1", "P", "CMYK", "F", "I;16"])
def test_a_pil_image_has_a_thumbnail_that_follows_drawing(mode):
    image = Image.new(mode, (300, 150))
    white = Image.new("L", (150, 150), 0 if mode == "CMYK" else 255).convert(mode)
    if mode == "P":
        image.putpalette(white.getpalette())
    before, after = details(image, lambda: image.paste(white, (0, 0)))
    assert before["text"] == f"<PIL.Image.Image image mode={mode} size=300x150>"
    assert pixels(after).shape[:3] == (1, 50, 100)
    assert pixels(before)[0, 9, 9, 0] == pixels(after)[0, 9, 90, 0] != pixels(after)[0, 9, 9, 0]


def test_looking_does_not_load_an_image_that_was_only_opened(tmp_path):
    Image.new("RGB", (20, 10), "red").save(tmp_path / "red.png")
    for source in (tmp_path / "red.png", io.BytesIO((tmp_path / "red.png").read_bytes())):
        with Image.open(source) as image:
            assert list(pixels(details(image, lambda: None)[1])[0, 0, 0]) == [255, 0, 0]
            assert image.tile
