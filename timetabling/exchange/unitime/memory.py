"""What one import tells a later one. It is stored as JSON, so ids that are keys are text."""

from dataclasses import dataclass, field

from timetabling.models import Term, UniTimeLink


@dataclass
class Memory:
    session: dict[str, str] = field(default_factory=dict)  # campus, year and term
    external_ids: dict[str, dict[str, int]] = field(default_factory=dict)  # by model
    subjects: dict[str, int] = field(default_factory=dict)  # the department of each
    subject_of: dict[str, str] = field(default_factory=dict)  # by offering
    weekly_minutes: dict[str, int] = field(default_factory=dict)  # by subpart
    class_names: dict[str, list[str]] = field(default_factory=dict)  # subject, number, type, suffix
    untimed: dict[str, list[str]] = field(default_factory=dict)  # by offering: what is left out
    fitted: list[int] = field(default_factory=list)  # classes whose time patterns no file stated
    default_dates: int | None = None
    date_sets: dict[str, list[str]] = field(default_factory=dict)
    # By pattern. UniTime counts the 110 minutes of a double period as 100.
    nominal_minutes: dict[str, int] = field(default_factory=dict)
    standard_patterns: list[int] = field(default_factory=list)
    exact_patterns: list[str] = field(default_factory=list)
    places: list[int] = field(default_factory=list)  # rooms outside the university
    shared_rooms: list[int] = field(default_factory=list)
    room_levels: dict[str, dict[str, int]] = field(default_factory=dict)  # by department and room
    rules: dict[str, list[int]] = field(default_factory=dict)  # by department or instructor
    version: int | None = None


def memory_of(term: Term) -> Memory:
    link = UniTimeLink.objects.filter(term=term).first()
    return Memory(**link.memory) if link else Memory()
