"""Who may do what, by address. It imports nothing from the product, so that it can disagree.

A route that is not named here is read by admins and planners, and written by admins.
"""

import re

# The samples are the planner's and the instructor's. The rival plans for another department, and
# the onlooker for none. The colleague is another instructor, and the guest has no profile.
STAFF = {"admin", "planner", "rival", "onlooker"}
VISITORS = STAFF | {"instructor", "colleague", "student", "guest", "anonymous"}

PUBLIC = r"healthz|sign-in/.*|(welcome|reset)/.*|timetables/.*|calendars/.*"
ANY_ACCOUNT = r"sign-out/|me/|me/ID/.*|me/calendars/|feed-links/.*|account/.*|token/"
ADMINS_ONLY = r"audit/|releases/ID/mail/|people/.*|terms/ID/(repairs|studies)/new/"
AVAILABILITY = r"instructors/ID/times/"
DEPARTMENTAL = (
    r"(terms/ID/)?(courses|cross-listings|configurations|subparts|classes|instructors|rooms"
    r"|travel-times|cohorts|rules|curricula|combinations|double-majors)/(?!load/|weigh/).*"
    r"|(terms/ID/)?(subjects|subject-courses)/.*"
    r"|versions/ID/classes/ID/pin/|versions/ID/editor/(preview|apply|undo|redo|pins)/"
)
ANY_PLANNER = r"versions/ID/editor/copy/|terms/ID/phased/sections/"
# Pages that only lead to a change. They may be refused to staff who cannot make it.
FORMS = (
    r".*/(new|edit|delete|upload|load|weigh|generate|duplicate|solve|stop|diagnose|check|apply"
    r"|publish|restore|resend|withdraw|rename|roll-forward|pin|listed-times|listed-rooms)/"
)
# The sample term cannot be converted, so its readers are told why.
CONVERSIONS = r"terms/ID/school/download/"
# Requests that are sent as writes, and store nothing. The samples have nothing to undo.
PREVIEWS = r"curricula/check/|versions/ID/editor/(preview|undo|redo)/"


def is_one_of(pattern, route):
    """The API and the pages follow the same rules."""
    return bool(re.fullmatch(pattern, route.removeprefix("api/")))


def readers(route):
    if is_one_of(PUBLIC, route):
        return VISITORS
    if is_one_of(ANY_ACCOUNT, route):
        return VISITORS - {"anonymous"}
    if is_one_of(ADMINS_ONLY, route):
        return {"admin"}
    return STAFF | {"instructor"} if is_one_of(AVAILABILITY, route) else STAFF


def writers(route):
    if is_one_of(ANY_ACCOUNT, route):
        return readers(route)
    if is_one_of(AVAILABILITY, route):
        return {"admin", "planner", "instructor"}
    if is_one_of(ANY_PLANNER, route):
        return {"admin", "planner", "rival"}
    return {"admin", "planner"} if is_one_of(DEPARTMENTAL, route) else {"admin"}
