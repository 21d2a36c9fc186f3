import pytest

from caparse.store.join.names import name_of


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Talwerk Bank AG", "TALWERK BANK"),
        ("Velano S.p.A.", "Velano SpA"),
        ("Velano N.V", "Velano N. V."),
        ("Fjellvia A/S", "Fjellvia [DKK]"),
        ("Küsten Rück SE", "Kuesten Rueck"),
        ("Bréval SA", "Breval"),
        ("Orbi-Chemie HLDG", "Orbi Chemie Holding AG"),
        ("NordStahl", "Nord Stahl SE & Co. KGaA"),
        ("Papier & Karton", "Papier und Karton AG"),
    ],
)
def test_spellings_of_one_name(first, second):
    assert name_of(first).key == name_of(second).key != ""


def test_only_a_name_without_legal_form_is_short_for_another():
    assert name_of("Talwerk").is_short_for(name_of("Talwerk Energie AG"))
    assert not name_of("Talwerk AG").is_short_for(name_of("Talwerk Energie AG"))
    assert not name_of("Tal").is_short_for(name_of("Talwerk AG"))


def test_a_name_that_is_only_a_legal_form_is_kept():
    assert name_of("SCA").key == "sca"
    assert name_of(None).key == ""
