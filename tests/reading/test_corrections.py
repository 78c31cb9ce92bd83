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


def test_a_full_diagonal_gets_no_note_on_self_loops_but_a_partial_one_does():
    def notes(corner):
        matrix = f",a,b,c\na,{corner},0.5,0.2\nb,0.5,1,0.7\nc,0.2,0.7,1\n"
        return " ".join(Request(File("r.csv", matrix.encode())).attempt()[0].origin.notes)

    assert "loop" not in notes(1)
    assert "2 self-loops" in notes(0)
