import pikepdf

from mirqam.core.batch import Output, Reading, run_batch
from mirqam.core.document import read_document
from mirqam.core.sources import PageRanges
from tests.files import ShadeEngine, pdf_of, shade


def test_a_document_made_from_a_protected_pdf_needs_its_password(tmp_path):
    lock = pikepdf.Encryption(owner="x", user="yes")
    (pdf := tmp_path / "a.pdf").write_bytes(pdf_of(shade(21), shade(22), encryption=lock))
    reading = Reading(ShadeEngine, as_lines=True, password="yes", pages=PageRanges.parse("2"))
    for _ in range(2):  # The second run looks into the first one's document for corrections.
        [document] = run_batch([pdf], Output(tmp_path / "kept", ["mirqam"]), reading).written
    [sheet] = read_document(document, "yes")
    assert (sheet.scan.index, sheet.scan.source.image(0).min()) == (1, 255)
    output = Output(tmp_path / "out")
    assert "a.pdf is protected" in run_batch([document], output).failures[document][0]
    [text] = run_batch([document], output, Reading(password="yes")).written
    assert text.read_text(encoding="utf-8").strip() == "22"
