"""Seeded synthetic terms, each built around a hidden timetable that proves it feasible."""

from timetabling.synthetic.demo import DEMO_NAME, load_demo_term

__all__ = ["DEMO_NAME", "load_demo_term"]
