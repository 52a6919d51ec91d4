"""Each cell's outputs as Jupyter leaves them and as our trace does, in one plain form."""

import re

import nbformat
from nbclient import NotebookClient

_KINDS = {
    "text/html": "html",
    "text/markdown": "text",
    "text/latex": "text",
    **{f"image/{name}": "picture" for name in ("svg+xml", "png", "jpeg", "gif")},
    "text/plain": "result",
}
_VARYING = (
    (r"\x1b\[[\d;]*m", ""),
    (r"0x[0-9a-f]{4,}", "0x"),
    (r"T_[0-9a-f]+", "T_"),
    (r"(?m)^CPU times: .*\n|(?<=^Wall time: ).*|^.* per loop \(mean .*", ""),
)


def run_in_jupyter(file, **options):
    notebook = nbformat.read(file, 4)
    place = {"metadata": {"path": str(file.parent)}}
    NotebookClient(notebook, kernel_name="python3", resources=place, **options).execute()
    return notebook


def outputs_in_jupyter(notebook):
    return {
        number: _plain(_of_output(output) for output in cell["outputs"])
        for number, cell in enumerate(notebook["cells"], 1)
        if cell.get("outputs")
    }


def outputs_in_trace(trace):
    cells, cell, clears = {}, None, False
    places = [(c, range(c["first"], c["last"] + 1)) for c in trace["cells"]]
    tops, top = [], 0
    for line, call, *_ in trace["steps"]:
        tops.append(top := line if call == 0 else top)
    for step, _, number in trace["outputs"]:
        rendering = trace["renderings"][number]
        running = next(c for c, lines in places if tops[step] in lines)
        if running["kind"] != "code":
            continue
        clears, cell = clears and running is cell, running
        shown = cells.setdefault(cell["number"], [])
        if rendering.get("update"):
            for outputs in cells.values():
                outputs[:] = [rendering if o.get("display") == rendering["display"] else o for o in outputs]
        elif rendering["type"] == "clear":
            clears = rendering.get("wait")
            shown[:] = shown if clears else []
        else:
            shown[:], clears = [*([] if clears else shown), rendering], False
    return {number: _plain(map(_of_rendering, shown)) for number, shown in cells.items() if shown}


def _of_output(output):
    if output["output_type"] == "stream":
        return output["name"], output["text"]
    if output["output_type"] == "error":
        return "error", output["ename"]
    media_type = next(one for one in _KINDS if one in output["data"])
    return _KINDS[media_type], "" if "image" in media_type else output["data"][media_type]


def _of_rendering(rendering):
    if rendering["type"] in ("plot", "image"):
        return "picture", ""
    text = rendering.get("text", "")
    return rendering["type"], text.partition(":")[0] if rendering["type"] == "error" else text


def _plain(outputs):
    """Jupyter cuts a stream into pieces by the clock."""
    joined = []
    for kind, text in outputs:
        if joined and kind == joined[-1][0] and kind in ("stdout", "stderr"):
            text = joined.pop()[1] + text
        joined.append((kind, text))
    for pattern, replacement in _VARYING:
        joined = [(kind, re.sub(pattern, replacement, text).strip()) for kind, text in joined]
    return [(kind, text) for kind, text in joined if text or kind == "picture"]
