import pytest

from _ext.homework.class_list import MAX_STUDENTS, Student, read_class
from relib import ModelError

CLASS = [Student("007", 'O\'Neil, "Bo"'), Student("7", "山田\u3000太郎")]
PLAIN = 'id,name\n007,"O\'Neil, ""Bo"""\n7,山田\u3000太郎\n'


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "class.csv").write_bytes(text.encode(encoding))
        return read_class(tmp_path / "class.csv")

    return read


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        "Name of the course, 2026\n,\n" + PLAIN + ",\n\n# two students\n",
        'sep=;\nNAME;Mark; Id \n"O\'Neil, ""Bo""" ;1,5; 007\n山田\u3000太郎;;7',
        'Student ID\tFull name\n="007"\tO\'Neil, "Bo"\n\'７\t山田\u3000太郎\t\t\n',
        PLAIN.replace("\n7", "\nid,name\n7"),
        PLAIN.replace("id,name", 'id,name,"Mark\n(of 10)"'),
    ],
)
def test_layouts(read, text):
    assert read(text) == (CLASS, [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode(read, encoding):
    assert read(PLAIN, encoding) == (CLASS, [])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("山田 太郎", "cp932"),
        ("髙橋 さくら", "cp932"),
        ("佐藤 花子", "euc_jp"),
        ("张伟", "gb18030"),
        ("陳大文", "cp950"),
        ("김민준", "cp949"),
        ("Иван Петров", "cp1251"),
        ("Jürgen Müller", "cp1252"),
        ("Léa", "cp1252"),
    ],
)
def test_a_code_page_is_guessed_and_reported(read, name, encoding):
    students, (note,) = read(f"id,name\n1,{name}\n", encoding)
    assert students == [Student("1", name)]
    assert encoding in note and name in note


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\na1,Ann\n\n2,Bo\nA1,Cy", "'A1' is repeated, on lines 2 and 5"),
        ("id;email\n1;a", "column 'name' is missing.*'email'"),
        ("number,name\n1,Ann", "column 'id' is missing"),
        ("1,Ann\n2,Bo", "'id' and 'name' are missing"),
        ("", "'id' and 'name' are missing"),
        ("id,name,Name\n1,Ann,Bo", "one column 'name'"),
        ("id,name\n", "no student"),
        ("id,name\n1,Smith, Ann", "line 2 has more cells"),
        ("id,name,mark\n1,Bo,\n2,Smith, Ann,", "line 3 has more cells"),
        ("id,name\n,Ann", "line 2 has no id"),
        ("id,name\n1", "line 2 has no name"),
        ('id,name\n1,"Ann\n2,Bo', "line 2 has a quotation mark"),
        ("id,name\n2.02612E+11,Ann", "rounded the id"),
        ("id,name\n1," + "a" * 201, "more than 200 characters"),
        ("PK\x03\x04", "save it as CSV"),
        ("id,name\n" + "".join(f"{i},a\n" for i in range(MAX_STUDENTS + 1)), "limit of 1000"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_list_is_refused(read, text, message):
    with pytest.raises(ModelError, match=f"class.csv: .*{message}"):
        read(text)
