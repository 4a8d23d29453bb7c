"""A synthetic teacher education programme, shaped like Graz's in Steiner, Pferschy and Schaerf."""

from random import Random

from solver.phased.folder import Dataset
from solver.phased.folder.dataset import programme_of
from solver.phased.grid import TimeGrid
from solver.phased.model import Parameters
from timetabling.synthetic.teachers.careers import Population
from timetabling.synthetic.teachers.curriculum import courses_of
from timetabling.synthetic.teachers.shape import shape_at
from timetabling.synthetic.teachers.supply import add_sections

__all__ = ["generate_teachers"]


def generate_teachers(scale: float = 1, seed: int = 0) -> Dataset:
    """No timetable is planted: as in the paper, a conflict-free one need not exist."""
    shape, random = shape_at(scale), Random(seed)
    catalogue = courses_of(shape, random)
    people = Population(shape, catalogue, random)
    add_sections(catalogue, shape.sections, people.headcounts(), random)
    name = "Synthetic teacher education"
    return people.dataset(programme_of(name, catalogue, TimeGrid(), Parameters()))
