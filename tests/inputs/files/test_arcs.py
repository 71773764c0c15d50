import gzip
import unicodedata

import pytest

import minregret
from minregret.inputs.files import text

HEADER = "tail,head,lower,upper\n"
ARCS = [["Dépôt", "a", 1.5, 3], ["Dépôt", "007", 0, 1200.25], ["a", "007", 0, 1]]


def arcs_of(tree):
    return [[*tree.label(arc), tree.lower[arc], tree.upper[arc]] for arc in range(tree.size)]


def european(clean):
    return clean.replace(",", ";").replace(".", ",")


def each_line(change):
    return lambda clean: "".join(change(line) + "\n" for line in clean.splitlines())


SAVED = {
    "clean": lambda clean: clean,
    "gzip": lambda clean: gzip.compress(clean.encode()),
    "byte-order mark": lambda clean: clean.encode("utf-8-sig"),
    "UTF-16": lambda clean: clean.encode("utf-16"),
    "UTF-16 without a mark": lambda clean: clean.encode("utf-16-be"),
    "UTF-32": lambda clean: clean.encode("utf-32"),
    "one accent apart": lambda clean: clean.replace("é", unicodedata.normalize("NFD", "é"), 1),
    "CRLF": lambda clean: clean.replace("\n", "\r\n"),
    "CR": lambda clean: clean.replace("\n", "\r"),
    "decimal commas": european,
    "thousands points": lambda clean: european(clean).replace("1200", "1.200"),
    "thousands spaces": lambda clean: european(clean).replace("1200", "1\u00a0200"),
    "thousands commas": lambda clean: clean.replace("1200.25", '"1,200.25"'),
    "tabs": lambda clean: clean.replace(",", "\t"),
    "spaces": lambda clean: clean.replace(",", "   "),
    "padded": lambda clean: clean.replace(",", " , "),
    "quoted": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "capitals and units": lambda clean: clean.replace(HEADER, "TAIL, Head,Lower (ms),upper[ms]\n"),
    "synonyms": lambda clean: clean.replace(HEADER, "from,to,min,max\n"),
    "reversed": each_line(lambda line: ",".join(reversed(line.split(",")))),
    "extra columns": each_line(lambda line: f"note,{line},remark,"),
    "title": lambda clean: "Delays by tail, head and hour\n\n" + clean,
    "Excel's hint": lambda clean: "sep=;\n" + european(clean),
    "empty rows": each_line(lambda line: f"{line}\n\n,,,\n  "),
    "code fence": lambda clean: f"```csv\n{clean}```\n",
}


@pytest.mark.parametrize("change", SAVED)
def test_files_as_people_save_them(save, samples, change):
    assert arcs_of(minregret.read(save(SAVED[change](samples["arcs"])))) == ARCS


def test_no_header_needs_the_format(save, samples, refused):
    rows = samples["arcs"].removeprefix(HEADER)
    refused(rows, None, None, "give --format arcs", name="net.csv")
    assert arcs_of(minregret.read(save(rows), "arcs")) == ARCS


def test_names_stay_text(save):
    tree = minregret.read(save(f'{HEADER}1,01,1,2\n01,1.0,1,2\n1,NA,1,2\nNA,"x, ""y""",1,2\n'))
    assert tree.nodes == ("1", "01", "1.0", "NA", 'x, "y"')


def test_root_and_objective(save):
    tree = minregret.read(save(f"{HEADER}1,2,1,2\n2,1,1,2\n"), root=2, objective="worst-case")
    assert (tree.nodes[tree.root], tree.objective) == ("2", "worst-case")


def test_an_ambiguous_number_needs_the_decimal_mark(save, refused):
    content = "tail;head;lower;upper\na;b;1;1.234\n"
    refused(content, "arcs", 2, "'1.234' is ambiguous")
    assert minregret.read(save(content), decimal="point").upper[0] == 1.234
    assert minregret.read(save(content), decimal="comma").upper[0] == 1234


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a,c,3,2", "lower 3 above upper 2"),
        ("a,c,nan,2", "not a finite number"),
        ("a,c,1,inf", "not a finite number"),
        ("a,c,1,1e400", "beyond"),
        ("a,c,-1,2", "negative"),
        ("a,c,1", "upper is missing"),
        ("a,c,1,5,2,5", "6 cells for 4 columns"),
        ('a,c,"1,5",2', "read with a decimal point"),
        ('a,"c,1,2', "quotation mark"),
        ("a,c\0,1,2", "NUL"),
    ],
)
def test_faulty_rows(refused, row, cause):
    refused(f"{HEADER}a,b,1.5,2\n\n{row}\n", "arcs", 4, cause)


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", None, "empty"),
        (HEADER, None, "no arcs"),
        ("title\ntail,head,lower\na,b,1\n", 2, "lacks upper"),
        ("tail,head,lower,upper,Upper\na,b,1,2,3\n", 1, "2 columns for upper"),
        (b"PK\x03\x04", None, "damaged"),
        (gzip.compress(HEADER.encode())[:-5], None, "truncated"),
    ],
    ids=["empty", "no rows", "lacking", "twice", "workbook", "gzip"],
)
def test_faulty_files(refused, content, line, cause):
    refused(content, None, line, cause, name="net.csv")


def test_unknown_root(refused, samples):
    refused(samples["arcs"], "arcs", None, "root 'x' is not a node", root="x")


def test_the_size_limit_holds_after_decompression(refused, monkeypatch):
    monkeypatch.setattr(text, "MAX_FILE_BYTES", 2**20)
    refused(gzip.compress(b" " * 2**21), "arcs", None, "above the limit of 1 MiB")
