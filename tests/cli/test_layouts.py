"""Tables in other languages and layouts give the plan of their plain English twins."""

import csv
import json
import unicodedata
from pathlib import Path

import openpyxl
import pytest

DAY = "solve stops.csv --fleet vehicles.csv --iterations 300 --threads 1"
STOPS = """{depot};46,2;3,1;0;8:00;18:00;0
A;46,28;3,11;300;8:10;8:40;10
B;46,24;3,22;250;10:00;12:00;25
C;46,15;3,2;400;8:10;8:50;5
"""
VEHICLES = """big;3000;30;8:00;17:00;{no};Pat
van;600;40;8:00;17:00;{yes};Kim
car;500;35;8:00;17:00;{yes};
"""
LANGUAGES = [
    (
        "id;lat;lon;weight;opens;closes;service",
        "id;capacity;speed;opens;closes;available;driver",
        "depot yes no",
    ),
    (
        "Cliente;Latitud;Longitud;Peso (kg);Hora de inicio;Hora de fin;Tiempo de servicio (min)",
        "Vehículo;Capacidad (kg);Velocidad;Inicio de turno;Fin de turno;Disponible;Conductor",
        "Almacén Sí No",
    ),
    (
        "Nome;Latitude;Longitude;Peso;Janela inicial;Janela final;Tempo de descarga",
        "Placa;Capacidade;Velocidade;Início da jornada;Fim da jornada;Ativo;Motorista",
        "Armazém Sim NÃO",
    ),
    (
        "Nom;Latitude;Longitude;Poids;Heure d'ouverture;Heure de fermeture;Durée de déchargement",
        "Véhicule;Capacité;Vitesse;Heure de début;Heure de fin;En service;Chauffeur",
        "Dépôt Oui Non",
    ),
    (
        "Kunde;Breite;Längengrad;Ladegewicht;Lieferzeitfenster von;Zeitfensterende;Entladezeit",
        "Kennzeichen;Nutzlast;Geschwindigkeit;Schichtbeginn;Schichtende;Verfuegbar;Fahrer",
        "Lager Ja Nein",
    ),
    (
        "Cliente;Latitudine;Longitudine;Peso;Dalle;Alle;Tempo di scarico",
        "Targa;Portata;Velocità;Inizio turno;Fine turno;Stato;Autista",
        "Magazzino Attivo Guasto",
    ),
    (
        "Klant;Breedtegraad;Lengtegraad;Gewicht;Van;Tot;Lostijd",
        "Kenteken;Laadvermogen;Snelheid;Begintijd;Eindtijd;Beschikbaar;Chauffeur",
        "Magazijn Ja Nee",
    ),
]


def write(stops, vehicles="id\nvan\n"):
    Path("stops.csv").write_text(stops)
    Path("vehicles.csv").write_text(vehicles)


def plan_of(ruta, words=DAY):
    ruta(f"{words} -o plan.json")
    return json.loads(Path("plan.json").read_text())


def plan_in(ruta, language, form):
    stops, vehicles, words = (unicodedata.normalize(form, it) for it in language)
    cells = dict(zip(("depot", "yes", "no"), words.split(), strict=True))
    write(f"{stops}\n{STOPS.format(**cells)}", f"{vehicles}\n{VEHICLES.format(**cells)}")
    assert all("out of service" in it for it in ruta(f"{DAY} -q").stderr.splitlines())
    routes = plan_of(ruta)["routes"]
    return [(it["vehicle"], it["stops"], it["load"], it["duration"]) for it in routes]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize("language", LANGUAGES[1:], ids=["es", "pt", "fr", "de", "it", "nl"])
def test_each_language_gives_the_english_plan(ruta, language, form):
    assert plan_in(ruta, language, form) == plan_in(ruta, LANGUAGES[0], "NFC")


