import io
import warnings
import zipfile

import openpyxl
import pytest

import pogoviz as pv
from pogoviz.io.sheet import Limits
from pogoviz.io.tables import load_table

POINTS = [[0.5, -1.25], [1400.5, 2], [-3, 0.125]]
WEIGHTS = [1200, 35000.5, 7]
PLAIN = "x,y,weight\n0.5,-1.25,1200\n1400.5,2,35000.5\n-3,0.125,7\n"
NAMED = "name,x,y,weight\nZürich,0.5,-1.25,1200\nMálaga,1400.5,2,35000.5\nOrléans,-3,0.125,7\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "points.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", pv.Notice)
            problem = pv.read_problem(path, **options)
        return problem, " ".join(str(each.message) for each in caught if each.category is pv.Notice)

    return read


def workbook(*sheets):
    book, packed = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(packed)
    return packed.getvalue()


WAYS_OF_SAVING = {
    "plain": PLAIN,
    "windows": PLAIN.replace("\n", "\r\n"),
    "old mac": PLAIN.replace("\n", "\r"),
    "doubled line ends": PLAIN.replace("\n", "\r\r\n"),
    "tabs": PLAIN.replace(",", "\t"),
    "pipes": PLAIN.replace(",", " | "),
    "spaces": PLAIN.replace(",", "   "),
    "declared separator": "sep=;\n" + PLAIN.replace(",", ";"),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": PLAIN.replace(",", " ").replace(".", ","),
    "german thousands": "x;y;weight\n0,5;-1,25;1.200\n1.400,5;2;35.000,5\n-3;0,125;7\n",
    "french thousands": "x;y;weight\n0,5;−1,25;1\u202f200\n1\xa0400,5;2;35 000,5\n-3;0,125;7\n",
    "english thousands": 'x,y,weight\n0.5,-1.25,"1,200"\n"1,400.5",2,"35,000.5"\n-3,0.125,7\n',
    "title and blanks": "Survey, 2024\n\n,,\n" + PLAIN.replace("\n-3", "\n\n,,\n-3"),
    "title with numbers": "Run,12,2024\n" + PLAIN,
    "case, order, spaces": " Mass , LAT ,Lon (deg)\n1200 , -1.25, 0.5\n35000.5,2,1400.5\n7,.125,-3e0\n",
    "no header": PLAIN.partition("\n")[2],
    "no header, labels": NAMED.partition("\n")[2],
    "no header, title": "My points\n" + PLAIN.partition("\n")[2],
    "numpy": "# " + PLAIN.replace(",", " "),
    "r": '"x" "y" "weight"\n"1" 0.5 -1.25 1200\n"2" 1400.5 2 35000.5\n"3" -3 0.125 7\n',
    "aligned": "name      x    y  weight\nNew York  0.5  -1.25  1200\n"
    "La Paz  1400.5  2  35000.5\nRome  -3  0.125  7\n",
    "workbook": workbook(
        [["Notes"]],
        [["Title"], [], ["X", "Y", "Pop"], [0.5, -1.25, 1200], [1400.5, "2", 35000.5], [-3, 0.125, 7]],
    ),
}


@pytest.mark.parametrize("way", WAYS_OF_SAVING)
def test_ways_of_saving(read, way):
    problem, _ = read(WAYS_OF_SAVING[way])
    assert problem.points.tolist() == POINTS
    assert problem.weights == pytest.approx(pv.Problem(POINTS, WEIGHTS).weights)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    assert read(NAMED.encode(encoding))[0].labels == ("Zürich", "Málaga", "Orléans")


def test_a_guessed_code_page_is_named_and_can_be_overruled(read):
    content = "name,x,y\nМосква,1,2\nНовосибирск,3,5\n".encode("cp1251")
    problem, notices = read(content)
    assert problem.labels == ("Москва", "Новосибирск")
    assert "read as cp1251" in notices
    assert read("name,x,y\nŁódź,1,2\n".encode("cp1250"), encoding="cp1250")[0].labels == ("Łódź",)


