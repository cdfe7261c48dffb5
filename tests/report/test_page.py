import pandas as pd

from predprey.report.identification.distribution_figures import parameters
from predprey.report.page import Listing, Section, Table, write_page
from predprey.report.style import save_figure

HOSTILE = "<script>$\\oops{$</script>"


def test_text_stays_text_on_a_page(tmp_path):
    blocks = [HOSTILE, Listing(HOSTILE), Table(HOSTILE, [HOSTILE], [[HOSTILE]])]
    write_page(tmp_path / "page.html", HOSTILE, [HOSTILE], [Section(HOSTILE, blocks)])
    page = (tmp_path / "page.html").read_text()
    assert "<script>" not in page and page.count("&lt;script&gt;") == 10


def test_text_stays_text_in_a_figure(tmp_path):
    curves = pd.DataFrame({"ratio": [0.5, 2], "quantile": [0.5, 1]})
    curves = curves.assign(true_model="m", parameter="r", loss="process")
    save_figure(lambda: parameters(curves, {"m": HOSTILE}), [tmp_path / "figure.svg"])
    assert "$\\oops{$" in (tmp_path / "figure.svg").read_text()
