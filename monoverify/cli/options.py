"""Arguments and flags that several commands share."""

from typing import Annotated

from typer import Argument, Option

RuleName = Annotated[str, Argument(metavar="RULE", help="A name from `monoverify rules`, or file.py:name.")]
AxiomName = Annotated[str, Argument(metavar="AXIOM", help="A name from `monoverify axioms`, or file.py:name.")]

AsJson = Annotated[bool, Option("--json", help="Print one JSON object, with exact values.")]
Exact = Annotated[bool, Option("--exact", help="Round nothing and leave nothing out.")]
Save = Annotated[str | None, Option(metavar="FILE", help="Write the certificate here.")]
Html = Annotated[str | None, Option(metavar="FILE", help="Write a self-contained report here.")]
Plot = Annotated[str | None, Option(metavar="FILE", help="Write the pictures here, as .png, .svg or .pdf.")]

N = Annotated[int | None, Option("-n", metavar="N", help="The number of parties.")]
K = Annotated[int | None, Option("-k", metavar="K", help="How many are rounded up: the sum of the residues.")]
Coalition = Annotated[str | None, Option(metavar="A,B,…", help="Parties by label: their names, else 1 to n.")]

Jobs = Annotated[int | None, Option(metavar="J", help="Local worker processes.  [default: all cores]")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on the Dask cluster of this scheduler.")]
