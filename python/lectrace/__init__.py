"""Python files as lectures that students step through."""

from __future__ import annotations

from lectrace import _lazy

__version__ = "1.3.0"

__all__ = [
    "Reference",
    "default_options",
    "graph",
    "image",
    "inspect",
    "inspect_all",
    "inspect_bytes",
    "inspect_check",
    "inspect_compact",
    "inspect_container",
    "inspect_diff",
    "inspect_if",
    "inspect_line",
    "inspect_meta",
    "inspect_numeric",
    "inspect_options",
    "inspect_path",
    "inspect_paths",
    "inspect_report",
    "inspect_tap",
    "inspect_to",
    "inspect_to_string",
    "inspect_tree",
    "inspect_type",
    "inspect_value",
    "inspect_verbose",
    "inspector",
    "link",
    "make_graph",
    "note",
    "plot",
    "register_fields",
    "system_text",
    "table",
    "tap_with",
    "text",
    "url_reference",
    "video",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.inspection.comparisons import inspect_check, inspect_diff
    from lectrace.inspection.dumps import inspect_bytes
    from lectrace.inspection.hooks import inspect_path, inspect_paths, inspector, register_fields
    from lectrace.inspection.options import default_options, inspect_options
    from lectrace.inspection.reports import inspect_container, inspect_report, inspect_type
    from lectrace.inspection.statistics import inspect_numeric
    from lectrace.inspection.trees import inspect_tree
    from lectrace.inspection.value_calls import (
        inspect,
        inspect_all,
        inspect_compact,
        inspect_if,
        inspect_line,
        inspect_meta,
        inspect_tap,
        inspect_to,
        inspect_to_string,
        inspect_value,
        inspect_verbose,
        tap_with,
    )
    from lectrace.reference import Reference
    from lectrace.renderings import (
        graph,
        image,
        link,
        make_graph,
        note,
        plot,
        system_text,
        table,
        text,
        url_reference,
        video,
    )
else:
    __getattr__, __dir__ = _lazy.exports(
        globals(),
        {
            "lectrace.inspection.comparisons": "inspect_check inspect_diff",
            "lectrace.inspection.dumps": "inspect_bytes",
            "lectrace.inspection.hooks": "inspect_path inspect_paths inspector register_fields",
            "lectrace.inspection.value_calls": "inspect inspect_all inspect_compact inspect_if inspect_line "
            "inspect_meta inspect_tap inspect_to inspect_to_string inspect_value "
            "inspect_verbose tap_with",
            "lectrace.inspection.options": "default_options inspect_options",
            "lectrace.inspection.reports": "inspect_container inspect_report inspect_type",
            "lectrace.inspection.statistics": "inspect_numeric",
            "lectrace.inspection.trees": "inspect_tree",
            "lectrace.reference": "Reference",
            "lectrace.renderings": "graph image link make_graph note plot system_text table text "
            "url_reference video",
        },
        submodules="arxiv files reference renderings",
    )
