"""Makes docs/sample-report.pdf and the README's docs/diagram.png. It needs `pdftoppm`, from Poppler."""

import re
import subprocess
from pathlib import Path

import weasyprint

import maxband
from maxband.report import render_report

DOCS = Path(__file__).parent
SCENARIO = DOCS.parent / "scenarios" / "university-drive.yaml"


def first_figure(html: str) -> bytes:
    """The report's first figure alone, as a PDF that just holds it."""
    style = re.findall(r"<style>(.*?)</style>", html, re.DOTALL)[0]
    figure = re.findall(r"<figure>.*?</figure>", html, re.DOTALL)[0]
    height = float(re.findall(r'height="([\d.]+)pt"', figure)[0])
    page = f"@page {{ size: 530pt {height + 52}pt; margin: 5pt 10pt 0; "
    page += "@bottom-left { content: none } @bottom-right { content: none } }"
    pdf: bytes = weasyprint.HTML(string=f"<style>{style}{page}</style>{figure}").write_pdf()
    return pdf


def main() -> None:
    report = render_report(maxband.solve(maxband.load(SCENARIO)))
    if report.pdf is None:
        raise SystemExit(report.pdf_missing)
    (DOCS / "sample-report.pdf").write_bytes(report.pdf)
    command = ["pdftoppm", "-png", "-r", "200", "-singlefile", "-", str(DOCS / "diagram")]
    subprocess.run(command, input=first_figure(report.html), check=True)


if __name__ == "__main__":
    main()
