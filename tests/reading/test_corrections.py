"""Reading a file again as the import panel does, without the dashboard."""

from csa_core.reading.corrections import Request
from csa_core.reading.document import File
from csa_core.reading.options import Question


def test_the_preview_outlives_a_question_and_its_answer_reads_the_file():
    asking = Request(File("cut.txt", b"# Edges: 9\na b\nb c\nc a\n"))
    question, interpretation = asking.attempt()
    assert isinstance(question, Question)
    assert interpretation.preview_columns()["Column 2 (to)"][1:] == ["b", "c", "a"]

    answered = asking.changed(**question.answers["Read what is there"], largest_component=True)
    assert answered.attempt()[0].n_edges == 3
    assert answered.corrected == ["allow_cut_short"]
    assert answered.changed(allow_cut_short=None).arguments == {"largest_component": True}
