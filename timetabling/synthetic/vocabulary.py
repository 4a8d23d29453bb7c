"""Words for synthetic names."""

from random import Random
from string import ascii_uppercase
from typing import NamedTuple


class Subject(NamedTuple):
    code: str
    name: str
    topics: list[str]


_SUBJECTS = """\
MAT Mathematics: Algebra, Geometry, Calculus, Number Theory
ENG English: English Grammar, Poetry, the Novel, Translation
BIO Biology: Botany, Zoology, Genetics, Ecology
HIS History: Antiquity, Medieval History, Modern History, Archives
PHY Physics: Mechanics, Optics, Electricity, Astronomy
GEO Geography: Cartography, Climate, Landforms, Urban Geography
CHE Chemistry: Organic Chemistry, Biochemistry, Polymers, Spectroscopy
MUS Music: Harmony, Choral Singing, Composition, Conducting
ART Fine Art: Drawing, Sculpture, Printmaking, Photography
CSC Computer Science: Programming, Algorithms, Databases, Networks
GER German: German Grammar, German Drama, Phonetics, German Prose
PSY Psychology: Cognition, Child Development, Personality, Counselling
FRE French: French Grammar, French Poetry, French Cinema, Interpreting
SPO Sport: Athletics, Gymnastics, Team Games, Coaching
PHI Philosophy: Ethics, Logic, Aesthetics, Metaphysics
SOC Sociology: Social Theory, Demography, Migration, Survey Design
SPA Spanish: Spanish Grammar, Spanish Prose, Latin America, Dialects
ECO Economics: Microeconomics, Macroeconomics, Trade, Public Finance
DRA Drama: Acting, Directing, Stage Design, Playwriting
HEA Health: Nutrition, First Aid, Anatomy, Public Health
TEC Technology: Woodwork, Electronics, Technical Drawing, Robotics
CIV Civics: Democracy, Human Rights, Local Government, Elections
LIN Linguistics: Syntax, Semantics, Phonology, Morphology
SEN Special Education: Inclusion, Speech Therapy, Sign Language, Dyslexia
STA Statistics: Probability, Regression, Sampling, Time Series
LAW Law: Contracts, Criminal Law, Property Law, Evidence
ARC Architecture: Housing, Town Planning, Conservation, Structures
MEC Mechanical Engineering: Dynamics, Thermodynamics, Fluids, Machine Design
ELE Electrical Engineering: Circuits, Signals, Control, Power Systems
AGR Agriculture: Soils, Crops, Livestock, Irrigation
NUR Nursing: Patient Care, Midwifery, Geriatrics, Triage
PHA Pharmacy: Pharmacology, Toxicology, Formulation, Dosage
ACC Accounting: Auditing, Taxation, Budgeting, Bookkeeping
MGT Management: Leadership, Logistics, Marketing, Strategy
JOU Journalism: Reporting, Editing, Broadcasting, Media Law
ANT Anthropology: Kinship, Ritual, Archaeology, Ethnography
GLY Geology: Minerals, Volcanoes, Fossils, Groundwater
FOR Forestry: Silviculture, Wildlife, Timber, Woodland Ecology
AER Aeronautics: Aerodynamics, Propulsion, Navigation, Flight Testing
VET Veterinary Science: Animal Health, Parasites, Surgery, Animal Behaviour"""

SUBJECTS = [
    Subject(line[:3], line[4 : line.index(":")], line.split(": ")[1].split(", "))
    for line in _SUBJECTS.splitlines()
]
COMMON = Subject(
    "GEN", "General Studies", ["Teaching", "Academic Writing", "Research", "Public Speaking"]
)
TITLES = (
    "Introduction to {}",
    "Foundations of {}",
    "Principles of {}",
    "Methods in {}",
    "Practice in {}",
    "Readings in {}",
    "Topics in {}",
    "Problems in {}",
    "Perspectives on {}",
    "Case Studies in {}",
    "Advanced Work in {}",
    "Project in {}",
)
_TREES = """Alder Birch Cedar Damson Elm Fir Ginkgo Hazel Ivy Juniper Kauri Linden Maple Nutmeg Oak
Pine Quince Rowan Spruce Tamarind Walnut Yew"""
_GIVEN = """Adam Aisha Alma Anna Arjun Boris Carla Chen Dana David Elena Emil Farid Freya Grace
Hana Hugo Ida Ivan Jakub Jonas Julia Kenji Klara Lena Leo Lucia Marek Maya Mei Nadia Noah Olga Omar
Paula Petr Rosa Ravi Sara Simon Tariq Tereza Uma Viktor Wanda Yara Yusuf Zoe"""
_FAMILY = """Abara Almeida Baker Bauer Benes Berg Castillo Chandra Costa Dahl Diallo Dubois Eriksen
Farkas Ferrari Fischer Garcia Gupta Haddad Hansen Horak Ito Jansen Kaplan Keller Kim Kovac Kowal
Laine Larsen Lopez Marin Mensah Meyer Moreau Nagy Nakamura Novak Okafor Olsen Ortiz Park Patel
Petrov Quinn Rahman Reyes Rossi Sato Silva Singh Sokol Tanaka Torres Urban Varga Vega Walsh Weber
Wong Yilmaz Young Zeman Zhou"""
TREES, GIVEN_NAMES, FAMILY_NAMES = _TREES.split(), _GIVEN.split(), _FAMILY.split()


def person(random: Random) -> str:
    parts = random.choice(GIVEN_NAMES), random.choice(ascii_uppercase), random.choice(FAMILY_NAMES)
    return "{} {}. {}".format(*parts)


def numbered(name: str, round_: int, separator: str = " ") -> str:
    """The name itself the first time round, and then "name 2"."""
    return f"{name}{separator}{round_ + 1}" if round_ else name