@pytest.mark.parametrize(
    ("name", "cells", "is_warned_of"),
    [
        ("Liczba", ["2", "1", "3"], True),
        ("Winda", ["yes", "no", "no"], True),
        ("Strefa", ["red", "blue", "red"], True),
        ("Contact hours", ["9:00-12:00", "", "14:00-15:00"], True),
        ("Temperature code", ["FRZ", "AMB", "AMB"], True),
        ("Status", ["open", "on hold", "delivered"], True),
        ("Price", ["10.5", "7", "8"], True),
        ("Uwagi", ["Ring twice at the back door", "Closed gate", "Ask for the manager"], False),
        ("Komórka", ["+48 600 123 456", "+48 600 123 457", "022 555 01 23"], False),
        ("Faktura", ["700123", "700124", "700871"], False),
        ("Observações", ["1", "2", "2"], False),
    ],
)
def test_only_a_plain_note_passes_in_silence(ruta, name, cells, is_warned_of):
    rows = "".join(f"s{at},{at},1,{cell}\n" for at, cell in enumerate(cells))
    write(f"id,x,y,{name}\ndepot,0,0,\n{rows}")
    assert (name in ruta("solve stops.csv -q").stderr) == is_warned_of
    assert ruta("solve stops.csv -q --column", f"{name}=note").stderr == ""


def test_all_doubtful_columns_are_named_at_once(ruta):
    stops = "id,x,y,od,dokad,Needs crane\ndepot,0,0,,,\nA,1,0,08:00,09:00,yes\n"
    write(stops, "id,speed,Osie\nvan,30,2\n")
    error = ruta.refusal(DAY)
    for words in ("od=ROLE with opens or closes", "dokad=ROLE", "Needs crane", "Osie", "skills, "):
        assert words in error


def test_a_vehicles_notes_reach_every_output(ruta):
    write("id,x,y\ndepot,0,0\nA,1,0\n", "id,count,Driver\nold,0,Pat\nvan,1,=<Kim>\n")
    route = plan_of(ruta, f"{DAY} -o plan.csv -o plan.html -o plan.xlsx")["routes"][0]
    assert route["vehicle_details"] == {"Driver": "=<Kim>"}
    rows = csv.DictReader(Path("plan.csv").read_text("utf-8-sig").splitlines())
    assert {row["Driver"] for row in rows} == {"'=<Kim>"}
    assert Path("plan.html").read_text().count("=&lt;Kim&gt;") >= 2
    assert any("=<Kim>" in row for row in openpyxl.load_workbook("plan.xlsx")["Summary"].values)
    ruta("check stops.csv plan.xlsx --fleet vehicles.csv")


@pytest.mark.parametrize(
    ("names", "cells", "plain"),
    [
        ("Break start,Break end,Break duration", "09:00,11:00,30", "0:30@09:00-11:00"),
        ("Lunch from,Lunch to", "09:30,10:15", "0:45@09:30-09:30"),
        ("Pausa,Inicio pausa,Fin pausa", "0:20,09:00,10:00", "0:20@09:00-10:00"),
        ("Break window,Break (min)", "09:00-10:00,20", "0:20@09:00-10:00"),
    ],
)
def test_a_break_in_several_columns(ruta, names, cells, plain):
    plans = []
    for header, row in ((names, cells), ("break", plain)):
        write(
            "id,x,y\ndepot,0,0\nA,100,0\n", f"id,speed,shift,{header}\nvan,60,08:00-12:10,{row}\n"
        )
        plans.append(plan_of(ruta)["routes"])
    assert plans[0] == plans[1]
    assert any("breaks" in visit for visit in plans[0][0]["visits"])


@pytest.mark.parametrize(
    "vehicles",
    ["id,start_x,start_y,end_x,end_y\nv,3,0,3,9\n", 'id,start,end\nv,"3.0, 0","3.0, 9"\n'],
)
def test_a_vehicle_starts_and_ends_at_coordinates(ruta, vehicles):
    write("id,x,y\nA,3,4\n", vehicles)
    assert plan_of(ruta)["cost"] == 9


