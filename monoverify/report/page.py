"""One self-contained HTML report: no script, and nothing fetched."""

from base64 import b64encode

from monoverify.report import pictures
from monoverify.report.panels import panels_of
from monoverify.support.display import Block, Result, as_html, escaped
from monoverify.support.files import FilePath, write_atomically

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 15px/1.5 system-ui, sans-serif; color: #1c2830; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }}
h1 {{ font-size: 1.5rem; }}
p {{ overflow-wrap: anywhere; }}
img {{ width: 100%; }}
table {{ border-collapse: collapse; margin: 1rem 0; display: block; overflow-x: auto; }}
th, td {{ font-variant-numeric: tabular-nums; padding: .2rem .7rem; border-bottom: 1px solid #dde3e7; }}
th {{ border-bottom: 2px solid #8fa3b0; }}
details td {{ overflow-wrap: anywhere; }}
summary {{ cursor: pointer; color: #1f6f9c; }}
</style>
</head>
<body>
<h1>{title}</h1>
{body}
{picture}
{inputs}
{exact}
</body>
</html>
"""

EXACT_LIMIT = 2_000_000
"""Characters of exact values that a page carries."""


def _exact_section(blocks: list[Block]) -> str:
    """The text is measured first, because marking it up makes several copies of it."""
    cells = (cell for block in blocks if not isinstance(block, str) for row in block.rows for cell in row)
    if sum(map(len, cells)) <= EXACT_LIMIT and len(values := as_html(blocks)) <= EXACT_LIMIT:
        return f"<details><summary>Exact values</summary>\n{values}\n</details>"
    return "<p>The exact values are too long for this page; --json gives them.</p>"


def write_html(result: Result, path: FilePath, title: str = "monoverify report") -> None:
    """Write the result with its exact values, and its pictures if the plot extra is installed."""
    picture = ""
    if (panels := panels_of(result)) and pictures.can_plot():
        data = b64encode(pictures.image(pictures.laid_out(panels), "svg")).decode()
        picture = f'<img alt="{escaped("; ".join(p.title for p in panels))}" src="data:image/svg+xml;base64,{data}">'
    elif panels:
        picture = f"<p>This page has no pictures, since {escaped(pictures.MISSING)}.</p>"
    exact = _exact_section(result.blocks(exact=True))
    blocks, opening = result.blocks(), result._opening()
    parts = {"body": as_html(blocks[opening:]), "inputs": as_html(blocks[:opening]), "picture": picture, "exact": exact}
    write_atomically(path, _PAGE.format(title=escaped(title), **parts))