def test_a_plain_file_needs_no_notice(read):
    assert read(PLAIN)[1] == ""


def test_latitude_first_merged_rows_and_zero_weights(read):
    problem, notices = read('city,lat,long,cnt\n"Troy, NY ",2,1,3\nB,4,3,0\nC,6,5,4\nD,2,1,1\n')
    assert problem.points.tolist() == [[1, 2], [5, 6]]
    assert problem.labels == ("Troy, NY", "C")
    assert problem.weights[0] == problem.weights[1]
    for words in (
        "x = 'long', y = 'lat', weight = 'cnt'",
        "plane coordinates",
        "weight zero: row 3",
        "3 rows became 2",
    ):
        assert words in notices


def test_an_unknown_weight_column_is_listed_and_can_be_named(read):
    content = (
        "Key,Latitude,Longitud,Tot90,X,Y\n1,31.7,-82.2,10,941396.6,3521764\n2,31.2,-82.8,30,895553,3471916\n"
    )
    problem, notices = read(content)
    assert problem.points[0].tolist() == [941396.6, 3521764]
    assert "weights are equal" in notices
    assert "'Tot90'" in notices
    named, _ = read(content, x="longitud", y=2, weight="Tot90")
    assert named.points[0].tolist() == [-82.2, 31.7]
    assert named.weights[1] == pytest.approx(3 * named.weights[0])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("x,y\n", "no rows"),
        ("x,y\n1,2\n\n3,abc\n", "Row 4, column 'y': 'abc' is not a finite number"),
        ("x,y\n1,2\nnan,1\n", "Row 3, column 'x': 'nan'"),
        ("x,y\n1,2\n1e999,1\n", "Row 3, column 'x'"),
        ("x,y\n#DIV/0!,2\n3,4\n", "Row 2, column 'x'"),
        ("abc,2\n3,4\n5,7\n", "Row 1, column 1: 'abc'"),
        ("x,y,weight\n1,2,\n", "Row 2, column 'weight': the cell is empty"),
        ("x,y,weight\n1,2,-1\n", "Row 2, column 'weight': '-1' is a negative weight"),
        ("x,y,weight\n1,2,0\n", "Every weight is zero"),
        ("x,y\n0,5,1,5\n", "Row 2 has 4 cells where 2"),
        ("x;y\n1.234;2\n5;3\n", "Row 2, column 'x': '1.234' could be 1.234 or 1234"),
        ("x;y\n1.5;2\n2,5;3\n", "Row 3, column 'x'.*decimal mark"),
        ("a,b,c\n1,2,3\n", "No columns are called x and y.*'a', 'b', 'c'"),
        ("x,y,pop,count\n1,2,3,4\n", "could each be the weight"),
        ("x,x,y\n1,2,3\n", "could each be x"),
        ("1,2,3,4\n5,6,7,8\n", "no header and 4 columns"),
        ("1,5,3\n2,6,7\n3,1,1\n4,9,2\n", "may count the rows"),
        ('x,y,name\n1,2,"open\n3,4,b\n5,6,c\n', "Row 2.*not closed"),
        ("name,x,y\na,1,2\nb,3,5\nTotal,4,7\n", "Row 4 looks like the total"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor"),
        (b"PK\x03\x04broken", "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0....", "old xls"),
    ],
)
def test_refusals_name_the_cause(read, content, cause):
    with pytest.raises(pv.ProblemError, match=cause):
        read(content)


def test_the_decimal_mark_settles_an_ambiguous_file(read):
    assert read("x;y\n1.234;2\n5;3\n", decimal=",")[0].points[0, 0] == 1234


def test_limits():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 3_000_000)
    limits = Limits(megabytes=1, rows=10, unpacked_megabytes=2)
    for content, cause in [
        (packed.getvalue(), "unpacks to 3 MB"),
        (b"1,2\n" * 300_000, "limit of 1 MB"),
        (b"1,2\n" * 11, "limit of 10"),
        (workbook([[n, 1] for n in range(200)]), "200 rows"),
    ]:
        with pytest.raises(pv.ProblemError, match=cause):
            load_table(content, limits)