def test_an_orders_number_pairs_its_ends(ruta):
    stops = "nombre,x,y,pedido,tipo,peso\nDepósito,0,0,,,0\nB,1,0,7,Entrega,4\nA,9,0,7,Recogida,4\n"
    write(stops + "C,5,0,8,Entrega,2\n")
    (route,) = plan_of(ruta, "solve stops.csv --capacity 4")["routes"]
    assert route["stops"] == ["C", "A", "B"]
    write(stops + "D,5,0,9,Recogida,2\nE,5,0,6,Recogida,2\nF,5,0,6,Entrega,2\n")
    assert 'stops.csv:5: the pickup "D" has no' in ruta.refusal("solve stops.csv --capacity 4")


def test_an_unknown_task_is_refused_by_its_line(ruta):
    rows = "a,1,pickup,1,1\nb,1,delivery,2,2\nc,2,fetch,3,1\nd,2,bring,4,2\n"
    write(f"id,order,type,x,y\ndepot,,,0,0\n{rows}")
    assert 'stops.csv:5: the task "fetch"' in ruta.refusal("solve stops.csv")


@pytest.mark.parametrize("name", ["Außer Dienst", "Außer Betrieb", "In workshop", "Unavailable"])
def test_a_marked_vehicle_stays_at_home(ruta, name):
    write("id,x,y\ndepot,0,0\nA,1,1\n", f"id,fixed cost,{name}\ncheap,1,x\ndear,9,\n")
    assert [it["vehicle"] for it in plan_of(ruta)["routes"]] == ["dear"]


def test_a_break_after_an_open_routes_last_stop_is_listed_after_it(ruta):
    write("id,x,y,window,service\ndepot,0,0,08:00-18:00,0\nA,60,0,09:00-09:00,30\n")
    words = "solve stops.csv --speed 60 --open-routes --break 0:20@09:10-10:00"
    last = plan_of(ruta, words)["routes"][0]["visits"][-1]
    assert (last.get("breaks"), last["breaks_after"]) == (None, [{"begins": 570, "ends": 590}])


def test_a_merged_load_is_asked_about_and_a_postcode_keeps_its_zero(ruta):
    book = openpyxl.Workbook()
    for row in (["id", "x", "y", "weight", "zip"], ["depot", 0, 0, 0], ["A", 1, 0, 6], ["B", 2, 0]):
        book.active.append(row)
    book.active.merge_cells("D3:D4")
    book.active["E3"] = "8002.0"
    book.active["E3"].data_type, book.active["E3"].number_format = "n", "00000"
    book.save("day.xlsx")
    assert "merged over several rows" in ruta.refusal("solve day.xlsx --capacity 20")
    (route,) = plan_of(ruta, "solve day.xlsx --capacity 20 --column weight=demand")["routes"]
    assert route["load"] == 12
    assert {"zip": "08002"} in [visit.get("details") for visit in route["visits"]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('// Monday\n{"stops": []}', "stops.csv:2: JSON begins here"),
        ("x," * 100_001 + "\n", "too wide"),
        ("1 2 3 2\n0 10\n", "type 1 is not supported"),
        ("2 1 2 1\n0 10\n1 0 0 0 1\n", "cut short"),
    ],
    ids=range(4),
)
def test_a_message_names_the_cause(ruta, text, cause):
    write(text)
    assert cause in ruta.refusal("solve stops.csv")


def test_routes_that_are_no_list(ruta):
    Path("plan.json").write_text('{"routes": 3}')
    assert 'plan.json: "routes" must be a list' in ruta.refusal("check clean.vrp plan.json")


@pytest.mark.parametrize(("name", "cost"), [("a2-16", 294.25), ("pr01", 190.02)])
def test_cordeaus_rides_have_their_published_costs(ruta, instances, name, cost):
    file = instances / f"rides/{name}.txt"
    Path("plan.sol").write_text(Path(f"{file}.sol").read_text().partition("Cost")[0])
    assert float(ruta(f"check {file} plan.sol").stdout.split()[-1]) == pytest.approx(cost, abs=0.01)


