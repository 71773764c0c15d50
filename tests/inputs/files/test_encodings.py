"""Tables in the code pages in which Excel saves a CSV."""

import random
from itertools import pairwise

import pytest

import minregret

PLACES = {
    "German": ("cp1252", "Köln Düsseldorf München Gießen Lübeck Brücke Öhringen Bonn Hof"),
    "French": ("cp1252", "Dépôt Orléans Besançon Nîmes Sète Angoulême Évry Liège Genève Paris"),
    "Polish": ("cp1250", "Łódź Kraków Gdańsk Wrocław Częstochowa Elbląg Żory Śląsk Lublin"),
    "Russian": ("cp1251", "Москва Тверь Склад Порт Казань Уфа Омск Рязань Орёл"),
}


def chain(names, cost="1,5"):
    rows = (f"{tail};{head};{cost};{cost}\r\n" for tail, head in pairwise(names))
    return "from;to;min;max\r\n" + "".join(rows)


@pytest.mark.parametrize("language", PLACES)
def test_names_are_kept_and_the_guess_is_told(save, language):
    encoding, places = PLACES[language]
    rng = random.Random(language)
    for _ in range(30):
        names = rng.sample(places.split(), rng.randint(4, 8))
        with pytest.warns(UserWarning, match="--encoding"):
            assert list(minregret.read(save(chain(names).encode(encoding))).nodes) == names


@pytest.mark.filterwarnings("ignore:.*--encoding")
@pytest.mark.parametrize("language", PLACES)
def test_names_at_the_end_of_a_long_file(save, language):
    encoding, places = PLACES[language]
    names = [f"a long name for the junction number {n}" for n in range(3000)] + places.split()
    assert list(minregret.read(save(chain(names).encode(encoding))).nodes) == names


@pytest.mark.filterwarnings("ignore:.*--encoding")
@pytest.mark.parametrize("encoding", ["cp1250", "cp1251", "cp1252"])
@pytest.mark.parametrize("cost", ["£1200", "1200 €", "€1200", "1\u00a0200", "¥1200"])
def test_amounts_do_not_rest_on_the_guess(save, cost, encoding):
    content = chain(["a", "b", "c"], cost).encode(encoding, "ignore")
    assert minregret.read(save(content)).upper.tolist() == [1200, 1200]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("saved", ["cp850", "utf-8", "utf-8-sig", "utf-16"])
def test_the_option_is_for_files_that_are_not_unicode(save, saved):
    path = save(chain(["Köln", "Sète"]).encode(saved))
    assert minregret.read(path, encoding="cp850").nodes == ("Köln", "Sète")


def test_an_unknown_encoding(refused):
    refused(chain(["a", "b"]), "arcs", None, "not a text encoding", encoding="klingon")
