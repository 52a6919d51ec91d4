import pytest
from values.history import states

from lectrace.values.plain import plain

torch = pytest.importorskip("torch")


@pytest.mark.parametrize(
    ("make", "values"),
    [
        (lambda: torch.tensor([1.5], requires_grad=True) * 2, [3.0]),
        (lambda: torch.tensor(2.0, dtype=torch.bfloat16), 2.0),
        (lambda: torch.tensor([[True, False]]).T, [[True], [False]]),
        (lambda: torch.tensor([1j]).conj(), [{"real": 0.0, "imag": -1.0}]),
        (lambda: torch.eye(2).to_sparse(), [[1.0, 0.0], [0.0, 1.0]]),
        (lambda: torch.empty(3, device="meta"), ["[… 3 more]"]),
        (lambda: torch.nn.Parameter(torch.zeros(0)), []),
    ],
)
def test_any_tensor_has_a_shape_a_dtype_and_values(make, values):
    tensor = make()
    assert plain(states(tensor)[0]) == {
        "shape": list(tensor.shape),
        "dtype": str(tensor.dtype),
        "values": values,
    }


@pytest.mark.parametrize(
    "dtype", ["float16", "bfloat16", "float8_e4m3fn", "uint16", "int8", "bool", "complex64"]
)
def test_a_large_tensor_shows_its_corners(dtype):
    tensor = torch.zeros(60, 50)
    tensor[-1, 0] = 1
    rows = plain(states(tensor.to(getattr(torch, dtype)).T)[0])["values"]
    assert (rows[0][-1] in (1, {"real": 1, "imag": 0}), rows[0][0] == rows[0][-1]) == (True, False)


def test_changes_that_torch_does_not_count_are_seen():
    weights = torch.zeros(50, 50, requires_grad=True)
    _, corner, middle = states(
        weights, lambda: weights.data[0].add_(1), lambda: weights.data[25, 25].fill_(9)
    )
    assert plain(corner)["values"][0][0] == 1.0
    assert (middle.details["stats"]["max"], middle.details["notes"]) == ("9.0", ["requires_grad"])


def test_a_model_shows_its_structure_and_only_a_small_one_its_parameters():
    model = torch.nn.Sequential(torch.nn.Linear(2, 1))
    small, large = states(model, lambda: model.extend(torch.nn.Linear(1, 1) for _ in range(9)))
    assert (small.text.count("Linear"), small.details["notes"]) == (1, ["3 parameters"])
    assert (len(large.details["sizes"]), large.details["sizes"]["0"], large.details["sizes"]["9"]) == (
        10,
        3,
        2,
    )
    assert list(small.fields) == ["training", "0.weight", "0.bias"]
    assert (list(large.fields), large.details["notes"]) == (["training"], ["21 parameters"])