def test_sartori_and_buriols_files_have_their_published_costs(ruta, instances):
    rows = list(csv.DictReader((instances / "couriers/best.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        file = instances / "couriers" / row["file"]
        assert float(ruta(f"check {file} {file}.sol").stdout.split()[-1]) == float(
            row["best_known"]
        )


@pytest.mark.parametrize(
    ("name", "plain", "cell"),
    [
        ("Arbeitszeit", "shift", "00:30-09:00"),
        ("Arbeitszeit", "max_duration", "0:19"),
        ("Startpunkt", "start", "B"),
        ("€/km", "cost_per_distance", "3"),
        ("Truck no", "note", "17"),
    ],
)
def test_a_vehicles_column_reads_as_its_plain_twin(ruta, name, plain, cell):
    plans = []
    for heading in (name, plain):
        write("id,x,y\ndepot,0,0\nA,3,4\nB,-3,4\nC,0,-4\n", f"id,count,{heading}\nv,2,{cell}\n")
        plan = plan_of(ruta, f"{DAY} --speed 60 --depot depot")
        plans.append((plan["cost"], [it["visits"] for it in plan["routes"]]))
    assert plans[0] == plans[1]


def test_p_and_d_pair_an_orders_ends(ruta):
    write(
        "id,x,y,demand,order,type\ndepot,0,0,,,\nA,1,0,2,7,D\nB,2,0,2,7,P\n", "id,capacity\nv,2\n"
    )
    ruta(f"{DAY} -o plan.json")
    assert json.loads(Path("plan.json").read_text())["routes"][0]["stops"] == ["B", "A"]


def test_only_ticked_vehicles_are_available(ruta):
    write("id,x,y\ndepot,0,0\nA,1,0\n", "id,fixed_cost,available\ncheap,1,\ndear,9,x\n")
    assert 'out of service: "cheap"' in ruta(f"{DAY} -q -o plan.json").stderr
    assert json.loads(Path("plan.json").read_text())["cost"] == 11


@pytest.mark.parametrize(("sheet", "is_read"), [("Camiones", True), ("Tabelle2", False)])
def test_a_sheet_of_vehicles_is_read_or_warned_of(ruta, sheet, is_read):
    book = openpyxl.Workbook()
    for row in (["id", "x", "y", "demand"], ["depot", 0, 0, 0], ["A", 1, 0, 4], ["B", 2, 0, 4]):
        book.active.append(row)
    vehicles = book.create_sheet(sheet)
    for row in (["Camión", "Capacidad"], ["uno", 5], ["dos", 5]):
        vehicles.append(row)
    book.save("day.xlsx")
    result = ruta("solve day.xlsx -q" + ("" if is_read else " --capacity 9"))
    assert f"Cost {6 if is_read else 4}" in result.stdout
    assert ("as --fleet too" in result.stderr) != is_read


def test_two_addresses_in_a_row_are_not_taken_for_one(ruta):
    write("id,Pickup address,Delivery address\ndepot,High Street 1,\nA,Low Road 2,Mill Lane 3\n")
    refusal = ruta.refusal("solve stops.csv --geocoder http://127.0.0.1:1")
    assert "needs a row of its own" in refusal


def test_yes_and_no_under_skills_ask_for_one_skill_or_none(ruta):
    write("id,x,y,cold\ndepot,0,0,\nA,1,0,Ja\nB,2,0,False\n", "id,fridge\none,True\ntwo,no\n")
    plan = plan_of(ruta, f"{DAY} --column cold=skills --column fridge=skills")
    assert [(it["vehicle"], it["length"]) for it in plan["routes"]] == [("one", 4)]


def test_pickups_with_no_order_become_collections_as_advised(ruta):
    write(
        "id,x,y,demand,type\ndepot,0,0,0,\nA,1,0,4,pickup\nB,2,0,4,delivery\n", "id,capacity\nv,4\n"
    )
    assert "--column type=task" in ruta.refusal(DAY)
    assert plan_of(ruta, f"{DAY} --column type=task")["routes"][0]["stops"] == ["B", "A"]


def test_x_and_y_name_the_coordinates_whatever_their_headings(ruta):
    write("id,location_x,location_y\ndepot,10,0\nA,11,0\n")
    plan = plan_of(ruta, f"{DAY} --column x=longitude --column y=latitude")
    assert plan["cost"] == pytest.approx(222.4, abs=0.1)
