"""What is read of each kind of file. Whatever else a file holds is reported as not used."""

from collections.abc import Iterator

from lxml import etree

from solver.formats.xml import Element

ROOM = "id externalId name building roomNbr"
CLASS = "id externalId name subject course courseNbr type suffix"
PERSON = "externalId firstName middleName lastName"
RANGE = "date fromDate toDate startDate endDate"
MEETING = {
    "class/date": RANGE,
    "class/time": "days startTime endTime timePattern datePattern",
    "class/arrangeTime": "",
    "class/room class/location": ROOM,
    "class/instructor": "id fname mname lname lead",
}

# By root: the attributes that are read of each "parent/child".
READ: dict[str, dict[str, str]] = {
    "sessionSetup": {
        "/session": "startDate classEndDate endDate",
        "session/holidays /departments /subjectAreas /datePatterns /timePatterns": "",
        "holidays/holiday holidays/break datePattern/dates": RANGE,
        "departments/department": "code externalId name",
        "subjectAreas/subjectArea": "abbreviation department",
        "datePatterns/datePattern datePattern/datePattern": "name type default",
        "timePatterns/timePattern": "name type nbrMeetings minsPerMeeting nbrSlotsPerMeeting"
        " breakTime",
        "timePattern/days": "code",
        "timePattern/time": "start",
    },
    "buildingsRooms": {
        "/building": "externalId abbreviation name locationX locationY",
        "building/room": "externalId roomNumber displayName capacity roomClassification"
        " locationX locationY",
        "room/roomDepartments room/roomFeatures": "",
        "roomDepartments/assigned roomDepartments/scheduling": "departmentNumber departmentCode",
        "roomFeatures/roomFeature": "feature value",
    },
    "staff": {"/staffMember": f"{PERSON} department"},
    "offerings": {
        "/offering": "id offered action",
        "offering/course": "id subject courseNbr controlling title",
        "offering/config": "name limit durationType",
        "config/subpart subpart/subpart": "type suffix minPerWeek",
        "config/class class/class": "id type suffix limit cancelled nbrRooms roomRatio"
        " managingDept",
        **MEETING,
    },
    "roomSharing": {
        "/location": ROOM,
        "location/department": "id code",
        "location/sharing": "",
        "sharing/assigned sharing/unavailable": "id code days start end",
    },
    "traveltimes": {"/from from/to": ROOM},
    "preferences": {
        "/department": "code",
        "/instructor": f"{PERSON} department",
        "/subpart distributionPref/subpart": "subject course config type suffix pattern",
        "/class distributionPref/class": f"{CLASS} pattern",
        "instructor/timePref subpart/timePref class/timePref": "pattern level",
        "timePref/pref": "level day days start stop end time",
        "subpart/datePref class/datePref": "pattern level",
        "department/roomPref instructor/roomPref subpart/roomPref class/roomPref": "level building"
        " room location department",
        "instructor/buildingPref subpart/buildingPref class/buildingPref": "level building",
        "instructor/groupPref subpart/groupPref class/groupPref": "level group department",
        "instructor/featurePref subpart/featurePref class/featurePref": "level feature department",
        "department/distributionPref instructor/distributionPref": "type structure level",
        "instructor/unavailabilities": "",
        "unavailabilities/dates": RANGE,
    },
    "curricula": {
        "/curriculum": "abbreviation name",
        "curriculum/academicArea": "abbreviation",
        "curriculum/department": "code externalId",
        "curriculum/major classification/academicClassification": "code",
        "curriculum/classification": "name enrollment",
        "classification/course": "externalId subject courseNbr share",
        "course/group": "id name type",
    },
    "lastLikeCourseDemand": {
        "/student": "externalId",
        "student/studentCourse": "externalId subject courseNumber",
    },
    "timetable": {"/class class/class": CLASS, **MEETING},
    "studentEnrollments": {"/student": PERSON, "student/class": CLASS},
}


def unread(kind: str, root: Element) -> Iterator[tuple[Element, str]]:
    """Each element that is not read, with "", and each attribute that is not."""
    read = {
        path: set(names.split()) for paths, names in READ[kind].items() for path in paths.split()
    }

    def within(parent: Element, tag: str) -> Iterator[tuple[Element, str]]:
        for element in parent.iterchildren(etree.Element):
            names = read.get(f"{tag}/{element.tag}")
            if names is None:
                yield element, ""
                continue
            yield from ((element, n) for n, value in element.items() if value and n not in names)
            yield from within(element, element.tag)

    return within(root, "")
