import pytest

from grader.reporting.typesetting.prose import inline_html, paragraphs_html, plain_text, quantity_html


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"$\alpha_1^2$", "α₁²"),
        (r"as $\alpha \to 0$", "as α → 0"),
        (r"$\frac{PL}{2 + x}$", "(PL)/(2+x)"),
        (r"$\sqrt{2}\cos\theta$", "√2 cos θ"),
        (r"$\mathbf{K}_{red}$", "K_red"),
        ("costs $5 or $6", "costs $5 or $6"),
        (r"$\frac{1$", r"\frac{1"),
    ],
)
def test_maths_as_plain_text(text, plain):
    assert plain_text(text) == plain


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("-9.375e-5 m", "−9.375×10<sup>−5</sup> m"),
        ("4 cm^2", "4 cm<sup>2</sup>"),
        ("bar 1-2, id a1e5", "bar 1-2, id a1e5"),
        ("a < b & c", "a &lt; b &amp; c"),
    ],
)
def test_numbers_are_set_properly(text, html):
    assert quantity_html(text) == html


def test_maths_becomes_mathml_and_faulty_maths_stays_as_written():
    assert "<mfrac>" in inline_html(r"$\frac{a}{b}$")
    assert inline_html("$$x$$").startswith('<math display="block">')
    assert inline_html(r"$\nosuch <b>$") == r"\nosuch &lt;b&gt;"


@pytest.mark.parametrize("latex", [r"$\href{other.html}{x}$", r"$\style{color:red}{x}$", r"$\text{<b>x</b>}$"])
def test_maths_brings_no_link_style_or_tag(latex):
    html = inline_html(latex)
    assert not [markup for markup in ("href=", "style=", "<b>") if markup in html]


def test_paragraphs_and_lists():
    html = paragraphs_html("It ends at node\n3. Then:\n\n- one\n- two\n\nEnd")
    assert html == "<p>It ends at node 3. Then:</p><ul><li>one <li>two</ul><p>End</p>"
