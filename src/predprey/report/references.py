"""The works that a methods paragraph may cite, and that paragraph as a file."""

import re

from predprey.version import VERSION

SOFTWARE = f"predprey {VERSION} (The predprey project)"
# By the words that cite each.
REFERENCES = {
    "Turek & Fletcher": "Turek, D. & Fletcher, D. (2012). Model-averaged Wald confidence "
    "intervals. Computational Statistics & Data Analysis 56, 2809–2815.",
    "Hurvich & Tsai": "Hurvich, C. M. & Tsai, C.-L. (1989). Regression and time series model "
    "selection in small samples. Biometrika 76, 297–307.",
    "Rogers (1972)": "Rogers, D. (1972). Random search and insect population models. Journal of "
    "Animal Ecology 41, 369–383.",
    "Jost (1998)": "Jost, C. (1998). Comparaison qualitative et quantitative de modèles "
    "proie-prédateur à des données chronologiques en écologie. PhD thesis, Institut national "
    "agronomique Paris-Grignon.",
    "Jost & Arditi": "Jost, C. & Arditi, R. (2000). Identifying predator–prey processes from "
    "time-series. Theoretical Population Biology 57, 325–337.",
    "Jost & Ellner": "Jost, C. & Ellner, S. P. (2000). Testing for predator dependence in "
    "predator–prey dynamics: a non-parametric approach. Proceedings of the Royal Society B 267, "
    "1611–1620.",
    "Kuang": "Kuang, Y. (2002). Basic properties of mathematical population models.",
    "Ljung & Box": "Ljung, G. M. & Box, G. E. P. (1978). On a measure of lack of fit in time "
    "series models. Biometrika 65, 297–303.",
    "Neal 2011": "Neal, R. M. (2011). MCMC using Hamiltonian dynamics. In Handbook of Markov Chain "
    "Monte Carlo, 113–162. Chapman & Hall/CRC.",
    "The predprey project": f"The predprey project. predprey, version {VERSION} [software].",
    "Tierney 1994": "Tierney, L. (1994). Markov chains for exploring posterior distributions. "
    "Annals of Statistics 22, 1701–1728.",
    "Vehtari et al.": "Vehtari, A., Gelman, A., Simpson, D., Carpenter, B. & Bürkner, P.-C. "
    "(2021). Rank-normalization, folding, and localization: an improved R-hat for assessing "
    "convergence of MCMC. Bayesian Analysis 16, 667–718.",
}


def references(paragraph: str) -> list[str]:
    return [reference for cited, reference in REFERENCES.items() if cited in paragraph]


def _as_text(text: str) -> str:
    """Only marks that Markdown would act on are escaped, so that the file reads well as it is."""
    return re.sub(r"[\\`<]|\](?=[(\[])|(?<! )\*|\*(?! )|(?<!\w)_|&(?=\w+;)", r"\\\g<0>", text)


def as_markdown(paragraph: str) -> str:
    text = _as_text(" ".join(paragraph.split()))
    return "\n\n".join(["# Methods", text, "## References", *references(paragraph)]) + "\n"
